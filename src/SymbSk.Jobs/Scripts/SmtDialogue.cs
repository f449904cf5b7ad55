using System.Numerics;
using SymbSk.SmtLib;

namespace SymbSk.Jobs;

/// <summary>Carries out one command of SMT-LIB after another, and words the replies.</summary>
internal sealed class SmtDialogue(Source source, SmtSolver solver, ScriptOptions options)
{
    private const string Unsupported = "unsupported";

    /// <summary>These change nothing here, since models and cores can always be had.</summary>
    private static readonly string[] IdleOptions =
    [
        ":produce-models", ":produce-unsat-cores", ":produce-unsat-assumptions", ":produce-assignments", ":produce-proofs", ":random-seed",
        ":verbosity", ":diagnostic-output-channel", ":incremental", ":model",
    ];

    private readonly SmtContext context = new(source);
    private readonly Dictionary<string, string> settings = new() { [":print-success"] = Answers.Of(options.PrintsSuccess).Word() };
    private (SmtQuery Asserted, List<SmtAssertion> Assumptions, SmtAnswer Answer)? last;

    public SmtAnswer? LastAnswer => last?.Answer;

    /// <summary>The names in the last core, if one was asked for since the last answer.</summary>
    public List<string>? Core { get; private set; }

    public static bool IsQuestion(SExpression command) =>
        command.Items is [{ Plain: "check-sat" or "check-sat-assuming" or "check-sat-using" }, ..];

    /// <summary>The reply, which may be empty.</summary>
    /// <exception cref="InputException">The command is wrong, or is not supported.</exception>
    public string Execute(SExpression command)
    {
        if (context.TryExecute(command))
        {
            return Success();
        }

        if (IsQuestion(command))
        {
            return CheckSat(command);
        }

        return command.Items switch
        {
            [{ Plain: "set-logic" or "set-info" }, _, ..] or [{ Plain: "exit" }] => Success(),
            [{ Plain: "set-option" }, { Plain: { } name }, var value] => SetOption(name, value),
            [{ Plain: "get-option" }, { Plain: { } name }] => settings.GetValueOrDefault(name, Unsupported),
            [{ Plain: "get-info" }, { Plain: { } name }] => Info(name) is { } value ? $"({name} {value})" : Unsupported,
            [{ Plain: "echo" }, var text] => options.IsLikeZ3 ? text.Text : $"{text}",
            [{ Plain: "get-value" }, { Items: [_, ..] } terms] => Listed(terms.Items.Select(term => $"({term} {ValueText(term)})")),
            [{ Plain: "eval" }, var term, ..] => ValueText(term),
            [{ Plain: "get-model" }] => ModelText(command),
            [{ Plain: "get-assignment" }] => Listed(Assignment(command)),
            [{ Plain: "get-objectives" }] => ObjectivesText(command),
            [{ Plain: "get-unsat-core" }] => CoreText(command, withAssertions: true),
            [{ Plain: "get-unsat-assumptions" }] => CoreText(command, withAssertions: false),
            [{ Plain: "get-proof" }] => throw source.Fault(command.Line, "'get-proof' is not supported; --certificate writes the evidence"),
            [{ Plain: "get-assertions" }] => Unsupported,
            _ => throw source.Fault(command.Line, $"{Source.Quote(command.Items[0].Text)} has the wrong arguments, or is not supported"),
        };
    }

    /// <summary>The declared constants of the last question, which must have been true, with their values.</summary>
    public List<(Function Constant, BigInteger Value)> Constants() =>
    [
        .. last!.Value.Asserted.Declared.Where(function => function is { Domain: [], Range.Declared: null })
            .Select(constant => (constant, last.Value.Answer.Model!.Value.ValueOf(new Call(constant, [], 0)))),
    ];

    /// <summary>The same for its objectives.</summary>
    public List<(string Text, BigInteger Value)> Objectives() =>
        [.. last!.Value.Asserted.Objectives.Select(goal => (goal.Text, last.Value.Answer.Model!.Value.ValueOf(goal.Expression)))];

    private static string Listed(IEnumerable<string> items) => $"({string.Join("\n ", items)})";

    private string Success() => settings[":print-success"] == "true" ? "success" : "";

    private string CheckSat(SExpression command)
    {
        last = null;
        Core = null;
        var assumptions = context.AssumptionsOf(command)!;
        var answer = solver.Solve(context.Query.With(assumptions), command.Line);
        if (answer.Answer == Answer.True && context.Query.Gap is { } gap)
        {
            answer = new SmtAnswer(Answer.Unknown) { Reason = $"an assertion is missing: {gap}" };
        }

        last = (context.Query, assumptions, answer);
        return answer.Answer switch
        {
            Answer.True => options.PrintsModels ? $"sat\n{ModelText(command)}" : "sat",
            Answer.False => "unsat",
            _ => "unknown",
        };
    }

    private string SetOption(string name, SExpression value)
    {
        if (name == ":timeout" && uint.TryParse(value.Plain, out var milliseconds))
        {
            solver.Timeout = milliseconds is 0 or uint.MaxValue ? null : TimeSpan.FromMilliseconds(milliseconds);
        }
        else if (name != ":print-success" && !IdleOptions.Contains(name) && !OnlySteersZ3(name, value.Text))
        {
            return Unsupported;
        }

        settings[name] = $"{value}";
        return Success();
    }

    private bool OnlySteersZ3(string name, string value) => (name, value) switch
    {
        (":global-declarations" or ":global-decls", _) => value == "false",
        (":regular-output-channel", _) => value == "stdout",
        (":opt.priority", _) => value == "lex",
        _ => options.IsLikeZ3,
    };

    private string? Info(string name) => name switch
    {
        ":name" => SmtText.String(options.IsLikeZ3 ? "Z3" : "SymbSk"),
        ":version" => SmtText.String(
            options.IsLikeZ3 ? ScriptOptions.Z3Version : typeof(SmtDialogue).Assembly.GetName().Version!.ToString(3)),
        ":authors" => SmtText.String("The SymbSk contributors"),
        ":error-behavior" => options.GoesOnAfterErrors ? "continued-execution" : "immediate-exit",
        ":reason-unknown" => SmtText.String(LastAnswer?.Reason == Limits.TimeReason ? "timeout" : LastAnswer?.Reason ?? ""),
        ":assertion-stack-levels" => $"{context.Depth}",
        ":all-statistics" => "()",
        _ => null,
    };

    /// <summary>The last question, if it had this answer and the assertions are still the same.</summary>
    private (SmtQuery Asserted, List<SmtAssertion> Assumptions, SmtAnswer Answer) Last(Answer wanted, string piece, long line) =>
        last is { } found && found.Answer.Answer == wanted && found.Asserted.Assertions == context.Query.Assertions
            ? found
            : throw source.Fault(line, $"{piece} is not available");

    private SmtModel Model(long line) => Last(Answer.True, "model", line).Answer.Model!.Value;

    private string ObjectivesText(SExpression command)
    {
        Last(Answer.True, "model", command.Line);
        var lines = Objectives().Select(objective => $"\n ({objective.Text} {objective.Value})");
        return $"(objectives{string.Concat(lines)}\n)";
    }

    private string ValueText(SExpression term)
    {
        var model = Model(term.Line);
        var expression = context.Reader.Read(term);
        return expression.HasQuantifier || expression.Sort.Declared is not null
            ? throw source.Fault(term.Line, "only a Boolean or a bit-vector without a quantifier has a value")
            : SmtText.Value(model.ValueOf(expression), expression.Sort);
    }

    private IEnumerable<string> Assignment(SExpression command)
    {
        var model = Model(command.Line);
        return context.Query.Named.Where(named => named.Expression is { HasQuantifier: false, Sort: var sort } && sort == Sort.Bool)
            .Select(named => $"({named.Name} {SmtText.Value(model.ValueOf(named.Expression), Sort.Bool)})");
    }

    private string ModelText(SExpression command)
    {
        var model = Model(command.Line);
        var functions = context.Query.Declared.Where(function => function.Domain.Append(function.Range).All(sort => sort.Declared is null));
        var definitions = functions.Select(function => $"\n  {model.Definition(function).Replace("\n ", "\n   ")}");
        return $"({string.Concat(definitions)}\n)";
    }

    private string CoreText(SExpression command, bool withAssertions)
    {
        var (asserted, assumptions, _) = Last(Answer.False, "unsat core", command.Line);
        var assumed = assumptions.ToHashSet();
        bool IsCandidate(SmtAssertion assertion) => withAssertions ? assertion.Name is not null : assumed.Contains(assertion);
        Core = solver.Core(asserted.With(assumptions), IsCandidate, command.Line).ConvertAll(member => member.Name!);
        return $"({string.Join(' ', Core)})";
    }
}

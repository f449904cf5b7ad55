using System.IO.Enumeration;
using SymbSk.Commands;
using SymbSk.Solving;

namespace SymbSk.Cli.Dialects;

/// <summary>What <c>solve</c> has found.</summary>
/// <param name="Formula">Null if it was not read in time.</param>
/// <param name="Answer">The answer.</param>
/// <param name="Strategy">The winner's, if the dialect shows any of it.</param>
internal sealed record Result(Formula? Formula, Answer Answer, Certificate? Strategy);

/// <summary>
/// Another solver's command line and output, around our <c>solve</c>. Its clients search standard output for words and even
/// single letters, so nothing else goes there; our own remarks go to standard error.
/// </summary>
internal abstract class Dialect
{
    /// <summary>More options, for where a client's command line cannot be changed.</summary>
    private const string Variable = "SYMBSK_OPTIONS";

    private static readonly (string Name, Func<Dialect> Create)[] All =
        [("depqbf", () => new DepQbf()), ("caqe", () => new Caqe()), ("quabs", () => new Quabs()), ("z3", () => new Z3Dialect())];

    /// <summary>Those of our own options that leave the lines as they are.</summary>
    private static readonly string[] OwnFlags = ["--check", "--strict", "--lenient", "--force", "--stats", "--verbose", "--no-simplify"];
    private static readonly string[] OwnValued =
        ["--certificate", "--proof", "--log", "--threads", "--timeout", "--memory", "--engine", "--without", "--seed"];

    public static IEnumerable<string> Names => All.Select(entry => entry.Name);

    /// <summary>Whether the flags ask for values or functions, so that the engines must keep their strategies.</summary>
    public abstract bool MayShowStrategy { get; }

    /// <summary>How it answers an SMT-LIB script.</summary>
    public virtual Jobs.ScriptOptions Script => new();

    protected abstract string Name { get; }

    /// <summary>The flags that do something here, for the help.</summary>
    protected abstract string Honoured { get; }

    /// <summary>Patterns for flags that only steer the other solver's search. A value follows an equals sign.</summary>
    protected abstract string[] Tuning { get; }

    /// <summary>The same where the value may also be the next word.</summary>
    protected virtual string[] ValuedTuning => [];

    /// <summary>Arguments for <c>solve</c> that only all flags together decide.</summary>
    protected virtual string[] ImpliedFlags => [];

    protected virtual int UnknownExitCode => 30;

    /// <summary>The arguments for <c>solve</c> so far.</summary>
    protected List<string> Translated { get; } = [];

    /// <summary>The dialect that <c>--as</c> names, which then leaves the arguments, or else the one in the executable's name.</summary>
    public static Dialect? Choose(ref string[] args, string calledAs)
    {
        var at = args.TakeWhile(word => word != "--").ToList().FindIndex(word => word.Split('=')[0] == "--as");
        if (at < 0)
        {
            return Array.Find(All, entry => calledAs.StartsWith(entry.Name, StringComparison.OrdinalIgnoreCase)).Create?.Invoke();
        }

        var (name, length) = args[at] == "--as" ? (args.ElementAtOrDefault(at + 1), 2) : (args[at]["--as=".Length..], 1);
        args = [.. args[(args[0] == "solve" ? 1 : 0)..at], .. args.Skip(at + length)];
        return Array.Find(All, entry => entry.Name == name).Create?.Invoke()
            ?? throw new UsageException($"--as takes one of {string.Join(' ', Names)}");
    }

    /// <summary>The arguments for <c>solve</c>, or null if they asked for a text, which is printed.</summary>
    public List<string>? Translate(string[] args, Terminal terminal)
    {
        var extra = Environment.GetEnvironmentVariable(Variable)?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
        var words = new Queue<string>([.. args, .. extra]);
        while (words.TryDequeue(out var word))
        {
            var (flag, attached) = word is ['-', ..] && word.Split('=', 2) is [var start, var rest] ? (start, rest) : (word, null);
            string Value() => attached ?? (words.TryDequeue(out var next) ? next : throw new UsageException($"{flag} needs a value"));
            if (flag is "-h" or "--help" or "-V" or "--version" or "-version")
            {
                Introduce(flag is "-h" or "--help", terminal);
                return null;
            }

            if (OwnValued.Contains(flag) || ValuedTuning.Contains(flag))
            {
                var value = Value();
                if (OwnValued.Contains(flag))
                {
                    Translated.AddRange([flag, value]);
                }
            }
            else if (!Take(flag, attached, Value) && !Tuning.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, flag, false)))
            {
                Translated.Add(word is not ['-', _, ..] || OwnFlags.Contains(word)
                    ? word
                    : throw new UsageException($"SymbSk stands in for {Name}, and does not have its flag {word}; nothing was solved"));
            }
        }

        return [.. Translated, .. ImpliedFlags];
    }

    /// <summary>Whether its lines need the strategy for this answer.</summary>
    public virtual bool Shows(Formula formula, Answer answer) => MayShowStrategy && formula.HasFirstMove(answer);

    /// <summary>Its lines cannot say that a piece is missing, so an answer is told only with all that was asked for.</summary>
    public virtual Report Retell(Report own)
    {
        var told = new Report(own.ExitCode == ExitCode.Success ? UnknownExitCode : own.ExitCode);
        if (own.Result is SolveResult found)
        {
            var isWhole = found.Answer != Answer.Unknown && own.ExitCode == found.Answer.Code();
            var result = isWhole
                ? new Result(found.Formula, found.Answer, found.Certificate)
                : new Result(found.Formula, Answer.Unknown, null);
            Lines(result).ToList().ForEach(line => told.Line(line));
        }

        told.Asides.AddRange([.. own.Render(asJson: false).Split('\n').Where(IsRemark), .. own.Asides]);
        return told;
    }

    protected static string Word(Answer answer) => answer switch { Answer.True => "SAT", Answer.False => "UNSAT", _ => "UNKNOWN" };

    /// <summary>The values that the strategy gives these variables in the play where the opponent's are all false.</summary>
    protected static IEnumerable<KeyValuePair<string, bool>> Move(Certificate strategy, IReadOnlyList<string> names)
    {
        var values = strategy.Only(names).Query(strategy.Inputs.ToDictionary(name => name, _ => false)).Values;
        return names.Select(name => KeyValuePair.Create(name, values[name]));
    }

    /// <summary>The outermost block's move, if the result has one.</summary>
    protected static IEnumerable<KeyValuePair<string, bool>> Move(Result result) =>
        result.Strategy is { } strategy ? Move(strategy, result.Formula!.OutermostBlock) : [];

    /// <summary>Takes a flag that does something here, or a word that means more than a file.</summary>
    /// <param name="flag">Without any value.</param>
    /// <param name="attached">What followed an equals sign.</param>
    /// <param name="value">That, or else the next word.</param>
    protected abstract bool Take(string flag, string? attached, Func<string> value);

    protected abstract IEnumerable<string> Lines(Result result);

    /// <summary>The other solver verifies nothing either, and a client may take any line on standard error for a failure.</summary>
    private static bool IsRemark(string line) => line is ['c', ' ', ..] && !line.StartsWith(Report.NotVerified, StringComparison.Ordinal);

    protected virtual void Introduce(bool withHelp, Terminal terminal)
    {
        terminal.Out.WriteLine($"{Name}: SymbSk {typeof(Dialect).Assembly.GetName().Version!.ToString(3)} in its place");
        if (withHelp)
        {
            terminal.Out.WriteLine($"Usage: {Name} [OPTIONS] [FORMULA], by default from standard input");
            terminal.Out.WriteLine($"Honoured: {Honoured}");
            terminal.Out.WriteLine($"Accepted without effect: {string.Join(' ', [.. Tuning, .. ValuedTuning])}");
            terminal.Out.WriteLine($"SymbSk's own, also from {Variable}: {string.Join(' ', [.. OwnFlags, .. OwnValued])}");
        }
    }
}

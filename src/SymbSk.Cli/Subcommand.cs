using System.CommandLine;

namespace SymbSk.Cli;

/// <summary>A command with the options that all share: the limits, how files are read, <c>--json</c> and those about the work.</summary>
internal abstract class Subcommand(string name, string summary, params string[] examples)
{
    private readonly Command command = new(name, summary);
    private ParseResult parsed = null!;
    private Func<NetlistQuestion?>? readQuestion;
    private Option<string?>? top;
    private Option<bool>? force;
    private Option<string[]>? given;

    /// <summary>Whether it may solve or check, and so has <c>--threads</c>, <c>-v</c> and <c>--stats</c>.</summary>
    protected virtual bool SolvesOrChecks => true;

    /// <summary>What is asked of a circuit that stands in the formula's place, if anything is.</summary>
    protected NetlistQuestion? Question => readQuestion?.Invoke();

    /// <summary>The values of <c>--given</c>, as they were typed.</summary>
    protected string[] Given => given is null ? [] : List(given);

    public Command Bind(Terminal terminal)
    {
        var withWork = SolvesOrChecks ? WorkOptions() : options => options;
        var timeout = Option<string?>("--timeout", "Give up after this many seconds, or a time such as 500ms, 5m or 2h", "TIME");
        var memory = Option<string?>("--memory", "Give up beyond this many megabytes, or a size such as 2G", "SIZE");
        var strict = Option<bool>("--strict", "Refuse an input that gets a note or a warning");
        var lenient = Option<bool>("--lenient", "Read an input that looks damaged or has two readings, and say what was assumed");
        var json = Option<bool>("--json", "Print one JSON object instead of lines");
        command.Add(new System.CommandLine.Help.HelpOption { Action = new HelpWithExamples(examples) });
        command.SetAction(result =>
        {
            parsed = result;
            using var session = new Session(terminal, withWork(new SessionOptions
            {
                Timeout = Value(timeout) is { } time ? Quantities.Duration(time) : null,
                MemoryBytes = Value(memory) is { } size ? Quantities.Bytes(size) : null,
                IsStrict = Value(strict),
                IsLenient =
                    Value(lenient) && Value(strict) ? throw new UsageException("give either --strict or --lenient") : Value(lenient),
                Top = top is null ? null : Value(top),
                Forces = force is not null && Value(force),
                AsJson = Value(json),
            }));
            return session.Run(Run, GiveUp);
        });
        return command;
    }

    protected abstract int Run(Session session);

    /// <summary>Reports that a limit or an interrupt ended the command.</summary>
    protected virtual int GiveUp(Session session, string reason) => session.Finish(Stopped(reason));

    protected static Report Stopped(string reason) =>
        new Report(ExitCode.Undecided).Field("result", "unknown").Field("reason", reason).Note($"stopped: {reason}");

    protected Option<T> Option<T>(string optionName, string description, string? helpName = null)
    {
        var option = new Option<T>(optionName) { Description = description, HelpName = helpName };
        command.Add(option);
        return option;
    }

    protected Argument<T> Argument<T>(string argumentName, string description)
    {
        var argument = new Argument<T>(argumentName) { Description = description };
        command.Add(argument);
        return argument;
    }

    /// <summary>For the commands that read circuits.</summary>
    protected void OfferTop() => top = Option<string?>("--top", "The model to read from a BLIF file that has several", "NAME");

    /// <summary>For the commands that write files.</summary>
    protected void OfferForce() => force = Option<bool>("--force", "Let an output replace a formula, a game, or another tool's circuit");

    protected void OfferGiven() => given ??= Option<string[]>(
        "--given", "Pin these inputs of a circuit that is asked about; else draw what is left after these moves", "A=0,B=1,...");

    /// <summary>For the commands that take a circuit where they take a formula.</summary>
    protected void OfferQuestions()
    {
        var exists = Option<string[]>("--exists", "FORMULA is an AIGER, BLIF, Verilog or ISCAS circuit: choose these inputs", "A,B*,...");
        var forall = Option<string[]>("--forall", "The opponent's inputs, in order with --exists; '*' takes the rest", "A,B*,...");
        var goal = Option<string[]>("--goal", "What the circuit's outputs must be; by default all 1", "A=0,B=1,...");
        OfferGiven();
        OfferTop();
        readQuestion = () =>
        {
            var blocks = new List<InputBlock>();
            foreach (var (token, value) in parsed.Tokens.Zip(parsed.Tokens.Skip(1)))
            {
                if (token.Type == System.CommandLine.Parsing.TokenType.Option && (token.Value == exists.Name || token.Value == forall.Name))
                {
                    blocks.Add(new InputBlock(IsUniversal: token.Value == forall.Name, Split(token.Value, value.Value)));
                }
            }

            return blocks.Count > 0 || IsGiven(goal)
                ? new NetlistQuestion(blocks, Commands.QueryCommand.Parse(List(goal)), Commands.QueryCommand.Parse(Given))
                : null;
        };
    }

    /// <summary>Refuses those of these options that were given, since they would be ignored.</summary>
    /// <param name="purpose">What they are for, and why that is not so here.</param>
    /// <param name="options">They cannot apply to this run.</param>
    protected void Refuse(string purpose, params Option[] options)
    {
        if (Array.Find(options, IsGiven) is { } idle)
        {
            throw new UsageException($"{idle.Name} is for {purpose}");
        }
    }

    /// <summary>The entries of an option that takes lists with commas, and may be repeated.</summary>
    protected string[] List(Option<string[]> option) => [.. Value(option).SelectMany(list => Split(option.Name, list))];

    protected T Value<T>(Option<T> option) => parsed.GetValue(option)!;

    protected T Value<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    /// <summary>An empty list is mostly a shell variable that was not set.</summary>
    private static string[] Split(string option, string list) =>
        list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) is [_, ..] entries
            ? entries
            : throw new UsageException($"{option} is given an empty list");

    private bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };

    private Func<SessionOptions, SessionOptions> WorkOptions()
    {
        var threads = Option<int?>("--threads", "The most threads that solve or check at once; by default one per core, up to 8", "N");
        var verbose = Option<bool>("--verbose", "Print progress as c lines");
        verbose.Aliases.Add("-v");
        var stats = Option<bool>("--stats", "Print the time and the counters of each phase and engine");
        return options => options with
        {
            Threads = Value(threads) is not < 1
                ? Value(threads) ?? SessionOptions.DefaultThreads
                : throw new UsageException("--threads must be at least 1"),
            IsVerbose = Value(verbose),
            ShowsStatistics = Value(stats),
            Tuning = Environment.GetEnvironmentVariable("SYMBSK_TUNING") is { } list ? Tuning.Parse(list) : Tuning.Default,
        };
    }

    private sealed class HelpWithExamples(string[] examples) : System.CommandLine.Invocation.SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            new System.CommandLine.Help.HelpAction().Invoke(parseResult);
            parseResult.InvocationConfiguration.Output.WriteLine(
                $"Examples:{string.Concat(examples.Select(example => $"\n  symbsk {example}"))}");
            return ExitCode.Success;
        }
    }
}

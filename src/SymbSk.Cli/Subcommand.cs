using System.CommandLine;

namespace SymbSk.Cli;

/// <summary>A command with the options that all share: the limits, <c>--strict</c>, <c>--json</c> and those about the work.</summary>
internal abstract class Subcommand(string name, string summary, params string[] examples)
{
    private readonly Command command = new(name, summary);
    private ParseResult parsed = null!;
    private Func<NetlistQuestion?>? readQuestion;

    /// <summary>Whether it may solve or check, and so has <c>--threads</c>, <c>-v</c> and <c>--stats</c>.</summary>
    protected virtual bool SolvesOrChecks => true;

    /// <summary>What is asked of a circuit that stands in the formula's place, if anything is.</summary>
    protected NetlistQuestion? Question => readQuestion?.Invoke();

    public Command Bind(Terminal terminal)
    {
        var withWork = SolvesOrChecks ? WorkOptions() : options => options;
        var timeout = Option<string?>("--timeout", "Give up after this many seconds, or a time such as 500ms, 5m or 2h", "TIME");
        var memory = Option<string?>("--memory", "Give up beyond this many megabytes, or a size such as 2G", "SIZE");
        var strict = Option<bool>("--strict", "Treat warnings about the input as errors");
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

    /// <summary>For the commands that take a circuit where they take a formula.</summary>
    protected void OfferQuestions()
    {
        var exists = Option<string[]>("--exists", "FORMULA is an AIGER, BLIF or Verilog circuit: choose these inputs", "A,B*,...");
        var forall = Option<string[]>("--forall", "The opponent's inputs, in order with --exists; the rest come last", "A,B*,...");
        var goal = Option<string[]>("--goal", "What the circuit's outputs must be; by default all 1", "A=0,B=1,...");
        readQuestion = () =>
        {
            List<(bool, string[])> blocks = [.. parsed.Tokens.Zip(parsed.Tokens.Skip(1))
                .Where(pair => pair.First.Type == System.CommandLine.Parsing.TokenType.Option)
                .Where(pair => pair.First.Value == exists.Name || pair.First.Value == forall.Name)
                .Select(pair => (pair.First.Value == forall.Name, CertificateOptions.Split([pair.Second.Value])))];
            return blocks.Count > 0 ? new NetlistQuestion(blocks, Commands.QueryCommand.Parse(CertificateOptions.Split(Value(goal))))
                : Value(goal).Length > 0 ? throw new UsageException("--goal needs --exists or --forall")
                : null;
        };
    }

    protected T Value<T>(Option<T> option) => parsed.GetValue(option)!;

    protected T Value<T>(Argument<T> argument) => parsed.GetValue(argument)!;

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

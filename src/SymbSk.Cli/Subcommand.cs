using System.CommandLine;

namespace SymbSk.Cli;

/// <summary>A command with the options that all share: the limits, <c>--strict</c> and <c>--json</c>.</summary>
internal abstract class Subcommand(string name, string summary, params string[] examples)
{
    private readonly Command command = new(name, summary);
    private ParseResult parsed = null!;

    public Command Bind(Terminal terminal)
    {
        var timeout = Option<string?>("--timeout", "Give up after this many seconds, or a time such as 500ms, 5m or 2h", "TIME");
        var memory = Option<string?>("--memory", "Give up beyond this many megabytes, or a size such as 2G", "SIZE");
        var strict = Option<bool>("--strict", "Treat warnings about the input as errors");
        var json = Option<bool>("--json", "Print one JSON object instead of lines");
        command.Add(new System.CommandLine.Help.HelpOption { Action = new HelpWithExamples(examples) });
        command.SetAction(result =>
        {
            parsed = result;
            try
            {
                var limit = Value(timeout) is { } time ? Quantities.Duration(time) : (TimeSpan?)null;
                var bytes = Value(memory) is { } size ? Quantities.Bytes(size) : (long?)null;
                using var session = new Session(terminal, limit, bytes, Value(strict), Value(json));
                return session.Run(Run, GiveUp);
            }
            catch (UsageException refusal)
            {
                terminal.Error.WriteLine($"error: {refusal.Message}");
                return ExitCode.BadInput;
            }
        });
        return command;
    }

    protected abstract int Run(Session session);

    /// <summary>Reports that a limit or an interrupt ended the command.</summary>
    protected virtual int GiveUp(Session session, string reason) =>
        session.Finish(new Report(ExitCode.Undecided).Field("result", "unknown").Field("reason", reason).Note($"stopped: {reason}"));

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

    protected T Value<T>(Option<T> option) => parsed.GetValue(option)!;

    protected T Value<T>(Argument<T> argument) => parsed.GetValue(argument)!;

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

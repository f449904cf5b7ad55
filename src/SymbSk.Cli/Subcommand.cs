using System.CommandLine;

namespace SymbSk.Cli;

/// <summary>A command with the options that all share: the limits, <c>--strict</c> and <c>--json</c>.</summary>
internal abstract class Subcommand(string name, string summary, params string[] examples)
{
    private readonly Command command = new(name, summary);
    private ParseResult parsed = null!;

    public Command Bind(Terminal terminal)
    {
        var timeout = Option<double?>("--timeout", "Give up after this many seconds", "SECONDS");
        var memory = Option<int?>("--memory", "Give up beyond this much memory", "MB");
        var strict = Option<bool>("--strict", "Treat warnings about the input as errors");
        var json = Option<bool>("--json", "Print one JSON object instead of lines");
        command.Add(new System.CommandLine.Help.HelpOption { Action = new HelpWithExamples(examples) });
        command.SetAction(result =>
        {
            parsed = result;
            var (seconds, megabytes) = (Value(timeout), Value(memory));
            if (seconds is not (null or (> 0 and < 1e9)) || megabytes < Session.MinMegabytes)
            {
                terminal.Error.WriteLine($"error: --timeout must be positive, and --memory at least {Session.MinMegabytes}");
                return ExitCode.BadInput;
            }

            using var session = new Session(terminal, seconds, megabytes, Value(strict), Value(json));
            return session.Run(Run, GiveUp);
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

/// <summary>A command that writes certificates, with the options for that.</summary>
internal abstract class CertifyingCommand : Subcommand
{
    private readonly Option<string[]> variables;
    private readonly Option<bool> plain;
    private readonly Option<bool> legend;

    protected CertifyingCommand(string name, string summary, params string[] examples)
        : base(name, summary, examples)
    {
        variables = Option<string[]>("--variables", "Write the functions of these variables only", "A,B,...");
        plain = Option<bool>("--plain", "Draw without complemented arcs");
        legend = Option<bool>("--legend", "Add a key to drawings");
    }

    protected string[] ChosenVariables => [.. Value(variables).SelectMany(list => list.Split(',', StringSplitOptions.RemoveEmptyEntries))];

    protected static void ReserveCertificates(Session session, string[] paths, params string[] inputs)
    {
        Array.ForEach(paths, CertificateFiles.RequireKnown);
        Array.ForEach(paths, path => session.Reserve(path, inputs));
    }

    protected Option<string[]> CertificateOption() =>
        Option<string[]>(
            "--certificate",
            $"Write the winner's strategy; repeatable: {string.Join(' ', CertificateFiles.Extensions)}",
            "OUT");

    protected void Save(Session session, Certificate certificate, string path, Action<System.Text.Json.Utf8JsonWriter>? board = null) =>
        session.Write(path, () =>
        {
            var drawing = new DrawingOptions(Value(plain), Value(legend), ChosenVariables.Length > 0 ? null : board);
            CertificateFiles.Save(
                ChosenVariables.Length > 0 ? certificate.Only(ChosenVariables) : certificate,
                path,
                drawing,
                new Budget(session.Token));
        });
}

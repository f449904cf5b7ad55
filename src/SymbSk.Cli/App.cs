using System.CommandLine;
using System.CommandLine.Help;
using SymbSk.Cli.Dialects;
using SymbSk.Commands;

namespace SymbSk.Cli;

/// <param name="Out">For results.</param>
/// <param name="Error">For progress and messages.</param>
/// <param name="In">For a player's moves.</param>
/// <param name="OwnsProcess">Whether signals, the heap limit and the screen are ours, which they are not under test.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<TextReader> In, bool OwnsProcess = false)
{
    /// <summary>The solver that we stand in for, if any.</summary>
    public Dialect? Dialect { get; init; }

    /// <summary>The name by which the executable was started.</summary>
    public string CalledAs { get; init; } = "symbsk";

    public bool HasRedirectedInput => OwnsProcess && Console.IsInputRedirected;
}

internal static class Printing
{
    /// <summary>Returns why the text could not be written, if it could not.</summary>
    public static string? TryWrite(this TextWriter writer, string text)
    {
        try
        {
            writer.Write(text);
            writer.Flush();
            return null;
        }
        catch (Exception exception) when (Draft.CauseOf(exception) is { } cause)
        {
            return cause;
        }
    }
}

internal static class App
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            if (Dialect.Choose(ref args, terminal.CalledAs) is not { } dialect)
            {
                // A script that merely has no terminal still gets the help.
                return Dispatch(args is [] && terminal.HasRedirectedInput && Posix.AwaitInput() ? ["solve"] : args, terminal);
            }

            return dialect.Translate(args, terminal) is { } translated
                ? Dispatch(["solve", .. translated], terminal with { Dialect = dialect })
                : ExitCode.Success;
        }
        catch (UsageException refusal)
        {
            return Fail(terminal, refusal.Message);
        }
        catch (Exception exception) when (Draft.CauseOf(exception) is { } cause)
        {
            // Help and the like are written outside any session.
            return Fail(terminal, $"standard output: cannot be written: {cause}");
        }
    }

    private static int Fail(Terminal terminal, string message)
    {
        terminal.Error.TryWrite($"error: {message}{terminal.Error.NewLine}");
        return ExitCode.BadInput;
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        var isGeneral =
            args is [] or ["-h" or "-?" or "--help" or "--version" or ShellHelp.Completion or ShellHelp.Manual or ShellHelp.Notices];
        args = args is [] ? ["--help"] : isGeneral || CommandTable.Rows.Any(row => row.Name == args[0]) ? args : ["solve", .. args];
        var root = new Command(
            "symbsk",
            "Solves quantified Boolean formulas, and proves both answers. 'symbsk FORMULA' is short for 'symbsk solve FORMULA'.")
        {
            new HelpOption { Recursive = true },
            new VersionOption(),
        };
        ShellHelp.AddTo(root);

        // Only the command in use is built, since start-up time counts on easy formulas.
        var session = new Session(terminal);
        foreach (var (_, create) in CommandTable.Rows.Where(row => isGeneral || row.Name == args[0]))
        {
            root.Add(Bind(create(session.Host), session));
        }

        var parsed = CommandTable.Parse(root, args, advice: $"{terminal.Error.NewLine}See 'symbsk {args[0]} --help'.");
        return parsed.Invoke(new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
    }

    private static Command Bind(Subcommand subcommand, Session session)
    {
        var command = subcommand.Bind();
        if (subcommand is SolveCommand)
        {
            // This one is only for the help. It has left the arguments by now, since it decides how the others are read.
            command.Add(new Option<string?>("--as")
            {
                Description = "Take another solver's flags, and print its lines",
                HelpName = string.Join('|', Dialect.Names),
            });
        }

        command.Add(new HelpOption { Action = new HelpWithExamples(subcommand.Examples) });
        command.SetAction(parsed => session.Execute(subcommand, parsed));
        return command;
    }

    private sealed class HelpWithExamples(string[] examples) : System.CommandLine.Invocation.SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            new HelpAction().Invoke(parseResult);
            parseResult.InvocationConfiguration.Output.WriteLine(
                $"Examples:{string.Concat(examples.Select(example => $"\n  symbsk {example}"))}");
            return ExitCode.Success;
        }
    }
}

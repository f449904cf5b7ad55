using System.CommandLine;
using SymbSk.Cli.Commands;
using SymbSk.Cli.Dialects;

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

internal static class ExitCode
{
    public const int Success = 0;
    public const int BadInput = 1;
    public const int Invalid = 2;
    public const int Fault = 3;
    public const int Undecided = 4;

    public static int Of(Answer answer) => answer.Code();
}

internal static class App
{
    private static readonly (string Name, Func<Subcommand> Create)[] Subcommands =
    [
        ("solve", () => new SolveCommand()),
        ("check", () => new CheckCommand()),
        ("certify", () => new CertifyCommand()),
        ("query", () => new QueryCommand()),
        ("convert", () => new ConvertCommand()),
        ("info", () => new InfoCommand()),
        ("generate", () => new GenerateCommand()),
        ("play", () => new PlayCommand()),
        ("ask", () => new AskCommand()),
        ("synthesize", () => new SynthesizeCommand()),
        ("split", () => new SplitCommand()),
        ("merge", () => new MergeCommand()),
    ];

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
        args = args is [] ? ["--help"] : isGeneral || Subcommands.Any(entry => entry.Name == args[0]) ? args : ["solve", .. args];
        var root = new Command(
            "symbsk",
            "Solves quantified Boolean formulas, and proves both answers. 'symbsk FORMULA' is short for 'symbsk solve FORMULA'.")
        {
            new System.CommandLine.Help.HelpOption { Recursive = true },
            new VersionOption(),
        };
        ShellHelp.AddTo(root);

        // Only the command in use is built, since start-up time counts on easy formulas.
        foreach (var (_, create) in Subcommands.Where(entry => isGeneral || entry.Name == args[0]))
        {
            root.Add(create().Bind(terminal));
        }

        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });

        // The parser takes an unknown option for a file. After a lone -- it is one.
        var flags = args.TakeWhile(word => word != "--").Where(word => word.StartsWith("--", StringComparison.Ordinal));
        var stray = parsed.CommandResult.Children.OfType<System.CommandLine.Parsing.ArgumentResult>()
            .SelectMany(result => result.Tokens).FirstOrDefault(token => flags.Contains(token.Value));
        if (stray is not null || parsed.Errors.Count > 0)
        {
            terminal.Error.WriteLine($"error: {(stray is null ? Plainly(parsed.Errors[0].Message) : $"there is no option {stray.Value}")}");
            terminal.Error.WriteLine($"See 'symbsk {args[0]} --help'.");
            return ExitCode.BadInput;
        }

        return parsed.Invoke(new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
    }

    /// <summary>The parser names the .NET type that a value should have had.</summary>
    private static string Plainly(string message) => message.Split(" as expected type ") is [var start, .., var type]
        ? $"{start}: it should be {(type.Contains("Int32") ? "a whole number" : "as --help shows")}"
        : message;
}

using System.CommandLine;
using System.CommandLine.Parsing;
using SymbSk.Bdd;
using SymbSk.Jobs;

namespace SymbSk.Commands;

/// <summary>The commands by name. A row here reaches the command line, C and Python alike.</summary>
internal static class CommandTable
{
    public static readonly (string Name, Func<Host, Subcommand> Create)[] Rows =
    [
        ("solve", host => new SolveCommand(host)),
        ("count", host => new CountCommand(host)),
        ("eliminate", host => new EliminateCommand(host)),
        ("core", host => new CoreCommand(host)),
        ("check", host => new CheckCommand(host)),
        ("certify", host => new CertifyCommand(host)),
        ("query", host => new QueryCommand(host)),
        ("convert", host => new ConvertCommand(host)),
        ("info", host => new InfoCommand(host)),
        ("generate", host => new GenerateCommand(host)),
        ("play", host => new PlayCommand(host)),
        ("ask", host => new AskCommand(host)),
        ("synthesize", host => new SynthesizeCommand(host)),
        ("split", host => new SplitCommand(host)),
        ("merge", host => new MergeCommand(host)),
    ];

    /// <summary>Runs a command for a library, to its end or to a limit. Bad input is an exception.</summary>
    /// <param name="arguments">The command's name, and then its words as on the command line.</param>
    /// <param name="host">Has the library's limits, and any input that is in memory.</param>
    /// <param name="cancellation">Interrupts it.</param>
    public static Report Call(string[] arguments, Host host, CancellationToken cancellation)
    {
        var command = Array.Find(Rows, row => row.Name == arguments.FirstOrDefault()).Create?.Invoke(host)
            ?? throw new UsageException($"the first argument is one of {string.Join(' ', Rows.Select(row => row.Name))}");
        var parsed = Parse(new Command("symbsk") { command.Bind() }, arguments, advice: "");
        using var run = new Run(command.ReadOptions(parsed), cancellation);
        run.Limits.Watch();
        if (command.IsVerbose)
        {
            var narrator = new Narrator();
            run.Channel.Listen(happening =>
                Posix.WriteAll(2, narrator.Hear(happening) is { } line ? System.Text.Encoding.UTF8.GetBytes($"{line}\n") : []));
        }

        return DeepStack.Run(() => command.Execute(run));
    }

    /// <summary>Parses the arguments, or refuses them with the cause and then the advice.</summary>
    public static ParseResult Parse(Command root, string[] arguments, string advice)
    {
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });

        // The parser takes an unknown option for a file. After a lone -- it is one.
        var flags = arguments.TakeWhile(word => word != "--").Where(word => word.StartsWith("--", StringComparison.Ordinal));
        var stray = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(result => result.Tokens).FirstOrDefault(token => flags.Contains(token.Value));
        return stray is not null ? throw new UsageException($"there is no option {stray.Value}{advice}")
            : parsed.Errors is [var error, ..] ? throw new UsageException(Plainly(error.Message) + advice)
            : parsed;
    }

    /// <summary>The parser names the .NET type that a value should have had.</summary>
    private static string Plainly(string message) => message.Split(" as expected type ") is [var start, .., var type]
        ? $"{start}: it should be {(type.Contains("Int32") ? "a whole number" : "as --help shows")}"
        : message;
}

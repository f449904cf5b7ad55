using System.CommandLine;
using SymbSk.Solving;

namespace SymbSk.Commands;

/// <summary>A command that writes certificates, with the options for that.</summary>
internal abstract class CertifyingCommand(Host host, string name, string summary, params string[] examples)
    : Subcommand(host, name, summary, examples)
{
    private readonly Option<string[]> variables =
        Option<string[]>("--variables", "Write or draw only the functions of these variables; * matches any text", "A,B,...");
    private readonly Option<bool> flat = Option<bool>("--flat", "Make a forest over the opponent's variables alone, however large it gets");
    private readonly Option<bool> layered = Option<bool>("--layered", "Let even a small forest name its shared functions");
    private readonly Option<string?> order =
        Option<string?>("--order", "A forest's variable order; sifted for size by default", "sifted|prefix|A,B,...");
    private readonly Option<bool> all = Option<bool>("--all", "Draw everything instead of an overview");
    private readonly Option<bool> plain = Option<bool>("--plain", "With --all, draw without complemented arcs, as an overview always does");
    private readonly Option<bool> legend = Option<bool>("--legend", "Add a key to drawings");
    private readonly Option<bool> words =
        Option<bool>("--words", "Take bits such as x[0], x[1] or x_0, x_1 as one number in V lines and Verilog");

    /// <summary>For the commands that know the formula which their strategy wins.</summary>
    protected Option<bool> DontCares { get; } = Option<bool>("--dont-cares", "Let a forest leave a variable free where either value wins");

    protected abstract Symbol[] OwnSyntax { get; }

    protected sealed override Symbol[] Syntax => [.. OwnSyntax, variables, flat, layered, order, Pins, all, plain, legend, words, Force];

    protected CertificateOptions CertificateOptions => new()
    {
        Variables = List(variables),
        DontCares = Value(DontCares),
        Flat = Value(flat),
        Layered = Value(layered),
        Order = Value(order),
        Given = Question is null ? Given : [],
        All = Value(all),
        Plain = Value(plain),
        Legend = Value(legend),
        Words = Value(words),
        IsForCommandLine = !Host.IsLibrary,
    };

    protected static Option<string[]> CertificateOption(bool isRequired = false) => new("--certificate")
    {
        Description = $"Write the winner's strategy; repeatable: {string.Join(' ', CertificateFiles.Extensions)}",
        HelpName = "OUT",
        Required = isRequired,
    };
}

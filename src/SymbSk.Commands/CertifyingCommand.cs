using System.CommandLine;
using SymbSk.Solving;

namespace SymbSk.Commands;

/// <summary>A command that writes certificates, with the options for that.</summary>
internal abstract class CertifyingCommand : Subcommand
{
    private readonly Func<CertificateOptions> readOptions;
    private Option<bool>? dontCares;

    protected CertifyingCommand(Host host, string name, string summary, params string[] examples)
        : base(host, name, summary, examples)
    {
        var variables =
            Option<string[]>("--variables", "Write or draw only the functions of these variables; * matches any text", "A,B,...");
        var flat = Option<bool>("--flat", "Make a forest over the opponent's variables alone, however large it gets");
        var layered = Option<bool>("--layered", "Let even a small forest name its shared functions");
        var order = Option<string?>("--order", "A forest's variable order; sifted for size by default", "sifted|prefix|A,B,...");
        OfferGiven();
        var all = Option<bool>("--all", "Draw everything instead of an overview");
        var plain = Option<bool>("--plain", "With --all, draw without complemented arcs, as an overview always does");
        var legend = Option<bool>("--legend", "Add a key to drawings");
        OfferForce();
        readOptions = () => new CertificateOptions
        {
            Variables = List(variables),
            DontCares = dontCares is not null && Value(dontCares),
            Flat = Value(flat),
            Layered = Value(layered),
            Order = Value(order),
            Given = Question is null ? Given : [],
            All = Value(all),
            Plain = Value(plain),
            Legend = Value(legend),
            IsForCommandLine = !host.IsLibrary,
        };
    }

    protected CertificateOptions CertificateOptions => readOptions();

    /// <summary>For the commands that know the formula which their strategy wins.</summary>
    protected void OfferDontCares() =>
        dontCares = Option<bool>("--dont-cares", "Let a forest leave a variable free where either value wins");

    protected Option<string[]> CertificateOption() =>
        Option<string[]>(
            "--certificate",
            $"Write the winner's strategy; repeatable: {string.Join(' ', CertificateFiles.Extensions)}",
            "OUT");
}

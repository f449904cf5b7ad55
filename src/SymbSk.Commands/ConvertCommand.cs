using System.CommandLine;
using SymbSk.Jobs;
using SymbSk.Solving;

namespace SymbSk.Commands;

internal sealed class ConvertCommand(Host host) : CertifyingCommand(
    host,
    "convert",
    "Write a formula, certificate, log or proof in the format that the extension names.",
    "convert strategy.aag overview.svg",
    "convert strategy.aag forest.dddmp --dont-cares --formula data/benedetti.qcir",
    "convert run.sklog steps.html --formula data/benedetti.qcir",
    "convert game.qcir negation.qdimacs --negate")
{
    private readonly Argument<string> input = Argument<string>("IN", "The file to read");
    private readonly Argument<string> output = Argument<string>("OUT", "The file to write");
    private readonly Option<bool> negate = Option<bool>("--negate", "Write the negation of a formula");
    private readonly Option<bool> complement =
        Option<bool>("--complement", "Write a DQBF's complement, whose Skolem functions are its Herbrand functions");
    private readonly Option<bool> herbrand =
        Option<bool>("--herbrand", "Write a false DQBF's Herbrand functions, if HerbrandConstruct finds them");
    private readonly Option<bool> localize = Option<bool>("--localize", "Drop the dependencies that no clause can need");
    private readonly Option<bool> expand = Option<bool>("--expand", "Expand a DQBF until it is a QBF");
    private readonly Option<bool> normalize = Option<bool>("--normalize", "Renumber and tidy a formula, as other tools need it");
    private readonly Option<bool> sweep = Option<bool>("--sweep", "Merge a certificate's equivalent gates");
    private readonly Option<string?> formulaPath =
        Option<string?>("--formula", "The formula that the evidence is for, which gives it names, and a forest its freedom", "FORMULA");
    private readonly Option<bool> toQ =
        Option<bool>("--no-long-distance", "Rewrite an LQ proof into a Q proof, which may be exponentially larger");

    protected override Symbol[] OwnSyntax =>
    [
        input, output, negate, complement, herbrand, localize, expand, normalize, sweep, formulaPath, DontCares, .. QuestionOptions,
        toQ,
    ];

    protected override Report Work(Run run)
    {
        var options = new ConvertOptions(CertificateOptions)
        {
            Negate = Value(negate),
            Complement = Value(complement),
            Localize = Value(localize),
            Expand = Value(expand),
            Normalize = Value(normalize),
            Herbrand = Value(herbrand),
            NoLongDistance = Value(toQ),
            Sweep = Value(sweep),
            FormulaFile = Value(formulaPath),
        };
        new ConvertJob(run, Value(input), Value(output), options).Work();
        var piece = new JobResult(run).Outcomes[0];
        return piece.Shortfall == Shortfall.Inapplicable
            ? new Report(ExitCode.Undecided).Line($"{piece.Reason}; 'symbsk info --classify' settles whether there are any")
            : new Report(ExitCode.Success).Field("written", piece.State == PieceState.Missing ? null : piece.Name);
    }
}

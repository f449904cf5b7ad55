using System.CommandLine;
using SymbSk.Jobs;
using SymbSk.Solving;

namespace SymbSk.Commands;

internal sealed class ConvertCommand : CertifyingCommand
{
    private readonly Argument<string> input;
    private readonly Argument<string> output;
    private readonly Option<bool> negate;
    private readonly Option<bool> toQ;
    private readonly Option<bool> complement;
    private readonly Option<bool> herbrand;
    private readonly Option<bool> localize;
    private readonly Option<bool> expand;
    private readonly Option<bool> normalize;
    private readonly Option<bool> sweep;
    private readonly Option<string?> formulaPath;

    public ConvertCommand(Host host)
        : base(
            host,
            "convert",
            "Write a formula, certificate or proof in the format that the extension names.",
            "convert strategy.aag overview.svg",
            "convert strategy.aag forest.dddmp --dont-cares --formula data/benedetti.qcir",
            "convert game.qcir negation.qdimacs --negate")
    {
        input = Argument<string>("IN", "The file to read");
        output = Argument<string>("OUT", "The file to write");
        negate = Option<bool>("--negate", "Write the negation of a formula");
        complement = Option<bool>("--complement", "Write a DQBF's complement, whose Skolem functions are its Herbrand functions");
        herbrand = Option<bool>("--herbrand", "Write a false DQBF's Herbrand functions, if HerbrandConstruct finds them");
        localize = Option<bool>("--localize", "Drop the dependencies that no clause can need");
        expand = Option<bool>("--expand", "Expand a DQBF until it is a QBF");
        normalize = Option<bool>("--normalize", "Renumber and tidy a formula, as other tools need it");
        sweep = Option<bool>("--sweep", "Merge a certificate's equivalent gates");
        formulaPath =
            Option<string?>("--formula", "The formula that a certificate wins, so that its forest can use its freedom", "FORMULA");
        OfferDontCares();
        OfferQuestions();
        toQ = Option<bool>("--no-long-distance", "Rewrite an LQ proof into a Q proof, which may be exponentially larger");
    }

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

using SymbSk.Checking;
using SymbSk.Solving;

namespace SymbSk.Jobs;

/// <summary>What the two kinds of synthesis share: a circuit is always verified, and counts only then.</summary>
internal abstract class SynthesisJob(Run run, Input<Formula> input, SynthesisOptions options) : IJob<SynthesisResult>
{
    private const string TheCircuit = "the circuit";

    protected Run Run => run;

    protected Input<Formula> Input => input;

    protected SynthesisOptions Options => options;

    /// <summary>The name of the circuit's piece.</summary>
    protected string CircuitPiece => options.CircuitFile ?? TheCircuit;

    /// <summary>The circuit as it is to be written, from the moment that it is found.</summary>
    protected CircuitCertificate? Found { get; private set; }

    public static SynthesisJob For(Run run, Input<Formula> input, SynthesisOptions options) =>
        options.Partial is null ? new RelationJob(run, input, options) : new BlackBoxJob(run, input, options);

    public void Work()
    {
        run.Outputs.Protect(input.Path, options.Partial, options.OutputsFile);
        run.Pieces.Promise(PieceKind.Certificate, CircuitPiece, isFile: options.CircuitFile is not null);
        run.Outputs.ReserveCertificates(
            [.. new[] { options.CircuitFile, options.CompletedFile }.OfType<string>()], options.CertificateOptions);
        Synthesize();
    }

    public abstract SynthesisResult Result();

    protected abstract void Synthesize();

    /// <summary>Delivers the circuit if it meets the claim, and returns whether it has been shown to.</summary>
    /// <param name="circuit">The functions that were asked for.</param>
    /// <param name="whole">Those with all others that the claim is about.</param>
    /// <param name="claim">What they must do.</param>
    protected bool Deliver(CircuitCertificate circuit, CircuitCertificate whole, Claim claim)
    {
        var verifier = new Verifier(run, claim);
        var checkedWhole = FaultInjection.BeforeCheck(run, whole);
        var strategy = new StrategyForms(FaultInjection.BeforeCheck(run, circuit)) { Whole = checkedWhole };
        var writer = new CertificateWriter(run, strategy, options.CertificateOptions, verifier);
        Found = writer.Chosen(circuit).ToCircuit();
        if (options.CircuitFile is { } path)
        {
            writer.Write([path]);
        }
        else
        {
            verifier.Verify(checkedWhole);
            run.Pieces.Deliver(TheCircuit, isVerified: true, Found);
        }

        return verifier.IsProved;
    }
}

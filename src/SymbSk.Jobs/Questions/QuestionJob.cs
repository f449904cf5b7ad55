using SymbSk.Bdd;
using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Reporting;

namespace SymbSk.Jobs;

/// <summary>What all questions share: a result that counts only once its check has passed, and evidence for its whole claim.</summary>
/// <param name="run">Holds the pieces.</param>
/// <param name="input">The formula.</param>
/// <param name="options">Whether the evidence is checked, returned or written.</param>
/// <param name="subject">What the result is called, such as "the count".</param>
internal abstract class QuestionJob(Run run, Input<Formula> input, QuestionOptions options, string subject)
{
    private const string TheEvidence = "the evidence";

    protected Run Run => run;

    /// <summary>Null until it is read.</summary>
    protected Formula? Formula { get; private set; }

    protected bool NeedsEvidence => options.Check || options.Evidence || options.EvidenceFile is not null;

    protected RaceOptions Race => run.RaceFor() with { Certificate = NeedsEvidence };

    /// <summary>Promises the shared pieces and reads the formula. The job's own outputs are reserved by then.</summary>
    /// <param name="kept">For a condition, the patterns of <see cref="ReadOptions.Kept"/>.</param>
    protected Formula Begin(IReadOnlyList<string>? kept = null)
    {
        run.Outputs.Protect(input.Path);
        run.Pieces.Promise(PieceKind.Result, subject);
        run.Outputs.Reserve(PieceKind.Proof, options.EvidenceFile);
        if (options.Evidence)
        {
            run.Pieces.Promise(PieceKind.Proof, TheEvidence);
        }

        if (options.Check)
        {
            run.Pieces.Promise(PieceKind.Check, Pieces.Check);
        }

        Formula = run.Read(input, kept);
        return Formula.Prefix.HasDependencySets
            ? throw new UsageException($"{subject} needs a linear prefix, and this is a DQBF; 'convert --expand' makes a QBF of it")
            : Formula;
    }

    protected T Build<T>(string piece, Func<Budget, T> build) =>
        run.Measure(Phase.Building, piece, budget => DeepStack.Run(() => build(budget)));

    /// <summary>Delivers the result, and then its evidence, which takes longer. Under a check the order is the other way round.</summary>
    /// <param name="buildEvidence">Makes the evidence.</param>
    /// <param name="deliverResult">Calls <see cref="Settle"/>, and delivers the pieces that follow from the result.</param>
    protected void Deliver(Func<Budget, QuestionEvidence> buildEvidence, Action deliverResult)
    {
        if (options.Check)
        {
            DeliverEvidence(FaultInjection.BeforeCheck(run, Build(TheEvidence, buildEvidence)), new Verifier(run, new HasAnswer(Formula!)));
        }

        deliverResult();
        if (NeedsEvidence && !options.Check)
        {
            DeliverEvidence(Build(TheEvidence, buildEvidence), verifier: null);
        }
    }

    /// <summary>From now on the question counts as answered.</summary>
    protected void Settle(Evidence? result = null) => run.Pieces.Deliver(subject, options.Check, result);

    /// <summary>For an answer that leaves nothing to ask.</summary>
    protected void MissResult(string reason, params string?[] others) =>
        run.Pieces.MissAll(Shortfall.Inapplicable, reason, [subject, TheEvidence, options.EvidenceFile, .. others]);

    private void DeliverEvidence(QuestionEvidence evidence, Verifier? verifier)
    {
        if (options.EvidenceFile is { } path)
        {
            run.Outputs.Deliver(path, () => evidence, verifier);
        }

        if (verifier is { IsProved: false })
        {
            verifier.Verify(evidence);
        }

        run.Pieces.Deliver(TheEvidence, isVerified: verifier is not null, evidence);
    }
}

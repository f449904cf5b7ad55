using System.CommandLine;
using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Reconstruction;
using SymbSk.Solving.Reporting;

namespace SymbSk.Cli.Commands;

internal sealed class CertifyCommand : CertifyingCommand
{
    private readonly Argument<string> formulaPath;
    private readonly Argument<string> evidencePath;
    private readonly Option<string[]> certificates;
    private readonly Option<bool> check;
    private readonly Option<Optimizations[]> without;

    public CertifyCommand()
        : base(
            "certify",
            "Build the winner's strategy from a log or a proof.",
            "certify big.qdimacs.gz run.sklog --certificate strategy.aig")
    {
        formulaPath = Argument<string>("FORMULA", "The formula");
        OfferQuestions();
        evidencePath = Argument<string>("LOG|PROOF", "An inference log or a resolution proof");
        certificates = CertificateOption();
        OfferDontCares();
        certificates.Required = true;
        check = Option<bool>("--check", "Verify each certificate as written");
        without = Option<Optimizations[]>(
            "--without",
            "Leave an optimisation out of the extraction from a proof; repeatable",
            "PureLiterals|Alternations|Postponing|DontCares|Sorting|All");
    }

    protected override int Run(Session session)
    {
        session.Deliveries.Protect(Value(formulaPath), Value(evidencePath));
        ReserveCertificates(session, Value(certificates));
        var formula = session.ReadFormula(Value(formulaPath), Question);
        var evidence = Evidence.Read(Value(evidencePath), session.Reading);
        if (evidence is not QProof)
        {
            Refuse("a resolution proof, and this is none", without);
        }

        // A file may have been damaged, and functions built from unsound steps would be worthless.
        var outcome = session.Check(formula, evidence);
        if (outcome.Validity != Validity.Valid)
        {
            session.ThrowIfStopped();
            return session.Finish(CheckCommand.Describe(outcome));
        }

        Report Known() => new Report(ExitCode.Success).Field("answer", outcome.Answer.Word());
        Standing = () => Known().Line($"c the formula is {outcome.Answer.Word()}");
        var valid = CheckCommand.AsChecked(formula, evidence, outcome);
        var (certificate, steps) = Build(session, valid);
        var verifier = Value(check) ? new Verifier(session, formula, outcome.Answer) : null;
        var (gates, depth) = (certificate.ToCircuit().Gates.Count, certificate.ToCircuit().Depth);
        Report Built() => Known().Field("gates", gates).Field("depth", depth)
            .Line($"c the formula is {outcome.Answer.Word()}: {certificate.Outputs.Count} functions, {gates} gates, depth {depth}");
        Standing = () => verifier?.AddTo(Built()) ?? Built();
        var winnings = new Winnings(certificate)
        {
            Formula = valid.Formula,

            // Only Skolem functions come out the same on diagrams as on the gates that were screened.
            Log = () => outcome.Answer == Answer.True ? steps : null,
            Board = strategy => Games.BoardPage.For(formula, strategy),
            IsPinned = HasCircuit(Value(certificates)),
        };
        Save(session, winnings, Value(certificates), verifier);
        return Conclude(session);
    }

    /// <summary>The strategy, and the log if its backward steps gave that.</summary>
    private (Certificate Certificate, InferenceLog? Steps) Build(Session session, (Formula Formula, Evidence Evidence) valid)
    {
        if (valid.Evidence is InferenceLog log)
        {
            return session.TryRebuild(valid.Formula, log) is { } rebuilt ? (rebuilt, log) : (session.SolveInstead(valid.Formula), null);
        }

        var optimizations = Value(without).Aggregate(Optimizations.All, (rest, one) => rest & ~one);
        var certificate = session.Measure(Phase.Building, "the certificate", budget => valid.Evidence is QProof proof
            ? ProofStrategies.Extract(valid.Formula, proof, optimizations, budget)
            : Solver.Certify(valid.Formula, valid.Evidence, budget));
        return (certificate, null);
    }
}

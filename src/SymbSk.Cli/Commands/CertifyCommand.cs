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
        evidencePath = Argument<string>("LOG|PROOF", "An inference log or a resolution proof");
        certificates = CertificateOption();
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
        var formula = session.ReadFormula(Value(formulaPath));
        var evidence = Evidence.Read(Value(evidencePath), session.Reading);

        // A file may have been damaged, and functions built from unsound steps would be worthless.
        var outcome = session.Check(formula, evidence);
        if (outcome.Validity != Validity.Valid)
        {
            session.ThrowIfStopped();
            return session.Finish(CheckCommand.Describe(outcome));
        }

        Report Known() => new Report(ExitCode.Success).Field("answer", outcome.Answer.Word());
        Standing = () => Known().Line($"c the formula is {outcome.Answer.Word()}");
        var certificate = Build(session, CheckCommand.AsChecked(formula, evidence, outcome));
        var verifier = Value(check) ? new Verifier(session, formula, outcome.Answer) : null;
        var (gates, depth) = (certificate.ToCircuit().Gates.Count, certificate.ToCircuit().Depth);
        Report Built() => Known().Field("gates", gates).Field("depth", depth)
            .Line($"c the formula is {outcome.Answer.Word()}: {certificate.Outputs.Count} functions, {gates} gates, depth {depth}");
        Standing = () => verifier?.AddTo(Built()) ?? Built();
        Save(session, certificate, Value(certificates), verifier, board: () => Games.BoardPage.For(formula, certificate));
        return Conclude(session);
    }

    private Certificate Build(Session session, (Formula Formula, Evidence Evidence) valid)
    {
        var optimizations = Value(without).Aggregate(Optimizations.All, (rest, one) => rest & ~one);
        return valid.Evidence is InferenceLog log
            ? session.Rebuild(valid.Formula, log)
            : session.Measure(Phase.Building, "the certificate", budget => valid.Evidence is QProof proof
                ? ProofStrategies.Extract(valid.Formula, proof, optimizations, budget)
                : Solver.Certify(valid.Formula, valid.Evidence, budget));
    }
}

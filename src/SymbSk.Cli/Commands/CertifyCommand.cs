using System.CommandLine;
using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Reconstruction;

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
        check = Option<bool>("--check", "Verify the certificate before writing it");
        without = Option<Optimizations[]>(
            "--without",
            "Leave an optimisation out of the extraction from a proof; repeatable",
            "PureLiterals|Alternations|Postponing|DontCares|Sorting|All");
    }

    protected override int Run(Session session)
    {
        ReserveCertificates(session, Value(certificates), Value(formulaPath), Value(evidencePath));
        var formula = Formula.Read(Value(formulaPath), session.Reading);
        var evidence = Evidence.Read(Value(evidencePath), session.Reading);

        // A file may have been damaged, and functions built from unsound steps would be worthless.
        session.Phase = "checking";
        if (Reject(session, Checker.Check(formula, evidence, session.Token)) is { } rejected)
        {
            return rejected;
        }

        session.Phase = "building the strategy";
        var certificate = evidence is QProof proof
            ? ProofStrategies.Extract(
                formula, proof, Value(without).Aggregate(Optimizations.All, (rest, one) => rest & ~one), new Budget(session.Token))
            : Solver.Certify(formula, evidence, session.Token);
        if (Value(check) && Reject(session, Checker.Check(formula, certificate, session.Token)) is { } failed)
        {
            return failed;
        }

        Array.ForEach(Value(certificates), path => Save(session, certificate, path, Games.BoardPage.For(formula, certificate)));
        var (gates, depth) = (certificate.ToCircuit().Gates.Count, certificate.ToCircuit().Depth);
        return session.Finish(new Report(ExitCode.Success)
            .Field("answer", certificate.Answer.Word()).Field("gates", gates).Field("depth", depth)
            .Line($"c the formula is {certificate.Answer.Word()}: {certificate.Outputs.Count} functions, {gates} gates, depth {depth}"));
    }

    private static int? Reject(Session session, CheckResult result)
    {
        session.ThrowIfStopped();
        return result.Validity == Validity.Valid ? null : session.Finish(CheckCommand.Describe(result));
    }
}

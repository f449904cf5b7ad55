using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Reconstruction;
using SymbSk.Solving.Reporting;

namespace SymbSk.Jobs;

/// <summary>From evidence that a job was given to a strategy that it can write, query or play.</summary>
internal static class Rebuilding
{
    /// <summary>The winner's functions. A log or a proof must be valid, since functions from unsound steps would be worthless.</summary>
    public static StrategyForms StrategyOf(this Run run, ValidEvidence valid, Optimizations optimizations = Optimizations.All)
    {
        var (formula, evidence, answer) = valid;
        if (Build(run, valid, optimizations) is not { } certificate)
        {
            run.Notes.Enqueue("the log is valid, but no strategy follows from its steps in this order, so the formula was solved again");
            return new StrategyForms(run.SolveAndVerify(formula)) { Formula = formula };
        }

        // Only Skolem functions come out the same on diagrams as on the gates that were screened.
        return new StrategyForms(certificate) { Formula = formula, Log = () => answer == Answer.True ? evidence as InferenceLog : null };
    }

    /// <summary>Valid evidence as something to query. A proof is played by restriction, without building functions.</summary>
    public static Certificate Playable(this Run run, ValidEvidence valid) => valid.Evidence is QProof proof
        ? run.Measure(Phase.Building, "the certificate", budget => ProofStrategies.Play(valid.Formula, proof, budget))
        : valid.Evidence as Certificate ?? run.StrategyOf(valid).Original;

    /// <summary>The same for evidence without its formula, which nothing can check.</summary>
    public static Certificate PlayableAlone(this Run run, Evidence evidence) => evidence is QProof proof
        ? run.Measure(Phase.Building, "the certificate", budget => ProofStrategies.Play(null, proof, budget))
        : evidence as Certificate
            ?? throw new UsageException("this evidence can be queried only together with its formula; give it with --formula");

    /// <summary>
    /// Evidence that is only to be played. A certificate that states its answer may go unchecked, and lose. But it may not read
    /// what it cannot see, since winning that way would show nothing.
    /// </summary>
    public static ValidEvidence AcceptForPlay(this Run run, Formula formula, Evidence evidence) =>
        evidence is Certificate { Answer: not Answer.Unknown }
            ? ValidEvidence.Of(formula, evidence, run.Test(new KeepsDependencies(formula), evidence))
            : run.Accept(formula, evidence);

    /// <summary>The strategy as diagrams. With the formula that it wins, they leave a variable free where either value wins.</summary>
    public static Forest ForestOf(this Run run, Certificate certificate, Formula? formula)
    {
        var strategy = formula is null ? new StrategyForms(certificate) : run.AcceptStrategy(formula, certificate);
        var forest = strategy.Forest(run, new CertificateOptions { DontCares = formula is not null });
        forest.IsClaim = formula is null && certificate.IsClaim;
        return forest;
    }

    /// <summary>Only a strategy that wins has freedom to use, so it is checked first. That also tells whose it is.</summary>
    public static StrategyForms AcceptStrategy(this Run run, Formula formula, Certificate certificate) =>
        new(certificate.For(run.Accept(formula, certificate).Answer)) { Formula = formula };

    /// <summary>
    /// The backward steps rely on the order in which the symbolic engine works, such as splitting inner universals first. A valid
    /// log from elsewhere need not keep to it. Then the steps fail or give functions that lose, and the result is null.
    /// </summary>
    private static Certificate? Build(Run run, ValidEvidence valid, Optimizations optimizations)
    {
        try
        {
            var certificate = run.Measure(
                Phase.Building, "the certificate", budget => Strategies.From(valid.Formula, valid.Evidence, budget, optimizations));
            var screening = new CappedBudget(run.Options.Tuning[Tunables.ScreeningWork], run.Token);
            var loses = valid.Evidence is InferenceLog
                && Checker.Check(new HasAnswer(valid.Formula), certificate, screening).Validity == Validity.Invalid;
            return loses ? null : certificate;
        }
        catch (StepOrderException) when (valid.Evidence is InferenceLog)
        {
            return null;
        }
    }
}

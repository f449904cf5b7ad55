using SymbSk.Recovery;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Solving.Reconstruction;

/// <summary>From a valid resolution proof of a formula to the winner's strategy.</summary>
internal static class ProofStrategies
{
    /// <param name="formula">The strategy is for this.</param>
    /// <param name="steps">On its clauses or cubes, or on the clauses of its negation.</param>
    /// <param name="isOnCubes">Which of the first two.</param>
    /// <param name="refutesNegation">Whether the last.</param>
    /// <param name="budget">Charged for all work.</param>
    public static Strategy Extract(Formula formula, ProofSteps steps, bool isOnCubes, bool refutesNegation, Budget budget)
    {
        var derivation = Derivation.Of((refutesNegation ? formula.Negated() : formula).Cnf.Prefix, steps, isOnCubes, leaf => leaf, budget);
        return For(formula, new StrategyExtractor(derivation, Optimizations.All, budget).Extract(), refutesNegation);
    }

    public static CircuitCertificate Extract(Formula formula, QProof proof, Optimizations optimizations, Budget budget)
    {
        var strategy = new StrategyExtractor(Derive(Subject(formula, proof), proof, budget), optimizations, budget).Extract();
        return CircuitCertificate.Of(formula, For(formula, strategy, proof.RefutesNegation));
    }

    /// <summary>A strategy that plays by restriction. A proof on cubes needs its formula, for the leaves' inner values.</summary>
    public static Certificate Play(Formula? formula, QProof proof, Budget budget)
    {
        if (formula is null)
        {
            var derivation = proof.IsOnCubes
                ? throw new UsageException("a proof on cubes lacks the values of the innermost variables; give its formula with --formula")
                : Derivation.Of(proof.Prefix, proof.Steps, false, leaf => leaf, budget);
            return new ProofStrategy(proof.Answer, derivation, proof.Numbers, null, () =>
                throw new UsageException("'certify' builds functions from a proof"));
        }

        // The negation of a CNF lacks the variables that gates define, and only functions bring them back.
        var subject = Subject(formula, proof);
        return subject.Names.Count < formula.Names.Count
            ? Extract(formula, proof, Optimizations.All, budget)
            : new ProofStrategy(proof.Answer, Derive(subject, proof, budget), subject.Names, subject, () =>
                Extract(formula, proof, Optimizations.All, budget));
    }

    private static Strategy For(Formula formula, Strategy extracted, bool refutesNegation)
    {
        if (refutesNegation)
        {
            return formula.FromNegation(extracted);
        }

        var strategy = formula.FromCnf(extracted);
        if (strategy.Answer == Answer.True)
        {
            strategy.UnlessWon(formula.Circuit);
        }

        return strategy;
    }

    private static Formula Subject(Formula formula, QProof proof) => proof.RefutesNegation ? formula.Negated() : formula;

    private static Derivation Derive(Formula subject, QProof proof, Budget budget)
    {
        var leaves = new LeafCompleter(subject.Cnf, proof.IsOnCubes, budget);
        return Derivation.Of(subject.Cnf.Prefix, proof.StepsFor(subject), proof.IsOnCubes, leaf =>
            leaves.Complete(leaf) ?? throw new UsageException("a leaf of the proof does not follow from the formula"), budget);
    }
}

using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving.Search;

/// <summary>Runs the search engine and turns its proof into a strategy.</summary>
internal static class Searching
{
    public static Verdict OnClauses(Cnf cnf, bool forStrategy, int seed, Budget budget)
    {
        var result = new SearchEngine(cnf, null, longDistance: true, forStrategy, seed, budget).Solve();
        return new Verdict(result.Answer, later => ProofStrategies.Extract(cnf, result.Proof(), result.Answer == Answer.True, later));
    }

    /// <summary>On the formula as read, so that the proof is one for the user's file.</summary>
    public static Verdict OnInput(Formula formula, bool isDual, bool longDistance, bool keepsProof, int seed, Budget budget)
    {
        var dual = isDual ? new DualSide(formula.Negated().Cnf, formula.NegationSources) : null;
        var result = new SearchEngine(formula.Cnf, dual, longDistance, keepsProof, seed, budget).Solve();
        var isTrue = result.Answer == Answer.True;
        var (subject, steps) = (isTrue && isDual ? formula.Negated() : formula, new Lazy<ProofSteps>(result.Proof));
        Func<Strategy, Strategy> lift = isTrue && isDual ? formula.FromNegation : formula.FromCnf;
        return new Verdict(result.Answer, later => lift(ProofStrategies.Extract(subject.Cnf, steps.Value, isTrue && !isDual, later)))
        {
            Prove = _ => new QProof(subject.Cnf.Prefix, subject.Numbers, steps.Value, isTrue && !isDual, isTrue && isDual)
            {
                IsCondensed = true,
            },
        };
    }
}

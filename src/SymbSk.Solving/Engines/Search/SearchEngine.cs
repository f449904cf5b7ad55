using SymbSk.Solving.Reconstruction;
using SymbSk.Solving.Rewriting;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Search;

/// <summary>
/// Search with clause and cube learning (<see cref="Qcdcl"/>). Its evidence is the resolution proof of what it learned,
/// from which a strategy is extracted. Given both sides, it proves a true formula by refuting the negation.
/// </summary>
internal sealed class SearchEngine : IEngine
{
    public string Name => "search";

    public Yields Gives => Yields.Answer | Yields.Strategy | Yields.Resolution;

    public Engine Family => Engine.Search;

    /// <summary>Cubes that cover a circuit's clauses are too long to be of use, so a circuit needs its negation.</summary>
    public bool Accepts(View view, Tuning tuning) =>
        !view.Prefix.HasDependencySets && (view.Kind == ViewKind.BothSides || !view.Formula.IsCircuit);

    public Verdict? Solve(View view, Turn turn)
    {
        var formula = view.Formula;
        var dual = view.Kind == ViewKind.BothSides ? new DualSide(formula.Negated().Cnf, formula.NegationSources()) : null;
        var result = new Qcdcl(formula.Cnf, dual, turn).Solve();
        var refutesNegation = result.Answer == Answer.True && dual is not null;
        var isOnCubes = result.Answer == Answer.True && dual is null;
        var subject = refutesNegation ? formula.Negated() : formula;
        var steps = new Lazy<ProofSteps>(result.Proof);
        return new Verdict(result.Answer)
        {
            Strategy = later => ProofStrategies.Extract(formula, steps.Value, isOnCubes, refutesNegation, later),
            Resolution = () =>
                new QProof(subject.Cnf.Prefix, subject.Numbers, steps.Value, isOnCubes, refutesNegation) { IsCondensed = true },
        };
    }
}

using SymbSk.Solving.Rewriting.Words;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Instantiation;

/// <summary>Counterexample-guided instantiation with terms (<see cref="TermSearch"/>). Its strategies are terms too.</summary>
internal sealed class InstantiationEngine : IEngine
{
    public string Name => "terms";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public Engine Family => Engine.Terms;

    public bool MaySplit => false;

    public bool Accepts(View view, Tuning tuning) => view.Formula.Words is not null && !view.Prefix.HasDependencySets;

    public Verdict? Solve(View view, Turn turn)
    {
        var formula = view.Formula.Words!;
        var (winner, rounds) = new TermSearch(formula, turn).Solve();
        return new Verdict(winner) { Strategy = later => new Strategy(winner).Before(rounds, formula, later) };
    }
}

using SymbSk.Solving.Rewriting.Words;
using SymbSk.Solving.Views;
using SymbSk.Words;

namespace SymbSk.Solving.Engines.Instantiation;

/// <summary>Counterexample-guided instantiation with terms (<see cref="TermSearch"/>). Its strategies are terms too.</summary>
internal sealed class InstantiationEngine : IEngine
{
    /// <summary>
    /// A term makes an instance say more, but within a product it also makes it hard. A number leaves a product by a constant. This is
    /// for the formulas where that is enough, as it is for most ranking functions.
    /// </summary>
    public bool KeepsFactorsConstant { get; init; }

    public string Name => KeepsFactorsConstant ? "terms outside products" : "terms";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public Engine Family => Engine.Terms;

    public bool MaySplit => false;

    public bool Accepts(View view, Tuning tuning) => view.Formula.Words is { } words && !view.Prefix.HasDependencySets
        && (!KeepsFactorsConstant || HasHardInnerWords(words));

    public Verdict? Solve(View view, Turn turn)
    {
        var formula = view.Formula.Words!;
        var (winner, rounds) = new TermSearch(formula, KeepsFactorsConstant, turn).Solve();
        return new Verdict(winner) { Strategy = later => new Strategy(winner).Before(rounds, formula, later) };
    }

    private static bool HasHardInnerWords(WordFormula formula) =>
        Term.Cone(Term.Cone([formula.Matrix]).Where(HardOperators.IsHard))
            .Exists(term => term.IsVariable && formula.LevelOf(term) > formula.Prefix.OutermostLevel);
}

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// Eliminates the outputs on the gates themselves: an output is true where its conjuncts hold with it true, and what
/// remains is that they hold with either value. It asks SAT nothing, but each output can double the gates.
/// </summary>
internal static class Cofactors
{
    public static Solution? Solve(Part part, Budget budget)
    {
        var (_, aig, matrix) = part.Copy();
        var (strategy, order) = (new Strategy(Answer.True, aig), part.Outputs.ToList());
        foreach (var output in order)
        {
            var before = aig.Count;
            AigCopier With(Signal value) => new(aig, aig, variable => variable == output ? value : aig.Input(variable));
            var (low, high) = (With(Signal.False), With(Signal.True));
            var conjuncts = aig.Conjuncts(matrix).ToLookup(conjunct => low.Copy(conjunct) != high.Copy(conjunct));
            strategy[output] = aig.All([.. conjuncts[true].Select(high.Copy)]);
            var eitherWay = aig.Or(strategy[output], aig.All([.. conjuncts[true].Select(low.Copy)]));
            strategy.AddLemma(~eitherWay, aig.All([.. conjuncts[true]]));
            matrix = aig.All([.. conjuncts[false].Select(low.Copy), eitherWay]);
            budget.Spend((2L * before) + ((long)(aig.Count - before) * budget[Tunables.GateWork]));
            if (aig.GateCount > budget[Tunables.CofactorGates])
            {
                return null;
            }
        }

        return new Solution(strategy.Closed(Enumerable.Reverse(order)), IsTotal: matrix == Signal.True);
    }
}

namespace SymbSk.Solving.Structure;

/// <summary>Finds few inputs whose values are enough to make some signals true.</summary>
internal static class Implicants
{
    /// <summary>Conjunctions are followed first. A disjunction then prefers a reason that is needed anyway, or that is free.</summary>
    /// <param name="aig">Holds the signals.</param>
    /// <param name="roots">They are all true.</param>
    /// <param name="isTrue">Evaluates a signal.</param>
    /// <param name="isFree">Whether an input costs nothing.</param>
    /// <param name="budget">Pays for the work.</param>
    public static HashSet<Variable> Of(Aig aig, Signal[] roots, Func<Signal, bool> isTrue, Func<Variable, bool> isFree, Budget budget)
    {
        var needed = new HashSet<Signal>();
        var disjunctions = new Queue<Signal>();
        void Need(Signal root)
        {
            foreach (var signal in aig.Conjuncts(root))
            {
                budget.Spend(8);
                if (needed.Add(signal) && aig.IsGate(signal))
                {
                    disjunctions.Enqueue(signal);
                }
            }
        }

        int Price(Signal reason) => needed.Contains(reason) || (aig.IsInput(reason) && isFree(aig.VariableOf(reason))) ? 0 : 1;
        Array.ForEach(roots, Need);
        while (disjunctions.TryDequeue(out var disjunction))
        {
            Need(aig.Conjuncts(~disjunction).Select(operand => ~operand).Where(isTrue).MinBy(Price));
        }

        return [.. needed.Where(aig.IsInput).Select(aig.VariableOf)];
    }
}

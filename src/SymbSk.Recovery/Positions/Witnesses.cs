namespace SymbSk.Recovery.Positions;

/// <summary>
/// Removes an existential block from a signal, by listing values of it, witnesses, until they cover every way of making the
/// signal true. For "some path of black stones joins the borders" these are the paths, and what is left is a disjunction
/// over the stones. A small block is tried out in full. For a large one SAT finds the next witness that is needed, which is
/// Ganai, Gupta and Ashar's circuit cofactoring.
/// </summary>
internal sealed class Witnesses
{
    private readonly Horizon horizon;
    private readonly Aig aig;
    private readonly Variable[] block;

    /// <summary>The nodes that the block's gates read, and that do not themselves read the block.</summary>
    private readonly HashSet<Signal> leaves;

    /// <summary>Each witness, with the conjuncts that must hold for it to do.</summary>
    private readonly List<(bool[] Values, Signal[] Needs)> found;

    public Witnesses(Horizon horizon, Signal root, Variable[] block)
    {
        (this.horizon, aig, this.block) = (horizon, horizon.Aig, block);
        var cofactors = new Cofactors(horizon, root, block);
        leaves = [.. cofactors.Unchanged];
        var tried = block.Length > horizon.Budget[Tunables.TriedVariables]
            ? Search(root)
            : Enumerable.Range(0, 1 << block.Length).Select(code => block.Select((_, bit) => (code >> bit & 1) == 1).ToArray());
        Signal[] Needs(Signal cofactor) =>
            [.. aig.Conjuncts(cofactor, gate => !leaves.Contains(gate)).Distinct().OrderBy(signal => signal.Code)];
        found =
        [
            .. tried.Select(values => (Values: values, Cofactor: cofactors.At(bit => Signal.Of(values[bit]))))
                .Where(witness => witness.Cofactor != Signal.False).DistinctBy(witness => witness.Cofactor)
                .Select(witness => (witness.Values, Needs(witness.Cofactor))),
        ];
    }

    /// <summary>True exactly where some value of the block makes the signal true.</summary>
    public Signal Exists() => Factored(found.ConvertAll(witness => witness.Needs));

    /// <summary>Such a value. The choice halves the list at each step, so that following it takes few gates.</summary>
    public Dictionary<Variable, Signal> Choose() => found.Count == 0 ? [] : block.Zip(Choose(found.AsSpan()).Values).ToDictionary();

    private (Signal Any, Signal[] Values) Choose(ReadOnlySpan<(bool[] Values, Signal[] Needs)> witnesses)
    {
        if (witnesses is [var only])
        {
            return (aig.All(only.Needs), Array.ConvertAll(only.Values, Signal.Of));
        }

        var (first, second) = (Choose(witnesses[..(witnesses.Length / 2)]), Choose(witnesses[(witnesses.Length / 2)..]));
        return (aig.Or(first.Any, second.Any), [.. first.Values.Zip(second.Values, (a, b) => aig.Ite(first.Any, a, b))]);
    }

    /// <summary>The leaves count as free, which can only ask for more witnesses, and keeps the history out of the queries.</summary>
    private List<bool[]> Search(Signal root)
    {
        var (small, budget, values) = (new Aig(), horizon.Budget, new bool[block.Length]);
        var abstraction = new AigCopier(aig, small, variable => small.Input(new Variable(Array.IndexOf(block, variable))));
        foreach (var (index, leaf) in leaves.Index())
        {
            abstraction.Map(leaf, small.Input(new Variable(block.Length + index)));
        }

        var (solver, goal) = (budget.NewSolver(), abstraction.Copy(root));
        var encoder = new Tseitin(small, new SatSink(solver), bothPolarities: true);
        encoder.Assert(goal);
        Literal[] literals = [.. block.Select((_, bit) => encoder.Encode(small.Input(new Variable(bit))))];
        var copier = new AigCopier(small, small, input => input.Index < block.Length ? Signal.Of(values[input.Index]) : small.Input(input));
        var (witnesses, everNeeded) = (new List<(bool[] Values, HashSet<Signal> Needs)>(), new HashSet<Signal>());
        while (solver.Solve())
        {
            // A path with a detour is covered by the path without it, so look for a witness that needs only a part of these.
            HashSet<Signal> needs;
            do
            {
                values = Array.ConvertAll(literals, solver.IsTrue);
                copier.Reset();
                needs = [.. small.Conjuncts(copier.Copy(goal))];
                everNeeded.UnionWith(needs);
                solver.Add([.. needs.Select(need => ~encoder.Encode(need))]);
                budget.Spend(copier.Work + witnesses.Count + solver.VariableCount);
                witnesses.RemoveAll(other => other.Needs.Count > needs.Count && needs.IsSubsetOf(other.Needs));
                witnesses.Add((values, needs));
            }
            while (solver.Solve([.. everNeeded.Except(needs).Select(need => ~encoder.Encode(need))]));
        }

        return witnesses.ConvertAll(witness => witness.Values);
    }

    /// <summary>The disjunction of conjunctions, with the most common conjunct taken out first, as in ab + ac = a(b + c).</summary>
    private Signal Factored(List<Signal[]> terms)
    {
        Bdd.DeepStack.Guard();
        var groups = new List<Signal>();
        while (terms.Count > 1 && !terms.Exists(term => term.Length == 0))
        {
            horizon.Budget.Spend(4 * terms.Sum(term => term.Length));
            var (common, count) = terms.SelectMany(term => term).CountBy(signal => signal).MaxBy(pair => pair.Value);
            if (count == 1)
            {
                break;
            }

            var sides = terms.ToLookup(term => term.Contains(common));
            groups.Add(aig.And(common, Factored([.. sides[true].Select(term => Array.FindAll(term, signal => signal != common))])));
            terms = [.. sides[false]];
        }

        return aig.Any([.. groups, .. terms.Select(term => aig.All(term))]);
    }
}

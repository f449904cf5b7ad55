namespace SymbSk.Solving.Rewriting.Circuits;

/// <summary>
/// Variable elimination that keeps the gates. If few gates lie between an existential and the conjuncts that read it, and those read
/// nothing that it may not see, then it is best made true wherever that satisfies them. Where it does not, false is as good.
/// </summary>
internal sealed class Cofactoring(Circuit circuit, Substitution substitution, Budget budget)
{
    private static readonly Counter Found = new("cofactoredVariables");

    private readonly Aig aig = circuit.Aig;
    private readonly HashSet<Signal> taken = [];

    public void Find()
    {
        var conjuncts = aig.Conjuncts(circuit.Matrix).Distinct().ToLookup(conjunct => conjunct.Node);
        var cone = aig.Cone(conjuncts.SelectMany(same => same));
        var readers = cone.Where(aig.IsGate).SelectMany(gate => new[] { (aig.Left(gate).Node, gate), (aig.Right(gate).Node, gate) })
            .ToLookup(pair => pair.Node, pair => pair.gate);
        budget.Spend(8 * cone.Count);
        foreach (var input in cone.Where(aig.IsInput))
        {
            // The first block is one SAT solver's business, which eliminates variables by itself.
            var variable = aig.VariableOf(input);
            if (circuit.Prefix.IsUniversal(variable) || circuit.Prefix.Level(variable) == 0 || Above(input, readers) is not { } gates)
            {
                continue;
            }

            // Variables of one bucket would read each other, so each bucket loses one in a round.
            var bucket = gates.SelectMany(gate => conjuncts[gate.Node]).ToList();
            if (!bucket.Exists(taken.Contains) && bucket.TrueForAll(conjunct => substitution.Sight.Allows(variable, conjunct)))
            {
                budget.Count(Found);
                taken.UnionWith(bucket);
                substitution.Propose(variable.Positive, WhereTrue(input, gates, bucket));
            }
        }
    }

    /// <summary>The input and the gates that read it, directly or not, from below. Null if they are too many.</summary>
    private List<Signal>? Above(Signal input, ILookup<int, Signal> readers)
    {
        var (found, seen) = (new List<Signal> { input }, new HashSet<Signal>());
        for (var next = 0; next < found.Count; next++)
        {
            budget.Spend(8);
            found.AddRange(readers[found[next].Node].Where(seen.Add));
            if (found.Count > budget[Tunables.CofactoredGates])
            {
                return null;
            }
        }

        return [.. found.OrderBy(signal => signal.Node)];
    }

    private Signal WhereTrue(Signal input, List<Signal> gates, List<Signal> bucket)
    {
        var images = new Dictionary<int, Signal> { [input.Node] = Signal.True };
        Signal Image(Signal signal) => images.GetValueOrDefault(signal.Node, signal.Regular) ^ signal.IsNegated;
        foreach (var gate in gates.Skip(1))
        {
            images[gate.Node] = aig.And(Image(aig.Left(gate)), Image(aig.Right(gate)));
        }

        return aig.All([.. bucket.Select(Image)]);
    }
}

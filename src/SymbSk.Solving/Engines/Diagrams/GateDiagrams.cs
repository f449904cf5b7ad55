using SymbSk.Bdd;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>
/// Turns the circuit into diagrams, one level at a time from the inside. Gates are kept as functions, with two
/// exceptions that get a name and are written out only when one of their inputs is quantified: a gate whose diagram is
/// large, and if layers are wanted, one that is known on an outer level. In a game those are the position.
/// </summary>
internal sealed class GateDiagrams(LevelledCircuit circuit, DiagramStore store, Factors factors, bool isLayered, Budget budget)
{
    private const int MostGatesUnbuilt = 48;
    private const int MostGatesUnnamed = 6;

    private static readonly Counter Names = new("namedGates");

    private readonly Aig aig = circuit.Aig;
    private readonly Affinity affinity = new(circuit.Aig, budget);
    private readonly List<Term> terms = factors.Terms;
    private readonly Dictionary<int, int> outerNames = [];
    private readonly Dictionary<int, (Signal[] Operands, bool IsIte)> gates = [];
    private readonly HashSet<int> derived = [];
    private readonly Dictionary<int, int> readers = [];
    private readonly Dictionary<int, Held> built = [];
    private readonly List<int> weights = [0];
    private int level;
    private int anchor = DiagramStore.NoVariable;

    /// <summary>The conjuncts, with a disjunction pushed into its innermost part: a or (b and c) gives (a or b) and (a or c).</summary>
    public List<Signal> Conjuncts()
    {
        var (found, pending) = (new List<Signal>(), new Stack<(Signal Guard, Signal Body)>([(Signal.False, circuit.Matrix)]));
        while (pending.TryPop(out var next))
        {
            // A gate that will be one name stays whole.
            bool Opens(Signal gate) =>
                !isLayered || next.Guard == Signal.False || (!aig.IsShared(gate) && circuit.Level(gate) == circuit.Level(next.Body));
            foreach (var conjunct in aig.Conjuncts(next.Body, Opens))
            {
                budget.Spend(8);
                var isDisjunction = aig.IsGate(conjunct) && conjunct.IsNegated;
                var (outer, inner) = isDisjunction ? (~aig.Left(conjunct), ~aig.Right(conjunct)) : (conjunct, conjunct);
                (outer, inner) = circuit.Level(outer) < circuit.Level(inner) ? (outer, inner) : (inner, outer);
                if (circuit.Level(outer) < circuit.Level(inner) && !inner.IsNegated && IsPrivateAnd(inner))
                {
                    pending.Push((aig.Or(next.Guard, outer), inner));
                }
                else
                {
                    found.Add(aig.Or(next.Guard, conjunct));
                }
            }
        }

        return found;
    }

    /// <summary>Adds these conjuncts to the factors, and defines the names of this level that the factors read.</summary>
    public void Enter(int entered, IEnumerable<Signal> conjuncts)
    {
        level = entered;
        var names = outerNames.Values.Where(name => terms[name].Level == level && factors.Reading(name).Count > 0).ToList();
        List<(Signal Signal, int Name)> roots =
            [.. names.Select(name => (terms[name].Meaning, name)), .. conjuncts.Select(conjunct => (conjunct, DiagramStore.NoVariable))];
        FindDerived(roots.ConvertAll(root => root.Signal));
        roots.ForEach(root => CountReader(root.Signal));

        // Small gates go first, since each places its few inputs next to its name, where a large one would heap them up.
        foreach (var (signal, name) in roots.OrderBy(root => Weight(root.Signal)))
        {
            if (name != DiagramStore.NoVariable)
            {
                anchor = name;
                Define(name, Take(signal));
            }
            else if (Weight(signal) <= MostGatesUnbuilt && !signal.IsConstant)
            {
                factors.Add(new Factor(Leaves(signal), 1 + Weight(signal)) { Unbuilt = signal });
            }
            else
            {
                factors.Add(factors.Describe(Take(signal)));
            }
        }
    }

    /// <summary>Replaces a factor that is still a signal by its diagram. New variables go next to those already placed.</summary>
    public void Build(Factor factor)
    {
        anchor = factor.Support.Where(store.IsPlaced).DefaultIfEmpty(anchor).First();
        factors.Remove(factor);
        factors.Add(factors.Describe(Take(factor.Unbuilt!.Value)));
    }

    private bool IsPrivateAnd(Signal signal) => aig.IsGate(signal) && !aig.IsShared(signal) && !aig.IsIte(signal, out _, out _, out _);

    private bool IsOuterName(Signal signal) => isLayered && aig.IsGate(signal) && circuit.Level(signal) < level
        && (aig.IsShared(signal) || Weight(signal) > MostGatesUnnamed) && !derived.Contains(signal.Node);

    /// <summary>
    /// A name that follows from other names, as "this square is free" does from the moves made, would double the diagrams for
    /// values that never occur together. So such a gate is built from the others instead.
    /// </summary>
    private void FindDerived(List<Signal> roots)
    {
        derived.Clear();
        gates.Clear();
        if (!isLayered)
        {
            return;
        }

        var inner = aig.Between(roots, IsLeaf);
        budget.Spend(8 * inner.Count);
        var read = inner.SelectMany(gate => new[] { aig.Left(gate).Regular, aig.Right(gate).Regular }).Where(IsLeaf).ToHashSet();
        var between = new List<int>();
        bool Follows(Signal gate)
        {
            between.Add(gate.Node);
            return aig.IsGate(gate) && between.Count <= MostGatesUnnamed
                && (read.Contains(aig.Left(gate).Regular) || Follows(aig.Left(gate)))
                && (read.Contains(aig.Right(gate).Regular) || Follows(aig.Right(gate)));
        }

        foreach (var gate in read.Where(aig.IsGate))
        {
            between.Clear();
            if (Follows(gate))
            {
                derived.UnionWith(between);
            }
        }
    }

    private bool IsLeaf(Signal signal) => !aig.IsGate(signal) || IsOuterName(signal);

    /// <summary>The gates of the signal as a tree, up to a bound.</summary>
    private int Weight(Signal signal)
    {
        while (weights.Count <= signal.Node && Signal.OfNode(weights.Count) is var node)
        {
            weights.Add(aig.IsGate(node) ? Math.Min(1 << 28, 1 + weights[aig.Left(node).Node] + weights[aig.Right(node).Node]) : 0);
        }

        return weights[signal.Node];
    }

    private (Signal[] Operands, bool IsIte) Gate(Signal gate) => gates.GetOrAdd(gate.Node, () =>
        aig.IsIte(gate, out var test, out var then, out var otherwise)
            ? ([test, then, otherwise], true)
            : (aig.WideOperands(gate, signal => IsPrivateAnd(signal) && !IsOuterName(signal)), false));

    private void CountReader(Signal signal)
    {
        DeepStack.Guard();
        budget.Spend(8);
        if (!IsLeaf(signal) && (readers[signal.Node] = readers.GetValueOrDefault(signal.Node) + 1) == 1)
        {
            Array.ForEach(Gate(signal).Operands, CountReader);
        }
    }

    private int TermOf(Signal leaf) => aig.IsInput(leaf)
        ? aig.VariableOf(leaf).Index
        : outerNames.GetOrAdd(leaf.Node, () => NewName(leaf.Regular, circuit.Level(leaf)));

    private int NewName(Signal gate, int home)
    {
        budget.Count(Names);
        terms.Add(new Term(gate, home) { IsName = true });
        return terms.Count - 1;
    }

    private int[] Leaves(Signal root)
    {
        var (leaves, seen, pending) = (new List<int>(), new HashSet<int>(), new Stack<Signal>([root]));
        while (pending.TryPop(out var signal))
        {
            budget.Spend(2);
            if (!seen.Add(signal.Node))
            {
                continue;
            }

            if (IsLeaf(signal))
            {
                leaves.Add(TermOf(signal));
            }
            else
            {
                Array.ForEach(Gate(signal).Operands, pending.Push);
            }
        }

        return [.. leaves];
    }

    /// <summary>The inputs are the gate's and not the diagram's, because a strategy reads the gate itself.</summary>
    private void Define(int name, Held diagram)
    {
        terms[name].Definition = factors.Describe(diagram);
        terms[name].Inputs = Array.FindAll(Leaves(terms[name].Meaning), term => !terms[term].IsName);
        Array.ForEach(terms[name].Inputs, input => terms[input].Readers.Add(name));
    }

    /// <summary>The signal's diagram, for one of the readers that were counted.</summary>
    private Held Take(Signal signal)
    {
        DeepStack.Guard();
        if (signal.IsConstant)
        {
            return Held.False ^ signal.IsNegated;
        }

        if (IsLeaf(signal))
        {
            var diagram = store.Variable(TermOf(signal), anchor);
            anchor = TermOf(signal);
            return diagram ^ signal.IsNegated;
        }

        if (!built.TryGetValue(signal.Node, out var result))
        {
            built[signal.Node] = result = NamedIfLarge(signal.Regular, Combine(signal.Regular));
        }

        if (--readers[signal.Node] > 0)
        {
            return store.Hold(result) ^ signal.IsNegated;
        }

        built.Remove(signal.Node);
        return result ^ signal.IsNegated;
    }

    private Held Combine(Signal gate)
    {
        var (operands, isIte) = Gate(gate);
        var diagrams = new Held[operands.Length];
        foreach (var at in InOrderOfPlacing(operands))
        {
            diagrams[at] = Take(operands[at]);
        }

        return isIte ? store.Ite(diagrams[0], diagrams[1], diagrams[2], gate) : Conjoin(diagrams, gate);
    }

    /// <summary>
    /// Each new variable goes next to the last. So the heaviest operand goes first, unless the operands are a row of like parts,
    /// such as "this move is still open" for each move.
    /// </summary>
    private IEnumerable<int> InOrderOfPlacing(Signal[] operands)
    {
        var isRow = isLayered && operands.Length is > MostGatesUnnamed and <= Affinity.MostSignals;
        return isRow ? affinity.Chain(operands) : Enumerable.Range(0, operands.Length).OrderByDescending(at => Weight(operands[at]));
    }

    private Held Conjoin(ReadOnlySpan<Held> diagrams, params ReadOnlySpan<Signal> gate) => diagrams.Length == 1
        ? diagrams[0]
        : store.And(Conjoin(diagrams[..(diagrams.Length / 2)]), Conjoin(diagrams[(diagrams.Length / 2)..]), gate);

    private Held NamedIfLarge(Signal gate, Held diagram)
    {
        if (circuit.Level(gate) < level || Weight(gate) <= MostGatesUnbuilt || store.Size(diagram) <= budget[Tunables.NamedNodes])
        {
            return diagram;
        }

        var name = NewName(gate, level);
        Define(name, diagram);
        return store.Variable(name, DiagramStore.NoVariable);
    }
}

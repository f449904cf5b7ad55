using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>The inputs and the diagrams of some signals of a circuit. They are built together, so that they share the work.</summary>
internal sealed class PartDiagrams(Circuit circuit, DiagramStore store, Budget budget)
{
    private readonly Dictionary<int, int[]> inputs = [];
    private readonly Dictionary<int, Held> built = [];
    private readonly Dictionary<int, int> readers = [];
    private readonly List<Signal> requested = [];
    private int anchor = DiagramStore.NoVariable;

    public Aig Aig => circuit.Aig;

    public Signal Matrix => circuit.Matrix;

    /// <summary>After <see cref="Build"/>, the diagram of a signal that was requested. It stays held.</summary>
    public Held this[Signal signal] => built[signal.Node] ^ signal.IsNegated;

    public bool IsUniversal(int variable) => circuit.Prefix.IsUniversal(new Variable(variable));

    public int[] Inputs(Signal signal)
    {
        if (!inputs.TryGetValue(signal.Node, out var found))
        {
            DeepStack.Guard();
            inputs[signal.Node] = found = Aig.IsGate(signal) ? [.. Inputs(Aig.Left(signal)).Union(Inputs(Aig.Right(signal)))]
                : Aig.IsInput(signal) ? [Aig.VariableOf(signal).Index] : [];
            budget.Spend(4 + found.Length);
        }

        return found;
    }

    public void Request(Signal signal)
    {
        requested.Add(signal);
        CountReader(signal);
    }

    /// <summary>Small parts go first, since each places its few inputs side by side.</summary>
    public void Build()
    {
        foreach (var signal in requested.OrderBy(signal => Inputs(signal).Length))
        {
            anchor = Inputs(signal).Where(store.IsPlaced).DefaultIfEmpty(anchor).First();
            Make(signal);
        }
    }

    private void CountReader(Signal signal)
    {
        DeepStack.Guard();
        if ((readers[signal.Node] = readers.GetValueOrDefault(signal.Node) + 1) == 1 && Aig.IsGate(signal))
        {
            CountReader(Aig.Left(signal));
            CountReader(Aig.Right(signal));
        }
    }

    private void Make(Signal signal)
    {
        DeepStack.Guard();
        if (Aig.IsInput(signal))
        {
            var variable = Aig.VariableOf(signal).Index;
            built.GetOrAdd(signal.Node, () => store.Variable(variable, anchor));
            anchor = variable;
        }
        else if (!built.ContainsKey(signal.Node))
        {
            built[signal.Node] =
                signal.IsConstant ? Held.False : store.And(Take(Aig.Left(signal)), Take(Aig.Right(signal)), signal.Regular);
        }
    }

    /// <summary>The last gate that reads a diagram takes it over, unless it was requested.</summary>
    private Held Take(Signal signal)
    {
        Make(signal);
        return --readers[signal.Node] > 0 ? store.Hold(this[signal]) : this[signal];
    }
}

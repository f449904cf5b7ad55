namespace SymbSk.Recovery.Positions;

/// <summary>A signal with other signals in place of some nodes. The gates between them are listed once, for many replacements.</summary>
internal sealed class Cofactors
{
    private readonly Horizon horizon;
    private readonly Signal root;
    private readonly Signal[] replaced;

    /// <summary>The place in <see cref="images"/> of each node that changes: first the replaced ones, then the gates.</summary>
    private readonly Dictionary<int, int> places = [];
    private readonly List<(Signal Left, int LeftPlace, Signal Right, int RightPlace)> gates = [];
    private readonly Signal[] images;

    public Cofactors(Horizon horizon, Signal root, IEnumerable<Variable> variables)
        : this(horizon, root, [.. variables.Select(variable => horizon.Aig.Input(variable))])
    {
    }

    /// <param name="horizon">Holds the gates.</param>
    /// <param name="root">The signal to rebuild.</param>
    /// <param name="replaced">Signals of distinct nodes.</param>
    public Cofactors(Horizon horizon, Signal root, Signal[] replaced)
    {
        (this.horizon, this.root, this.replaced) = (horizon, root, replaced);
        Array.ForEach(replaced, signal => places.Add(signal.Node, places.Count));
        var (aig, goesAllTheWay) = (horizon.Aig, replaced.Any(horizon.IsSettled));
        foreach (var gate in horizon.Below(root, node => !places.ContainsKey(node.Node) && (goesAllTheWay || !horizon.IsSettled(node))))
        {
            if (aig.IsGate(gate) && (PlaceOf(aig.Left(gate)), PlaceOf(aig.Right(gate))) is var (left, right) && Math.Max(left, right) >= 0)
            {
                gates.Add((aig.Left(gate), left, aig.Right(gate), right));
                places.Add(gate.Node, places.Count);
            }
        }

        images = new Signal[places.Count];
    }

    /// <summary>The nodes that stay as they are, and that a node reads which does not.</summary>
    public IEnumerable<Signal> Unchanged =>
        gates.Where(gate => Math.Min(gate.LeftPlace, gate.RightPlace) < 0)
            .Select(gate => (gate.LeftPlace < 0 ? gate.Left : gate.Right).Regular);

    /// <summary>The root where the replaced signal of each index has this value.</summary>
    public Signal At(Func<int, Signal> value)
    {
        for (var index = 0; index < replaced.Length; index++)
        {
            images[index] = value(index) ^ replaced[index].IsNegated;
        }

        horizon.Budget.Spend(1 + (gates.Count / 2));
        var (aig, next) = (horizon.Aig, replaced.Length);
        foreach (var (left, leftPlace, right, rightPlace) in gates)
        {
            images[next++] = aig.And(Image(left, leftPlace), Image(right, rightPlace));
        }

        return Image(root, PlaceOf(root));
    }

    /// <summary>The same with the bits of a number for values.</summary>
    public Signal At(int code) => At(bit => Signal.Of((code >> bit & 1) == 1));

    private int PlaceOf(Signal signal) => places.GetValueOrDefault(signal.Node, -1);

    private Signal Image(Signal signal, int place) => place < 0 ? signal : images[place] ^ signal.IsNegated;
}

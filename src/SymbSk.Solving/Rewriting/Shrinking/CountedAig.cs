namespace SymbSk.Solving.Rewriting.Shrinking;

/// <summary>An AIG that knows which of its gates are in use. A gate that loses its last user lets go of its operands.</summary>
internal sealed class CountedAig
{
    private readonly Stack<Signal> pending = new();
    private int[] users = [];

    /// <summary>By node the last gate that reads it, and by gate and side the one before. Each is twice a gate, plus the side.</summary>
    private int[] lastReader = [];
    private int[] earlierReader = [];
    private int linked = 1;

    public Aig Aig { get; } = new();

    public bool IsUsed(Signal signal) => !Aig.IsGate(signal) || (signal.Node < users.Length && users[signal.Node] > 0);

    /// <summary>Adds users, or with a negative count takes them away. Returns how many gates came into use or fell out of it.</summary>
    public int Use(Signal signal, int count)
    {
        Spans.Reach(ref users, Aig.Count);
        var changed = Change(signal, count);
        while (pending.TryPop(out var operand))
        {
            changed += Change(operand, Math.Sign(count));
        }

        return changed;
    }

    /// <summary>The gates that read the node, the latest first.</summary>
    public int Readers(Signal node, Span<Signal> found)
    {
        Link();
        var count = 0;
        for (var entry = lastReader[node.Node]; entry != 0 && count < found.Length; entry = earlierReader[entry])
        {
            found[count++] = Signal.OfNode(entry / 2);
        }

        return count;
    }

    private int Change(Signal signal, int count)
    {
        var wasUsed = users[signal.Node] > 0;
        users[signal.Node] += count;
        if (wasUsed == users[signal.Node] > 0 || !Aig.IsGate(signal))
        {
            return 0;
        }

        pending.Push(Aig.Left(signal));
        pending.Push(Aig.Right(signal));
        return 1;
    }

    private void Link()
    {
        Spans.Reach(ref lastReader, Aig.Count);
        Spans.Reach(ref earlierReader, 2 * Aig.Count);
        for (; linked < Aig.Count; linked++)
        {
            for (var (gate, side) = (Signal.OfNode(linked), 0); side < 2 && Aig.IsGate(gate); side++)
            {
                ref var last = ref lastReader[(side == 0 ? Aig.Left(gate) : Aig.Right(gate)).Node];
                (earlierReader[(2 * linked) + side], last) = (last, (2 * linked) + side);
            }
        }
    }
}

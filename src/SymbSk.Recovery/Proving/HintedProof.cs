namespace SymbSk.Recovery.Proving;

/// <summary>Steps about an AIG, kept until it is known which of them the last one needs. Step i has the number ~i.</summary>
/// <remarks>Hints may be in any order, and may hold more than unit propagation needs.</remarks>
internal sealed class HintedProof(Aig aig, Func<int, List<int>>? looseHints = null) : IInferences
{
    private readonly List<int> hints = [];

    /// <summary>Where each step's hints end, and its key if they are loose.</summary>
    private readonly List<(int End, int Key)> steps = [(0, -1)];

    public Aig Aig => aig;

    public Disjunctions Clauses { get; private set; } = new();

    /// <summary>The first so many steps are the clauses that were given.</summary>
    public int GivenCount { get; private set; }

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<int> Hints(int step) =>
        IsLoose(step) ? looseHints!(steps[step + 1].Key).AsSpan() : hints.AsSpan()[steps[step].End..steps[step + 1].End];

    /// <summary>Whether the hints are worked out on demand.</summary>
    public bool IsLoose(int step) => steps[step + 1].Key >= 0;

    /// <summary>The clause that a hint names. That of a gate is written into room for three signals.</summary>
    public ReadOnlySpan<Signal> Read(int hint, Span<Signal> room) => hint < 0 ? Clauses[~hint] : GateClauses.Read(aig, hint, room);

    /// <summary>Builds a signal, and gives the clauses of the gates by which unit propagation ties it to its operands.</summary>
    public Signal Build(Func<Signal> build, out int[] gateClauses)
    {
        List<Signal> met = aig.MetGates = [];
        var signal = build();
        aig.MetGates = null;
        gateClauses = new int[3 * met.Count];
        for (var index = 0; index < gateClauses.Length; index++)
        {
            gateClauses[index] = GateClauses.Left(met[index / 3]) + (index % 3);
        }

        return signal;
    }

    /// <summary>Takes over the clauses as the first steps.</summary>
    public void Give(Disjunctions clauses)
    {
        (Clauses, GivenCount) = (clauses, clauses.Count);
        steps.Capacity = 3 * (clauses.Count + 1);
        steps.AddRange(Enumerable.Repeat((0, -1), clauses.Count));
    }

    public int Derive(ReadOnlySpan<Signal> clause, ReadOnlySpan<int> hints)
    {
        this.hints.AddRange(hints);
        return Defer(clause, -1);
    }

    /// <summary>A step whose hints are worked out from the key, and only if it is needed.</summary>
    public int Defer(ReadOnlySpan<Signal> clause, int key)
    {
        Clauses.Add(clause);
        steps.Add((hints.Count, key));
        return -Clauses.Count;
    }

    /// <summary>
    /// For each step, the last that cites it on the way to the final one, or 0 if it is not needed. With it come the gates
    /// that the needed steps rest on, in topological order.
    /// </summary>
    public (int[] LastUses, List<Signal> Gates) Trim()
    {
        var (lastUses, isRead) = (new int[Clauses.Count], new bool[aig.Count]);
        lastUses[^1] = Clauses.Count;
        for (var step = Clauses.Count - 1; step >= 0; step--)
        {
            if (lastUses[step] == 0)
            {
                continue;
            }

            foreach (var signal in Clauses[step])
            {
                isRead[signal.Node] = true;
            }

            foreach (var hint in Hints(step))
            {
                if (hint >= 0)
                {
                    isRead[hint / 3] = true;
                }
                else if (lastUses[~hint] == 0)
                {
                    lastUses[~hint] = step;
                }
            }
        }

        var gates = new List<Signal>();
        for (var gate = Signal.OfNode(aig.Count - 1); !gate.IsConstant; gate = Signal.OfNode(gate.Node - 1))
        {
            if (isRead[gate.Node] && aig.IsGate(gate))
            {
                isRead[aig.Left(gate).Node] = isRead[aig.Right(gate).Node] = true;
                gates.Add(gate);
            }
        }

        gates.Reverse();
        return (lastUses, gates);
    }
}

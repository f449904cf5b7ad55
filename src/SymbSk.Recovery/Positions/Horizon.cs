namespace SymbSk.Recovery.Positions;

/// <summary>
/// What each gate still waits for, as the moves are played. In a lifted encoding the last two blocks are no moves: a small
/// universal one names a square, and the existential one after it holds that square's contents at each time.
/// </summary>
internal sealed class Horizon(Aig aig, Prefix prefix, bool isLifted, Budget budget)
{
    /// <summary>The level of a gate that waits for no move.</summary>
    public const int None = int.MaxValue;

    private readonly bool[] isPlayed = new bool[prefix.VariableCount];
    private Wait[] waits = [];
    private int known;

    /// <summary>For each question to SAT. Every move raises the same questions, so each that fails leaves the next less.</summary>
    private int conflicts = budget[Tunables.UnrollingConflicts];

    /// <summary>For each node, the last walk that met it. Unrolling walks so often that a set for each walk would slow it down.</summary>
    private int[] metInWalk = [];
    private int walk;

    public Aig Aig => aig;

    public Prefix Prefix => prefix;

    public Budget Budget => budget;

    public bool IsLifted => isLifted;

    public void Play(IEnumerable<Variable> variables)
    {
        foreach (var variable in variables)
        {
            isPlayed[variable.Index] = true;
        }

        known = 0;
    }

    /// <summary>The outermost level of a move that the signal reads and that is not yet played.</summary>
    public int NextLevel(Signal signal) => WaitOf(signal).Level;

    public bool ReadsSquare(Signal signal) => WaitOf(signal).ReadsSquare;

    public bool ReadsContents(Signal signal) => WaitOf(signal).ReadsContents;

    /// <summary>Whether the moves so far fix its value.</summary>
    public bool IsSettled(Signal signal) => WaitOf(signal) is { Level: None, ReadsSquare: false, ReadsContents: false };

    public bool IsContents(Variable variable) => isLifted && prefix.Level(variable) == prefix.Blocks.Length - 1;

    public bool IsMove(Variable variable) => !isLifted || prefix.Level(variable) < prefix.Blocks.Length - 2;

    /// <summary>The variables that the signal reads and that are not yet played.</summary>
    public List<Variable> Open(Signal signal) => [.. Below(signal, node => !IsSettled(node)).Where(aig.IsInput).Select(aig.VariableOf)];

    /// <summary>The nodes that are reached through nodes that pass the test, and pass it too, in topological order.</summary>
    public List<Signal> Below(Signal root, Func<Signal, bool> passes)
    {
        Spans.Reach(ref metInWalk, aig.Count);
        walk++;
        var found = aig.Walk([root], Enters);
        budget.Spend(1 + (2 * found.Count));
        return found;

        bool Enters(Signal signal)
        {
            var isNew = metInWalk[signal.Node] != walk;
            metInWalk[signal.Node] = walk;
            return isNew && passes(signal.Regular);
        }
    }

    /// <summary>Whether a short search shows that the signal is never true.</summary>
    public bool IsImpossible(Signal signal) => Given(signal)([]);

    /// <summary>The same test for several conjunctions with one premise. Their one solver remembers how to satisfy that.</summary>
    public Func<Signal[], bool> Given(Signal premise)
    {
        var solver = budget.NewSolver();
        var sink = new SatSink(solver);
        var encoder = new Tseitin(aig, sink, bothPolarities: true);
        encoder.Assert(premise);

        // A gate has about eight literals. Those beyond come from many clauses over few variables, and cost on top.
        var ofGates = 8L * solver.VariableCount;
        budget.Spend((aig.Count / 64) + ofGates + (4 * Math.Max(0, sink.LiteralCount - ofGates)));
        return signals =>
        {
            var isPossible = solver.SolveWithin(conflicts, Array.ConvertAll(signals, encoder.Encode));
            if (isPossible is null)
            {
                conflicts -= conflicts / 4;
            }

            return isPossible == false;
        };
    }

    private Wait WaitOf(Signal signal)
    {
        if (signal.Node >= known)
        {
            Spans.Reach(ref waits, aig.Count);
            budget.Spend((aig.Count - known) / 8);
            for (; known < aig.Count; known++)
            {
                waits[known] = Derive(Signal.OfNode(known));
            }
        }

        return waits[signal.Node];
    }

    private Wait Derive(Signal node)
    {
        if (aig.IsGate(node))
        {
            var (a, b) = (waits[aig.Left(node).Node], waits[aig.Right(node).Node]);
            return new Wait(Math.Min(a.Level, b.Level), a.ReadsSquare || b.ReadsSquare, a.ReadsContents || b.ReadsContents);
        }

        return node.IsConstant || aig.VariableOf(node) is var variable && isPlayed[variable.Index] ? new Wait(None, false, false)
            : IsMove(aig.VariableOf(node)) ? new Wait(prefix.Level(aig.VariableOf(node)), false, false)
            : new Wait(None, !IsContents(aig.VariableOf(node)), IsContents(aig.VariableOf(node)));
    }

    private readonly record struct Wait(int Level, bool ReadsSquare, bool ReadsContents);
}

namespace SymbSk.Solving.Rewriting;

/// <summary>
/// Merges the gates of a certificate that compute the same function, or a constant. Simulation proposes pairs, SAT
/// settles them, and its counterexamples sharpen the simulation. Checkers judge dependencies by a function's cone, so a
/// gate is only ever replaced by one that reads no other inputs.
/// </summary>
internal sealed class Sweeper
{
    private readonly (Aig Aig, Signal[] Images, ulong[] Signatures, bool[] Phases) old;
    private readonly Aig aig = new();
    private readonly Budget budget;
    private readonly Simulator simulator;
    private readonly Random random = new(1);
    private readonly List<Signal> survivors = [];
    private readonly Dictionary<ulong, List<Signal>> classes = [];
    private readonly List<bool[]> counterexamples = [];
    private readonly List<ulong[]>? supports;
    private readonly int inputCount;
    private (SatSolver Solver, Tseitin Encoder)? prover;

    /// <summary>The work at the start, or when two gates were last merged.</summary>
    private long mergedAt;

    private Sweeper(Aig source, int inputCount, bool keepsSupports, Budget budget)
    {
        var count = source.Count;
        (this.budget, this.inputCount) = (budget, inputCount);
        old = (source, new Signal[count], new ulong[count], new bool[count]);
        supports = keepsSupports ? [new ulong[(inputCount + 63) / 64]] : null;
        simulator = new Simulator(old.Aig, Simulator.WordsFor(old.Aig));
        simulator.RunRandom(random);
        for (var node = 0; node < count; node++)
        {
            old.Phases[node] = (simulator.Word(Signal.OfNode(node), 0) & 1) != 0;
        }

        survivors.Add(Signal.False);
        Refine();
        mergedAt = budget.Spent;

        // All inputs come first, since a counterexample names them all.
        for (var index = 0; index < inputCount; index++)
        {
            aig.Input(new Variable(index));
        }
    }

    /// <summary>The same functions in no more gates. Past <paramref name="work"/> the remaining gates are kept as they are.</summary>
    public static CircuitCertificate Sweep(CircuitCertificate certificate, Budget budget, long work = long.MaxValue)
    {
        var sweeper = new Sweeper(certificate.Aig, certificate.Inputs.Count, keepsSupports: true, budget);
        var functions = sweeper.Run(certificate.Functions, Within(work, budget));
        return new CircuitCertificate(certificate.Answer, [.. certificate.Inputs], [.. certificate.Outputs], sweeper.aig, functions);
    }

    /// <summary>The same for a formula's matrix, where any equal gate will do.</summary>
    public static (Circuit Circuit, Merger Merger) Sweep(Circuit circuit, Budget budget, long work)
    {
        var sweeper = new Sweeper(circuit.Aig, circuit.Prefix.VariableCount, keepsSupports: false, budget);
        var start = budget.Spent;

        // Merges that have come for long make the next more likely.
        bool GoesOn() => budget.Spent - start < Math.Min(work, budget[Tunables.FruitlessWork] + (3 * (sweeper.mergedAt - start)));
        var swept = circuit with { Aig = sweeper.aig, Matrix = sweeper.Run([circuit.Matrix], GoesOn)[0] };
        return (swept, Merger.Of(circuit, swept.Aig, sweeper.Image));
    }

    /// <summary>The same for functions that may all read every input, for as long as the caller likes.</summary>
    public static (Aig Aig, Signal[] Roots) Sweep(Aig source, Signal[] roots, int inputCount, Budget budget, Func<bool> goesOn)
    {
        var sweeper = new Sweeper(source, inputCount, keepsSupports: false, budget);
        return (sweeper.aig, sweeper.Run(roots, goesOn));
    }

    private static Func<bool> Within(long work, Budget budget)
    {
        var start = budget.Spent;
        return () => budget.Spent - start < work;
    }

    private Signal[] Run(Signal[] roots, Func<bool> goesOn)
    {
        foreach (var node in old.Aig.Cone(roots))
        {
            Visit(node, goesOn());
        }

        return Array.ConvertAll(roots, Image);
    }

    private Signal Image(Signal signal) => old.Images[signal.Node] ^ signal.IsNegated;

    private void Visit(Signal node, bool mayMerge)
    {
        var known = old.Aig.IsInput(node) ? 0 : aig.Count;
        var image = old.Aig.IsInput(node)
            ? aig.Input(old.Aig.VariableOf(node))
            : aig.And(Image(old.Aig.Left(node)), Image(old.Aig.Right(node)));
        old.Images[node.Node] = image;
        if (!mayMerge || image.Node < known)
        {
            return;
        }

        AddSupports();

        // The node is taken in the polarity that is false in the first play, so that complements meet in one class.
        var normal = node ^ old.Phases[node.Node];
        var members = classes.GetOrAdd(old.Signatures[node.Node], () => []);
        foreach (var member in members.Take(1).Concat(members.Skip(1).TakeLast(2)).Where(member => ReadsNoMore(Image(member), image)))
        {
            if (AreEqual(Image(member), Image(normal)))
            {
                old.Images[node.Node] = Image(member) ^ normal.IsNegated;
                mergedAt = budget.Spent;
                return;
            }
        }

        members.Add(normal);
        survivors.Add(normal);
        if (counterexamples.Count >= simulator.Words)
        {
            SimulateCounterexamples();
            Refine();
        }
    }

    private void AddSupports()
    {
        while (supports?.Count < aig.Count && Signal.OfNode(supports.Count) is var node)
        {
            var support = new ulong[supports[0].Length];
            budget.Spend(1 + (support.Length / 8));
            if (aig.IsInput(node))
            {
                support[aig.VariableOf(node).Index / 64] = 1UL << aig.VariableOf(node).Index;
                supports.Add(support);
                continue;
            }

            var (left, right) = (supports[aig.Left(node).Node], supports[aig.Right(node).Node]);
            System.Numerics.Tensors.TensorPrimitives.BitwiseOr<ulong>(left, right, support);
            supports.Add(support.SequenceEqual(left) ? left : support.SequenceEqual(right) ? right : support);
        }
    }

    private bool ReadsNoMore(Signal substitute, Signal gate) =>
        supports is null || supports[substitute.Node].Zip(supports[gate.Node]).All(words => (words.First & ~words.Second) == 0);

    private bool AreEqual(Signal a, Signal b)
    {
        if (prover is null || prover.Value.Solver.VariableCount >= budget[Tunables.SweepingVariables])
        {
            var fresh = budget.NewSolver();
            prover = (fresh, new Tseitin(aig, new SatSink(fresh), bothPolarities: true));
        }

        var (solver, encoder) = prover.Value;
        var (x, y) = (encoder.Encode(a), encoder.Encode(b));
        var differ = solver.SolveWithin(budget[Tunables.SweepingConflicts], [x, ~y]);
        differ = differ == false ? solver.SolveWithin(budget[Tunables.SweepingConflicts], [~x, y]) : differ;
        budget.Spend(solver.VariableCount / 8);
        if (differ == true)
        {
            bool Value(int input) => encoder.Find(aig.Input(new Variable(input))) is { IsNone: false } literal
                ? solver.IsTrue(literal)
                : random.Next(2) == 0;
            counterexamples.Add([.. Enumerable.Range(0, inputCount).Select(Value)]);
        }

        return differ == false;
    }

    /// <summary>Each word holds one counterexample, and 63 neighbours that differ from it in one input.</summary>
    private void SimulateCounterexamples()
    {
        var flips = new ulong[inputCount, simulator.Words];
        for (var bit = 0; bit < 64 * simulator.Words; bit++)
        {
            flips[random.Next(inputCount), bit / 64] |= (1UL << bit) & ~1UL;
        }

        simulator.Run((input, row) =>
        {
            for (var word = 0; word < row.Length; word++)
            {
                row[word] = flips[input.Index, word] ^ (counterexamples[word][input.Index] ? ulong.MaxValue : 0);
            }
        });
        counterexamples.Clear();
    }

    private void Refine()
    {
        budget.Spend((long)old.Aig.Count * simulator.Words / 4);
        for (var node = 0; node < old.Signatures.Length; node++)
        {
            ref var hash = ref old.Signatures[node];
            foreach (var word in simulator.Row(Signal.OfNode(node)))
            {
                hash = (ulong.RotateLeft(hash, 29) + (old.Phases[node] ? ~word : word)) * 0x9E3779B97F4A7C15;
            }
        }

        classes.Clear();
        survivors.ForEach(survivor => classes.GetOrAdd(old.Signatures[survivor.Node], () => []).Add(survivor));
    }
}

using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// Determinizes the outputs in a fixed order, as CADET does, starting from guesses that are learned from samples, as
/// Manthan's are. An output follows its guess except where a lemma forces it. On a counterexample, the first output that
/// spoils all solutions gets a lemma from the core. The core is over the gates that are known by then, not over the
/// inputs, and the relation implies it, so no repair is ever taken back.
/// </summary>
/// <remarks>
/// Take "z = a xor y, and z = b" with the guesses y = 0 and z = b. They fail on a = 1, b = 0, where y = 0 already leaves
/// no value for z. The core "a and not b" now forces y. The next counterexample adds "b and not a", and none is left.
/// </remarks>
internal sealed class Repair
{
    private static readonly Counter Lemmas = new("lemmas");

    private readonly Part part;
    private readonly Budget budget;

    /// <summary>The inputs are on level 0, each output is on a level of its own, and the examiner's rivals come last.</summary>
    private readonly LevelledCircuit circuit;
    private readonly Variable[] order;
    private readonly Examiner examiner;
    private readonly GateSolver forcing;
    private readonly Strategy strategy;
    private readonly Rule[] rules;

    /// <summary>The signals that deeper gates read, each with the deepest level that does. The deepest signals come first.</summary>
    private readonly List<(Signal Signal, int Level, int ReadUntil)> crossings;

    private Repair(Part part, Budget budget)
    {
        (this.part, this.budget, order) = (part, budget, part.Outputs);
        var count = part.Circuit.Prefix.VariableCount;
        int[] levels = [.. new int[count], .. Enumerable.Repeat(order.Length + 1, count)];
        foreach (var (index, output) in order.Index())
        {
            levels[output.Index] = index + 1;
        }

        circuit = new LevelledCircuit(part.Circuit with { Prefix = new Prefix(levels) }, budget);
        (strategy, crossings) = (new Strategy(Answer.True, Aig), FindCrossings());
        examiner = new Examiner(part, part.Circuit with { Aig = Aig, Matrix = circuit.Matrix }, budget);
        forcing = new GateSolver(Aig, budget, bothPolarities: true);
        crossings.ForEach(crossing => forcing.Expose(crossing.Signal));
        forcing.Assert(circuit.Matrix);
        rules = Array.ConvertAll(order, _ => new Rule());
    }

    private Aig Aig => circuit.Aig;

    public static Solution Solve(Part part, Budget budget) => new Repair(part, budget).Solve();

    private Solution Solve()
    {
        var guesses = new Guesses(part, Aig, examiner.Solutions, budget);
        foreach (var (index, output) in order.Index())
        {
            strategy[output] = rules[index].Guess = guesses.For(output, Known(index + 1));
        }

        for (var limit = -1; ; RepairOn(examiner.Values))
        {
            // The gates of discarded functions pile up in the solver, so now and then it starts afresh.
            var isFresh = examiner.Failures.VariableCount > limit;
            if (isFresh)
            {
                examiner.Forget();
                examiner.Failures.Assert(~circuit.Matrix);
            }

            if (!examiner.FindCounterexample(order.Select(output => ~Aig.Xor(Aig.Input(output), strategy[output]))))
            {
                return new Solution(strategy.Closed(order), examiner.IsTotal);
            }

            limit = isFresh ? (2 * examiner.Failures.VariableCount) + budget[Tunables.VerifierSlack] : limit;
        }
    }

    private List<(Signal, int, int)> FindCrossings()
    {
        var (cone, readUntil) = (Aig.Cone([circuit.Matrix]), new int[Aig.Count]);
        foreach (var gate in cone.Where(Aig.IsGate))
        {
            foreach (var operand in (ReadOnlySpan<Signal>)[Aig.Left(gate), Aig.Right(gate)])
            {
                readUntil[operand.Node] = Math.Max(readUntil[operand.Node], circuit.Level(gate));
            }
        }

        return [.. Enumerable.Reverse(cone).Where(node => readUntil[node.Node] > circuit.Level(node))
            .Select(node => (node, circuit.Level(node), readUntil[node.Node]))];
    }

    /// <summary>All that the relation remembers of the levels before this one.</summary>
    private List<Signal> Known(int level)
    {
        budget.Spend(crossings.Count / 4);
        return [.. crossings.Where(crossing => crossing.Level < level && crossing.ReadUntil >= level).Select(crossing => crossing.Signal)];
    }

    private Signal AsTrue(Signal signal) => signal ^ !circuit.Value(signal);

    /// <summary>Adds lemmas until the functions solve these inputs. The outputs before <c>first</c> have the solution's values.</summary>
    private void RepairOn(bool[] solution)
    {
        circuit.Play(0, input => solution[input.Index]);
        for (var first = 1; ;)
        {
            for (var level = first; level <= order.Length; level++)
            {
                circuit.Play(level, output => circuit.Value(strategy[output]));
            }

            if (circuit.Value(circuit.Matrix))
            {
                return;
            }

            first = FirstSpoiler(first);
            Force(first);
        }
    }

    /// <summary>The first level whose move leaves no solution. Those before the given one are known to leave some.</summary>
    private int FirstSpoiler(int first)
    {
        var given = Known(first).ConvertAll(AsTrue);
        var last = order.Length;
        while (last > first && !forcing.Solve([.. given, .. order[(first - 1)..(last - 1)].Select(output => AsTrue(Aig.Input(output)))]))
        {
            last = forcing.Core.Max(circuit.Level);
        }

        return last;
    }

    private void Force(int level)
    {
        var (output, rule) = (order[level - 1], rules[level - 1]);
        var move = AsTrue(Aig.Input(output));
        List<Signal>? Core(IEnumerable<Signal> reasons, long conflicts) =>
            forcing.SolveWithin(conflicts, [move, .. reasons]) == false ? forcing.Core.FindAll(reason => reason != move) : null;
        var core = Core(Known(level).Select(AsTrue), long.MaxValue) ?? throw new InvalidOperationException("A move spoils no solution.");
        foreach (var reason in core.Take(budget[Tunables.LemmaReductions]).ToList())
        {
            core = core.Contains(reason) ? Core(core.Where(kept => kept != reason), budget[Tunables.ForcingConflicts]) ?? core : core;
        }

        budget.Count(Lemmas);
        var where = Aig.All([.. core.OrderBy(reason => reason.Code)]);
        forcing.Assert(Aig.Or(~where, ~move));
        (rule.High, rule.Low) = move.IsNegated ? (Aig.Or(rule.High, where), rule.Low) : (rule.High, Aig.Or(rule.Low, where));
        strategy[output] = Aig.Or(rule.High, Aig.And(~rule.Low, rule.Guess));
    }

    /// <summary>An output's guess, and where its lemmas force it to be true and to be false.</summary>
    private sealed class Rule
    {
        public Signal Guess { get; set; }

        public Signal High { get; set; }

        public Signal Low { get; set; }
    }
}

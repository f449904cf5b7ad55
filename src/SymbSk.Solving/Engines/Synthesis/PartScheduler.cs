using System.Collections.Concurrent;
using SymbSk.Solving.Rewriting.Circuits;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// Solves the independent parts of a relation, on all threads. Most are tiny, and get a short try on their outline. For
/// each of the others the methods enter the race, as many parts at a time as there are threads. Whoever solves the last
/// part gives the verdict.
/// </summary>
internal sealed class PartScheduler
{
    private static readonly Counter Parts = new("parts");

    private readonly Turn owner;
    private readonly RelationSearch? relation;
    private readonly Partition partition;
    private readonly List<Group> groups;
    private readonly PartSolutions solutions;
    private readonly bool hasSeveral;
    private readonly Method?[] winners;
    private readonly ConcurrentQueue<int> untried;
    private readonly ConcurrentQueue<int> hard = [];
    private int sketchers;

    public PartScheduler(Settlement settlement, Turn turn, RelationSearch? relation)
    {
        this.relation = relation;
        var circuit = Substitution.Compacted(settlement.Rest);
        (owner, partition) = (turn, new Partition(circuit, turn.Budget));
        groups = partition.Groups(circuit.Matrix);
        solutions = new PartSolutions(settlement, circuit, groups, relation);
        (winners, untried) = (new Method?[groups.Count], new(Enumerable.Range(0, groups.Count)));
        var parts = groups.Count(group => partition.ReadsOutputs(group.Conjuncts[0]));
        hasSeveral = parts > 1;
        turn.Budget.Count(Parts, parts);
    }

    /// <summary>The verdict, or null if others will give it.</summary>
    public Verdict? Begin()
    {
        if (groups.Count == 0)
        {
            return solutions.Conclude(owner);
        }

        sketchers = hasSeveral && owner.MayFork ? Math.Min(owner.Options.Threads, groups.Count) : 1;
        foreach (var helper in Enumerable.Range(2, sketchers - 1))
        {
            owner.Fork($"of small parts on thread {helper}", portion: 1, isOver: () => false, Sketch);
        }

        return Sketch(owner);
    }

    private Verdict? Sketch(Turn turn)
    {
        // Outside a race, the short try is all there is, and has no end.
        var work = !turn.MayFork ? long.MaxValue : hasSeveral ? turn.Budget[Tunables.SmallPartWork] : 0;
        while (untried.TryDequeue(out var index))
        {
            var outline = partition.Outline(groups[index]);
            turn.Budget.Spend(16L * outline.Circuit.Aig.Count);
            var solution = outline.Outputs.Length == 0
                ? new Solution(new Strategy(Answer.True), IsTotal: false)
                : Methods.SolveInTurn(outline, work, turn.Budget);
            if (solution is null)
            {
                hard.Enqueue(index);
            }
            else if (solutions.Take(index, outline, solution))
            {
                return solutions.Conclude(turn);
            }
        }

        for (var lanes = Interlocked.Decrement(ref sketchers) == 0 ? turn.Options.Threads : 0; lanes > 0; lanes--)
        {
            StartNext();
        }

        return null;
    }

    private void StartNext()
    {
        if (!hard.TryDequeue(out var index))
        {
            return;
        }

        var whole = partition.Whole(groups[index]);
        var part = whole with { OnUnsolvable = values => MeetUnsolvable(whole, values) };
        var methods = Methods.Chosen(owner.Budget.Tuning);
        var shares = (double)methods.Sum(method => owner.Budget[method.Share]);
        foreach (var method in methods)
        {
            owner.Fork(
                hasSeveral ? $"by {method.Name} on part {index + 1}" : $"by {method.Name}",
                owner.Budget[method.Share] / shares,
                isOver: () => Volatile.Read(ref winners[index]) is { } winner && winner != method,
                turn => Work(index, part, method, turn));
        }
    }

    private Verdict? Work(int index, Part part, Method method, Turn turn)
    {
        try
        {
            if (method.Solve(part, turn) is not { } solution)
            {
                return null;
            }

            // A large circuit waits a while, in which another method may find a small one.
            var (functions, budget) = (solution.Functions, turn.Budget);
            var gates = turn.Keeps(Yields.Strategy) ? functions.Aig.Cone(part.Outputs.Select(output => functions[output])).Count : 0;
            budget.Spend(Math.Max(0, ((long)gates * budget[Tunables.GateWork]) - budget.Spent));
            if (Interlocked.CompareExchange(ref winners[index], method, null) is not null)
            {
                return null;
            }

            StartNext();
            return solutions.Take(index, part, solution) ? solutions.Conclude(turn) : null;
        }
        catch (UnsolvableException unsolvable)
        {
            return unsolvable.Verdict;
        }
    }

    private void MeetUnsolvable(Part part, bool[] values)
    {
        var refutation = solutions.Refuted(part, values);
        (relation ?? throw new UnsolvableException(refutation)).Refutation = refutation;
    }

    /// <summary>Where only the answer is wanted, inputs without a solution end the method that met them, and the race.</summary>
    private sealed class UnsolvableException(Verdict verdict) : Exception
    {
        public Verdict Verdict => verdict;
    }
}

using SymbSk.Bdd;

namespace SymbSk.Solving.Reconstruction;

/// <summary>
/// The backward steps for a proof by expansion. A symbolic clause under one play is an ordinary clause, and follows from
/// its premises under that play, or under one that differs in universals which the step removed. Tracing each clause of
/// the refutation back to the input therefore collects plays under which the input is unsatisfiable too.
/// </summary>
/// <remarks>
/// Take "exists e, for all u: (e or u) and (not e or not u)". Projection drops u from both clauses, and the units give the
/// empty clause under any play, say u = 0. There (e) comes from (e or u), but (not e) needs u = 1. So the plays are both.
/// </remarks>
internal sealed class PlayTracer
{
    private readonly Cnf cnf;
    private readonly InferenceLog log;
    private readonly Budget budget;
    private readonly int[] makers;
    private readonly int[] levels;
    private readonly List<Variable> origins;

    /// <summary>The play in which each universal that a step fixed has its value, and all others are false.</summary>
    private readonly Literal[] start;

    /// <summary>Each play has one literal per level of the log.</summary>
    private readonly List<Literal[]> plays = [];
    private readonly Dictionary<Literal[], int> playIds = new(LiteralsComparer.Instance);
    private readonly HashSet<(int Play, int Clause)> needed = [];
    private readonly Stack<(int Play, int Clause)> pending = new();

    public PlayTracer(Cnf cnf, InferenceLog log, Budget budget)
    {
        (this.cnf, this.log, this.budget) = (cnf, log, budget);
        (makers, levels) = (new int[log.Sets.Count], new int[cnf.Prefix.VariableCount]);
        origins = log.Origins(cnf.Prefix.VariableCount);
        start = Array.ConvertAll(log.Order, universal => universal.Negative);
        foreach (var (level, universal) in log.Order.Index())
        {
            levels[universal.Index] = level;
        }

        for (var index = 0; index < log.Count; index++)
        {
            Survey(index);
        }
    }

    /// <summary>Plays that refute the input, from plays that refute what the steps leave, or null if that takes too much work.</summary>
    public List<Literal[]>? Trace(List<Literal[]> ending)
    {
        var (limit, refuted) = (budget.Spent + budget[Tunables.TracingWork], log.RefutedClauses());
        var used = new SortedSet<int>();
        foreach (var play in ending.Select(values => IdOf(With(start, values))))
        {
            refuted.ForEach(clause => Need(play, clause));
            while (budget.Spent <= limit && pending.TryPop(out var next))
            {
                if (log[makers[next.Clause]].Rule == Rule.Skolemize)
                {
                    used.Add(next.Play);
                }
                else
                {
                    StepBack(next.Play, next.Clause);
                }
            }

            if (budget.Spent > limit)
            {
                return null;
            }
        }

        return [.. used.Select(id => plays[id])];
    }

    private void Survey(int index)
    {
        var step = log[index];
        makers.AsSpan(step.FirstMade..step.EndMade).Fill(index);
        if (step.Rule == Rule.Fix)
        {
            start[levels[step.Literal.Index]] = step.Literal;
        }
    }

    private void StepBack(int play, int clause)
    {
        var step = log[makers[clause]];
        if (step.Rule == Rule.Split)
        {
            var isHighHalf = (clause - step.FirstMade) % 2 == 1;
            play = IdOf(With(plays[play], step.Literal.Variable.Is(isHighHalf)));
        }
        else if (step.Rule == Rule.Project)
        {
            Literal[] steered = [.. plays[play]];
            play = Steer(log.Sets[step.Premises[0]], steered, log.Clauses[clause].ToArray(), [])
                ? IdOf(steered)
                : throw new InvalidOperationException("A projected clause holds where its premise never does.");
        }

        foreach (var premise in step.PremisesOf(clause))
        {
            Need(play, premise);
        }
    }

    private void Need(int play, int clause)
    {
        budget.Spend(16);
        if (Contains(log.Sets[clause], plays[play]) && needed.Add((play, clause)))
        {
            pending.Push((play, clause));
        }
    }

    private Literal[] With(Literal[] play, params ReadOnlySpan<Literal> values)
    {
        Literal[] changed = [.. play];
        foreach (var value in values)
        {
            changed[levels[value.Index]] = value;
        }

        return changed;
    }

    /// <summary>A new play is charged what instantiating the input for it will cost.</summary>
    private int IdOf(Literal[] play)
    {
        budget.Spend(play.Length / 4);
        return playIds.GetOrAdd(play, () =>
        {
            budget.Spend(cnf.Clauses.LiteralCount);
            plays.Add(play);
            return plays.Count - 1;
        });
    }

    private Edge Follow(Edge set, Literal value) => (value.IsNegative ? log.Nodes[set.Node].Low : log.Nodes[set.Node].High).Below(set);

    private bool Contains(Edge set, Literal[] play)
    {
        while (!set.IsConstant)
        {
            set = Follow(set, play[log.Nodes[set.Node].Level]);
        }

        return set.IsTrue;
    }

    /// <summary>Moves the play into the set, if changing universals that none of the literals sees can do that.</summary>
    private bool Steer(Edge set, Literal[] play, Literal[] literals, HashSet<Edge> tried)
    {
        DeepStack.Guard();
        if (set.IsConstant || !tried.Add(set))
        {
            return set.IsTrue;
        }

        budget.Spend(4 + literals.Length);
        var level = log.Nodes[set.Node].Level;
        var value = play[level];
        if (Steer(Follow(set, value), play, literals, tried))
        {
            return true;
        }

        var isSeen = Array.Exists(literals, literal => cnf.Prefix.Sees(origins[literal.Index], value.Variable));
        if (isSeen || !Steer(Follow(set, ~value), play, literals, tried))
        {
            return false;
        }

        play[level] = ~value;
        return true;
    }
}

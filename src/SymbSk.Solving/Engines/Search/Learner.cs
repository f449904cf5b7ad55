using System.Diagnostics;

namespace SymbSk.Solving.Engines.Search;

/// <summary>
/// Resolves a violated constraint with the reasons of its owner's literals, latest first, reducing after every step,
/// until it forces a literal at an earlier depth. In that order the opponent's literals only merge behind the pivot.
/// </summary>
internal sealed class Learner(SearchState state, ProofSteps? proof, Action<Literal> bump, Budget budget)
{
    private readonly bool[] isPresent = new bool[2 * state.Levels.Length];
    private readonly int[] ownAtLevel = new int[state.Levels.DefaultIfEmpty(0).Max() + 1];
    private readonly int[] ownAtDepth = new int[state.Levels.Length + 1];
    private readonly List<Literal> own = [];
    private readonly List<Literal> opposing = [];
    private readonly List<int> chain = [];
    private int owner;
    private int deepestOwn;
    private int deepestOpposing;

    public long Conflicts { get; private set; }

    /// <summary>The learned constraint. It is empty, or its forced literal is first and the latest that holds it is second.</summary>
    public Constraint Learn(Constraint conflict, out int backjump)
    {
        Conflicts++;
        Begin(conflict);
        var forced = Literal.None;
        for (var position = state.Trail.Count - 1; deepestOwn >= 0 && forced.IsNone; position--)
        {
            var literal = ~state.Trail[position];
            if (!isPresent[literal.Code] || !state.IsOwn(literal, owner))
            {
                continue;
            }

            // Only without reduction in propagation can a decision be held up, by literals that deeper own ones keep in.
            while (state.Reasons[literal.Index] is null && !IsForced(literal))
            {
                ResolveOn(own.FindLast(other => isPresent[other.Code] && state.Levels[other.Index] == deepestOwn));
            }

            if (IsForced(literal))
            {
                forced = literal;
            }
            else
            {
                ResolveOn(literal);
            }
        }

        ResolveUnits(forced);
        return Finish(forced, out backjump);
    }

    /// <summary>The reason of a literal without decisions before it, freed of the literals that unit constraints refute.</summary>
    public Constraint Shorten(Literal literal)
    {
        Begin(state.Reasons[literal.Index]!);
        ResolveUnits(literal);
        return Finish(literal, out _);
    }

    /// <summary>The constraint with the opponent's deepest literals reduced.</summary>
    public Constraint Reduce(Constraint constraint)
    {
        Begin(constraint);
        return Finish(Literal.None, out _);
    }

    private void Begin(Constraint first)
    {
        (owner, deepestOwn, deepestOpposing) = (first.Owner, -1, -1);
        chain.Clear();
        Include(first, Literal.None);
    }

    private bool IsForced(Literal literal)
    {
        var depth = state.Depths[literal.Index];
        if (depth == 0 || ownAtDepth[depth] > 1)
        {
            return false;
        }

        budget.Spend(opposing.Count / 4);
        foreach (var other in opposing)
        {
            if (state.Holds(other, literal) && (state[other] >= 0 || state.Depths[other.Index] >= depth))
            {
                return false;
            }
        }

        return true;
    }

    private void ResolveUnits(Literal kept)
    {
        for (var i = 0; i < own.Count; i++)
        {
            if (own[i] != kept && isPresent[own[i].Code] && state.Depths[own[i].Index] == 0
                && state.Reasons[own[i].Index]!.Literals.Length == 1)
            {
                ResolveOn(own[i]);
            }
        }
    }

    private void ResolveOn(Literal literal)
    {
        Debug.Assert(state.Reasons[literal.Index]?.Owner == owner, "A clause is resolved with clauses, and a cube with cubes.");
        Drop(literal);
        Include(state.Reasons[literal.Index]!, ~literal);
    }

    private void Drop(Literal literal)
    {
        isPresent[literal.Code] = false;
        ownAtLevel[state.Levels[literal.Index]]--;
        ownAtDepth[state.Depths[literal.Index]]--;
    }

    private void Include(Constraint constraint, Literal pivot)
    {
        constraint.LastUsed = Conflicts;
        chain.Add(constraint.ProofStep);
        budget.Spend(4 + constraint.Literals.Length);
        foreach (var literal in constraint.Literals)
        {
            if (isPresent[literal.Code] || literal == pivot)
            {
                continue;
            }

            var level = state.Levels[literal.Index];
            isPresent[literal.Code] = true;
            if (state.IsOwn(literal, owner))
            {
                Debug.Assert(state[literal] < 0 || state.Depth == 0, "The owner's literals in a resolvent are false.");
                own.Add(literal);
                ownAtLevel[level]++;
                ownAtDepth[state.Depths[literal.Index]]++;
                deepestOwn = Math.Max(deepestOwn, level);
            }
            else
            {
                opposing.Add(literal);
                deepestOpposing = Math.Max(deepestOpposing, level);
            }
        }

        while (deepestOwn >= 0 && ownAtLevel[deepestOwn] == 0)
        {
            deepestOwn--;
        }

        if (deepestOpposing > deepestOwn)
        {
            opposing.RemoveAll(literal => !(isPresent[literal.Code] = state.Levels[literal.Index] < deepestOwn));
            deepestOpposing = deepestOwn;
        }
    }

    private Constraint Finish(Literal forced, out int backjump)
    {
        var literals = new List<Literal>(opposing);
        foreach (var literal in own)
        {
            bump(literal);
            if (isPresent[literal.Code])
            {
                Drop(literal);
                literals.Add(literal);
            }
        }

        opposing.ForEach(literal => isPresent[literal.Code] = false);
        opposing.ForEach(bump);
        own.Clear();
        opposing.Clear();
        Debug.Assert(deepestOwn < 0 || ownAtLevel[deepestOwn] == 0, "The counts are clean for the next constraint.");
        backjump = 0;
        var glue = 0;
        if (!forced.IsNone)
        {
            (literals[literals.IndexOf(forced)], literals[0]) = (literals[0], forced);
            for (var at = 1; at < literals.Count; at++)
            {
                var holds = state.IsOwn(literals[at], owner) || state.Holds(literals[at], forced);
                if (holds && state.Depths[literals[at].Index] > backjump)
                {
                    (backjump, literals[1], literals[at]) = (state.Depths[literals[at].Index], literals[at], literals[1]);
                }
            }

            glue = literals.Where(literal => state.IsOwn(literal, owner)).DistinctBy(literal => state.Depths[literal.Index]).Count();
        }

        var id = proof?.Add(literals.AsSpan(), chain.AsSpan()) ?? 0;
        return new Constraint([.. literals], owner, id) { Glue = glue, LastUsed = Conflicts };
    }
}

using System.Diagnostics;

namespace SymbSk.Sat;

/// <summary>
/// Learns the first-UIP clause of a conflict and removes the literals that its other literals imply. Where one literal
/// implies all that are left of a level, it takes their place (Fleury and Biere, 2021).
/// </summary>
internal sealed class ConflictAnalyzer(Propagator propagator, SatSettings settings)
{
    private readonly List<Literal> marked = [];
    private readonly Stack<Literal> pending = new();
    private readonly List<long> byPosition = [];
    private long[] opened = [];
    private Mark[] marks = [];
    private LevelUse[] levels = [];
    private int stamp;
    private long visits;

    private enum Mark : byte
    {
        None,
        Seen,
        Removable,
        Needed,
    }

    /// <summary>The asserting literal comes first, then one of the highest other level.</summary>
    public List<Literal> Clause { get; } = [];

    /// <summary>The false literals that the analysis met.</summary>
    public List<Literal> Involved { get; } = [];

    public int Glue { get; private set; }

    public int JumpLevel => Clause.Count > 1 ? propagator.Of(Clause[1]).Level : 0;

    public byte LivesFor(int glue) => (byte)(glue <= settings.MiddleGlue ? 2 : 1);

    public void Analyze(int conflict, bool involvesReasons)
    {
        Begin();
        Clause.Add(Literal.None);
        var trail = propagator.Trail;
        var (position, open, reason) = (trail.Length, 0, conflict);
        while (true)
        {
            Refresh(reason);
            foreach (var literal in propagator.Arena[reason])
            {
                if (marks[literal.Index] == Mark.None && propagator.Of(literal).Level is > 0 and var level)
                {
                    marks[literal.Index] = Mark.Seen;
                    Involved.Add(literal);
                    if (level == propagator.Level)
                    {
                        open++;
                    }
                    else
                    {
                        Clause.Add(literal);
                    }
                }
            }

            do
            {
                position--;
            }
            while (marks[trail[position].Index] == Mark.None);

            if (--open == 0)
            {
                break;
            }

            reason = propagator.Of(trail[position]).Reason;
            Debug.Assert(reason != ClauseArena.NoClause, "The first UIP comes no later than the decision.");
        }

        Clause[0] = ~trail[position];
        Minimize();
        Shrink();
        RaiseSecond();
        Debug.Assert(Clause.TrueForAll(literal => propagator[literal] < 0), "The trail falsifies a learned clause.");
        Debug.Assert(
            Clause.Count(literal => propagator.Of(literal).Level == propagator.Level) == 1,
            "One literal is left of the conflict's level.");
        if (involvesReasons)
        {
            InvolveReasons();
        }

        propagator.Ticks += Involved.Count + marked.Count;
        End();
    }

    /// <summary>Sets <see cref="Clause"/> to the negated decisions and assumptions that made these literals false.</summary>
    public void TraceToDecisions(ReadOnlySpan<Literal> literals)
    {
        Begin();
        Push(literals);
        while (pending.TryPop(out var literal))
        {
            var reason = propagator.Of(literal).Reason;
            if (reason == ClauseArena.NoClause)
            {
                Clause.Add(literal);
            }
            else
            {
                Push(propagator.Arena[reason]);
            }
        }

        End();
    }

    private void Push(ReadOnlySpan<Literal> literals)
    {
        foreach (var literal in literals)
        {
            if (marks[literal.Index] == Mark.None && propagator[literal] < 0 && propagator.Of(literal).Level > 0)
            {
                marks[literal.Index] = Mark.Seen;
                Involved.Add(literal);
                pending.Push(literal);
            }
        }
    }

    private void Begin()
    {
        Spans.Reach(ref marks, propagator.VariableCount);
        Spans.Reach(ref opened, propagator.VariableCount);
        Spans.Reach(ref levels, propagator.Level);
        Clause.Clear();
        Involved.Clear();
        marked.Clear();
    }

    private void End()
    {
        foreach (var literal in Involved.AsSpan())
        {
            marks[literal.Index] = Mark.None;
        }

        foreach (var literal in marked.AsSpan())
        {
            marks[literal.Index] = Mark.None;
        }
    }

    private void Refresh(int clause)
    {
        ref var header = ref propagator.Arena.Header(clause);
        if ((header.Flags & ClauseFlags.Learned) != 0)
        {
            if (header.Glue > settings.CoreGlue && header.Lives < LivesFor(header.Glue))
            {
                header.Glue = (short)Math.Min(header.Glue, CountLevels(propagator.Arena[clause]) - 1);
            }

            header.Lives = LivesFor(header.Glue);
        }
    }

    private int CountLevels(ReadOnlySpan<Literal> literals)
    {
        var count = 0;
        stamp++;
        foreach (var literal in literals)
        {
            var assignment = propagator.Of(literal);
            ref var use = ref levels[assignment.Level];
            if (use.Stamp != stamp)
            {
                use = new LevelUse(stamp, assignment.Position);
                count++;
            }

            use.Earliest = Math.Min(use.Earliest, assignment.Position);
        }

        return count;
    }

    private void Minimize()
    {
        var literals = Clause.AsSpan();
        Glue = Math.Min(CountLevels(literals) - 1, short.MaxValue);
        var size = 1;
        foreach (var literal in literals[1..])
        {
            if (!IsImplied(literal, 0))
            {
                literals[size++] = literal;
            }
        }

        Clause.Truncate(size);
    }

    private void Shrink()
    {
        if (Clause.Count <= Glue + 1)
        {
            return;
        }

        byPosition.Clear();
        foreach (var literal in Clause.AsSpan()[1..])
        {
            byPosition.Add(((long)propagator.Of(literal).Position << 32) | (uint)literal.Code);
        }

        var keys = byPosition.AsSpan();
        keys.Sort();
        Clause.Truncate(1);
        for (int start = 0, end = 0; start < keys.Length; start = end)
        {
            var level = propagator.Of(new Literal((int)keys[start])).Level;
            while (end < keys.Length && keys[end] >> 32 < propagator.EndOfLevel(level))
            {
                end++;
            }

            if (end - start > 1 && Dominator(keys[start..end], level) is { IsNone: false } dominator)
            {
                Clause.Add(dominator);
                continue;
            }

            foreach (var key in keys[start..end])
            {
                Clause.Add(new Literal((int)key));
            }
        }
    }

    /// <summary>A literal of the level that implies these, given the clause's lower levels, or none.</summary>
    private Literal Dominator(ReadOnlySpan<long> keys, int level)
    {
        var visit = ++visits;
        foreach (var key in keys)
        {
            opened[(int)key >> 1] = visit;
        }

        var trail = propagator.Trail;
        for (int position = (int)(keys[^1] >> 32), open = keys.Length; ; position--)
        {
            if (opened[trail[position].Index] != visit)
            {
                continue;
            }

            var reason = propagator.Of(trail[position]).Reason;
            if (--open == 0 || reason == ClauseArena.NoClause)
            {
                return open == 0 ? ~trail[position] : Literal.None;
            }

            propagator.Ticks++;
            foreach (var other in propagator.Arena[reason])
            {
                var otherLevel = propagator.Of(other).Level;
                if (otherLevel == level && opened[other.Index] != visit)
                {
                    opened[other.Index] = visit;
                    open++;
                }
                else if (otherLevel != level && otherLevel > 0 && !IsCovered(other, 0))
                {
                    return Literal.None;
                }
            }
        }
    }

    private void RaiseSecond()
    {
        var literals = Clause.AsSpan();
        for (var i = 2; i < literals.Length; i++)
        {
            if (propagator.Of(literals[i]).Level > propagator.Of(literals[1]).Level)
            {
                (literals[1], literals[i]) = (literals[i], literals[1]);
            }
        }
    }

    /// <summary>The reasons of the clause's literals are likely to matter next, unless there are too many to tell.</summary>
    private void InvolveReasons()
    {
        var limit = 4 * Involved.Count;
        foreach (var literal in Clause.AsSpan())
        {
            var reason = propagator.Of(literal).Reason;
            if (reason != ClauseArena.NoClause && Involved.Count <= limit)
            {
                foreach (var other in propagator.Arena[reason])
                {
                    if (marks[other.Index] != Mark.Seen && propagator.Of(other).Level > 0)
                    {
                        marks[other.Index] = Mark.Seen;
                        Involved.Add(other);
                    }
                }
            }
        }
    }

    /// <summary>Whether a literal below the conflict's level is in the clause, or is implied by those that are.</summary>
    private bool IsCovered(Literal literal, int depth)
    {
        if (marks[literal.Index] == Mark.None)
        {
            marks[literal.Index] = IsImplied(literal, depth + 1) ? Mark.Removable : Mark.Needed;
            marked.Add(literal);
        }

        return marks[literal.Index] != Mark.Needed;
    }

    private bool IsImplied(Literal literal, int depth)
    {
        var assignment = propagator.Of(literal);
        var use = levels[assignment.Level];
        if (assignment.Reason == ClauseArena.NoClause || use.Stamp != stamp || assignment.Position <= use.Earliest
            || depth > settings.MinimizationDepth)
        {
            return false;
        }

        foreach (var other in propagator.Arena[assignment.Reason])
        {
            if (other.Index != literal.Index && propagator.Of(other).Level > 0 && !IsCovered(other, depth))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a level occurs in the clause at hand, and its earliest trail position there.</summary>
    private record struct LevelUse(int Stamp, int Earliest);
}

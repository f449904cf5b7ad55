namespace SymbSk.Sat;

/// <summary>Learns the first-UIP clause of a conflict and removes the literals that its other literals imply.</summary>
internal sealed class ConflictAnalyzer(Propagator propagator, SatSettings settings)
{
    private readonly List<Literal> marked = [];
    private readonly Stack<Literal> pending = new();
    private Mark[] marks = [];
    private LevelUse[] levels = [];
    private int stamp;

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

    public void Analyze(int conflict)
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
        }

        Clause[0] = ~trail[position];
        Minimize();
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
            if (IsImplied(literal, 0))
            {
                continue;
            }

            literals[size] = literal;
            if (propagator.Of(literal).Level > propagator.Of(literals[1]).Level)
            {
                (literals[1], literals[size]) = (literal, literals[1]);
            }

            size++;
        }

        Clause.Truncate(size);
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
            if (other.Index == literal.Index || propagator.Of(other).Level == 0)
            {
                continue;
            }

            if (marks[other.Index] == Mark.None)
            {
                marks[other.Index] = IsImplied(other, depth + 1) ? Mark.Removable : Mark.Needed;
                marked.Add(other);
            }

            if (marks[other.Index] == Mark.Needed)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a level occurs in the clause at hand, and its earliest trail position there.</summary>
    private record struct LevelUse(int Stamp, int Earliest);
}

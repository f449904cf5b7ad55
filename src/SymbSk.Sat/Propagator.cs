using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace SymbSk.Sat;

/// <summary>Why and when a variable got its value.</summary>
internal record struct Assignment(int Level, int Reason, int Position);

/// <summary>The trail, and unit propagation over two watched literals with blockers.</summary>
internal sealed unsafe class Propagator(ClauseArena arena)
{
    private readonly List<int> levelStarts = [];
    private readonly WatchPool watches = new();

    /// <summary>Watches whose new list is full. Growing it may move the pool, so they wait for the end of the visit.</summary>
    private readonly List<(Literal Literal, Watch Watch)> delayed = [];
    private sbyte[] values = [];
    private Assignment[] assignments = [];
    private Literal[] trail = [];
    private int trailSize;
    private int propagated;

    public ClauseArena Arena => arena;

    public int Level => levelStarts.Count;

    public int VariableCount { get; private set; }

    public ReadOnlySpan<Literal> Trail => trail.AsSpan(0, trailSize);

    /// <summary>Roughly the cache lines touched so far: a measure of time that repeats exactly.</summary>
    public long Ticks { get; set; }

    /// <summary>1 for true, -1 for false, 0 for unassigned.</summary>
    public int this[Literal literal] => values[literal.Code];

    /// <summary>For those who use it for lists of their own, and then call <see cref="CollectGarbage"/>.</summary>
    public WatchPool Watches => watches;

    public ref Assignment Of(Literal literal) => ref assignments[literal.Index];

    /// <summary>The length of the trail that belongs to levels up to this one.</summary>
    public int EndOfLevel(int level) => level < Level ? levelStarts[level] : trailSize;

    /// <summary>The first literal of a level above the assumptions'.</summary>
    public Literal DecisionOf(int level) => trail[levelStarts[level - 1]];

    public bool IsSatisfied(ReadOnlySpan<Literal> clause)
    {
        foreach (var literal in clause)
        {
            if (values[literal.Code] > 0)
            {
                return true;
            }
        }

        return false;
    }

    public Variable NewVariable()
    {
        var variable = new Variable(VariableCount++);
        Spans.Reach(ref values, variable.Negative.Code);
        watches.Declare(variable);
        Spans.Reach(ref assignments, variable.Index);
        Spans.Reach(ref trail, variable.Index);
        return variable;
    }

    public void OpenLevel() => levelStarts.Add(trailSize);

    public void Assign(Literal literal, int reason)
    {
        Debug.Assert(this[literal] == 0, "A variable is assigned only once.");
        Debug.Assert(reason == ClauseArena.NoClause || arena[reason].Contains(literal), "A reason holds the literal that it implies.");
        values[literal.Code] = 1;
        values[literal.Code ^ 1] = -1;
        assignments[literal.Index] = new Assignment(Level, reason, trailSize);
        trail[trailSize++] = literal;
    }

    public void Backtrack(int level)
    {
        var keep = EndOfLevel(level);
        foreach (var literal in Trail[keep..])
        {
            values[literal.Code] = values[literal.Code ^ 1] = 0;
        }

        trailSize = keep;
        propagated = Math.Min(propagated, keep);
        levelStarts.Truncate(Math.Min(level, Level));
    }

    public void Attach(int clause)
    {
        var literals = Arena[clause];
        Debug.Assert(literals.Length >= 2, "A watched clause has two literals.");
        var tagged = literals.Length == 2 ? -clause : clause;
        watches.Add(literals[0], new Watch(literals[1].Code, tagged));
        watches.Add(literals[1], new Watch(literals[0].Code, tagged));
    }

    /// <summary>On level 0, whose reasons are forgotten: drops the garbage clauses and watches the rest anew.</summary>
    public void CollectGarbage()
    {
        Debug.Assert(Level == 0, "Reasons may be forgotten only on level 0.");
        arena.Compact();
        foreach (var literal in Trail)
        {
            Of(literal).Reason = ClauseArena.NoClause;
        }

        watches.Clear();
        foreach (var clause in arena)
        {
            watches.Reserve(arena[clause][0]);
            watches.Reserve(arena[clause][1]);
        }

        // Binary clauses go first: they propagate without a visit to the arena.
        watches.Lay();
        foreach (var binary in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (var clause in arena)
            {
                if (arena.Header(clause).Size == 2 == binary)
                {
                    Attach(clause);
                }
            }
        }

        Ticks += (3L * (arena.Originals.Count + arena.Learned.Count)) + (VariableCount / 2);
    }

    /// <summary>Returns a falsified clause, or <see cref="ClauseArena.NoClause"/> at the fixed point.</summary>
    public int Propagate()
    {
        var conflict = ClauseArena.NoClause;
        while (propagated < trailSize && conflict == ClauseArena.NoClause)
        {
            fixed (int* words = arena.Words)
            fixed (sbyte* value = values)
            fixed (Watch* pool = watches.Items)
            fixed (WatchList* lists = watches.Lists)
            {
                while (propagated < trailSize && conflict == ClauseArena.NoClause && delayed.Count == 0)
                {
                    conflict = Visit(trail[propagated++].Code ^ 1, words, value, pool, lists);
                }
            }

            foreach (var (literal, watch) in delayed.AsSpan())
            {
                watches.Add(literal, watch);
            }

            delayed.Clear();
        }

        return conflict;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Visit(int falsified, int* words, sbyte* value, Watch* pool, WatchList* lists)
    {
        var conflict = ClauseArena.NoClause;
        var ticks = 1 + (lists[falsified].Count >> 3);
        Watch* read = pool + lists[falsified].Start, write = read, end = read + lists[falsified].Count;
        while (read != end)
        {
            var watch = *write++ = *read++;
            if (value[(uint)watch.Blocker] > 0)
            {
                continue;
            }

            int implied = watch.Blocker, reason = -watch.Clause;
            if (reason < 0)
            {
                ticks++;
                reason = watch.Clause;
                var literals = words + (uint)reason + ClauseArena.HeaderWords;
                Debug.Assert(literals[0] == falsified || literals[1] == falsified, "A clause is watched by its first two literals.");
                implied = literals[0] ^ literals[1] ^ falsified;
                if (value[(uint)implied] > 0)
                {
                    write[-1].Blocker = implied;
                    continue;
                }

                var found = FindWatch((ClauseHeader*)(literals - ClauseArena.HeaderWords), literals, value);
                if (found != null)
                {
                    var replacement = *found;
                    if (value[(uint)replacement] > 0)
                    {
                        write[-1].Blocker = replacement;
                        continue;
                    }

                    literals[0] = implied;
                    literals[1] = replacement;
                    *found = falsified;
                    var list = lists + (uint)replacement;
                    if (list->Count < list->Capacity)
                    {
                        pool[list->Start + list->Count++] = new Watch(implied, reason);
                    }
                    else
                    {
                        Delay(replacement, implied, reason);
                    }

                    write--;
                    continue;
                }
            }

            if (value[(uint)implied] < 0)
            {
                Debug.Assert(arena[reason].ToArray().All(literal => this[literal] < 0), "A conflict has only false literals.");
                conflict = reason;
                break;
            }

            value[(uint)implied] = 1;
            value[(uint)implied ^ 1] = -1;
            assignments[implied >> 1] = new Assignment(Level, reason, trailSize);
            trail[trailSize++] = new Literal(implied);
            if (Sse.IsSupported)
            {
                // The literal's turn comes soon, and its watches are rarely in the cache.
                Sse.Prefetch0(pool + lists[(uint)implied ^ 1].Start);
            }
        }

        while (read != end)
        {
            *write++ = *read++;
        }

        lists[falsified].Count = (int)(write - pool) - lists[falsified].Start;
        Ticks += ticks;
        return conflict;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Delay(int literal, int blocker, int clause) => delayed.Add((new Literal(literal), new Watch(blocker, clause)));

    // The search resumes where it last ended, which keeps long clauses from costing quadratic time (Gent, 2013).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int* FindWatch(ClauseHeader* header, int* literals, sbyte* value)
    {
        int* middle = literals + header->Cursor, end = literals + header->Size, at = middle;
        while (at != end && value[(uint)*at] < 0)
        {
            at++;
        }

        if (at == end)
        {
            for (at = literals + 2; at != middle && value[(uint)*at] < 0;)
            {
                at++;
            }

            if (at == middle)
            {
                return null;
            }
        }

        header->Cursor = (int)(at - literals);
        return at;
    }
}

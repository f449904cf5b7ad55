using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace SymbSk.Sat;

/// <summary>Why and when a variable got its value.</summary>
internal record struct Assignment(int Level, int Reason, int Position);

/// <summary>The trail, and unit propagation over two watched literals with blockers.</summary>
internal sealed unsafe class Propagator(ClauseArena arena)
{
    private readonly List<int> levelStarts = [];
    private WatchList[] watches = [];
    private sbyte[] values = [];
    private Assignment[] assignments = [];
    private Literal[] trail = [];
    private int trailSize;
    private int propagated;

    public ClauseArena Arena { get; private set; } = arena;

    public int Level => levelStarts.Count;

    public int VariableCount { get; private set; }

    public ReadOnlySpan<Literal> Trail => trail.AsSpan(0, trailSize);

    /// <summary>Roughly the cache lines touched so far: a measure of time that repeats exactly.</summary>
    public long Ticks { get; private set; }

    /// <summary>1 for true, -1 for false, 0 for unassigned.</summary>
    public int this[Literal literal] => values[literal.Code];

    public ref Assignment Of(Literal literal) => ref assignments[literal.Index];

    /// <summary>The length of the trail that belongs to levels up to this one.</summary>
    public int EndOfLevel(int level) => level < Level ? levelStarts[level] : trailSize;

    public Variable NewVariable()
    {
        var variable = new Variable(VariableCount++);
        Spans.Reach(ref values, variable.Negative.Code);
        Spans.Reach(ref watches, variable.Negative.Code);
        Spans.Reach(ref assignments, variable.Index);
        Spans.Reach(ref trail, variable.Index);
        watches[variable.Positive.Code].Items = watches[variable.Negative.Code].Items = [];
        return variable;
    }

    public void OpenLevel() => levelStarts.Add(trailSize);

    public void Assign(Literal literal, int reason)
    {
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
        var tagged = literals.Length == 2 ? -clause : clause;
        watches[literals[0].Code].Add(new Watch(literals[1].Code, tagged));
        watches[literals[1].Code].Add(new Watch(literals[0].Code, tagged));
    }

    /// <summary>Drops garbage clauses, of which none may be a reason above level 0, and watches the rest anew.</summary>
    public void CollectGarbage()
    {
        var old = Arena;
        Arena = old.Compact();
        foreach (var literal in Trail)
        {
            ref var assignment = ref Of(literal);
            var isNeeded = assignment.Level > 0 && assignment.Reason != ClauseArena.NoClause;
            assignment.Reason = isNeeded ? old.Header(assignment.Reason).Cursor : ClauseArena.NoClause;
        }

        foreach (ref var list in watches.AsSpan())
        {
            list.Count = 0;
        }

        // Binary clauses go first: they propagate without a visit to the arena.
        foreach (var binary in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (var clause in Arena.Originals.Concat(Arena.Learned))
            {
                if (Arena.Header(clause).Size == 2 == binary)
                {
                    Attach(clause);
                }
            }
        }

        Ticks += 4L * (Arena.Originals.Count + Arena.Learned.Count);
    }

    /// <summary>Returns a falsified clause, or <see cref="ClauseArena.NoClause"/> at the fixed point.</summary>
    public int Propagate()
    {
        var conflict = ClauseArena.NoClause;
        fixed (int* words = Arena.Words)
        fixed (sbyte* value = values)
        {
            while (propagated < trailSize && conflict == ClauseArena.NoClause)
            {
                conflict = Visit(trail[propagated++].Code ^ 1, words, value);
            }
        }

        return conflict;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Visit(int falsified, int* words, sbyte* value)
    {
        ref var list = ref watches[falsified];
        var conflict = ClauseArena.NoClause;
        var ticks = 1 + (list.Count >> 3);
        fixed (Watch* first = list.Items)
        {
            Watch* read = first, write = first, end = first + list.Count;
            while (read != end)
            {
                var watch = *write++ = *read++;
                if (value[watch.Blocker] > 0)
                {
                    continue;
                }

                var (implied, reason) = (watch.Blocker, -watch.Clause);
                if (reason < 0)
                {
                    ticks++;
                    reason = watch.Clause;
                    var literals = words + reason + ClauseArena.HeaderWords;
                    implied = literals[0] ^ literals[1] ^ falsified;
                    if (value[implied] > 0)
                    {
                        write[-1].Blocker = implied;
                        continue;
                    }

                    var found = FindWatch((ClauseHeader*)(words + reason), literals, value);
                    if (found != null)
                    {
                        var replacement = *found;
                        if (value[replacement] > 0)
                        {
                            write[-1].Blocker = replacement;
                            continue;
                        }

                        (literals[0], literals[1], *found) = (implied, replacement, falsified);
                        watches[replacement].Add(new Watch(implied, reason));
                        write--;
                        continue;
                    }
                }

                if (value[implied] < 0)
                {
                    conflict = reason;
                    break;
                }

                (value[implied], value[implied ^ 1]) = (1, -1);
                assignments[implied >> 1] = new Assignment(Level, reason, trailSize);
                trail[trailSize++] = new Literal(implied);
                if (Sse.IsSupported)
                {
                    // The literal's turn comes soon, and its watches are rarely in the cache.
                    Sse.Prefetch0(Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(watches[implied ^ 1].Items)));
                }
            }

            while (read != end)
            {
                *write++ = *read++;
            }

            list.Count = (int)(write - first);
        }

        Ticks += ticks;
        return conflict;
    }

    // The search resumes where it last ended, which keeps long clauses from costing quadratic time (Gent, 2013).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int* FindWatch(ClauseHeader* header, int* literals, sbyte* value)
    {
        int* middle = literals + header->Cursor, end = literals + header->Size, at = middle;
        while (at != end && value[*at] < 0)
        {
            at++;
        }

        if (at == end)
        {
            for (at = literals + 2; at != middle && value[*at] < 0;)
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

    /// <summary>A negative offset marks a binary clause, whose other literal is the blocker.</summary>
    private record struct Watch(int Blocker, int Clause);

    private struct WatchList
    {
        public Watch[] Items;
        public int Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Watch watch)
        {
            if (Count == Items.Length)
            {
                Spans.Reach(ref Items, Count);
            }

            Items[Count++] = watch;
        }
    }
}

using System.Diagnostics;

namespace SymbSk.Checking;

/// <summary>The live clauses of a clausal proof, with unit propagation.</summary>
/// <remarks>
/// Propagation watches the first two literals of each clause, as in Chaff (Moskewicz and others, 2001). Between two questions the
/// trail holds the consequences of the unit clauses. Removing the reason for one of them makes the trail stale, and it is worked
/// out again when the next question comes.
/// </remarks>
internal sealed class ClauseStore(int variableCount, Budget budget)
{
    private readonly Dictionary<Literal[], Stack<Clause>> byLiterals = new(LiteralsComparer.Instance);
    private readonly List<Clause>?[] occurrences = new List<Clause>?[2 * variableCount];

    /// <summary>A blocker is some other literal of the clause. While it is true, the clause need not be looked at.</summary>
    private readonly List<(Clause Clause, Literal Blocker)>?[] watches = new List<(Clause, Literal)>?[2 * variableCount];

    /// <summary>Those with fewer than two literals, which have no watches.</summary>
    private readonly List<Clause> shortClauses = [];
    private readonly bool[] isTrue = new bool[2 * variableCount];
    private readonly Clause?[] reasons = new Clause?[variableCount];
    private readonly List<Literal> trail = [];
    private int propagated;

    /// <summary>The clauses that are gone but may still be listed. They are swept out, so that memory follows the live ones.</summary>
    private int deleted;
    private bool isContradictory;
    private bool isStale;

    public int Count { get; private set; }

    public bool Contains(Literal[] sorted) => byLiterals.ContainsKey(sorted);

    public IEnumerable<Literal[]> With(Literal literal)
    {
        occurrences[literal.Code]?.RemoveAll(clause => clause.IsDeleted);
        return occurrences[literal.Code]?.Select(clause => clause.Literals) ?? [];
    }

    public void Add(Literal[] sorted)
    {
        var clause = new Clause([.. sorted]);
        var literals = clause.Literals;
        byLiterals.GetOrAdd(sorted, () => []).Push(clause);
        Count++;

        // The literals that are not false move to the front, where they are watched.
        var open = 0;
        for (var at = 0; at < literals.Length; at++)
        {
            (occurrences[literals[at].Code] ??= []).Add(clause);
            if (!IsFalse(literals[at]))
            {
                (literals[open], literals[at]) = (literals[at], literals[open]);
                open++;
            }
        }

        if (literals.Length < 2)
        {
            shortClauses.Add(clause);
        }
        else
        {
            Watch(literals[0], clause, literals[1]);
            Watch(literals[1], clause, literals[0]);
        }

        if (open < 2 && !isStale && !isContradictory)
        {
            isContradictory = open == 0 || !Assign(literals[0], clause) || !Propagate();
        }
    }

    /// <summary>Removes one copy of the clause, and says whether there was one.</summary>
    public bool Remove(Literal[] sorted)
    {
        if (!byLiterals.TryGetValue(sorted, out var copies))
        {
            return false;
        }

        var clause = copies.Pop();
        if (copies.Count == 0)
        {
            byLiterals.Remove(sorted);
        }

        clause.IsDeleted = true;
        Count--;
        if (++deleted > Count + variableCount)
        {
            Array.ForEach(occurrences, list => list?.RemoveAll(other => other.IsDeleted));
            Array.ForEach(watches, list => list?.RemoveAll(watch => watch.Clause.IsDeleted));
            deleted = 0;
        }

        isStale |= isContradictory || sorted.Any(literal => isTrue[literal.Code] && reasons[literal.Index] == clause);
        return true;
    }

    /// <summary>Whether falsifying the literals leads to a conflict by unit propagation.</summary>
    public bool Implies(Literal[] literals) => ImpliesEach(literals, null);

    /// <summary>The same for the literals together with each of the extensions, propagating the shared part once.</summary>
    public bool ImpliesEach(Literal[] literals, IEnumerable<Literal[]>? extensions)
    {
        if (isStale)
        {
            Backtrack(0);
            shortClauses.RemoveAll(clause => clause.IsDeleted);
            isStale = false;
            isContradictory = !AssignUnits() || !Propagate();
        }

        if (isContradictory)
        {
            return true;
        }

        var start = trail.Count;
        var isImplied = !Falsify(literals) || extensions?.All(Implies) == true;
        Backtrack(start);
        return isImplied;
    }

    private bool IsFalse(Literal literal) => isTrue[(~literal).Code];

    private void Watch(Literal literal, Clause clause, Literal blocker) => (watches[literal.Code] ??= []).Add((clause, blocker));

    /// <summary>Makes the literal true. Like the methods below, it returns false on a conflict.</summary>
    private bool Assign(Literal literal, Clause? reason)
    {
        if (!isTrue[literal.Code] && !IsFalse(literal))
        {
            isTrue[literal.Code] = true;
            reasons[literal.Index] = reason;
            trail.Add(literal);
        }

        return isTrue[literal.Code];
    }

    private bool AssignUnits()
    {
        foreach (var clause in shortClauses)
        {
            if (clause.Literals.Length == 0 || !Assign(clause.Literals[0], clause))
            {
                return false;
            }
        }

        return true;
    }

    private bool Falsify(Literal[] literals)
    {
        Debug.Assert(propagated == trail.Count, "A question starts from a trail that is fully propagated.");
        foreach (var literal in literals)
        {
            if (!Assign(~literal, reason: null))
            {
                return false;
            }
        }

        return Propagate();
    }

    private bool Propagate()
    {
        var holds = true;
        while (holds && propagated < trail.Count)
        {
            var falsified = ~trail[propagated++];
            if (watches[falsified.Code] is not { } list)
            {
                continue;
            }

            budget.Spend(list.Count);
            var kept = 0;
            foreach (var (clause, blocker) in list.AsSpan())
            {
                if (holds && !isTrue[blocker.Code])
                {
                    if (clause.IsDeleted || TryMoveWatch(clause, falsified))
                    {
                        continue;
                    }

                    holds = Assign(clause.Literals[0], clause);
                }

                list.AsSpan()[kept++] = (clause, blocker);
            }

            list.Truncate(kept);
        }

        return holds;
    }

    /// <summary>If the watch cannot move, the clause's first literal is true already, or is the only one that can be.</summary>
    private bool TryMoveWatch(Clause clause, Literal falsified)
    {
        var literals = clause.Literals;
        Debug.Assert(literals[0] == falsified || literals[1] == falsified, "A clause is watched by its first two literals.");
        if (literals[0] == falsified)
        {
            (literals[0], literals[1]) = (literals[1], falsified);
        }

        for (var at = 2; at < literals.Length && !isTrue[literals[0].Code]; at++)
        {
            if (!IsFalse(literals[at]))
            {
                (literals[1], literals[at]) = (literals[at], falsified);
                Watch(literals[1], clause, literals[0]);
                return true;
            }
        }

        return false;
    }

    private void Backtrack(int length)
    {
        foreach (var literal in trail.AsSpan()[length..])
        {
            isTrue[literal.Code] = false;
        }

        trail.Truncate(length);
        propagated = length;
    }

    private sealed class Clause(Literal[] literals)
    {
        public Literal[] Literals => literals;

        public bool IsDeleted { get; set; }
    }
}

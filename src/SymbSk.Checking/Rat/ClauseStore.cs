namespace SymbSk.Checking;

/// <summary>The live clauses of a clausal proof, with unit propagation over two watched literals.</summary>
internal sealed class ClauseStore(int variableCount, Budget budget)
{
    private readonly Dictionary<Literal[], Stack<Clause>> byLiterals = new(LiteralsComparer.Instance);
    private readonly List<Clause>?[] occurrences = new List<Clause>?[2 * variableCount];
    private readonly List<(Clause Clause, Literal Blocker)>?[] watches = new List<(Clause, Literal)>?[2 * variableCount];
    private readonly List<Clause> shortClauses = [];
    private readonly bool[] isTrue = new bool[2 * variableCount];
    private readonly Clause?[] reasons = new Clause?[variableCount];
    private readonly List<Literal> trail = [];
    private int propagated;

    /// <summary>The clauses that are gone but may still be listed. They are swept out, so that memory follows the live ones.</summary>
    private int deleted;
    private bool isContradictory;

    /// <summary>The consequences of the unit clauses are worked out only when they are needed.</summary>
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
        Array.ForEach(literals, literal => (occurrences[literal.Code] ??= []).Add(clause));
        Count++;
        var open = 0;
        for (var at = 0; at < literals.Length; at++)
        {
            if (!isTrue[(~literals[at]).Code])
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

    public bool Remove(Literal[] sorted)
    {
        if (!byLiterals.TryGetValue(sorted, out var copies))
        {
            return false;
        }

        var clause = copies.Pop();
        _ = copies.Count > 0 || byLiterals.Remove(sorted);
        (clause.IsDeleted, Count) = (true, Count - 1);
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
    public bool ImpliesEach(Literal[] literals, IEnumerable<IEnumerable<Literal>>? extensions)
    {
        if (isStale)
        {
            Backtrack(0);
            shortClauses.RemoveAll(clause => clause.IsDeleted);
            isStale = false;
            isContradictory = !shortClauses.TrueForAll(clause => clause.Literals is [var unit] && Assign(unit, clause)) || !Propagate();
        }

        if (isContradictory)
        {
            return true;
        }

        return Refutes(literals, extensions);
    }

    private bool Refutes(IEnumerable<Literal> literals, IEnumerable<IEnumerable<Literal>>? extensions)
    {
        var start = trail.Count;
        var isImplied = !literals.All(literal => Assign(~literal, null)) || !Propagate()
            || extensions?.All(extension => Refutes(extension, null)) == true;
        Backtrack(start);
        return isImplied;
    }

    private void Watch(Literal literal, Clause clause, Literal blocker) => (watches[literal.Code] ??= []).Add((clause, blocker));

    private bool Assign(Literal literal, Clause? reason)
    {
        if (!isTrue[literal.Code] && !isTrue[(~literal).Code])
        {
            (isTrue[literal.Code], reasons[literal.Index]) = (true, reason);
            trail.Add(literal);
        }

        return isTrue[literal.Code];
    }

    private void Backtrack(int length)
    {
        foreach (var literal in trail.AsSpan()[length..])
        {
            isTrue[literal.Code] = false;
        }

        trail.Truncate(propagated = length);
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
            foreach (var watch in list.AsSpan())
            {
                if (!holds || isTrue[watch.Blocker.Code] || (!watch.Clause.IsDeleted && Visit(watch.Clause, falsified, ref holds)))
                {
                    list.AsSpan()[kept++] = watch;
                }
            }

            list.Truncate(kept);
        }

        return holds;
    }

    /// <summary>Returns whether the watch stays.</summary>
    private bool Visit(Clause clause, Literal falsified, ref bool holds)
    {
        var literals = clause.Literals;
        (literals[0], literals[1]) = (literals[0] == falsified ? literals[1] : literals[0], falsified);
        for (var at = 2; at < literals.Length && !isTrue[literals[0].Code]; at++)
        {
            if (!isTrue[(~literals[at]).Code])
            {
                (literals[1], literals[at]) = (literals[at], falsified);
                Watch(literals[1], clause, literals[0]);
                return false;
            }
        }

        holds = Assign(literals[0], clause);
        return true;
    }

    private sealed class Clause(Literal[] literals)
    {
        public Literal[] Literals => literals;

        public bool IsDeleted { get; set; }
    }
}

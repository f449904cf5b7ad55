using System.Diagnostics;
using SymbSk.Bdd;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// The engine's state: symbolic clauses with their occurrence lists. A rule logs its steps, unlinks what they consume,
/// stages what they make, and commits. Committing projects each new clause and merges it with one of equal literals.
/// </summary>
internal sealed class SymbolicFormula
{
    private readonly List<Draft> staged = [];
    private readonly OccurrenceList[] byUniversal;
    private OccurrenceList[] byLiteral;
    private SymbolicClause?[] buckets;
    private int collectAt;
    private bool isLoading = true;

    /// <summary>Symbolic Skolemization: a clause's universal literals become the cube that falsifies them.</summary>
    public SymbolicFormula(Cnf cnf, bool keepLog, Budget budget, int seed)
    {
        var prefix = cnf.Prefix;
        Budget = budget;
        Effort = Effort.Careful(0, budget.Tuning);
        collectAt = budget[Tunables.UncollectedNodes];
        Kernel = new Kernel { OnWork = steps => budget.Spend(3 * steps) };
        Walker = new Walker(Kernel.Table);
        Variable[] order = [.. VariableOrder.ByProximity(cnf, seed, budget).Where(prefix.IsUniversal).OrderBy(prefix.Level)];
        Scopes = Scopes.For(prefix, order, Kernel);
        Log = keepLog ? new InferenceLog(Fingerprints.Of(cnf), order) : null;
        Journal = new Journal(Log, Kernel.Table);
        byLiteral = new OccurrenceList[2 * prefix.VariableCount];
        byUniversal = new OccurrenceList[order.Length];
        buckets = new SymbolicClause?[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)cnf.Clauses.Count + 1)];

        Journal.Step(Rule.Skolemize, Literal.None, Edge.True, [], []);
        var (existentials, universals) = (new List<Literal>(), new List<int>());
        foreach (var clause in cnf.Clauses)
        {
            Stage(Skolemize(clause, existentials, universals));
        }

        Commit();
        staged.Capacity = 0;
        isLoading = false;
        for (var level = 0; level < order.Length; level++)
        {
            Agenda.Universals.Add(level);
        }
    }

    public Budget Budget { get; }

    public Kernel Kernel { get; }

    public Walker Walker { get; }

    public Scopes Scopes { get; }

    public InferenceLog? Log { get; }

    public Journal Journal { get; }

    public Agenda Agenda { get; } = new();

    public Effort Effort { get; set; }

    public int ClauseCount { get; private set; }

    /// <summary>The sum of the clauses' weights.</summary>
    public long Weight { get; private set; }

    public bool IsRefuted { get; private set; }

    public Answer Answer => IsRefuted ? Answer.False : ClauseCount == 0 ? Answer.True : Answer.Unknown;

    public IEnumerable<SymbolicClause> Clauses
    {
        get
        {
            foreach (var head in buckets)
            {
                for (var clause = head; clause is not null; clause = clause.NextInBucket)
                {
                    yield return clause;
                }
            }
        }
    }

    public ref OccurrenceList this[Literal literal] => ref byLiteral[literal.Code];

    public ref OccurrenceList WithUniversal(int bddLevel) => ref byUniversal[bddLevel];

    /// <summary>Copies a list's live clauses, for a rule that changes the formula as it goes through them.</summary>
    public static List<SymbolicClause> Snapshot(ref OccurrenceList list, List<SymbolicClause> into)
    {
        into.Clear();
        foreach (var occurrence in list.Live)
        {
            into.Add(occurrence.Clause);
        }

        return into;
    }

    public Variable AddCopy(Variable variable)
    {
        var copy = Scopes.AddCopy(variable);
        Spans.Reach(ref byLiteral, copy.Negative.Code);
        return copy;
    }

    /// <summary>Whether the variable sees all that the clause's literals see: D(G) = D(d).</summary>
    public bool IsLocal(SymbolicClause clause, Variable variable)
    {
        foreach (var literal in clause.Literals)
        {
            if (!Scopes.IsWithin(literal.Variable, variable))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A live clause with exactly these sorted literals.</summary>
    public SymbolicClause? Find(ReadOnlySpan<Literal> literals) => Find(literals, LiteralsComparer.Hash(literals));

    /// <summary>What the literal implies through one binary clause, in that clause's scenarios.</summary>
    public List<(Literal Literal, SymbolicClause Clause)> Implications(Literal literal)
    {
        var implied = new List<(Literal, SymbolicClause)>();
        Budget.Spend(this[~literal].Count);
        foreach (var (clause, _) in this[~literal].Live)
        {
            if (clause.Literals is [var first, var second])
            {
                implied.Add((first == ~literal ? second : first, clause));
            }
        }

        return implied;
    }

    public void Stage(Draft draft)
    {
        if (!draft.Set.IsFalse)
        {
            staged.Add(draft);
        }
    }

    public void Commit()
    {
        foreach (var draft in staged)
        {
            Insert(draft);
        }

        staged.Clear();
    }

    /// <summary>Removes a clause that the others with these ids imply.</summary>
    public void Delete(SymbolicClause clause, params ReadOnlySpan<int> impliedBy)
    {
        Journal.Delete(clause.Id, impliedBy);
        Unlink(clause);
    }

    /// <summary>Takes out a clause that a logged step has consumed.</summary>
    public void Unlink(SymbolicClause clause)
    {
        Debug.Assert(!clause.IsRemoved, "A clause is consumed only once.");
        clause.IsRemoved = true;
        ClauseCount--;
        Weight -= clause.Weight;
        ref var head = ref buckets[clause.Hash & (buckets.Length - 1)];
        if (head == clause)
        {
            head = clause.NextInBucket;
        }
        else
        {
            var before = head!;
            while (before.NextInBucket != clause)
            {
                before = before.NextInBucket!;
            }

            before.NextInBucket = clause.NextInBucket;
        }

        clause.NextInBucket = null;
        foreach (var literal in clause.Literals)
        {
            this[literal].NoteRemoval();
            Agenda.Changed.Add(literal.Index);
            Agenda.MaybePure.Add((~literal).Code);
            Agenda.MaybeBlocking.Add((~literal).Code);
        }

        foreach (var level in clause.Support)
        {
            byUniversal[level].NoteRemoval();
            Agenda.Universals.Add(level);
        }
    }

    /// <summary>Frees unused BDD nodes if there are many. No rule may be holding an edge.</summary>
    public void CollectIfDue()
    {
        Debug.Assert(staged.Count == 0, "A staged clause would lose its diagram.");
        if (Kernel.Table.Count > collectAt)
        {
            Kernel.Table.Collect(Clauses.Select(clause => clause.Set));
            collectAt = Math.Max(collectAt, Math.Max(ClauseCount, 3 * Kernel.Table.Count));
            Budget.Spend(ClauseCount + Kernel.Table.Extent);
        }
    }

    private Draft Skolemize(ReadOnlySpan<Literal> clause, List<Literal> existentials, List<int> universals)
    {
        existentials.Clear();
        universals.Clear();
        foreach (var literal in clause)
        {
            if (Scopes.Prefix.IsUniversal(literal))
            {
                universals.Add((2 * Scopes.BddLevel(literal.Variable)) + (literal.IsNegative ? 1 : 0));
            }
            else
            {
                existentials.Add(literal);
            }
        }

        var set = Edge.True;
        universals.Sort();
        for (var i = universals.Count - 1; i >= 0; i--)
        {
            set = Kernel.And(Kernel.Literal(universals[i] >> 1, (universals[i] & 1) != 0), set);
        }

        var length = Literal.Normalize(existentials.AsSpan());
        return length < 0 ? Journal.Make([], Edge.False) : Journal.Make(existentials.AsSpan()[..length].ToArray(), set);
    }

    private SymbolicClause? Find(ReadOnlySpan<Literal> literals, int hash)
    {
        var clause = buckets[hash & (buckets.Length - 1)];
        while (clause is not null && (clause.Hash != hash || !LiteralsComparer.Same(clause.Literals, literals)))
        {
            clause = clause.NextInBucket;
        }

        return clause;
    }

    private void Insert(Draft draft)
    {
        var literals = draft.Literals;
        Debug.Assert(Literal.Normalized(literals) is { } sorted && LiteralsComparer.Same(sorted, literals), "A clause is a sorted set.");
        Debug.Assert(!draft.Set.IsFalse, "A clause without a scenario is never stored.");
        Budget.Spend(16 + (6 * literals.Length));
        if (Scopes.Project(draft.Set, literals) is var projected && projected != draft.Set)
        {
            Journal.Step(Rule.Project, Literal.None, Edge.True, [draft.Id], []);
            draft = Journal.Make(literals, projected);
        }

        IsRefuted |= literals.Length == 0;
        var hash = LiteralsComparer.Hash(literals);
        if (Find(literals, hash) is { } twin)
        {
            var union = Kernel.Or(twin.Set, draft.Set);
            if (union == twin.Set)
            {
                Journal.Delete(draft.Id, twin.Id);
                return;
            }

            if (union == draft.Set)
            {
                Delete(twin, draft.Id);
            }
            else if (Walker.Size(union) <= Math.Max(Effort.MaxMergedSet, twin.SetSize))
            {
                var merged = Journal.Derive(literals, union, twin.Id, draft.Id);
                Journal.Delete(draft.Id, merged.Id);
                Delete(twin, merged.Id);
                draft = merged;
            }
        }

        Link(Describe(draft, hash));
    }

    private SymbolicClause Describe(Draft draft, int hash)
    {
        var table = Kernel.Table;
        var length = Walker.CubeLength(draft.Set);
        var (support, size) = (length > 0 ? new int[length] : [], length);
        if (length < 0)
        {
            support = Walker.Support(draft.Set, out size);
            Budget.Spend(2 * size);
        }

        for (var (i, edge) = (0, draft.Set); i < length; i++, edge = table.Low(edge).IsFalse ? table.High(edge) : table.Low(edge))
        {
            support[i] = table.Level(edge);
        }

        return new SymbolicClause(draft.Literals, draft.Set, draft.Id)
        {
            Support = support,
            SetSize = size,
            IsCube = length >= 0,
            Hash = hash,
            IsInput = isLoading,
        };
    }

    private void Link(SymbolicClause clause)
    {
        if (ClauseCount++ > buckets.Length)
        {
            var all = Clauses.ToList();
            buckets = new SymbolicClause?[2 * buckets.Length];
            all.Reverse();
            all.ForEach(Bucket);
        }

        Debug.Assert(
            clause.Support.All(level => clause.Literals.Any(literal => Scopes.Sees(literal.Variable, level))),
            "A stored clause is projected: some literal sees each universal that it reads.");
        Bucket(clause);
        Weight += clause.Weight;
        var occurrence = new Occurrence(clause, clause.Signature);
        foreach (var literal in clause.Literals)
        {
            this[literal].Add(occurrence);
            Agenda.Changed.Add(literal.Index);
            Agenda.MaybePure.Add(literal.Code);
            Agenda.MaybeBlocking.Add(literal.Code);
            if (clause.Literals.Length == 2)
            {
                Agenda.Probes.Add(literal.Index);
                if (clause.Set.IsTrue)
                {
                    Agenda.Implications.Add(literal.Code);
                }
                else
                {
                    Agenda.Pairs.Add(literal.Index);
                }
            }
        }

        foreach (var level in clause.Support)
        {
            byUniversal[level].Add(occurrence);
        }

        (clause.Literals.Length == 1 ? Agenda.Units : Agenda.NewClauses).Enqueue(clause);
    }

    private void Bucket(SymbolicClause clause)
    {
        ref var head = ref buckets[clause.Hash & (buckets.Length - 1)];
        (clause.NextInBucket, head) = (head, clause);
    }
}

using SymbSk.Bdd;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Rewriting.Clauses;

/// <summary>
/// Removes blocked clauses, and if asked, hidden and covered ones (Biere, Lonsing and Seidl, 2011). It works on flat
/// arrays, so that the plain rule also serves formulas that are too large for anything else.
/// </summary>
/// <remarks>
/// A clause is assumed false, and grows by literals that may be assumed false with it. A hidden one is the complement
/// of what another clause then forces. A covered one is in every clause that an existential literal of it resolves with.
/// If that ends in a false clause, or in a literal with nothing to resolve with, the clause can go.
/// </remarks>
internal sealed class ClauseEliminator(Cnf cnf, bool extendsClauses, Budget budget)
{
    private static readonly Counter Removed = new("eliminatedClauses");

    private readonly Prefix prefix = cnf.Prefix;
    private readonly OccurrenceIndex occurrences = new(cnf);
    private readonly bool[] isRemoved = Memory.Allocate<bool>(cnf.Clauses.Count);
    private readonly bool[] isFalse = Memory.Allocate<bool>(2 * cnf.Prefix.VariableCount);
    private readonly int[] counts = Memory.Allocate<int>(2 * cnf.Prefix.VariableCount);
    private readonly int[] levels = Memory.Allocate<int>(cnf.Prefix.VariableCount);
    private readonly WorkQueue pivots = new();
    private readonly List<Literal> assumed = [];
    private readonly List<Literal> common = [];
    private readonly List<Literal> condition = [];

    public Repairs Repairs { get; } = new();

    /// <summary>The clauses that are left after about so much work.</summary>
    public ClauseList Run(long work)
    {
        var limit = budget.Spent + Math.Min(work, long.MaxValue - budget.Spent);
        for (var index = prefix.VariableCount - 1; index >= 0; index--)
        {
            levels[index] = prefix.Level(new Variable(index));
            foreach (var literal in (ReadOnlySpan<Literal>)[new Variable(index).Positive, new Variable(index).Negative])
            {
                counts[literal.Code] = occurrences[literal].Length;
                pivots.Add(literal.Code);
            }
        }

        RemoveBlocked(limit);
        for (var index = cnf.Clauses.Count - 1; extendsClauses && index >= 0 && budget.Spent < limit; index--)
        {
            if (!isRemoved[index] && TryRemove(index, Literal.None))
            {
                RemoveBlocked(limit);
            }
        }

        var left = new ClauseList();
        foreach (var index in Enumerable.Range(0, cnf.Clauses.Count).Where(index => !isRemoved[index]))
        {
            left.Add(cnf.Clauses[index]);
        }

        return left;
    }

    private bool IsPivot(Literal literal) => !prefix.IsUniversal(literal) && counts[(~literal).Code] <= budget[Tunables.BlockingPartners];

    private bool IsKnownTo(Literal pivot, Literal other) => !prefix.HasDependencySets ? levels[other.Index] <= levels[pivot.Index]
        : prefix.IsUniversal(other) ? prefix.Sees(pivot.Variable, other.Variable)
        : prefix.Level(other) == 0 || prefix.Dependencies(other.Variable) == prefix.Dependencies(pivot.Variable);

    private void RemoveBlocked(long limit)
    {
        while (budget.Spent < limit && pivots.TryTake(out var code))
        {
            var pivot = new Literal(code);
            if (counts[code] == 0 || !IsPivot(pivot))
            {
                continue;
            }

            foreach (var index in occurrences[pivot.Variable])
            {
                Memory.Prefetch(ref isRemoved[index]);
            }

            foreach (var index in occurrences[pivot])
            {
                if (!isRemoved[index])
                {
                    TryRemove(index, pivot);
                }
            }
        }
    }

    /// <summary>With a pivot, only if the clause is blocked on that.</summary>
    private bool TryRemove(int index, Literal pivot)
    {
        if (cnf.Clauses[index].Length > budget[Tunables.BlockedLength])
        {
            return false;
        }

        var (clause, repairs) = (cnf.Clauses[index].ToArray(), Repairs.Count);
        budget.Spend(4 + (clause.Length / 2));

        // In a large formula each of these is a cache miss, and asked for together they overlap.
        foreach (var literal in clause)
        {
            Memory.Prefetch(ref isFalse[literal.Code]);
            Memory.Prefetch(ref counts[literal.Code]);
            Memory.Prefetch(ref levels[literal.Index]);
        }

        Array.ForEach(clause, Assume);
        isRemoved[index] = true;
        isRemoved[index] = assumed.Exists(literal => isFalse[(~literal).Code]) || (pivot.IsNone ? Extend() : Cover(pivot, extends: false));
        assumed.ForEach(literal => isFalse[literal.Code] = false);
        assumed.Clear();
        if (!isRemoved[index])
        {
            Repairs.Truncate(repairs);
            return false;
        }

        budget.Count(Removed);
        foreach (var literal in clause)
        {
            counts[literal.Code]--;
            pivots.Add((~literal).Code);
        }

        return true;
    }

    private void Assume(Literal literal)
    {
        if (!isFalse[literal.Code])
        {
            isFalse[literal.Code] = true;
            assumed.Add(literal);
        }
    }

    private bool Extend()
    {
        for (int hidden = 0, covered = 0; covered < assumed.Count && assumed.Count <= budget[Tunables.ExtendedLength];)
        {
            if (hidden < assumed.Count
                ? Propagate(assumed[hidden++])
                : IsPivot(assumed[covered++]) && Cover(assumed[covered - 1], extends: true))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Assumes the complements of what the literal's clauses now force. Says whether one of them is false.</summary>
    private bool Propagate(Literal literal)
    {
        if (counts[literal.Code] > budget[Tunables.BlockingPartners])
        {
            return false;
        }

        foreach (var index in occurrences[literal])
        {
            var (open, last) = (isRemoved[index] ? 2 : 0, Literal.None);
            var clause = cnf.Clauses[index];
            budget.Spend(2);
            for (var i = 0; i < clause.Length && open < 2; i++)
            {
                (open, last) = isFalse[clause[i].Code] ? (open, last) : (open + 1, clause[i]);
            }

            if (open == 0)
            {
                return true;
            }

            if (open == 1)
            {
                Assume(~last);
            }
        }

        return false;
    }

    /// <summary>Says whether the clause is blocked on the pivot. If not, it may assume the literals that the pivot covers.</summary>
    private bool Cover(Literal pivot, bool extends)
    {
        var isBlocked = true;
        common.Clear();
        condition.Clear();
        foreach (var index in occurrences[~pivot])
        {
            var length = isRemoved[index] ? 0 : cnf.Clauses[index].Length;
            if (length > budget[Tunables.BlockedLength])
            {
                return false;
            }

            budget.Spend(1 + (length / 8));
            if (isRemoved[index] || Clashes(cnf.Clauses[index], pivot))
            {
                continue;
            }

            var partner = extends && length <= budget[Tunables.ExtendedLength] ? cnf.Clauses[index].ToArray() : [];
            budget.Spend(partner.Length);
            if (isBlocked)
            {
                common.AddRange(partner);
            }

            common.RemoveAll(other => other.Index == pivot.Index || isFalse[other.Code] || isFalse[(~other).Code]
                || !partner.Contains(other) || !IsKnownTo(pivot, other));
            isBlocked = false;
            if (common.Count == 0)
            {
                return false;
            }
        }

        Repairs.Add(pivot, condition.AsSpan(), isBlocked ? Literal.None : common[0]);
        if (!isBlocked)
        {
            Assume(common[0]);
        }

        return isBlocked;
    }

    private bool Clashes(ReadOnlySpan<Literal> partner, Literal pivot)
    {
        foreach (var literal in partner)
        {
            if (isFalse[(~literal).Code] && literal.Index != pivot.Index && IsKnownTo(pivot, literal))
            {
                if (!condition.Contains(literal))
                {
                    condition.Add(literal);
                }

                return true;
            }
        }

        return false;
    }
}

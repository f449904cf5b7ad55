using System.Diagnostics;

namespace SymbSk.Sat;

/// <summary>
/// Works out the resolution chain of a clause after it is learned, from the reasons on the trail. Conflict analysis
/// therefore knows nothing of proofs, and pays nothing when there is none.
/// </summary>
internal sealed class ChainBuilder(Propagator propagator, ResolutionProof proof)
{
    private readonly List<Resolution> chain = [];
    private readonly List<Literal> resolvent = [];

    /// <summary>Literals of level 0 lie far below the others, and are resolved on last, in any order.</summary>
    private readonly List<Literal> units = [];
    private int[] unitIds = [];
    private int[] seen = [];

    /// <summary>A bit for each trail position that is still to be resolved on, which yields them in order without sorting.</summary>
    private ulong[] pending = [];

    private int open;
    private int top;
    private int stamp;
    private int recordedUnits;

    public ResolutionProof Proof => proof;

    /// <summary>Resolves the false literals of the start clause away, up to those of the result.</summary>
    public int Derive(int start, ReadOnlySpan<Literal> result)
    {
        RecordUnits();
        return Resolve(start, result);
    }

    /// <summary>The resolvent of two clauses, of which the second holds the pivot.</summary>
    public int Resolvent(int first, int second, Literal pivot)
    {
        resolvent.Clear();
        foreach (var id in (ReadOnlySpan<int>)[first, second])
        {
            resolvent.AddRange(proof.Literals(id));
            resolvent.Remove(pivot ^ (id == first));
        }

        var literals = resolvent.AsSpan()[..Literal.Normalize(resolvent.AsSpan())];
        return proof.Add(literals, [new Resolution(first, Literal.None), new Resolution(second, pivot)]);
    }

    /// <summary>Called just before a unit clause is put on the trail.</summary>
    public void DeclareUnit(Literal literal, int id)
    {
        RecordUnits();
        unitIds[literal.Index] = id;
    }

    /// <summary>The clause that made a literal true.</summary>
    public int ReasonId(Literal literal)
    {
        RecordUnits();
        return KnownReason(literal);
    }

    /// <summary>Gives each literal of level 0 a unit clause, since its reason may be collected.</summary>
    public void RecordUnits()
    {
        Spans.Reach(ref unitIds, propagator.VariableCount);
        Spans.Reach(ref seen, propagator.VariableCount);
        Spans.Reach(ref pending, propagator.VariableCount / 64);
        for (; recordedUnits < propagator.EndOfLevel(0); recordedUnits++)
        {
            var literal = propagator.Trail[recordedUnits];
            if (propagator.Of(literal).Reason is not ClauseArena.NoClause and var reason)
            {
                unitIds[literal.Index] = Resolve(propagator.Arena.ProofId(reason), [literal]);
            }
        }
    }

    private int KnownReason(Literal literal) =>
        propagator.Of(literal).Level == 0 ? unitIds[literal.Index] : propagator.Arena.ProofId(propagator.Of(literal).Reason);

    private int Resolve(int start, ReadOnlySpan<Literal> result)
    {
        (stamp, top) = (stamp + 1, 0);
        foreach (var literal in result)
        {
            seen[literal.Index] = stamp;
        }

        units.Clear();
        chain.Clear();
        chain.Add(new Resolution(start, Literal.None));
        Gather(proof.Literals(start));
        for (; open > 0; open--)
        {
            while (pending[top] == 0)
            {
                top--;
            }

            var bit = System.Numerics.BitOperations.Log2(pending[top]);
            var pivot = propagator.Trail[(64 * top) + bit];
            var reason = propagator.Of(pivot).Reason;
            Debug.Assert(reason != ClauseArena.NoClause, "Every decision that a chain meets is in its result.");
            pending[top] ^= 1UL << bit;
            chain.Add(new Resolution(propagator.Arena.ProofId(reason), pivot));
            Gather(propagator.Arena[reason]);
        }

        foreach (var unit in units)
        {
            chain.Add(new Resolution(unitIds[unit.Index], unit));
        }

        return chain.Count == 1 ? start : proof.Add(result, chain.AsSpan());
    }

    private void Gather(ReadOnlySpan<Literal> literals)
    {
        foreach (var literal in literals)
        {
            if (seen[literal.Index] == stamp)
            {
                continue;
            }

            seen[literal.Index] = stamp;
            var (level, _, position) = propagator.Of(literal);
            if (level == 0)
            {
                units.Add(propagator.Trail[position]);
            }
            else
            {
                pending[position / 64] |= 1UL << position;
                (open, top) = (open + 1, Math.Max(top, position / 64));
            }
        }
    }
}

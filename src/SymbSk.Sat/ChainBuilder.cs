namespace SymbSk.Sat;

/// <summary>
/// Works out the resolution chain of a clause after it is learned, from the reasons on the trail. Conflict analysis
/// therefore knows nothing of proofs, and pays nothing when there is none.
/// </summary>
internal sealed class ChainBuilder(Propagator propagator, ResolutionProof proof)
{
    private readonly List<int> positions = [];
    private readonly List<Resolution> chain = [];
    private readonly List<Literal> resolvent = [];
    private int[] unitIds = [];
    private int[] seen = [];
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
        stamp++;
        positions.Clear();
        foreach (var literal in result)
        {
            seen[literal.Index] = stamp;
        }

        Gather(proof.Literals(start));
        for (var i = 0; i < positions.Count; i++)
        {
            var assignment = propagator.Of(propagator.Trail[positions[i]]);
            if (assignment.Level > 0)
            {
                Gather(propagator.Arena[assignment.Reason]);
            }
        }

        if (positions.Count == 0)
        {
            return start;
        }

        positions.Sort();
        chain.Clear();
        chain.Add(new Resolution(start, Literal.None));
        for (var i = positions.Count - 1; i >= 0; i--)
        {
            var pivot = propagator.Trail[positions[i]];
            chain.Add(new Resolution(KnownReason(pivot), pivot));
        }

        return proof.Add(result, chain.AsSpan());
    }

    private void Gather(ReadOnlySpan<Literal> literals)
    {
        foreach (var literal in literals)
        {
            if (seen[literal.Index] != stamp)
            {
                seen[literal.Index] = stamp;
                positions.Add(propagator.Of(literal).Position);
            }
        }
    }
}

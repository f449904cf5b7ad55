namespace SymbSk.Solving.Reconstruction;

/// <summary>
/// McMillan's interpolants from one resolution proof. Each given clause and each variable has a place, and the A side is
/// a range of places: its variables are local, and all others are shared. With places numbered along a tree in preorder,
/// the interpolants of a vertex's children and the vertex's own clauses together imply the vertex's interpolant.
/// </summary>
internal sealed class Interpolator
{
    private readonly ResolutionProof proof;
    private readonly Aig aig;
    private readonly Func<Variable, int> placeOfVariable;
    private readonly Func<Variable, Signal> shared;
    private readonly Budget budget;
    private readonly (int Low, int High)[] spans;
    private readonly (int Stamp, Signal Signal)[] partial;
    private readonly SortedSet<int> usedPlaces = [];
    private readonly Stack<int> pending = new();
    private int stamp;

    public Interpolator(
        ResolutionProof proof, Aig aig, Func<int, int> placeOfTag, Func<Variable, int> placeOfVariable,
        Func<Variable, Signal> shared, Budget budget)
    {
        (this.proof, this.aig, this.placeOfVariable, this.shared, this.budget) = (proof, aig, placeOfVariable, shared, budget);
        spans = new (int, int)[proof.Conclusion + 1];
        partial = new (int, Signal)[spans.Length];
        foreach (var id in proof.Core())
        {
            var (low, high) = (int.MaxValue, -1);
            foreach (var link in proof.Chain(id))
            {
                (low, high) = (Math.Min(low, spans[link.Clause].Low), Math.Max(high, spans[link.Clause].High));
            }

            if (high < 0)
            {
                usedPlaces.Add(low = high = placeOfTag(proof.Tag(id)));
            }

            spans[id] = (low, high);
        }
    }

    /// <summary>Whether the proof uses a clause from this range of places.</summary>
    public bool Uses(int start, int end) => usedPlaces.GetViewBetween(start, end - 1).Any(_ => true);

    /// <summary>The lowest and the highest place of the given clauses that a clause rests on.</summary>
    public (int Low, int High) Span(int id) => spans[id];

    public bool IsWithin(int id, int start, int end) => spans[id].Low >= start && spans[id].High < end;

    /// <summary>A function of shared variables that the clauses in the range imply, and that contradicts the rest.</summary>
    /// <param name="start">The first place of the range.</param>
    /// <param name="end">The first after it.</param>
    /// <param name="partials">Receives the partial interpolants of the clauses that reach into the range.</param>
    public Signal Interpolant(int start, int end, Dictionary<int, Signal>? partials = null)
    {
        stamp++;
        pending.Push(proof.Conclusion);
        while (pending.TryPop(out var id))
        {
            if (id < 0)
            {
                partial[~id].Signal = Combine(proof.Chain(~id), start, end);
                partials?.Add(~id, partial[~id].Signal);
                continue;
            }

            if (partial[id].Stamp == stamp)
            {
                continue;
            }

            partial[id] = (stamp, Signal.True);
            var (low, high) = spans[id];
            if (IsWithin(id, start, end))
            {
                // What the A side alone derives may as well have been one of its clauses.
                partial[id].Signal = SharedPart(proof.Literals(id), start, end);
                partials?.Add(id, partial[id].Signal);
            }
            else if (high >= start && low < end)
            {
                budget.Spend(2 * proof.Chain(id).Length);
                pending.Push(~id);
                foreach (var link in proof.Chain(id))
                {
                    pending.Push(link.Clause);
                }
            }
        }

        return partial[proof.Conclusion].Signal;
    }

    private bool IsLocal(Literal literal, int start, int end) =>
        placeOfVariable(literal.Variable) is var place && place >= start && place < end;

    private Signal SharedPart(ReadOnlySpan<Literal> clause, int start, int end)
    {
        var any = Signal.False;
        foreach (var literal in clause)
        {
            any = IsLocal(literal, start, end) ? any : aig.Or(any, shared(literal.Variable) ^ literal.IsNegative);
        }

        return any;
    }

    private Signal Combine(ReadOnlySpan<Resolution> chain, int start, int end)
    {
        var result = partial[chain[0].Clause].Signal;
        foreach (var (clause, pivot) in chain[1..])
        {
            result = IsLocal(pivot, start, end) ? aig.Or(result, partial[clause].Signal) : aig.And(result, partial[clause].Signal);
        }

        return result;
    }
}

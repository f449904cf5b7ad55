using System.Runtime.InteropServices;

namespace SymbSk.Solving.Reconstruction;

/// <summary>
/// McMillan's interpolants from one resolution proof. Each given clause and each variable has a place, and the A side is
/// a range of places: its variables are local, and all others are shared. With places numbered along a tree in preorder,
/// the interpolants of a vertex's children and the vertex's own clauses together imply the vertex's interpolant.
/// </summary>
internal sealed class Interpolator
{
    /// <summary>To see that one operand implies another, so many of its conjuncts are noted, and the other is opened so deep.</summary>
    private const int MostNoted = 256;
    private const int DeepestImplied = 5;

    private readonly ResolutionProof proof;
    private readonly Aig aig;
    private readonly Func<Variable, int> placeOfVariable;
    private readonly Func<Variable, Signal> shared;
    private readonly Budget budget;
    private readonly (int Low, int High)[] spans;
    private readonly (int Stamp, Signal Signal)[] partial;
    private readonly SortedSet<int> usedPlaces = [];
    private readonly Stack<int> pending = new();
    private readonly List<Signal> run = [];
    private readonly List<Signal> conjuncts = [];
    private int?[] places = [];

    /// <summary>For each signal, the last join in which some operand implied it.</summary>
    private long[] impliedIn = [];
    private long joins;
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
            if (IsWithin(id, start, end))
            {
                // What the A side alone derives may as well have been one of its clauses.
                partial[id].Signal = SharedPart(proof.Literals(id), start, end);
                partials?.Add(id, partial[id].Signal);
            }
            else if (Reaches(id, start, end))
            {
                budget.Spend(2 * proof.Chain(id).Length);
                pending.Push(~id);
                foreach (var link in proof.Chain(id))
                {
                    if (Reaches(link.Clause, start, end))
                    {
                        pending.Push(link.Clause);
                    }
                }
            }
        }

        return partial[proof.Conclusion].Signal;
    }

    /// <summary>A clause that does not reach into the range has no local variable, and its partial interpolant is true.</summary>
    private bool Reaches(int id, int start, int end) => spans[id].High >= start && spans[id].Low < end;

    private bool IsLocal(Literal literal, int start, int end)
    {
        Spans.Reach(ref places, literal.Index);
        var place = places[literal.Index] ??= placeOfVariable(literal.Variable);
        return place >= start && place < end;
    }

    private Signal SharedPart(ReadOnlySpan<Literal> clause, int start, int end)
    {
        run.Clear();
        foreach (var literal in clause)
        {
            if (!IsLocal(literal, start, end))
            {
                run.Add(shared(literal.Variable) ^ literal.IsNegative);
            }
        }

        return JoinRun(isDisjunction: true);
    }

    /// <summary>A local pivot gives a disjunction, and a shared one a conjunction. Each run of one kind is joined at once.</summary>
    private Signal Combine(ReadOnlySpan<Resolution> chain, int start, int end)
    {
        var isDisjunction = false;
        run.Clear();
        run.Add(Reaches(chain[0].Clause, start, end) ? partial[chain[0].Clause].Signal : Signal.True);
        foreach (var (clause, pivot) in chain[1..])
        {
            if (!Reaches(clause, start, end))
            {
                continue;
            }

            var (operand, isLocal) = (partial[clause].Signal, IsLocal(pivot, start, end));
            if (operand == Signal.Of(!isLocal))
            {
                continue;
            }

            if (isLocal != isDisjunction)
            {
                var joined = JoinRun(isDisjunction);
                run.Clear();
                run.Add(joined);
                isDisjunction = isLocal;
            }

            run.Add(operand);
        }

        return JoinRun(isDisjunction);
    }

    /// <summary>
    /// Chains repeat much of each other, so most operands are already part of another, and are left out. The rest go in a fixed order,
    /// in which chains share their gates.
    /// </summary>
    private Signal JoinRun(bool isDisjunction)
    {
        MemoryMarshal.Cast<Signal, int>(run.AsSpan()).Sort();
        Spans.Reach(ref impliedIn, 2 * aig.Count);
        joins++;
        for (var index = run.Count - 1; index >= 0; index--)
        {
            var conjunct = run[index] ^ isDisjunction;
            run[index] = IsImplied(conjunct, DeepestImplied) ? Signal.True : conjunct;
            NoteConjuncts(conjunct);
        }

        var all = Signal.True;
        foreach (var conjunct in run)
        {
            all = aig.And(all, conjunct);
        }

        return all ^ isDisjunction;
    }

    /// <summary>Whether the signal follows, within a few gates, from those that were noted in this join.</summary>
    private bool IsImplied(Signal signal, int depth)
    {
        if (impliedIn[signal.Code] == joins || depth == 0 || !aig.IsGate(signal))
        {
            return impliedIn[signal.Code] == joins;
        }

        var (left, right) = (aig.Left(signal), aig.Right(signal));
        return signal.IsNegated
            ? IsImplied(~left, depth - 1) || IsImplied(~right, depth - 1)
            : IsImplied(left, depth - 1) && IsImplied(right, depth - 1);
    }

    private void NoteConjuncts(Signal root)
    {
        conjuncts.Clear();
        conjuncts.Add(root);
        for (var next = 0; next < Math.Min(conjuncts.Count, MostNoted); next++)
        {
            var signal = conjuncts[next];
            if (impliedIn[signal.Code] != joins && !signal.IsNegated && aig.IsGate(signal))
            {
                conjuncts.Add(aig.Left(signal));
                conjuncts.Add(aig.Right(signal));
            }

            impliedIn[signal.Code] = joins;
        }
    }
}

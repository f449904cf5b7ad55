using System.Numerics;
using SymbSk.Words;

namespace SymbSk.Solving.Engines.Instantiation;

/// <summary>What a term is wanted for.</summary>
/// <param name="Variable">It takes this one's place.</param>
/// <param name="Truth">It must make this true in the first play, and should in others.</param>
/// <param name="Reached">Where earlier terms do so already.</param>
/// <param name="OuterTerms">Terms of the formula that it may use, beside those of the truth.</param>
/// <param name="Plays">The newest first. Each has a constant for every variable.</param>
internal sealed record TermTask(Term Variable, Term Truth, Term Reached, List<Term> OuterTerms, List<Replacement> Plays);

/// <summary>
/// Looks for the term that makes a goal true at the most sample points. It tries the formula's own terms, then <see cref="Inversions"/>,
/// and then ever larger combinations. Of terms that agree at all points only the first is kept, as in enumerative synthesis.
/// </summary>
internal sealed class TermFinder<T>
    where T : IBinaryInteger<T>
{
    private const int MostLeaves = 24;
    private const int MostKept = 1 << 15;

    /// <summary>A point counts this much, against 1 for an operator. Products and quotients make the instances hard.</summary>
    private const int PointWeight = 2, ShiftCost = 2, ProductCost = 40;

    private readonly TermTask task;
    private readonly Terms terms;
    private readonly Budget budget;
    private readonly Samples<T> samples;
    private readonly int width;
    private readonly List<Term> cone;
    private readonly HashSet<Term> readers;

    /// <summary>The terms that read the variable, from the bottom up, with rows of their own.</summary>
    private readonly List<(Term Term, T[][] Operands, T[] Row)> program = [];
    private readonly T[] tried = new T[Samples<T>.Count];
    private readonly int[] weights = new int[Samples<T>.Count];
    private readonly HashSet<long> seen = [];
    private (Candidate Candidate, int Score)? best;
    private bool isPerfect;
    private long workUntil;

    public TermFinder(TermTask task, Terms terms, Random random, Budget budget)
    {
        this.task = task;
        this.terms = terms;
        this.budget = budget;
        samples = new Samples<T>(task.Plays, random, budget);
        width = task.Variable.Width;
        cone = Term.Cone([task.Truth]);
        readers = Generalizer.ReadersOf([task.Variable], cone);
    }

    private bool IsDone => isPerfect || budget.Spent > workUntil;

    public Term Find(long work)
    {
        Prepare();
        var value = task.Plays[0].Of(task.Variable);
        var leaves = new List<Candidate>();
        foreach (var leaf in Leaves().TakeWhile(_ => leaves.Count < MostLeaves))
        {
            Try(Given(leaf), leaves);
        }

        Try(Given(value), kept: null);
        foreach (var guess in new Inversions(task.Variable, readers, value, terms).Of(cone))
        {
            Try(Given(guess), kept: null);
        }

        workUntil = budget.Spent + work;
        var latest = leaves;
        while (!IsDone && latest.Count > 0)
        {
            latest = Grow(latest, leaves);
        }

        return best?.Candidate.Build() ?? value;
    }

    private static int CostOf(Operator kind) => kind switch
    {
        Operator.Constant or Operator.Variable => 0,
        Operator.Product or Operator.Quotient or Operator.Remainder => ProductCost,
        Operator.ShiftLeft or Operator.ShiftRight or Operator.SignedShiftRight => ShiftCost,
        _ => 1,
    };

    private void Prepare()
    {
        foreach (var equation in task.Truth.Conjuncts().Where(conjunct => conjunct.Operator == Operator.Equal))
        {
            if (equation.Operands is [{ IsVariable: true } variable, var value] && variable != task.Variable)
            {
                samples.Equate(variable, value);
            }
        }

        var rows = new Dictionary<Term, T[]> { [task.Variable] = tried };
        foreach (var term in cone.Where(term => readers.Contains(term) && term != task.Variable))
        {
            var operands = Array.ConvertAll(term.Operands, operand => rows.GetValueOrDefault(operand) ?? samples.Row(operand));
            program.Add((term, operands, rows[term] = new T[Samples<T>.Count]));
        }

        // Real plays count for more, and so do points that no earlier term covers.
        var reached = samples.Row(task.Reached);
        for (var point = 0; point < weights.Length; point++)
        {
            weights[point] = PointWeight * (point < task.Plays.Count ? 2 : 1) * (T.IsZero(reached[point]) ? 2 : 1);
        }
    }

    /// <summary>
    /// The goal's own variables, the constants that mostly matter, and then other terms of the formula at the right width.
    /// </summary>
    private IEnumerable<Term> Leaves()
    {
        var sign = BigInteger.One << (width - 1);
        var own = cone.Where(term => term.Width > 1 && !readers.Contains(term)).OrderBy(term => term.Height).ToList();
        IEnumerable<Term> constants = [.. new[] { 0, 1, -1, sign, sign - 1 }.Select(number => terms.Constant(number, width))];
        var all = constants.Concat(own.Concat(task.OuterTerms).Where(term => term.Width == width || term.IsVariable));
        return all.SelectMany(term => term.Width >= width
            ? [terms.Extract(term, 0, width)]
            : new[] { terms.ZeroExtend(term, width), terms.SignExtend(term, width) });
    }

    private Candidate Given(Term term) =>
        new(samples.Row(term), Term.Cone([term]).Sum(part => CostOf(part.Operator)), () => term);

    /// <summary>Applies one more operator to each of the latest terms, with a leaf as the other operand.</summary>
    private List<Candidate> Grow(List<Candidate> latest, List<Candidate> leaves)
    {
        var grown = new List<Candidate>();
        var kinds = cone.Select(term => term.Operator).ToHashSet();
        var hasProducts = cone.Exists(HardOperators.IsHard);
        var hasShifts = kinds.Overlaps([Operator.ShiftLeft, Operator.ShiftRight, Operator.SignedShiftRight]);
        var one = Given(terms.Constant(1, width));
        var ones = Given(terms.Constant(-1, width));
        Candidate Not(Candidate operand) => Apply(Operator.Xor, operand, ones, (a, b) => terms.Xor(a, b));
        Candidate Subtract(Candidate left, Candidate right) => Not(Apply(Operator.Sum, Not(left), right, terms.Add));
        foreach (var a in latest.TakeWhile(_ => !IsDone))
        {
            foreach (var b in leaves.TakeWhile(_ => !IsDone))
            {
                void Offer(Candidate candidate, Operator kind) => Try(candidate with { Cost = a.Cost + b.Cost + CostOf(kind) }, grown);
                void OfferBothWays(Operator kind, Func<Term, Term, Term> build)
                {
                    Offer(Apply(kind, a, b, build), kind);
                    Offer(Apply(kind, b, a, build), kind);
                }

                Offer(Apply(Operator.Sum, a, b, terms.Add), Operator.Sum);
                Offer(Subtract(a, b), Operator.Sum);
                Offer(Subtract(b, a), Operator.Sum);
                Offer(Apply(Operator.Xor, a, b, (left, right) => terms.Xor(left, right)), Operator.Xor);
                Offer(Apply(Operator.And, a, b, (left, right) => terms.And(left, right)), Operator.And);
                Offer(Not(Apply(Operator.And, Not(a), Not(b), (left, right) => terms.And(left, right))), Operator.And);
                if (hasShifts)
                {
                    OfferBothWays(Operator.ShiftLeft, terms.ShiftLeft);
                    OfferBothWays(Operator.ShiftRight, terms.ShiftRight);
                }

                if (hasProducts)
                {
                    Offer(Apply(Operator.Product, a, b, terms.Product), Operator.Product);
                    OfferBothWays(Operator.Quotient, terms.Quotient);
                    OfferBothWays(Operator.Remainder, terms.Remainder);
                }
            }

            Try(Apply(Operator.ShiftRight, a, one, terms.ShiftRight) with { Cost = a.Cost + 1 }, grown);
        }

        return grown;
    }

    private Candidate Apply(Operator kind, Candidate left, Candidate right, Func<Term, Term, Term> build)
    {
        budget.Spend(Samples<T>.WorkOf(width));
        var row = new T[Samples<T>.Count];
        Arithmetic.Combine(kind, width, left.Row, right.Row, row);
        var (buildLeft, buildRight) = (left.Build, right.Build);
        return new Candidate(row, Cost: 0, () => build(buildLeft(), buildRight()));
    }

    private void Try(Candidate candidate, List<Candidate>? kept)
    {
        var hash = 0L;
        foreach (var value in candidate.Row)
        {
            hash = (long.RotateLeft(hash, 7) + long.CreateTruncating(value)) * 0x2545F4914F6CDD1D;
        }

        if (!seen.Add(hash))
        {
            return;
        }

        if (kept?.Count < MostKept)
        {
            kept.Add(candidate);
        }

        var holds = Evaluate(candidate.Row);
        var score = -candidate.Cost;
        var misses = 0;
        for (var point = 0; point < holds.Length; point++)
        {
            score += T.IsZero(holds[point]) ? 0 : weights[point];
            misses += T.IsZero(holds[point]) ? 1 : 0;
        }

        if (!T.IsZero(holds[0]) && !(score <= best?.Score))
        {
            best = (candidate, score);
            isPerfect = misses == 0;
        }
    }

    /// <summary>The truth at each point, if the variable has these values.</summary>
    private T[] Evaluate(T[] values)
    {
        values.CopyTo(tried, 0);
        foreach (var (term, operands, row) in program)
        {
            budget.Spend(Samples<T>.WorkOf(term.Width) * operands.Length);
            Arithmetic.Evaluate(term, operands, row);
        }

        return program[^1].Row;
    }

    /// <summary>A term's values at the points. Most are never built.</summary>
    private sealed record Candidate(T[] Row, int Cost, Func<Term> Build);
}

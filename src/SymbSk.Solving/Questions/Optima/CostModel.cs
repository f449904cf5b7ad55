using System.Numerics;
using SymbSk.Solving.Portfolio;

namespace SymbSk.Solving.Questions;

/// <summary>An objective as weights on kept variables.</summary>
/// <remarks>
/// An objective of the move is that already. Any other gets a word for its bound, which is played before all else, and the matrix
/// also demands that no play costs more. The least bound that wins is then the cost against the worst reply.
/// </remarks>
internal sealed class CostModel
{
    private readonly Formula formula;
    private readonly Objective objective;
    private readonly Aig aig = new();

    /// <summary>The objective's own penalties, in <see cref="aig"/>.</summary>
    private readonly (Signal Signal, BigInteger Weight)[] terms;

    public CostModel(Formula formula, Objective objective, RaceOptions options, Budget budget)
    {
        (this.formula, this.objective) = (formula, objective);
        (Subject, Player, HasBound) = (objective.Subject(formula), objective.Player(formula), !objective.IsOfMove(formula));
        terms = objective.Penalties(formula, aig);
        Worst = new WeightedSum(aig, terms).Total;
        var first = Subject.Prefix.VariableCount;
        var places = Enumerable.Range(0, (int)Worst.GetBitLength());
        Penalties = HasBound
            ? [.. places.Select(place => (new Variable(first + place).Positive, BigInteger.One << place))]
            : [.. terms.Select(term => (aig.LiteralOf(term.Signal), term.Weight))];
        Variable[] kept = [.. Penalties.Select(penalty => penalty.Literal.Variable)];
        Open = new OpenFormula(HasBound ? Bounded(kept) : Subject, kept, options, budget);
    }

    /// <summary>The formula that the player must win.</summary>
    public Formula Subject { get; }

    public Answer Player { get; }

    /// <summary>Whether the kept variables are the word for the bound.</summary>
    public bool HasBound { get; }

    public OpenFormula Open { get; }

    /// <summary>A literal of each kept variable, and what it costs.</summary>
    public (Literal Literal, BigInteger Weight)[] Penalties { get; }

    /// <summary>No play costs more.</summary>
    public BigInteger Worst { get; }

    /// <summary>Some move that meets this premise wins just if some move wins at this cost or less.</summary>
    public Predicate Premise(BigInteger cost) => HasBound ? Predicate.Cube(Bound(cost)) : objective.CostsAtMost(formula, cost);

    /// <summary>The values of the word for the bound, if there is one.</summary>
    public Literal[] Bound(BigInteger cost) =>
        HasBound ? [.. Open.Kept.Select((variable, place) => variable.Is(WeightedSum.Bit(cost, place)))] : [];

    /// <summary>What these values of the kept variables and the first block guarantee. It is exact where no reply matters.</summary>
    public BigInteger CostOf(Literal[] played)
    {
        var isTrue = played.ToHashSet();
        var rest = new Aig();
        var copier = new AigCopier(aig, rest, variable =>
            isTrue.Contains(variable.Positive) ? Signal.True : isTrue.Contains(variable.Negative) ? Signal.False : rest.Input(variable));
        var possible = terms.Where(term => copier.Copy(term.Signal) != Signal.False).Select(term => term.Weight);
        var declared = Penalties.Where(penalty => isTrue.Contains(penalty.Literal)).Select(penalty => penalty.Weight);
        return BigInteger.Min(possible.Aggregate(BigInteger.Zero, BigInteger.Add), declared.Aggregate(BigInteger.Zero, BigInteger.Add));
    }

    private Formula Bounded(Variable[] bound)
    {
        var (prefix, source, matrix) = Subject.Circuit;
        var isWithin = new WeightedSum(aig, terms).AtMost(Array.ConvertAll(bound, aig.Input));
        var wider = prefix.WithExistentials(bound.Select(_ => 0));
        var both = aig.And(new Predicate(source, matrix).In(aig), isWithin);
        return new Formula(new Circuit(wider, aig, both), Names.Counting(wider.VariableCount));
    }
}

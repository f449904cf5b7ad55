using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Rewriting.Clauses;

/// <summary>A clause of a literal, with the literals whose falsity forces that one.</summary>
internal sealed record Cause(int Clause, Literal[] Rest);

/// <summary>It is a best move to make the literal true exactly where one of its causes forces that.</summary>
/// <param name="Literal">The variable, in either sign.</param>
/// <param name="Causes">Their rests lack the guards.</param>
internal sealed record LocalDefinition(Literal Literal, List<Cause> Causes);

/// <summary>Looks for a variable's function in the clauses around it, while some <see cref="Guards"/> are taken to be false.</summary>
/// <remarks>
/// Take (over or x or not a) and (over or not x or a), where "over" satisfies x's other clauses too. If the game goes on, x must
/// equal a. If it is over, x does not matter. So x = a is always a best move.
///
/// In general, some clauses of a literal are the causes, and its guards are those that satisfy all the variable's other clauses.
/// With the guards false, propagation must show that the literal cannot be true unless a cause forces it. That holds for gates of
/// any shape, and for frame axioms.
/// </remarks>
internal sealed class LocalDefinitions(Cnf cnf, OccurrenceIndex occurrences, Guards guards, Budget budget)
{
    /// <summary>A multiplexer takes one case split, and few variables of a gate occur with both signs.</summary>
    private const int MostSplits = 6;

    private const int Passes = 4;

    /// <summary>A neighbour's clauses help only if they are few, and short enough to propagate.</summary>
    private const int MostNeighbourClauses = 64;
    private const int LongestNeighbourClause = 5;

    private readonly Propagation propagation = new(cnf.Prefix.VariableCount + 1);
    private readonly List<Signal> scratch = [];

    /// <summary>For each variable, its value if it has a constant one.</summary>
    public bool?[] Constants { get; } = new bool?[cnf.Prefix.VariableCount];

    /// <summary>A definition, or null if none is found.</summary>
    /// <param name="literal">The sign that the causes force.</param>
    /// <param name="mayCause">Which of the literal's clauses may be causes.</param>
    /// <param name="looksAround">Whether the clauses of the variable's neighbours may help.</param>
    public LocalDefinition? Find(Literal literal, Func<int, bool> mayCause, bool looksAround)
    {
        var (candidates, opposite, own) = (new List<int>(), new List<int>(), ulong.MaxValue);
        budget.Spend(16 + (2 * occurrences[literal.Variable].Length));
        foreach (var index in occurrences[literal.Variable])
        {
            if (mayCause(index) && cnf.Clauses[index].Contains(literal))
            {
                candidates.Add(index);
            }
            else if (!IsTrue(index))
            {
                own &= guards.Satisfying(index, literal.Variable);
                if (mayCause(index))
                {
                    opposite.Add(index);
                }
            }
        }

        // The candidates come first. Without the literal they say that nothing forces it.
        candidates.RemoveAll(IsTrue);
        var clauses = new Disjunctions();
        foreach (var index in candidates.Concat(looksAround ? opposite.Union(Surroundings(literal)) : opposite))
        {
            scratch.Clear();
            foreach (var other in cnf.Clauses[index])
            {
                if (IsLeft(other, literal, own))
                {
                    scratch.Add(new Signal(other.Code + 2));
                }
            }

            budget.Spend(4 + cnf.Clauses[index].Length);
            clauses.Add(scratch.AsSpan());
        }

        if (Contradiction(clauses) is not { } needed)
        {
            return null;
        }

        var causes = new List<Cause>();
        foreach (var (place, index) in candidates.Index())
        {
            if (needed.Contains(place) || (own & ~guards.Satisfying(index, literal.Variable)) != 0)
            {
                causes.Add(new Cause(index, Array.FindAll(cnf.Clauses[index].ToArray(), other => IsLeft(other, literal, own))));
            }
        }

        return new LocalDefinition(literal, causes);
    }

    /// <summary>Whether a constant satisfies the clause.</summary>
    public bool IsTrue(int clause)
    {
        foreach (var literal in cnf.Clauses[clause])
        {
            if (Constants[literal.Index] == !literal.IsNegative)
            {
                return true;
            }
        }

        return false;
    }

    private bool IsLeft(Literal other, Literal defined, ulong falseGuards) =>
        other.Variable != defined.Variable && Constants[other.Index] is null && !guards.IsAmong(other, falseGuards);

    /// <summary>The short clauses of the variable and of its neighbours in those, unless the literal satisfies them.</summary>
    private IEnumerable<int> Surroundings(Literal literal)
    {
        IEnumerable<int> ShortClauses(Variable variable) =>
            occurrences[variable].Length <= MostNeighbourClauses ? occurrences[variable].ToArray().Where(IsShort) : [];
        var near = ShortClauses(literal.Variable).SelectMany(index => cnf.Clauses[index].ToArray()).Select(other => other.Variable);
        return near.Distinct().SelectMany(ShortClauses).Distinct().Where(index => !IsTrue(index) && !cnf.Clauses[index].Contains(literal));
    }

    private bool IsShort(int clause) => cnf.Clauses[clause].Length <= LongestNeighbourClause;

    /// <summary>The places of some clauses that cannot all hold, or null if propagation with one case split finds none.</summary>
    private HashSet<int>? Contradiction(Disjunctions clauses)
    {
        if (propagation.Refute(clauses, [], Passes, budget) is { } direct)
        {
            return [.. direct];
        }

        var occurring = clauses.Signals.ToHashSet();
        var inBothSigns = occurring.Where(signal => occurring.Contains(~signal)).Select(signal => signal.Regular).Distinct();
        foreach (var split in inBothSigns.Take(MostSplits))
        {
            if (propagation.Refute(clauses, [split], Passes, budget) is { } low
                && propagation.Refute(clauses, [~split], Passes, budget) is { } high)
            {
                return [.. low, .. high];
            }
        }

        return null;
    }
}

using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Questions;

/// <summary>Model rotation (Belov and Marques-Silva, 2011), with Skolem functions in the model's place.</summary>
/// <remarks>
/// The functions satisfy all clauses but one. An existential literal of that clause is made true wherever the literals that it can
/// see are false. That satisfies the clause, and can spoil only clauses with the opposite literal. If it spoils just one, then the
/// new functions show that this one is needed too, and are rotated in their turn.
/// </remarks>
/// <param name="cnf">It is false.</param>
/// <param name="isKnown">Whether the clause with this index is known to be needed.</param>
/// <param name="budget">Pays for the work.</param>
internal sealed class Rotation(Cnf cnf, Func<int, bool> isKnown, Budget budget)
{
    private readonly OccurrenceIndex occurrences = new(cnf);

    /// <summary>
    /// Further clauses that are needed, each with the way to functions for all the others. The caller must take note of each at once.
    /// </summary>
    /// <param name="clause">The one that the functions do not satisfy.</param>
    /// <param name="first">They get more gates, and stay as they are.</param>
    public IEnumerable<(int Clause, Func<Strategy> Strategy)> From(int clause, Strategy first)
    {
        var solver = new GateSolver(first.Aig, budget, bothPolarities: true);
        var pending = new Stack<(int Clause, Change? Last)>([(clause, null)]);
        while (pending.TryPop(out var next))
        {
            budget.Spend(cnf.Prefix.VariableCount);
            var strategy = Changed(first, next.Last);
            foreach (var literal in cnf.Clauses[next.Clause].ToArray().Where(literal => !cnf.Prefix.IsUniversal(literal)))
            {
                var before = strategy[literal];
                strategy[literal] = Repaired(strategy, literal, next.Clause);
                if (OnlySpoiled(strategy, literal, solver) is { } spoiled && !isKnown(spoiled))
                {
                    var change = new Change(next.Last, literal, strategy[literal]);
                    pending.Push((spoiled, change));
                    yield return (spoiled, () => Changed(first, change));
                }

                strategy[literal] = before;
            }
        }
    }

    /// <summary>A copy with the changes. Lemmas speak of gates, and so stay true whichever gates are the functions.</summary>
    private static Strategy Changed(Strategy first, Change? last)
    {
        var copy = new Strategy(Answer.True, first.Aig) { Lemmas = first.Lemmas };
        foreach (var variable in first.Assigned)
        {
            copy[variable] = first[variable];
        }

        var changes = new Stack<Change>();
        for (var change = last; change is not null; change = change.Before)
        {
            changes.Push(change);
        }

        foreach (var change in changes)
        {
            copy[change.Literal] = change.Function;
        }

        return copy;
    }

    private Signal Value(Strategy strategy, Literal literal) =>
        cnf.Prefix.IsUniversal(literal) ? strategy.Aig.Input(literal) : strategy[literal];

    private Signal Repaired(Strategy strategy, Literal literal, int clause)
    {
        var seen = cnf.Clauses[clause].ToArray()
            .Where(other => other.Index != literal.Index && cnf.Prefix.Level(other) <= cnf.Prefix.Level(literal));
        var isSatisfied = strategy.Aig.Any([.. seen.Select(other => Value(strategy, other))]);
        return strategy.Aig.Or(strategy[literal], ~isSatisfied);
    }

    /// <summary>The clause with the opposite literal that some play may falsify, or null if there are several.</summary>
    private int? OnlySpoiled(Strategy strategy, Literal literal, GateSolver solver)
    {
        var candidates = occurrences[~literal].ToArray();
        if (Array.TrueForAll(candidates, candidate => isKnown(candidate)))
        {
            return null;
        }

        int? spoiled = null;
        foreach (var clause in candidates)
        {
            budget.Spend(4 * cnf.Clauses[clause].Length);
            var falsified = Array.ConvertAll(cnf.Clauses[clause].ToArray(), other => ~Value(strategy, other));
            if (falsified.Contains(Signal.False) || solver.SolveWithin(budget[Tunables.WideningConflicts], falsified) == false)
            {
                continue;
            }

            if (spoiled is not null)
            {
                return null;
            }

            spoiled = clause;
        }

        return spoiled;
    }

    /// <summary>Thousands of rotations keep only what each has changed.</summary>
    private sealed record Change(Change? Before, Literal Literal, Signal Function);
}

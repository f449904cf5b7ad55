using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// Finds clauses that fix a variable's value in every scenario: and, or and equivalence gates, exclusive or, and
/// if-then-else. A gate with universal inputs is spread over the index sets, so each pattern covers some scenarios, and
/// the variable is defined once they cover all. So <c>d = ite(u, x, y)</c> is two equivalences, on u and on not u.
/// </summary>
internal sealed class Definitions(SymbolicFormula formula)
{
    private readonly int maxTernaries = formula.Budget[Tunables.DefinitionTernaries];
    private readonly Kernel kernel = formula.Kernel;
    private readonly List<(Literal Condition, Edge Set, SymbolicClause Positive, SymbolicClause Negative)> halves = [];
    private (long Stamp, SymbolicClause Clause)[] binaries = [];
    private long stamp;
    private Edge covered;

    /// <summary>The clauses of the last definition found, of both polarities.</summary>
    public HashSet<SymbolicClause> Gate { get; } = [];

    public bool Find(Variable variable)
    {
        Spans.Reach(ref binaries, 2 * formula.Scopes.VariableCount);
        Gate.Clear();
        covered = Edge.False;
        foreach (var literal in (ReadOnlySpan<Literal>)[variable.Positive, variable.Negative])
        {
            if (formula.Find([literal]) is { } unit && Cover(unit.Set, unit))
            {
                return true;
            }
        }

        return CoverByConjunctions(variable.Positive) || CoverByConjunctions(variable.Negative) || CoverByChoices(variable);
    }

    private bool Cover(Edge set, params ReadOnlySpan<SymbolicClause> clauses)
    {
        if (!kernel.Implies(set, covered) && formula.Walker.Size(covered) <= formula.Effort.MaxMergedSet)
        {
            covered = kernel.Or(covered, set);
            foreach (var clause in clauses)
            {
                Gate.Add(clause);
            }
        }

        return covered.IsTrue;
    }

    /// <summary>A clause (d, not x, not y, ...) with the binary clauses (not d, x), (not d, y), ...</summary>
    private bool CoverByConjunctions(Literal output)
    {
        stamp++;
        foreach (var (clause, _) in formula[~output].Live)
        {
            if (clause.Literals is [var first, var second] && formula.IsLocal(clause, output.Variable))
            {
                binaries[(~(first == ~output ? second : first)).Code] = (stamp, clause);
            }
        }

        foreach (var (clause, _) in formula[output].Live)
        {
            var set = clause.Set;
            for (var i = 0; i < clause.Literals.Length && !set.IsFalse; i++)
            {
                var (seen, binary) = binaries[clause.Literals[i].Code];
                set = clause.Literals[i] == output ? set : seen == stamp ? kernel.And(set, binary.Set) : Edge.False;
            }

            if (!set.IsFalse && Cover(
                set, [clause, .. clause.Literals.Where(literal => literal != output).Select(literal => binaries[literal.Code].Clause)]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>(d, c, t) and (not d, c, not t) fix d where c is false; the same for not c makes a choice.</summary>
    private bool CoverByChoices(Variable variable)
    {
        halves.Clear();
        Span<Literal> mirror = stackalloc Literal[3];
        foreach (var (clause, _) in formula[variable.Positive].Live)
        {
            if (clause.Literals.Length != 3 || halves.Count > maxTernaries || !formula.IsLocal(clause, variable))
            {
                continue;
            }

            foreach (var condition in clause.Literals)
            {
                for (var i = 0; i < 3; i++)
                {
                    mirror[i] = clause.Literals[i] ^ (clause.Literals[i] != condition);
                }

                if (condition.Variable != variable && formula.Find(mirror) is { } other)
                {
                    halves.Add((condition, kernel.And(clause.Set, other.Set), clause, other));
                }
            }
        }

        foreach (var one in halves)
        {
            foreach (var other in halves)
            {
                if (one.Condition == ~other.Condition
                    && Cover(kernel.And(one.Set, other.Set), one.Positive, one.Negative, other.Positive, other.Negative))
                {
                    return true;
                }
            }
        }

        return false;
    }
}

namespace SymbSk.Solving.Rewriting.Clauses;

/// <summary>
/// Finds by SAT the literals that have one value, or the same value, in every model of the clauses. Models tell the
/// candidates apart. What is found follows from the clauses in every play, so adding it needs no way back.
/// </summary>
internal sealed class ImpliedEqualities(Cnf cnf, Budget budget)
{
    private static readonly Counter Found = new("impliedEqualities");

    private readonly SatSolver solver = budget.NewSolver();
    private readonly ulong[] signatures = new ulong[cnf.Prefix.VariableCount];
    private readonly Random random = new(1);

    /// <summary>For each variable, its literal that is true in the first model. A signature of zero is true in all.</summary>
    private Literal[] literals = [];

    /// <summary>The unit or the two binary clauses that say so.</summary>
    public static Literal[][] Clauses(Literal literal, Literal equal) =>
        equal.IsNone ? [[literal]] : [[literal, ~equal], [~literal, equal]];

    /// <summary>Literals of these variables, each with an earlier one that it equals, or with none if it is always true.</summary>
    public List<(Literal Literal, Literal Equal)> Find(IEnumerable<Variable> variables)
    {
        var (limit, found) = (budget.Spent + budget[Tunables.EqualityWork], new List<(Literal, Literal)>());
        solver.EnsureVariables(cnf.Prefix.VariableCount);
        foreach (var clause in cnf.Clauses)
        {
            budget.Spend(4);
            solver.Add(clause);
        }

        if (solver.SolveWithin(budget[Tunables.SweepingConflicts], []) != true)
        {
            return found;
        }

        literals = [.. signatures.Select((_, index) => new Variable(index))
            .Select(variable => variable.Is(solver.IsTrue(variable.Positive)))];
        var firsts = new Dictionary<ulong, Literal>();
        var earlier = new List<Literal>();
        foreach (var literal in variables.Select(variable => literals[variable.Index]).TakeWhile(_ => budget.Spent < limit))
        {
            var equal = signatures[literal.Index] == 0 ? Literal.None : firsts.GetValueOrDefault(signatures[literal.Index], literal);
            var claims = equal == literal ? [] : Clauses(literal, equal);
            if (claims.Length > 0 && Array.TrueForAll(claims, Holds))
            {
                budget.Count(Found);
                found.Add((literal, equal));
                Array.ForEach(claims, claim => solver.Add(claim));
                continue;
            }

            earlier.Add(literal);
            if (claims.Length > 0)
            {
                firsts.Clear();
                earlier.ForEach(other => firsts.TryAdd(signatures[other.Index], other));
            }

            firsts.TryAdd(signatures[literal.Index], literal);
        }

        return found;
    }

    private bool Holds(Literal[] clause)
    {
        // Random phases make each model tell more candidates apart.
        Array.ForEach(literals, literal => solver.Prefer(literal ^ (random.Next(2) == 0)));
        budget.Spend(literals.Length);
        var isSatisfiable = solver.SolveWithin(budget[Tunables.SweepingConflicts], Array.ConvertAll(clause, literal => ~literal));
        var weight = (ulong)random.NextInt64();
        if (isSatisfiable == true)
        {
            foreach (var literal in literals)
            {
                signatures[literal.Index] += solver.IsTrue(literal) ? 0 : weight;
            }
        }

        return isSatisfiable == false;
    }
}

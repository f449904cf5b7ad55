namespace SymbSk.Solving.Rewriting.Clauses;

/// <summary>
/// The reflexive resolution-path dependency scheme (Slivovsky and Szeider, 2016), which holds for DQBF too. An existential
/// needs a universal only if chains of resolutions, on variables that see the universal, lead from its one value to the
/// existential's one, and from its other to the other. Functions for the smaller sets are functions for the larger.
/// </summary>
internal static class ResolutionPaths
{
    private static readonly Counter Dropped = new("droppedDependencies");

    /// <summary>The prefix with the dependencies that are needed, or null if all are.</summary>
    public static Prefix? Narrow(Cnf cnf, Budget budget)
    {
        var (prefix, occurrences, dropped) = (cnf.Prefix, new OccurrenceIndex(cnf), 0);
        var sets = Array.ConvertAll(Dependencies.Sets(prefix), set => set is null ? null : new List<Variable>());
        foreach (var universal in prefix.Universals.OrderBy(variable => variable.Index))
        {
            var (high, low) = (Reach(cnf, occurrences, universal.Positive, budget), Reach(cnf, occurrences, universal.Negative, budget));
            budget.Spend(prefix.VariableCount);
            foreach (var variable in prefix.Existentials.Where(variable => prefix.Sees(variable, universal)))
            {
                var (positive, negative) = (variable.Positive.Code, variable.Negative.Code);
                if ((high[positive] && low[negative]) || (high[negative] && low[positive]))
                {
                    sets[variable.Index]!.Add(universal);
                }
                else
                {
                    dropped++;
                }
            }
        }

        budget.Count(Dropped, dropped);
        var shared = new Dictionary<Literal[], Variable[]>(LiteralsComparer.Instance);
        Variable[] Shared(List<Variable> set) => shared.GetOrAdd([.. set.Select(universal => universal.Positive)], set.ToArray);
        return dropped == 0 ? null : Prefix.FromDependencies(Array.ConvertAll(sets, set => set is null ? null : Shared(set)));
    }

    /// <summary>By code, the literals at which a path from this one ends. It never leaves a clause by the way it came in.</summary>
    private static bool[] Reach(Cnf cnf, OccurrenceIndex occurrences, Literal start, Budget budget)
    {
        var (reached, pending) = (new bool[2 * cnf.Prefix.VariableCount], new Stack<Literal>([start]));
        while (pending.TryPop(out var entry))
        {
            foreach (var index in occurrences[entry])
            {
                budget.Spend(1 + (cnf.Clauses[index].Length / 4));
                foreach (var exit in cnf.Clauses[index])
                {
                    if (exit != entry && !reached[exit.Code]
                        && !cnf.Prefix.IsUniversal(exit) && cnf.Prefix.Sees(exit.Variable, start.Variable))
                    {
                        reached[exit.Code] = true;
                        pending.Push(~exit);
                    }
                }
            }
        }

        return reached;
    }
}

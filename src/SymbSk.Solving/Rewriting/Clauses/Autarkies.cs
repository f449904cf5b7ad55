namespace SymbSk.Solving.Rewriting.Clauses;

/// <summary>
/// Finds literals that are best made true wherever their ready clauses allow it, such as the claim "the opponent has cheated".
/// Any other clause of the complement must be mended by making a later literal true too, and so on, until all that were touched hold.
/// Such a set of literals is an autarky.
/// </summary>
/// <param name="cnf">The clauses.</param>
/// <param name="occurrences">Their index.</param>
/// <param name="isOpen">Whether a variable may still change.</param>
/// <param name="budget">Pays for the work.</param>
internal sealed class Autarkies(Cnf cnf, OccurrenceIndex occurrences, Func<Variable, bool> isOpen, Budget budget)
{
    /// <summary>Enough for a chain of guards. A search that reads more has run into the rules of the game.</summary>
    private const int MostClauses = 256;

    /// <summary>The definition of the literal's complement by its ready clauses, or null if no autarky covers the others.</summary>
    public LocalDefinition? Find(Literal literal, Func<int, bool> isReady)
    {
        var (members, causes, read) = (new List<Literal> { literal }, new List<Cause>(), 0);
        for (var next = 0; next < members.Count; next++)
        {
            if ((read += occurrences[~members[next]].Length) > MostClauses)
            {
                return null;
            }

            foreach (var index in occurrences[~members[next]])
            {
                var clause = cnf.Clauses[index].ToArray();
                budget.Spend(8 + clause.Length);
                if (next == 0 && isReady(index))
                {
                    causes.Add(new Cause(index, Array.FindAll(clause, other => other != ~literal)));
                }
                else if (!Array.Exists(clause, members.Contains))
                {
                    if (Cheapest(clause, members) is not { IsNone: false } member)
                    {
                        return null;
                    }

                    members.Add(member);
                }
            }
        }

        return new LocalDefinition(~literal, causes);
    }

    /// <summary>Of the literals that may follow the first member, the one that harms the fewest clauses.</summary>
    private Literal Cheapest(Literal[] clause, List<Literal> members)
    {
        bool MayFollow(Literal literal) => isOpen(literal.Variable) && !cnf.Prefix.IsUniversal(literal)
            && cnf.Prefix.Level(literal) >= cnf.Prefix.Level(members[0]) && !members.Contains(~literal);
        return clause.Where(MayFollow).OrderBy(literal => occurrences[~literal].Length).FirstOrDefault(Literal.None);
    }
}

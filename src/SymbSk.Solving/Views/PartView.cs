using SymbSk.Solving.Engines;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Views;

/// <summary>
/// Clauses that share no variable with the others. A false part makes the whole false, and its verdict comes back by
/// renaming. A true one says nothing alone: the whole is true once all parts are, and their strategies stand side by side.
/// </summary>
internal sealed class PartView : RenumberedView
{
    private PartView(View source, Cnf cnf, List<Variable> sources)
        : base(ViewKind.Part, source, cnf, sources)
    {
    }

    /// <summary>The parts, smallest first, or none if the formula is in one piece.</summary>
    public static List<PartView> Of(View whole)
    {
        var groups = whole.Prefix.HasDependencySets ? [] : ConnectedClauses(whole.Formula.Cnf);
        return groups.Count < 2 ? [] : [.. groups.OrderBy(group => group.Count()).Select(group => Cut(whole, group))];
    }

    /// <summary>The verdict on the whole from its parts, which are solved until one is false. Null if the engine gives up.</summary>
    public static Verdict? SolveAll(List<PartView> parts, Func<View, Verdict?> solve)
    {
        var won = new List<(PartView Part, Verdict Verdict)>();
        foreach (var part in parts)
        {
            var verdict = solve(part);
            if (verdict?.Answer != Answer.True)
            {
                return verdict is null ? null : part.Lift(verdict);
            }

            won.Add((part, verdict));
        }

        Strategy Join(Budget budget)
        {
            var joined = new Strategy(Answer.True);
            won.ForEach(pair => joined.Absorb(pair.Verdict.Strategy!(budget), pair.Part.Original));
            return parts[0].Source.Formula.FromCnf(joined);
        }

        return new Verdict(Answer.True) { Strategy = won.TrueForAll(pair => pair.Verdict.Strategy is not null) ? Join : null };
    }

    protected override Verdict Back(Verdict verdict) => verdict.Answer == Answer.False
        ? base.Back(verdict)
        : throw new InvalidOperationException("One true part does not decide the whole.");

    private static List<IGrouping<int, int>> ConnectedClauses(Cnf cnf)
    {
        var sets = new DisjointSets(cnf.Prefix.VariableCount);
        foreach (var clause in cnf.Clauses)
        {
            foreach (var literal in clause)
            {
                sets.Union(clause[0].Index, literal.Index);
            }
        }

        int PartOf(int clause) => cnf.Clauses[clause] is [var first, ..] ? sets.Find(first.Index) : -1;
        return [.. Enumerable.Range(0, cnf.Clauses.Count).GroupBy(PartOf)];
    }

    private static PartView Cut(View whole, IEnumerable<int> indices)
    {
        var cnf = whole.Formula.Cnf;
        var clauses = ClauseList.Of(indices.Select(index => cnf.Clauses[index].ToArray()));
        List<Variable> sources = [.. clauses.Copies().SelectMany(clause => clause).Select(literal => literal.Variable).Distinct()];
        var renamed = sources.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index));
        return new PartView(whole, new Cnf(cnf.Prefix.Like(sources), clauses.Renamed(variable => renamed[variable])), sources);
    }
}

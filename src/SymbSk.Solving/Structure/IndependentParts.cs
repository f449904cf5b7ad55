namespace SymbSk.Solving.Structure;

/// <summary>The top of the quantifier tree: parts that share no variable are solved one by one, smallest first.</summary>
internal static class IndependentParts
{
    public static Verdict Solve(Cnf cnf, Func<Cnf, Verdict> engine)
    {
        var sets = new DisjointSets(cnf.Prefix.VariableCount);
        foreach (var clause in cnf.Clauses)
        {
            foreach (var literal in clause)
            {
                sets.Union(clause[0].Index, literal.Index);
            }
        }

        var parts = Enumerable.Range(0, cnf.Clauses.Count)
            .GroupBy(index => cnf.Clauses[index] is [var first, ..] ? sets.Find(first.Index) : -1).ToList();
        if (parts.Count < 2 || cnf.Prefix.HasDependencySets)
        {
            return engine(cnf);
        }

        var won = new List<(Verdict Verdict, List<Variable> Sources)>();
        foreach (var part in parts.OrderBy(part => part.Count()))
        {
            var (sources, renamed, clauses) = (new List<Variable>(), new Dictionary<Variable, Variable>(), new ClauseList());
            Literal Rename(Literal literal) => renamed.GetOrAdd(literal.Variable, () =>
            {
                sources.Add(literal.Variable);
                return new Variable(sources.Count - 1);
            }).Is(!literal.IsNegative);
            foreach (var index in part)
            {
                clauses.Add(Array.ConvertAll(cnf.Clauses[index].ToArray(), Rename));
            }

            won.Add((engine(new Cnf(new Prefix([.. sources.Select(cnf.Prefix.Level)]), clauses)), sources));
            if (won[^1].Verdict.Answer == Answer.False)
            {
                won.RemoveRange(0, won.Count - 1);
                break;
            }
        }

        return new Verdict(won[0].Verdict.Answer, budget =>
        {
            var strategy = new Strategy(won[0].Verdict.Answer);
            won.ForEach(part => strategy.Absorb(part.Verdict.Extract(budget), variable => part.Sources[variable.Index]));
            return strategy;
        });
    }
}

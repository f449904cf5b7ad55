namespace SymbSk.Solving.Reconstruction;

/// <summary>The backward steps for a true formula.</summary>
internal sealed class SkolemSteps<T>(Prefix prefix, InferenceLog log, IAlgebra<T> algebra) : BackwardSteps<T>(log, algebra)
{
    private readonly List<T> terms = [];
    private int variableCount = prefix.VariableCount
        + Enumerable.Range(0, log.Count).Sum(index => log[index].Rule == Rule.Split ? log[index].Extras.Length : 0);

    public override void Undo(LogStep step)
    {
        switch (step.Rule)
        {
            case Rule.Assign or Rule.Block:
                var safe = Algebra.Scenarios(step.Set);
                foreach (var code in step.Extras)
                {
                    safe = Algebra.And(safe, this[~new Literal(code)]);
                }

                this[step.Literal] = Or(this[step.Literal], safe);
                break;
            case Rule.Eliminate:
                terms.Clear();
                foreach (var id in step.Premises)
                {
                    terms.Add(Needs(id, step.Literal));
                }

                this[step.Literal] = Algebra.Any(terms.AsSpan());
                break;
            case Rule.Split:
                variableCount -= step.Extras.Length;
                for (var i = 0; i < step.Extras.Length; i++)
                {
                    var (variable, copy) = (new Variable(step.Extras[i]), new Variable(variableCount + i));
                    Algebra[variable] = Algebra.Ite(Input(step.Literal), Algebra[copy], Algebra[variable]);
                    Algebra[copy] = Algebra.Constant(false);
                }

                break;
        }
    }

    /// <summary>Where the clause applies and its other literals are false.</summary>
    private T Needs(int id, Literal literal)
    {
        var needed = Algebra.Scenarios(Log.Sets[id]);
        foreach (var other in Log.Clauses[id])
        {
            needed = other == literal ? needed : Algebra.And(needed, this[~other]);
        }

        return needed;
    }
}

using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>
/// What each variable was eliminated from, which is the strategy of either player. An existential takes a value that
/// satisfies its bucket, and a universal one that falsifies some factor. Each reads only what was eliminated after it.
/// </summary>
internal sealed class EliminationRecord(Prefix prefix, Aig aig, DiagramStore store, List<Term> terms, Budget budget)
{
    private readonly List<(Answer Owner, Variable[] Variables, Action<Strategy, Budget> Define)> steps = [];

    public int Count => steps.Count;

    /// <summary>Forgets all steps but the first so many.</summary>
    public void Truncate(int count) => steps.RemoveRange(count, steps.Count - count);

    public void Quantified(List<int> variables, bool areUniversal, List<Factor> bucket)
    {
        if (variables.Count == 0)
        {
            return;
        }

        var inputs = variables.Select(variable => terms[variable].Meaning).ToHashSet();
        var diagrams = bucket.ConvertAll(factor => store.Freeze(factor.Edge, term => terms[term].Meaning));
        budget.Spend(diagrams.Sum(diagram => 2L * diagram.Size));
        steps.Add((Answers.Of(!areUniversal), [.. inputs.Select(aig.VariableOf)], (strategy, later) =>
        {
            later.Spend(diagrams.Sum(diagram => 16L * diagram.Size));
            var witnesses = diagrams.ConvertAll(diagram => diagram.Witness(aig, inputs, !areUniversal));
            var first = new DecisionList(aig, [.. witnesses.Select(witness => witness.Possible)]);
            foreach (var input in inputs)
            {
                strategy[aig.VariableOf(input)] = first.Select(at => witnesses[at].Values[input]);
            }
        }
        ));
    }

    /// <summary>An existential was replaced by one copy for each value of a universal.</summary>
    public void Copied(Signal existential, Signal universal, Signal high, Signal low) =>
        Defined(Answer.True, aig.VariableOf(existential), aig.Ite(universal, high, low));

    public void Defined(Answer owner, Variable variable, Signal function) =>
        steps.Add((owner, [variable], (strategy, _) => strategy[variable] = function));

    /// <summary>The winner's functions. Its variables that no step names are false, and the copies are among them.</summary>
    /// <param name="winner">Either player, if variables are kept.</param>
    /// <param name="variableCount">With the copies.</param>
    /// <param name="later">Pays for the work.</param>
    /// <param name="kept">The variables that were not eliminated. They get no function, and any may read them.</param>
    public Strategy Extract(Answer winner, int variableCount, Budget later, params Variable[] kept)
    {
        // The elimination may have gone on to the kept variables since.
        var isKept = kept.ToHashSet();
        var (strategy, own) = (new Strategy(winner, aig), steps.FindAll(step => step.Owner == winner && !isKept.Overlaps(step.Variables)));
        own.ForEach(step => step.Define(strategy, later));
        var defined = Enumerable.Reverse(own).SelectMany(step => step.Variables).ToList();
        var copies = Enumerable.Range(prefix.VariableCount, variableCount - prefix.VariableCount).Select(index => new Variable(index));
        var closed = strategy.Closed(prefix.Owned(winner).Concat(copies).Except(kept).Except(defined).Concat(defined));
        closed.Truncate(prefix.VariableCount);
        return closed;
    }
}

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>Functions for the existentials of a 2QBF that win wherever any move does, and in their AIG, where that is.</summary>
internal sealed record BestEffort(Strategy Functions, Signal Solvable);

/// <summary>
/// What the engines share while they synthesize a relation. A relation that lacks a solution for some input is a false
/// formula, and still needs functions. So "false" does not end this race: it is noted here, the engines that only decide
/// formulas leave, and the synthesis engine goes on to its best effort.
/// </summary>
/// <param name="onSettled">Told of outputs that have their functions, from any thread.</param>
internal sealed class RelationSearch(Action<Variable[]> onSettled)
{
    private volatile Verdict? refutation;

    public Action<Variable[]> OnSettled => onSettled;

    /// <summary>The verdict "false", once any engine has found it.</summary>
    public Verdict? Refutation { get => refutation; set => refutation = value; }

    /// <summary>The synthesis engine's functions, once it has them and unless it has shown the relation to be total.</summary>
    public Func<BestEffort>? BestEffort { get; set; }

    /// <summary>Takes note of a verdict, and returns whether the race has its functions.</summary>
    public bool Accept(Verdict verdict)
    {
        if (verdict.Answer == Answer.False)
        {
            refutation = verdict;
        }

        return verdict.Answer == Answer.True || BestEffort is not null;
    }
}

using SymbSk.Words;

namespace SymbSk.Solving.Rewriting.Words;

/// <summary>The way back from every rule and engine on words: the winner plays its steps.</summary>
internal static class WordStrategies
{
    /// <summary>Makes a strategy for what some rounds have left one for the formula that they began with.</summary>
    public static Strategy Before(this Strategy later, IReadOnlyList<WordStep[]> rounds, WordFormula formula, Budget budget)
    {
        var strategy = new Strategy(later.Answer) { WordSteps = [.. rounds, .. later.WordSteps] };
        strategy.Absorb(later, variable => variable);

        // These are the checker's gates too, if both build them over plain inputs and then put the functions in.
        var terms = new Terms(budget);
        var blaster = formula.NewBlaster(new Aig(), budget);
        var inPlay = new AigCopier(blaster.Aig, strategy.Aig, bit =>
            formula.Prefix.Owner(bit) == strategy.Answer ? strategy[bit] : strategy.Aig.Input(bit));
        var steps = rounds.Reverse().SelectMany(round => round).Where(step => formula.OwnerOf(step.Variables[0]) == strategy.Answer);
        foreach (var step in steps.Select(step => step.In(terms.Table)))
        {
            foreach (var (index, variable) in step.Variables.Index())
            {
                foreach (var (bit, function) in blaster.Bits(step.FunctionOf(index, terms)).Index())
                {
                    strategy[formula.BitOf(variable, bit)] = inPlay.Copy(function);
                }
            }
        }

        return strategy;
    }
}

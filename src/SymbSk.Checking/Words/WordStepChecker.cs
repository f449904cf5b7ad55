using SymbSk.Words;

namespace SymbSk.Checking;

/// <summary>
/// Follows a certificate's steps on words, and so finds a smaller matrix for its functions to win. On gates, SAT would have to show
/// that (t - s) + s and t give equal products; on words both are the same term.
/// </summary>
/// <remarks>
/// All is said of one play, in which the winner's variables have the values of its functions. A step of the winner's must give just
/// those values, and then keeps the value of the matrix. A step of the loser's must be a best move: wherever the loser's goal holds,
/// it holds after the step too. That is so if the goal forces the step's values. Either way, who wins the new matrix wins the old.
/// </remarks>
internal sealed class WordStepChecker
{
    private readonly WordFormula words;
    private readonly Answer claim;
    private readonly Budget budget;
    private readonly WordReduction reduction;

    /// <summary>The winner's variables, with what the steps say that they play.</summary>
    private readonly List<(Term Variable, Term Function)> ties = [];

    /// <summary>Each must hold in every play.</summary>
    private readonly List<Term> conditions = [];

    private WordStepChecker(WordFormula words, Answer claim, Budget budget)
    {
        this.words = words;
        this.claim = claim;
        this.budget = budget;
        reduction = new WordReduction(words, budget) { OnStep = Justify };
    }

    private Terms Terms => reduction.Terms;

    /// <summary>A formula over the same prefix that the functions win only if they win this one, or null if a step is not justified.</summary>
    public static Formula? Reduce(Formula formula, CircuitCertificate certificate, Answer claim, Budget budget)
    {
        if (formula.Words is not { } words || certificate.WordSteps is not [_, ..] rounds)
        {
            return null;
        }

        var checker = new WordStepChecker(words, claim, budget);
        foreach (var round in rounds)
        {
            if (!Array.TrueForAll(round, words.Admits))
            {
                return null;
            }

            checker.reduction.Apply(Array.ConvertAll(round, step => step.In(checker.Terms.Table)));
        }

        return checker.ProveAll(new StrategyChecker(formula, claim, budget), certificate)
            ? new Formula(words.With(checker.reduction.Matrix))
            : null;
    }

    /// <summary>The goal is that of the first variable's player.</summary>
    private void Justify(WordStep step, Term goal, Term instance)
    {
        if (words.OwnerOf(step.Variables[0]) == claim)
        {
            for (var index = 0; index < step.Variables.Length; index++)
            {
                ties.Add((step.Variables[index], step.FunctionOf(index, Terms)));
            }

            return;
        }

        var conjuncts = goal.Conjuncts();
        var stated = conjuncts.Select(DifferenceOf).ToHashSet();
        var equations = new List<Term>();
        for (var index = 0; index < step.Variables.Length; index++)
        {
            var equation = Terms.Equal(step.Variables[index], step.FunctionOf(index, Terms));
            foreach (var part in equation.Conjuncts())
            {
                var difference = DifferenceOf(part);
                if (!stated.Contains(difference) && (difference == part || !stated.Contains(Terms.Times(-1, difference))))
                {
                    equations.Add(part);
                }
            }
        }

        conditions.Add(Terms.Or(Terms.Not(goal), instance, Terms.And(equations.AsSpan())));
    }

    /// <summary>
    /// For an equation of words, the word that is zero just where it holds, so that x + s = t and x = t - s look alike. Any other
    /// truth value stands for itself.
    /// </summary>
    private Term DifferenceOf(Term truth) =>
        truth is { Operator: Operator.Equal, Operands: [{ Width: > 1 } left, var right] } ? Terms.Subtract(left, right) : truth;

    private bool ProveAll(StrategyChecker strategy, CircuitCertificate certificate)
    {
        var functions = strategy.Import(certificate);
        var aig = strategy.Aig;
        var blaster = words.NewBlaster(new Aig(), budget);
        var inPlay = new AigCopier(blaster.Aig, aig, bit => functions.TryGetValue(bit, out var function) ? function : aig.Input(bit));
        var obligations = new Disjunctions();
        foreach (var (variable, function) in ties)
        {
            foreach (var (played, stated) in blaster.Bits(variable).Zip(blaster.Bits(function)))
            {
                var agrees = ~aig.Xor(inPlay.Copy(played), inPlay.Copy(stated));
                if (agrees != Signal.True)
                {
                    obligations.Add(agrees);
                }
            }
        }

        // The conditions hold whatever is played, so they are proved without the functions' gates.
        var asTheyAre = new AigCopier(blaster.Aig, aig, aig.Input);
        foreach (var condition in conditions.Where(condition => condition != Terms.True))
        {
            obligations.Add(asTheyAre.Copy(blaster.Bit(condition)));
        }

        return obligations.Count == 0 || new MethodPicker(aig, obligations).Prove(budget) is Proved;
    }
}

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

    /// <summary>Holds the functions. Input i is variable i.</summary>
    private readonly Aig aig;
    private readonly Dictionary<Variable, Signal> functions;

    /// <summary>The winner's variables, with what the steps say that they play.</summary>
    private readonly List<(Term Variable, Term Function)> ties = [];

    /// <summary>Each must hold in every play.</summary>
    private readonly List<Term> conditions = [];

    /// <param name="formula">It is over words.</param>
    /// <param name="certificate">Its functions.</param>
    /// <param name="claim">The player whose they are.</param>
    /// <param name="budget">Charged for all work.</param>
    public WordStepChecker(Formula formula, CircuitCertificate certificate, Answer claim, Budget budget)
    {
        words = formula.Words!;
        this.claim = claim;
        this.budget = budget;
        reduction = new WordReduction(words, budget) { OnStep = Justify };
        var strategy = new StrategyChecker(formula, claim, budget);
        functions = strategy.Import(certificate);
        aig = strategy.Aig;
    }

    private Terms Terms => reduction.Terms;

    /// <summary>The formula's matrix after the steps. The functions win the formula if they win this.</summary>
    public WordFormula Reduced => words.With(reduction.Matrix);

    /// <summary>Follows the steps, and says whether all are justified.</summary>
    public bool Follow(IReadOnlyList<WordStep[]> rounds)
    {
        foreach (var round in rounds)
        {
            if (!Array.TrueForAll(round, words.Admits))
            {
                return false;
            }

            reduction.Apply(Array.ConvertAll(round, step => step.In(Terms.Table)));
        }

        return ProveAll();
    }

    /// <summary>Whether the functions are soon seen to win the reduced matrix, from a few facts about its products and quotients.</summary>
    public bool WinsAbstractly()
    {
        if (!Term.Cone([reduction.Matrix]).Exists(HardOperators.IsHard))
        {
            return false;
        }

        var next = words.Prefix.VariableCount;
        Signal[] BitsOf(Term variable) => [.. Enumerable.Range(0, variable.Width)
            .Select(bit => words.Has(variable) ? Played(words.BitOf(variable, bit)) : aig.Input(new Variable(next++)))];
        var loses = new HardOperators(Terms).Abstract(Terms.NotIf(claim == Answer.True, reduction.Matrix));
        var obligations = Disjunctions.Each([~new Blaster(aig, BitsOf, budget).Bit(loses)]);
        return budget.Within(budget[Tunables.AbstractCheckWork], capped => new Prover(aig, obligations, capped).Prove()) is Proved;
    }

    private Signal Played(Variable bit) => functions.TryGetValue(bit, out var function) ? function : aig.Input(bit);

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

    private bool ProveAll()
    {
        var blaster = words.NewBlaster(new Aig(), budget);
        var inPlay = new AigCopier(blaster.Aig, aig, Played);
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

using SymbSk.Recovery.Positions;

namespace SymbSk.Checking;

/// <summary>Proves the obligations of a strategy for a long game, which SAT would go through play by play.</summary>
/// <remarks>
/// Gate recovery proposes how the formula reads as moves and positions. A <see cref="PositionWalk"/> proves that the strategy
/// wins that game, and a <see cref="Prover"/> that whoever wins it satisfies the formula. So the proposal is not trusted. Where
/// it is of no use, the prover does all the work.
/// </remarks>
/// <param name="aig">Its input i is variable i of the formula.</param>
/// <param name="obligations">What must hold in every play.</param>
/// <param name="budget">Pays for the work.</param>
internal sealed class GameProver(Aig aig, Disjunctions obligations, Budget budget)
{
    /// <summary>Walks the positions if the formula looks like a game, and SAT does not succeed quickly.</summary>
    /// <param name="formula">Where the obligations come from.</param>
    /// <param name="winner">Whose strategy they are about.</param>
    /// <param name="value">The function of each of the winner's variables, and the input of each other one.</param>
    public ProofOutcome Prove(Formula formula, Answer winner, Func<Variable, Signal> value)
    {
        if (!Unroller.Suits(formula.Prefix, budget.Tuning))
        {
            return ProveWithoutWalk(budget);
        }

        if (budget.Within(budget[Tunables.WalkingDelay], ProveWithoutWalk) is { } quick)
        {
            return quick;
        }

        return WalkPlan.Propose(aig, formula, winner, value, budget) is { } plan ? Prove(plan) : ProveWithoutWalk(budget);
    }

    /// <summary>The same with the plan given, which may be wrong in any way.</summary>
    public ProofOutcome Prove(WalkPlan plan)
    {
        var walk = new PositionWalk(aig, plan.Moves, budget);
        if (!walk.Proves())
        {
            // A play that is lost in the proposed game need not be lost in the formula, but it is the first place to look.
            return walk.LostPlay is { } play && ProveWhere(play) is LostPlay lost ? lost : ProveWhere([]);
        }

        var outcome = HoldWhateverTheTablesSay(walk.Claim, plan) ? new Proved() : ProveWhere([walk.Claim]);
        return outcome is Proved ? new Proved(Account: $"{walk.Positions} positions") : outcome;
    }

    private ProofOutcome ProveWithoutWalk(Budget payer) => new MethodPicker(aig, obligations).Prove(payer);

    /// <summary>Proves the obligations for the plays in which all the conditions hold.</summary>
    private ProofOutcome ProveWhere(List<Signal> conditions) =>
        new Prover(aig, new Disjunctions().AddImages(obligations, signal => signal, conditions.AsSpan()), budget).Prove();

    /// <summary>
    /// Most of a strategy's gates are its tables, which say what to play in each position. With a free input in place of each
    /// table, the statement that the walk's claim implies the obligations is a stronger one, and yet a much smaller one.
    /// </summary>
    private bool HoldWhateverTheTablesSay(Signal claim, WalkPlan plan)
    {
        var (small, inputs, count) = (new Aig(), new Dictionary<Variable, Signal>(), 0);
        Signal Fresh() => small.Input(new Variable(count++));
        var copier = new AigCopier(aig, small, variable => inputs.GetOrAdd(variable, Fresh));
        plan.Tables.ForEach(table => copier.Map(table, Fresh()));

        // Stepping stones for the SAT solver: where the one obligation fails, the game's state follows its equations.
        var goals = new Disjunctions();
        if (obligations.Count == 1)
        {
            foreach (var equation in plan.Equations)
            {
                goals.Add([.. obligations[0].ToArray().Append(equation).Select(copier.Copy)]);
            }
        }

        return (plan.Tables.Count > 0 || goals.Count > 0)
            && new Prover(small, goals.AddImages(obligations, copier.Copy, claim), budget).Prove() is Proved;
    }
}

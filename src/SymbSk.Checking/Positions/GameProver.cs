using SymbSk.Recovery.Positions;

namespace SymbSk.Checking;

/// <summary>
/// Proves the obligations of a strategy for a long game, which SAT would go through play by play. Recovery proposes how the
/// formula reads as moves and positions. A <see cref="PositionWalk"/> proves that the strategy wins that game, and SAT that
/// whoever wins it satisfies the formula. So the proposal is not trusted either.
/// </summary>
/// <param name="aig">Its input i is variable i of the formula.</param>
/// <param name="obligations">What must hold in every play.</param>
/// <param name="budget">Pays for the work.</param>
internal sealed class GameProver(Aig aig, Disjunctions obligations, Budget budget)
{
    /// <summary>The positions that were walked, if that is how the obligations were proved.</summary>
    public long? Positions { get; private set; }

    /// <summary>An obligation that fails with a play in which it does, or null if all hold.</summary>
    /// <param name="formula">Where the obligations come from.</param>
    /// <param name="winner">Whose strategy they are about.</param>
    /// <param name="value">The function of each of the winner's variables, and the input of each other one.</param>
    public (int Failed, Func<Variable, bool> Play)? FindFailure(Formula formula, Answer winner, Func<Variable, Signal> value)
    {
        if (!Unroller.Suits(formula.Prefix, budget.Tuning))
        {
            return new Prover(aig, obligations, budget).FindFailure();
        }

        var delay = budget[Tunables.WalkingDelay];
        if (budget.Within(delay, turn => Tuple.Create(new Prover(aig, obligations, turn).FindFailure())) is { } quick)
        {
            return quick.Item1;
        }

        return WalkPlan.Propose(aig, formula, winner, value, budget) is { } plan
            ? FindFailure(plan)
            : new Prover(aig, obligations, budget).FindFailure();
    }

    /// <summary>The same with the plan given, which may be wrong in any way.</summary>
    public (int Failed, Func<Variable, bool> Play)? FindFailure(WalkPlan plan)
    {
        var walk = new PositionWalk(aig, plan.Moves, budget);
        if (!walk.Proves((long)budget[Tunables.WalkedPositions] * (4096 + aig.GateCount)))
        {
            return (walk.LostPlay is { } play ? FindFailureWhere(play) : null) ?? FindFailureWhere([]);
        }

        Positions = walk.Positions;
        return HoldWhateverTheTablesSay(walk.Claim, plan) ? null : FindFailureWhere([walk.Claim]);
    }

    private (int Failed, Func<Variable, bool> Play)? FindFailureWhere(List<Signal> conditions) =>
        new Prover(aig, new Disjunctions().AddImages(obligations, signal => signal, conditions.AsSpan()), budget).FindFailure();

    /// <summary>Free inputs stand for the tables, which is a stronger claim, and spares SAT most of the gates.</summary>
    private bool HoldWhateverTheTablesSay(Signal claim, WalkPlan plan)
    {
        var (small, count, inputs) = (new Aig(), 0, new Dictionary<Variable, Signal>());
        Signal Fresh() => small.Input(new Variable(count++));
        var copier = new AigCopier(aig, small, variable => inputs.GetOrAdd(variable, Fresh));
        plan.Tables.ForEach(table => copier.Map(table, Fresh()));
        var steps = new Disjunctions();
        foreach (var equation in obligations.Count == 1 ? plan.Equations : [])
        {
            steps.Add([.. obligations[0].ToArray().Append(equation).Select(copier.Copy)]);
        }

        return (plan.Tables.Count > 0 || steps.Count > 0)
            && new Prover(small, steps.AddImages(obligations, copier.Copy, claim), budget).FindFailure() is null;
    }
}

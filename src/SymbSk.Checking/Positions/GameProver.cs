using SymbSk.Recovery;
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
internal sealed class GameProver(Aig aig, Obligations obligations, Budget budget)
{
    /// <summary>A function with more gates than this, above the position, is a table whose contents do not matter to the rules.</summary>
    private const int SmallestTable = 24;

    private readonly List<Signal> tables = [];

    /// <summary>That each state variable equals its function, which SAT proves far sooner one by one.</summary>
    private readonly List<Signal> equations = [];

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

        return Propose(formula, winner, value) is { } moves ? FindFailure(moves) : new Prover(aig, obligations, budget).FindFailure();
    }

    /// <summary>The same with the moves given, which may be wrong in any way.</summary>
    public (int Failed, Func<Variable, bool> Play)? FindFailure(WalkedMove[] moves)
    {
        var walk = new PositionWalk(aig, moves, budget);
        if (!walk.Proves((long)budget[Tunables.WalkedPositions] * (4096 + aig.GateCount)))
        {
            return (walk.LostPlay is { } play ? FindFailureWhere(play) : null) ?? FindFailureWhere([]);
        }

        Positions = walk.Positions;
        return HoldWhateverTheTablesSay(walk.Claim) ? null : FindFailureWhere([walk.Claim]);
    }

    private (int Failed, Func<Variable, bool> Play)? FindFailureWhere(List<Signal> conditions) =>
        new Prover(aig, obligations.AddWhere(new Obligations(), conditions, signal => signal), budget).FindFailure();

    /// <summary>Free inputs stand for the tables, which is a stronger claim, and spares SAT most of the gates.</summary>
    private bool HoldWhateverTheTablesSay(Signal claim)
    {
        var (small, count, inputs) = (new Aig(), 0, new Dictionary<Variable, Signal>());
        Signal Fresh() => small.Input(new Variable(count++));
        var copier = new AigCopier(aig, small, variable => inputs.GetOrAdd(variable, Fresh));
        tables.ForEach(table => copier.Map(table, Fresh()));
        var steps = new Obligations();
        foreach (var equation in obligations.Count == 1 ? equations : [])
        {
            steps.Add([.. obligations[0].ToArray().Append(equation).Select(copier.Copy)]);
        }

        return (tables.Count > 0 || steps.Count > 0)
            && new Prover(small, obligations.AddWhere(steps, [claim], copier.Copy), budget).FindFailure() is null;
    }

    private WalkedMove[]? Propose(Formula formula, Answer winner, Func<Variable, Signal> value)
    {
        var gates = formula.IsCircuit ? null : GateRecovery.Recover(formula.Cnf, budget);
        if (Unroller.Unroll(gates?.Circuit ?? formula.Circuit, winner, budget) is not { } game)
        {
            return null;
        }

        Variable Source(Variable variable) => gates?.Sources[variable.Index] ?? variable;
        var copier = new AigCopier(game.Aig, aig, variable => value(Source(variable)));
        var stages = Array.ConvertAll(game.Stages, stage => stage with
        {
            Variables = Array.ConvertAll(stage.Variables, Source),
            EndsTrue = copier.Copy(stage.EndsTrue),
            EndsFalse = copier.Copy(stage.EndsFalse),
        });

        // The winner's own inputs stand for the gaps of a partial forest. Its functions wait for their stage, so that each
        // is worked out once per position.
        var read = aig.Cone(stages.SelectMany(stage => new[] { stage.EndsTrue, stage.EndsFalse })).Where(aig.IsInput).ToHashSet();
        Signal[] Inputs(Stage stage) => [.. stage.Variables.Select(variable => aig.Input(variable)).Where(read.Contains)];
        IEnumerable<Signal> Functions(Stage stage) => stage.Variables.Select(variable => value(variable).Regular).Where(aig.IsGate);
        var timed = stages.SelectMany((stage, index) => Inputs(stage).Concat(Functions(stage)).Select(node => (node, index)));
        if (stages.Sum(stage => Inputs(stage).Length) < read.Count
            || Cuts.Of(aig, stages, timed, 4 * budget[Tunables.PositionSignals], budget) is not { } cuts)
        {
            return null;
        }

        equations.AddRange(game.Equated.Select(state => ~aig.Xor(value(Source(state.Key)), copier.Copy(state.Value))));
        tables.AddRange(stages.Skip(1).SelectMany((stage, index) =>
            Functions(stage).Where(function => aig.Between(cuts[index], [function]).Count > SmallestTable)));
        return [.. stages.Zip(cuts, (stage, cut) =>
            new WalkedMove(Inputs(stage), stage.EndsAs(winner), stage.EndsAs(winner.Opposite()), cut))];
    }
}

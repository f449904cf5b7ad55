namespace SymbSk.Recovery.Positions;

/// <summary>One move of a walk, as it is proposed.</summary>
/// <param name="Inputs">They take all values here.</param>
/// <param name="Won">Where the play is won after this move.</param>
/// <param name="Lost">Where it is lost, unless it is won.</param>
/// <param name="Position">The nodes that later moves read.</param>
internal sealed record WalkedMove(Signal[] Inputs, Signal Won, Signal Lost, Signal[] Position);

/// <summary>How a checker might walk the positions that a strategy can be brought to. It believes none of this.</summary>
/// <param name="Moves">In the order of play.</param>
/// <param name="Tables">Large functions, whose contents do not matter to the rules.</param>
/// <param name="Equations">That each state variable equals its function, which SAT proves far sooner one by one.</param>
internal sealed record WalkPlan(WalkedMove[] Moves, List<Signal> Tables, List<Signal> Equations)
{
    /// <summary>A function with more gates than this, above the position, is a table.</summary>
    private const int SmallestTable = 24;

    public static WalkPlan? Propose(Aig aig, Formula formula, Answer winner, Func<Variable, Signal> value, Budget budget)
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

        List<Signal> equations = [.. game.Equated.Select(state => ~aig.Xor(value(Source(state.Key)), copier.Copy(state.Value)))];
        List<Signal> tables = [.. stages.Skip(1).SelectMany((stage, index) =>
            Functions(stage).Where(function => aig.Between(cuts[index], [function]).Count > SmallestTable))];
        WalkedMove[] moves = [.. stages.Zip(cuts, (stage, cut) =>
            new WalkedMove(Inputs(stage), stage.EndsAs(winner), stage.EndsAs(winner.Opposite()), cut))];
        return new WalkPlan(moves, tables, equations);
    }
}

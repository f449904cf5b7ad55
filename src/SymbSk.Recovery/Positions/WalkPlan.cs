namespace SymbSk.Recovery.Positions;

/// <summary>One move of a game that a strategy plays.</summary>
/// <param name="Won">Where the play is won after this move.</param>
/// <param name="Lost">Where it is lost, unless it is won.</param>
/// <param name="Values">Of its variables: an input for each of the opponent's, and a function for each of the winner's.</param>
internal sealed record PlayedMove(Signal Won, Signal Lost, Signal[] Values)
{
    /// <summary>From the signals of a script's step.</summary>
    public static PlayedMove Of(ReadOnlySpan<Signal> signals) => new(signals[0], signals[1], [.. signals[2..]]);
}

/// <summary>One move of a walk, as it is proposed.</summary>
/// <param name="Inputs">They take all values here.</param>
/// <param name="Won">Where the play is won after this move.</param>
/// <param name="Lost">Where it is lost, unless it is won.</param>
/// <param name="Position">The nodes that later moves read.</param>
internal sealed record WalkedMove(Signal[] Inputs, Signal Won, Signal Lost, Signal[] Position);

/// <summary>How a checker might walk the positions that a strategy can be brought to. It believes none of this.</summary>
/// <param name="Moves">In the order of play.</param>
/// <param name="Tables">Large functions, whose contents do not matter to the rules.</param>
internal sealed record WalkPlan(WalkedMove[] Moves, List<Signal> Tables)
{
    /// <summary>A function with more gates than this, above the position, is a table.</summary>
    private const int SmallestTable = 24;

    /// <summary>That each state variable equals its function, which SAT proves far sooner one by one.</summary>
    public List<Signal> Equations { get; init; } = [];

    /// <summary>For a strategy that does not say which game it plays, so that the formula has to be read as one.</summary>
    public static WalkPlan? Propose(Aig aig, Formula formula, Answer winner, Func<Variable, Signal> value, Budget budget)
    {
        var gates = formula.IsCircuit ? null : GateRecovery.Recover(formula.Cnf, budget);
        if (Unroller.Unroll(gates?.Circuit ?? formula.Circuit, winner, budget) is not { } game)
        {
            return null;
        }

        // The winner's own inputs stand for the gaps of a partial forest.
        Variable Source(Variable variable) => gates?.Sources[variable.Index] ?? variable;
        var copier = new AigCopier(game.Aig, aig, variable => value(Source(variable)));
        PlayedMove Played(Stage stage) => new(
            copier.Copy(stage.EndsAs(winner)),
            copier.Copy(stage.EndsAs(winner.Opposite())),
            [.. stage.Variables.Select(Source).SelectMany(variable => (Signal[])[aig.Input(variable), value(variable)])]);
        List<Signal> equations = [.. game.Equated.Select(state => ~aig.Xor(value(Source(state.Key)), copier.Copy(state.Value)))];
        return Of(aig, Array.ConvertAll(game.Stages, Played), budget) is { } plan ? plan with { Equations = equations } : null;
    }

    /// <summary>Finds the positions between some moves, or null if they are too wide.</summary>
    public static WalkPlan? Of(Aig aig, PlayedMove[] moves, Budget budget)
    {
        // An input is played by the first move that has it. A function may be a copy of an earlier one.
        var unplayed = aig.Cone(moves.SelectMany(move => (Signal[])[move.Won, move.Lost])).Where(aig.IsInput).ToHashSet();
        var inputs = Array.ConvertAll(moves, move => move.Values.Select(value => value.Regular).Where(unplayed.Remove).ToArray());

        // The winner's functions wait for their move, so that each is worked out once per position.
        var functions = Array.ConvertAll(moves, move => move.Values.Select(value => value.Regular).Where(aig.IsGate).ToArray());
        var timed = Enumerable.Range(0, moves.Length)
            .SelectMany(index => inputs[index].Concat(functions[index]).Select(node => (node, index)));
        var stages = Array.ConvertAll(moves, move => new Stage([], Answer.True, move.Won, move.Lost));
        if (unplayed.Count > 0 || Cuts.Of(aig, stages, timed, 4 * budget[Tunables.PositionSignals], budget) is not { } cuts)
        {
            return null;
        }

        List<Signal> tables = [.. Enumerable.Range(0, moves.Length).Skip(1).SelectMany(index =>
            functions[index].Where(function => aig.Between(cuts[index - 1], [function]).Count > SmallestTable))];
        return new WalkPlan([.. moves.Select((move, index) => new WalkedMove(inputs[index], move.Won, move.Lost, cuts[index]))], tables);
    }
}

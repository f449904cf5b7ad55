using System.Diagnostics;
using SymbSk.Bdd;

namespace SymbSk.Solving.Structure;

/// <summary>A private copy of a circuit, with the level at which each gate becomes known and the play so far.</summary>
internal sealed class LevelledCircuit
{
    private readonly Prefix prefix;
    private readonly Budget budget;
    private readonly long[] playedAt;
    private readonly bool[] moves;
    private readonly NodeLevels levels;
    private NodeState[] states = new NodeState[1];
    private long clock;

    /// <summary>Regroups wide gates so that their outer operands form one signal, which an inner level takes as given.</summary>
    public LevelledCircuit(Circuit circuit, Budget budget)
    {
        (prefix, this.budget, levels) = (circuit.Prefix, budget, new NodeLevels(Aig, circuit.Prefix.Level));
        (playedAt, moves) = (new long[prefix.Blocks.Length], new bool[prefix.VariableCount]);
        var copier = new AigCopier(circuit.Aig, Aig, Aig.Input);
        foreach (var gate in WideGate.Of(circuit.Aig, [circuit.Matrix]))
        {
            var operands = Array.ConvertAll(gate.Operands, copier.Copy);
            budget.Spend(16 * operands.Length);
            copier.Map(gate.Output, gate.IsIte ? Aig.Ite(operands[0], operands[1], operands[2]) : Conjoin(operands));
        }

        Matrix = copier.Copy(circuit.Matrix);
    }

    public Aig Aig { get; } = new();

    public Signal Matrix { get; }

    public int Level(Signal signal)
    {
        Spans.Reach(ref states, signal.Node);
        return levels[signal];
    }

    public void Play(int level, Func<Variable, bool> move)
    {
        playedAt[level] = ++clock;
        foreach (var variable in prefix.Blocks[level])
        {
            moves[variable.Index] = move(variable);
        }
    }

    public bool Move(Variable variable) => moves[variable.Index];

    /// <summary>The value of a signal whose level is played. Values stay cached until that level is played again.</summary>
    public bool Value(Signal signal)
    {
        if (signal.IsConstant)
        {
            return signal == Signal.True;
        }

        Debug.Assert(playedAt[Level(signal)] > 0, "A value is asked only of a level that is played.");
        var since = playedAt[Level(signal)];
        if (states[signal.Node].ValuedAt < since)
        {
            DeepStack.Guard();
            budget.Spend(1);
            var value = Aig.IsInput(signal) ? moves[Aig.VariableOf(signal).Index] : Value(Aig.Left(signal)) && Value(Aig.Right(signal));
            (states[signal.Node].Value, states[signal.Node].ValuedAt) = (value, since);
        }

        return states[signal.Node].Value ^ signal.IsNegated;
    }

    /// <summary>The signal with the move of its deepest possible level written in: a function of the outer levels.</summary>
    public Signal Substitute(Signal signal, int level)
    {
        if (signal.IsConstant || Level(signal) < level)
        {
            return signal;
        }

        Debug.Assert(Level(signal) == level, "No deeper level is left in the signal.");
        if (states[signal.Node].SubstitutedAt < playedAt[level])
        {
            DeepStack.Guard();
            budget.Spend(2);
            var image = Aig.IsInput(signal) ? Signal.Of(moves[Aig.VariableOf(signal).Index]) : Substitute(Aig.Right(signal), level);
            if (Aig.IsGate(signal) && image != Signal.False)
            {
                image = Aig.And(Substitute(Aig.Left(signal), level), image);
            }

            (states[signal.Node].Image, states[signal.Node].SubstitutedAt) = (image, playedAt[level]);
        }

        return states[signal.Node].Image ^ signal.IsNegated;
    }

    public Signal Conjoin(IEnumerable<Signal> signals) => signals
        .OrderBy(signal => ((long)Level(signal) << 32) | (uint)signal.Code).GroupBy(Level)
        .Aggregate(Signal.True, (outer, group) => Aig.And(outer, Aig.All([.. group])));

    private record struct NodeState(bool Value, long ValuedAt, Signal Image, long SubstitutedAt);
}

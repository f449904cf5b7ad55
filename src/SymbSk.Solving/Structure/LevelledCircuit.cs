using System.Diagnostics;
using SymbSk.Bdd;

namespace SymbSk.Solving.Structure;

/// <summary>A private copy of a circuit, with the level at which each gate becomes known and the play so far.</summary>
internal sealed class LevelledCircuit
{
    private readonly Aig original;

    /// <summary>Each shared gate of the original, with what it has become.</summary>
    private readonly List<(Signal Gate, Signal Image)> shared = [];
    private readonly Prefix prefix;
    private readonly Budget budget;
    private readonly long[] playedAt;
    private readonly bool[] moves;
    private readonly NodeLevels levels;
    private NodeState[] states = new NodeState[1];
    private long clock;
    private long unbilled;

    /// <summary>Regroups wide gates so that their outer operands form one signal, which an inner level takes as given.</summary>
    public LevelledCircuit(Circuit circuit, Budget budget)
    {
        (prefix, this.budget, levels) = (circuit.Prefix, budget, new NodeLevels(Aig, circuit.Prefix.Level));
        (playedAt, moves) = (new long[prefix.Blocks.Length], new bool[prefix.VariableCount]);
        original = circuit.Aig;
        var copier = new AigCopier(circuit.Aig, Aig, Aig.Input);
        foreach (var gate in WideGate.Of(circuit.Aig, [circuit.Matrix]))
        {
            var operands = Array.ConvertAll(gate.Operands, copier.Copy);
            budget.Spend(16 * operands.Length);
            copier.Map(gate.Output, gate.IsIte ? Aig.Ite(operands[0], operands[1], operands[2]) : Conjoin(operands));
            if (original.IsShared(gate.Output))
            {
                shared.Add((gate.Output, copier.Copy(gate.Output)));
            }
        }

        Matrix = copier.Copy(circuit.Matrix);
    }

    public Aig Aig { get; } = new();

    public Signal Matrix { get; }

    public int Level(Signal signal) => levels[signal];

    /// <summary>Adds to a strategy over <see cref="Aig"/> the lemmas that the regrouped gates equal those that a checker has.</summary>
    public void Explain(Strategy strategy)
    {
        var copier = new AigCopier(original, Aig, Aig.Input);
        shared.ForEach(pair => strategy.AddEquality(copier.Copy(pair.Gate), pair.Image));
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
        Debug.Assert(signal.IsConstant || playedAt[Level(signal)] > 0, "A value is asked only of a level that is played.");
        Spans.Reach(ref states, Aig.Count);
        var value = Evaluate(signal, 0);
        Bill();
        return value;
    }

    /// <summary>The signal with the move of its deepest possible level written in: a function of the outer levels.</summary>
    public Signal Substitute(Signal signal, int level)
    {
        Debug.Assert(Level(signal) <= level, "No deeper level is left in the signal.");
        Spans.Reach(ref states, Aig.Count);
        var image = Image(signal, level, 0);
        Bill();
        return image;
    }

    public Signal Conjoin(IEnumerable<Signal> signals) => signals
        .OrderBy(signal => ((long)Level(signal) << 32) | (uint)signal.Code).GroupBy(Level)
        .Aggregate(Signal.True, (outer, group) => Aig.And(outer, Aig.All([.. group])));

    /// <summary>These recursions are most of what abstraction does outside SAT, so they look at the stack only now and then.</summary>
    private static void Guard(int depth)
    {
        if ((depth & 63) == 63)
        {
            DeepStack.Guard();
        }
    }

    private void Bill()
    {
        budget.Spend(unbilled);
        unbilled = 0;
    }

    private bool Evaluate(Signal signal, int depth)
    {
        ref var state = ref states[signal.Node];
        var since = playedAt[levels[signal]];
        if (state.ValuedAt < since && !signal.IsConstant)
        {
            Guard(depth);
            unbilled++;
            state.Value = Aig.IsInput(signal)
                ? moves[Aig.VariableOf(signal).Index]
                : Evaluate(Aig.Left(signal), depth + 1) && Evaluate(Aig.Right(signal), depth + 1);
            state.ValuedAt = since;
        }

        return state.Value ^ signal.IsNegated;
    }

    private Signal Image(Signal signal, int level, int depth)
    {
        if (signal.IsConstant || levels[signal] < level)
        {
            return signal;
        }

        ref var state = ref states[signal.Node];
        if (state.SubstitutedAt < playedAt[level])
        {
            Guard(depth);
            unbilled += 2;
            var image = Aig.IsInput(signal) ? Signal.Of(moves[Aig.VariableOf(signal).Index]) : Image(Aig.Right(signal), level, depth + 1);
            if (Aig.IsGate(signal) && image != Signal.False)
            {
                image = Aig.And(Image(Aig.Left(signal), level, depth + 1), image);
            }

            (state.Image, state.SubstitutedAt) = (image, playedAt[level]);
        }

        return state.Image ^ signal.IsNegated;
    }

    private record struct NodeState(long ValuedAt, long SubstitutedAt, Signal Image, bool Value);
}

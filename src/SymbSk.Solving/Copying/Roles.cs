using System.Numerics;

namespace SymbSk.Solving.Copying;

/// <summary>For each of the winner's variables, the few of the opponent's that it might copy.</summary>
/// <remarks>
/// Take ∃a0 a1 b0 b1 ∀u0 u1 v0 v1 and the matrix a + b ≠ u + v. By their places in the blocks, u0 matches a0 and v1 matches b1. With
/// the matrix u0 ≠ b1 ∨ ..., u0 matches b1 because they meet in a gate. And a strategy that wins already may agree with some
/// variable more often than chance would have it.
/// </remarks>
internal sealed class Roles
{
    /// <summary>So many roles come first in each list: by simulation, by place, and by gate.</summary>
    public const int Count = 3;

    private const int Words = 4;

    private readonly Circuit circuit;
    private readonly Budget budget;
    private readonly Variable[] opposing;
    private readonly Dictionary<Variable, Variable> siblings = [];
    private readonly Dictionary<Variable, int> places = [];
    private readonly ulong[] samples;

    /// <param name="circuit">The formula.</param>
    /// <param name="sources">For each of its variables, the one that the strategy knows it as.</param>
    /// <param name="strategy">It wins, and is closed.</param>
    /// <param name="budget">Charged for all work.</param>
    public Roles(Circuit circuit, Variable[] sources, Strategy strategy, Budget budget)
    {
        this.circuit = circuit;
        this.budget = budget;
        opposing = [.. circuit.Prefix.Owned(strategy.Answer.Opposite())];
        samples = Sample(sources, strategy);
        FindSiblings();
        foreach (var block in circuit.Prefix.Blocks)
        {
            for (var place = 0; place < block.Length; place++)
            {
                places[block[place]] = place;
            }
        }
    }

    /// <summary>One entry for each role, which is null if nothing has it. Where the variable sees only a few, all those follow.</summary>
    public Variable?[] Of(Variable own)
    {
        budget.Spend(opposing.Length);
        var seen = Array.FindAll(opposing, other => circuit.Prefix.Sees(own, other));
        if (seen.Length == 0)
        {
            return new Variable?[Count];
        }

        var lastBlock = Array.FindAll(seen, other => circuit.Prefix.Level(other) == circuit.Prefix.Level(seen[^1]));
        Variable?[] roles =
        [
            seen.MaxBy(other => Agreement(own, other)),
            lastBlock[places[own] % lastBlock.Length],
            siblings.TryGetValue(own, out var sibling) ? sibling : null,
        ];
        return seen.Length <= budget[Tunables.AllCopies] ? [.. roles, .. seen.Cast<Variable?>().Except(roles)] : roles;
    }

    /// <summary>The values of all variables in some random plays against the strategy.</summary>
    private ulong[] Sample(Variable[] sources, Strategy strategy)
    {
        Signal SignalOf(Variable variable) => circuit.Prefix.Owner(variable) == strategy.Answer
            ? strategy[sources[variable.Index]]
            : strategy.Aig.FindInput(sources[variable.Index]) ?? Signal.False;
        budget.Spend(strategy.Aig.Count);
        var simulator = new Simulator(strategy.Aig, Words);
        simulator.RunRandom(new Random(1));
        var values = new ulong[Words * sources.Length];
        for (var at = 0; at < values.Length; at++)
        {
            values[at] = simulator.Word(SignalOf(new Variable(at / Words)), at % Words);
        }

        return values;
    }

    /// <summary>How far the two are from agreeing in just half of the plays.</summary>
    private int Agreement(Variable own, Variable other)
    {
        var differences = 0;
        for (var word = 0; word < Words; word++)
        {
            differences += BitOperations.PopCount(samples[(Words * own.Index) + word] ^ samples[(Words * other.Index) + word]);
        }

        return Math.Abs(differences - (32 * Words));
    }

    /// <summary>For each variable, the first of its opponent's that it sees and shares a gate with.</summary>
    private void FindSiblings()
    {
        var (prefix, aig, matrix) = circuit;
        budget.Spend(aig.Count);
        foreach (var gate in aig.Cone([matrix]).Where(aig.IsGate))
        {
            if (aig.IsInput(aig.Left(gate)) && aig.IsInput(aig.Right(gate)))
            {
                var (left, right) = (aig.VariableOf(aig.Left(gate)), aig.VariableOf(aig.Right(gate)));
                var (outer, inner) = prefix.Level(left) < prefix.Level(right) ? (left, right) : (right, left);
                if (prefix.Owner(outer) != prefix.Owner(inner) && prefix.Sees(inner, outer))
                {
                    siblings.TryAdd(inner, outer);
                }
            }
        }
    }
}

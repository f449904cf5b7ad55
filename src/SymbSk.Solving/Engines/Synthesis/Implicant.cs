using SymbSk.Solving.Rewriting.Shrinking;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// Finds the equations that a solution rests on. It follows one reason for the relation's truth down to atoms, which are
/// gates over a few outputs and signals of the inputs. An output is equated where an exclusive or compares it, or where
/// the atoms over the same few leaves imply it together, as "y is at most a" and "y is at least a" do.
/// </summary>
internal sealed class Implicant
{
    private readonly Circuit circuit;
    private readonly Partition partition;
    private readonly Budget budget;
    private readonly Simulator simulator;

    /// <summary>For each node, its leaves if they are few.</summary>
    private readonly Signal[]?[] leaves;
    private readonly Dictionary<Signal, Signal> equations = [];

    public Implicant(Circuit circuit, Partition partition, Budget budget)
    {
        (this.circuit, this.partition, this.budget) = (circuit, partition, budget);
        (simulator, leaves) = (new Simulator(Aig, 1), new Signal[]?[Aig.Count]);
        foreach (var node in Aig.Cone([circuit.Matrix]))
        {
            budget.Spend(8);
            leaves[node.Node] = Aig.IsInput(node) || !partition.ReadsOutputs(node) ? [node]
                : (leaves[Aig.Left(node).Node], leaves[Aig.Right(node).Node]) is ({ } left, { } right)
                    && left.Union(right).ToArray() is { Length: <= TruthTable.MostOperands } both ? both
                : null;
        }
    }

    private Aig Aig => circuit.Aig;

    /// <summary>Inputs of the AIG that are outputs, each with a signal that has its value in this solution.</summary>
    public Dictionary<Signal, Signal> Equations(bool[] values)
    {
        simulator.Run((variable, row) => row[0] = values[variable.Index] ? 1UL : 0);
        budget.Spend(leaves.Length);
        equations.Clear();
        var atoms = Atoms().SelectMany(atom => leaves[atom.Node]!.Where(partition.ReadsOutputs).Select(output => (output, atom)));
        foreach (var own in atoms.GroupBy(pair => pair.output, pair => pair.atom))
        {
            foreach (var window in own.Select(atom => leaves[atom.Node]!).TakeWhile(_ => !equations.ContainsKey(own.Key)))
            {
                EquateWithin(window, AsTrue(own.Key), own);
            }
        }

        return equations;
    }

    private Signal AsTrue(Signal signal) => signal ^ ((simulator.Word(signal, 0) & 1) == 0);

    private bool TryEquate(Signal side, Signal other) =>
        Aig.IsInput(side) && partition.ReadsOutputs(side) && equations.TryAdd(side.Regular, other ^ side.IsNegated);

    /// <summary>Looks for a leaf that the atoms within the window make equal to the output, among the inputs' signals first.</summary>
    private void EquateWithin(Signal[] window, Signal output, IEnumerable<Signal> atoms)
    {
        var holds = TruthTable.True;
        foreach (var atom in atoms)
        {
            budget.Spend(16);
            holds &= leaves[atom.Node]!.All(window.Contains) ? Table(atom, window) : TruthTable.True;
        }

        var others = window.Where(other => other != output.Regular).OrderBy(partition.ReadsOutputs).Select(AsTrue);
        foreach (var other in others.Where(other => holds.Implies(~(Table(other, window) ^ Table(output, window)))))
        {
            TryEquate(output, other);
        }
    }

    private TruthTable Table(Signal signal, Signal[] window) =>
        (Array.IndexOf(window, signal.Regular) is >= 0 and var operand
            ? TruthTable.Operand(operand)
            : Table(Aig.Left(signal), window) & Table(Aig.Right(signal), window)) ^ signal.IsNegated;

    private List<Signal> Atoms()
    {
        var (atoms, seen, pending) = (new List<Signal>(), new HashSet<Signal>(), new Stack<Signal>([circuit.Matrix]));
        while (pending.TryPop(out var signal))
        {
            budget.Spend(4);
            if (!partition.ReadsOutputs(signal) || !seen.Add(signal))
            {
                continue;
            }

            if (leaves[signal.Node] is not null && (signal.IsNegated || Aig.IsInput(signal) || Aig.IsIte(signal, out _, out _, out _)))
            {
                atoms.Add(signal);
            }
            else if (Aig.IsEquivalence(signal, out var a, out var b))
            {
                var (first, second) = (AsTrue(a), AsTrue(b));
                if (!TryEquate(first, second))
                {
                    TryEquate(second, first);
                }

                pending.Push(first);
                pending.Push(second);
            }
            else
            {
                // Of two reasons for a disjunction, one that asks nothing new of the outputs is better.
                var reasons = new[] { Aig.Left(signal), Aig.Right(signal) }.Select(operand => operand ^ signal.IsNegated)
                    .Where(reason => AsTrue(reason) == reason).OrderBy(reason => partition.ReadsOutputs(reason) && !seen.Contains(reason));
                reasons.Take(signal.IsNegated ? 1 : 2).ToList().ForEach(pending.Push);
            }
        }

        return atoms;
    }
}

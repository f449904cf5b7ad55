using SymbSk.Bdd;

namespace SymbSk.Solving.Structure;

/// <summary>
/// An order for a formula whose blocks are copies of one row of variables, as the steps of a plan or the worlds of a modal formula
/// are. A diagram wants the copies of each variable together, as a column. So the innermost block is lined up along its small gates,
/// and every other variable goes amid those that it shares a small gate with. A selector, which very many gates read, goes on top.
/// </summary>
internal sealed class ColumnOrder
{
    /// <summary>No variable has a lower place.</summary>
    public const double Top = -1;

    private const int MostInputs = 12;
    private const int GatesOfSelector = 16;

    private readonly Prefix prefix;
    private readonly Aig aig;
    private readonly Budget budget;
    private readonly Variable[]?[] inputs;
    private readonly List<Variable[]> smallGates = [];

    /// <summary>For each variable, those that share small gates with it, and how closely.</summary>
    private readonly Dictionary<Variable, double>[] ties;
    private readonly double?[] places;
    private int end;

    private ColumnOrder(Circuit circuit, Budget budget)
    {
        (prefix, aig, this.budget, inputs) = (circuit.Prefix, circuit.Aig, budget, new Variable[circuit.Aig.Count][]);
        places = new double?[prefix.VariableCount];
        ties = [.. places.Select(_ => new Dictionary<Variable, double>())];
        smallGates.Add(InputsOf(circuit.Matrix));
        var readers = smallGates.SelectMany(gate => gate).CountBy(input => input);
        foreach (var (selector, _) in readers.Where(pair => pair.Value >= GatesOfSelector))
        {
            places[selector.Index] = Top;
        }

        smallGates.ForEach(gate => Tie(Array.FindAll(gate, IsOpen)));
    }

    /// <summary>For each variable a number, by which to sort them.</summary>
    public static double[] Of(Circuit circuit, Budget budget)
    {
        var order = new ColumnOrder(circuit, budget);
        foreach (var block in Enumerable.Reverse(circuit.Prefix.Blocks))
        {
            order.PlaceBesideOthers(block);
            foreach (var variable in block.OrderBy(variable => order.ties[variable.Index].Count))
            {
                order.LineUpFrom(variable);
            }
        }

        return Array.ConvertAll(order.places, place => place!.Value);
    }

    /// <summary>The gate's inputs, or none if it has many. Then its operands are small gates, whose large operands do not count.</summary>
    private Variable[] InputsOf(Signal signal)
    {
        if (!aig.IsGate(signal))
        {
            return signal.IsConstant ? [] : [aig.VariableOf(signal)];
        }

        if (inputs[signal.Node] is null)
        {
            DeepStack.Guard();
            var operands = Array.ConvertAll(aig.WideOperands(signal, gate => aig.IsGate(gate) && !aig.IsShared(gate)), InputsOf);
            Variable[] all = [.. operands.SelectMany(operand => operand).Distinct()];
            budget.Spend(16 + (8 * operands.Length) + all.Length);
            if (all.Length > MostInputs)
            {
                smallGates.AddRange(operands.Where(operand => operand.Length > 1));
            }

            inputs[signal.Node] = all.Length > MostInputs ? [] : all;
        }

        return inputs[signal.Node]!;
    }

    private void Tie(Variable[] variables)
    {
        budget.Spend(4 * variables.Length * variables.Length);
        foreach (var variable in variables)
        {
            foreach (var other in variables.Where(other => other != variable))
            {
                ties[variable.Index][other] = ties[variable.Index].GetValueOrDefault(other) + (1.0 / variables.Length);
            }
        }
    }

    /// <summary>In waves: first the variables that are tied to placed ones, then those that are tied to these, and so on.</summary>
    private void PlaceBesideOthers(Variable[] block)
    {
        var wave = block.ToList();
        while (wave.Count > 0)
        {
            var middles = wave.Where(IsOpen).Distinct().Select(variable => (Variable: variable, Place: Middle(variable)))
                .Where(entry => entry.Place is not null).ToList();
            middles.ForEach(entry => places[entry.Variable.Index] = entry.Place);
            wave = [.. middles.SelectMany(entry => NeighboursInBlock(entry.Variable))];
        }
    }

    private double? Middle(Variable variable)
    {
        budget.Spend(8 + (4 * ties[variable.Index].Count));
        var placed = ties[variable.Index].Where(tie => !IsOpen(tie.Key)).ToList();
        return placed.Count == 0 ? null : placed.Sum(tie => tie.Value * places[tie.Key.Index]) / placed.Sum(tie => tie.Value);
    }

    /// <summary>Breadth first, which keeps the neighbours in a row close together.</summary>
    private void LineUpFrom(Variable start)
    {
        var pending = new Queue<Variable>([start]);
        while (pending.TryDequeue(out var variable))
        {
            if (IsOpen(variable))
            {
                places[variable.Index] = end++;
                NeighboursInBlock(variable).ToList().ForEach(pending.Enqueue);
            }
        }
    }

    private IEnumerable<Variable> NeighboursInBlock(Variable variable) =>
        ties[variable.Index].Keys.Where(other => prefix.Level(other) == prefix.Level(variable) && IsOpen(other));

    private bool IsOpen(Variable variable) => places[variable.Index] is null;
}

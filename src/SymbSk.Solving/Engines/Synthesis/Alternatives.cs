using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// A disjunction has a solution where one of its disjuncts has. So each is solved alone, as a partial relation over the
/// few outputs that it reads, and the functions follow the first disjunct that its own functions satisfy.
/// </summary>
internal static class Alternatives
{
    public static Solution? Solve(Part part, Budget budget)
    {
        var circuit = part.Copy();
        var (aig, partition) = (circuit.Aig, new Partition(circuit, budget));
        var disjuncts = partition.Disjuncts(circuit.Matrix).FindAll(partition.ReadsOutputs);
        if (disjuncts.Count < 2)
        {
            return null;
        }

        var (fits, moves) = (new List<Signal>(), new List<Dictionary<Signal, Signal>>());
        foreach (var disjunct in disjuncts)
        {
            var move = new Dictionary<Signal, Signal>();
            foreach (var outline in partition.Groups(disjunct).Select(partition.Outline))
            {
                var solution = Methods.SolveInTurn(outline, long.MaxValue, budget)!;
                foreach (var (output, function) in outline.Outputs.Zip(outline.Lift(solution.Functions, aig, source => source)))
                {
                    move[outline.Sources[output.Index]] = function;
                }
            }

            moves.Add(move);
            fits.Add(partition.Play(output => move.GetValueOrDefault(output))(disjunct));
        }

        var (strategy, list) = (new Strategy(Answer.True, aig), new DecisionList(aig, [.. fits]));
        foreach (var output in part.Outputs)
        {
            budget.Spend(moves.Count);
            var input = aig.Input(output);
            strategy[output] = list.SelectWhereGiven(entry => moves[entry].TryGetValue(input, out var function) ? function : null);
        }

        var earlier = Signal.False;
        foreach (var (disjunct, fit) in disjuncts.Zip(fits))
        {
            strategy.AddLemma(~aig.And(fit, ~earlier), disjunct);
            earlier = aig.Or(earlier, fit);
        }

        return new Solution(strategy.Closed(part.Outputs), IsTotal: fits.Contains(Signal.True));
    }
}

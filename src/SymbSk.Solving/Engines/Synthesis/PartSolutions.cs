using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>Takes the solutions of the parts from any thread, and joins them into the verdict on the whole formula.</summary>
/// <param name="settlement">Leads back to the formula.</param>
/// <param name="circuit">What it left. Other threads read its AIG, so nothing is added to that.</param>
/// <param name="groups">The parts of that.</param>
/// <param name="relation">Null if only the formula's answer is wanted.</param>
internal sealed class PartSolutions(Settlement settlement, Circuit circuit, List<Group> groups, RelationSearch? relation)
{
    private readonly (Part Part, Solution Solution)[] solved = new (Part, Solution)[groups.Count];
    private int open = groups.Count;

    /// <summary>Returns whether this was the last part.</summary>
    public bool Take(int index, Part part, Solution solution)
    {
        solved[index] = (part, solution);
        relation?.OnSettled(Array.ConvertAll(part.Outputs, output => SourceOf(part, output)));
        return Interlocked.Decrement(ref open) == 0;
    }

    /// <summary>The formula is true if the functions always succeed. SAT is asked about the parts where that is not known.</summary>
    public Verdict Conclude(Turn turn)
    {
        // No other method is left, so the last one gets the whole share.
        turn.TakeLaterShare();
        var strategy = Join();
        Verdict Decide(Budget budget) => FindFailure(strategy.Aig, Doubt(strategy), budget) is { } inputs
            ? Refuted(inputs)
            : new Verdict(Answer.True) { Strategy = _ => settlement.Complete(Explained(strategy)).Functions };
        if (relation is null)
        {
            return Decide(turn.Budget);
        }

        var verdict = relation.Refutation ?? turn.Budget.Within(turn.Budget[Tunables.TotalityWork], Decide)
            ?? relation.Refutation ?? new Verdict(Answer.Unknown);
        relation.BestEffort = verdict.Answer == Answer.True ? null : () => settlement.Complete(strategy);
        return verdict;
    }

    /// <summary>For inputs of a part that have no solution. The part must be a whole one, not an outline.</summary>
    public Verdict Refuted(Part part, bool[] values) =>
        Refuted([.. part.Circuit.Prefix.Universals.Where(input => values[input.Index]).Select(input => SourceOf(part, input))]);

    private static Verdict Refuted(Variable[] trueInputs)
    {
        var strategy = new Strategy(Answer.False);
        Array.ForEach(trueInputs, input => strategy[input] = Signal.True);
        return new Verdict(Answer.False) { Strategy = _ => strategy };
    }

    private Variable SourceOf(Part part, Variable variable) => circuit.Aig.VariableOf(part.Sources[variable.Index]);

    private Strategy Join()
    {
        var strategy = new Strategy(Answer.True);
        var sources = new AigCopier(circuit.Aig, strategy.Aig, strategy.Aig.Input);
        foreach (var (part, solution) in solved)
        {
            var functions = part.Lift(solution.Functions, strategy.Aig, sources.Copy);
            part.Outputs.Zip(functions).ToList().ForEach(pair => strategy[SourceOf(part, pair.First)] = pair.Second);
            var images = new AigCopier(solution.Functions.Aig, strategy.Aig, input => sources.Copy(part.Sources[input.Index]));
            strategy.AddLemmas(solution.Functions.Lemmas, images.Copy);
        }

        return strategy;
    }

    /// <summary>For functions that always succeed: each part holds, and that is a smaller question than the whole.</summary>
    private Strategy Explained(Strategy strategy)
    {
        var played = Played(strategy);
        groups.ForEach(group => strategy.AddLemma(group.Build(strategy.Aig, played.Copy)));
        return strategy;
    }

    private AigCopier Played(Strategy strategy) =>
        new(circuit.Aig, strategy.Aig, input => circuit.Prefix.IsUniversal(input) ? strategy.Aig.Input(input) : strategy[input]);

    /// <summary>Where the functions satisfy the parts that are not known to be total.</summary>
    private Signal Doubt(Strategy strategy)
    {
        var (aig, played) = (strategy.Aig, Played(strategy));
        return aig.All([.. groups.Where((_, index) => !solved[index].Solution.IsTotal).Select(group => group.Build(aig, played.Copy))]);
    }

    /// <summary>The inputs that are true in a play where the signal is false, or null if there is no such play.</summary>
    private Variable[]? FindFailure(Aig aig, Signal signal, Budget budget)
    {
        var solver = new GateSolver(aig, budget, bothPolarities: false);
        solver.Assert(~signal);
        return solver.Solve([]) ? [.. circuit.Prefix.Universals.Where(solver.ValueOf)] : null;
    }
}

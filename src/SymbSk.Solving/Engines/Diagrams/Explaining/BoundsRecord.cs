namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>The functions that <see cref="BoundPropagation"/> has chosen, and the script that shows them to satisfy the matrix.</summary>
/// <remarks>
/// The way to the fixed point does not matter. The script takes each hazard's last round alone, with the functions in place of the
/// replies. What that round leaves must become true once the target's functions are written in too.
/// </remarks>
internal sealed class BoundsRecord(Aig aig, DiagramStore store)
{
    /// <summary>Each function reads only the existentials before it.</summary>
    public List<(int Variable, FrozenDiagram Function)> Functions { get; } = [];

    /// <param name="exact">A requirement that leaves no conjunct out.</param>
    /// <param name="readsMembers">The hazards whose factors the last functions were chosen from, all at once.</param>
    /// <param name="budget">Pays for the work.</param>
    public Strategy Extract(Requirement exact, HashSet<Hazard> readsMembers, Budget budget)
    {
        var strategy = new Strategy(Answer.True, aig);
        foreach (var (variable, function) in Functions)
        {
            budget.Spend(8L * function.Size);
            strategy[new Variable(variable)] = function.Build(aig);
        }

        if (store.Trace is { } trace)
        {
            Explain(exact, readsMembers, trace, strategy.Lemmas.Script, budget);
        }

        return strategy.Closed(Functions.Select(entry => new Variable(entry.Variable)));
    }

    private void Explain(Requirement exact, HashSet<Hazard> readsMembers, DiagramTrace trace, Script script, Budget budget)
    {
        var variables = Functions.ToDictionary(entry => entry.Variable, entry => trace.VariableOf(entry.Variable));
        var writer = new ScriptWriter(trace, aig, script, budget);
        var spelled = new Dictionary<int, Operand>();
        Operand WithFunctions(Operand diagram, ICollection<int> existentials)
        {
            foreach (var (variable, function) in Enumerable.Reverse(Functions).Where(entry => existentials.Contains(entry.Variable)))
            {
                var value = spelled.GetOrAdd(variable, () => writer.Spell(function).Operand);
                diagram = writer.Add(ScriptRule.Compose, [diagram, writer[variables[variable]], value]);
            }

            return diagram;
        }

        var safe = exact.Hazards.ToDictionary(hazard => hazard, hazard => ~exact.Target.RoundOf(hazard).Diagram.Origin);
        foreach (var hazard in exact.Hazards)
        {
            var (_, fails, failsAnyway, replies) = exact.Target.RoundOf(hazard);
            writer.Need(safe[hazard]);
            writer.Replace(failsAnyway, fails);
            writer.At(new Moment(failsAnyway.Step, 0), () => writer[failsAnyway] = WithFunctions(writer[fails], replies));
        }

        writer.At(trace.Now, () =>
        {
            var together = Operand.True;
            foreach (var hazard in exact.Hazards)
            {
                if (readsMembers.Contains(hazard))
                {
                    together = writer.Add(ScriptRule.And, [together, writer[safe[hazard]]]);
                }
                else
                {
                    writer.Add(ScriptRule.Conclude, [WithFunctions(writer[safe[hazard]], exact.Target.Known)]);
                }
            }

            writer.Add(ScriptRule.Conclude, [WithFunctions(together, exact.Target.Known)]);
        });
        writer.Write();
    }
}

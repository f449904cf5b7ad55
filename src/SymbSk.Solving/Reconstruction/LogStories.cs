using SymbSk.Bdd;

namespace SymbSk.Solving.Reconstruction;

/// <summary>Goes back through a valid log on diagrams, as Benedetti does, and keeps each function as it is after each step.</summary>
internal static class LogStories
{
    private const int MostNodes = 100_000;

    public static LogStory Of(Formula formula, InferenceLog log, Budget budget) =>
        (formula.Prefix.HasFunctions(log.Answer) ? TryWithFunctions(formula, log, budget) : null)
        ?? Build(formula, log, Allowance.Unlimited, goesBack: false, budget);

    private static LogStory? TryWithFunctions(Formula formula, InferenceLog log, Budget budget)
    {
        try
        {
            return Build(formula, log, new Allowance(budget[Tunables.FlatWork], MostNodes), goesBack: true, budget);
        }
        catch (Exception exception) when (exception is BddLimitException or StepOrderException)
        {
            return null;
        }
    }

    private static LogStory Build(Formula formula, InferenceLog log, Allowance allowance, bool goesBack, Budget budget)
    {
        var builder = new DiagramBuilder(log.Order.Select(universal => universal.Index), sifts: false, allowance, budget);
        var edges = builder.Keep(new List<Edge> { Edge.True });
        foreach (var (level, low, high) in log.Nodes.Skip(1))
        {
            var test = builder.Variable(log.Order[level].Index);
            edges.Add(builder.Kernel.Ite(test, edges[high.Node].Below(high), edges[low.Node].Below(low)));
        }

        var changes = new List<(int Step, Variable Variable)>();
        if (goesBack)
        {
            GoBack(formula, log, builder, (step, variable, function) =>
            {
                changes.Add((step, variable));
                edges.Add(function);
            });
        }

        var variableCount = log.Origins(formula.Cnf.Prefix.VariableCount).Count;
        var diagrams = builder.Finish([.. edges], [.. Enumerable.Range(0, variableCount)], thenSift: false);
        var functions = changes.Zip(
            diagrams[log.Nodes.Count..], (change, function) => new FunctionChange(change.Step, change.Variable, function));
        return new LogStory(formula, log, builder.Manager, diagrams[..log.Nodes.Count], goesBack ? [.. functions] : null);
    }

    private static void GoBack(Formula formula, InferenceLog log, DiagramBuilder builder, Action<int, Variable, Edge> onChange)
    {
        var algebra = new DiagramAlgebra(log, builder);
        var before = new Dictionary<Variable, Edge>();
        void NoteChanges(int step)
        {
            builder.Spend(algebra.Functions.Count);
            foreach (var (variable, function) in algebra.Functions)
            {
                if (function != before.GetValueOrDefault(variable, Edge.False))
                {
                    before[variable] = function;
                    onChange(step, variable, function);
                }
            }
        }

        NoteChanges(log.Count);
        if (log.Count > 0)
        {
            Reconstructor.StepBack(formula.Cnf, log, algebra, NoteChanges);
            NoteChanges(-1);
        }
    }
}

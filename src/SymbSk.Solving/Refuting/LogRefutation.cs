using SymbSk.Bdd;
using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving.Refuting;

/// <summary>The steps of a log as steps of a refutation. Only those that the clauses at its end rest on are written.</summary>
/// <remarks>
/// A symbolic clause is the lemma "one of the literals is true, or the scenario is outside the set". Most steps derive a lemma from
/// others. A projection is universal reduction on the set's diagram, and a split takes two instances.
///
/// Fixing a universal turns each existential that sees it into a copy, in every clause. Writing them all out each time would be
/// quadratic. So the steps between two that fix are a phase, and a phase begins with the instances of just the clauses that it uses.
/// </remarks>
internal sealed class LogRefutation
{
    private readonly InferenceLog log;
    private readonly Prefix prefix;
    private readonly RefutationBuilder builder;
    private readonly List<Variable> origins;
    private readonly bool[] isNeeded;

    /// <summary>For each phase, the clauses of earlier ones that it uses.</summary>
    private readonly List<SortedSet<int>> carried = [[]];

    /// <summary>For each clause, its lemma in the phase that made it.</summary>
    private readonly Operand[] lemmas;

    /// <summary>Each variable with the values of the splits so far, and without those of the fixed universals.</summary>
    private readonly List<Signal?> variables;
    private readonly List<Literal> fixedValues = [];
    private readonly Signal?[] setGates;
    private readonly Dictionary<int, Operand> setDiagrams = [];
    private Operand[]? universals;
    private int? phaseAssignment;

    public LogRefutation(InferenceLog log, Prefix prefix, RefutationBuilder builder)
    {
        this.log = log;
        this.prefix = prefix;
        this.builder = builder;
        origins = log.Origins(prefix.VariableCount);
        isNeeded = new bool[log.Sets.Count];
        lemmas = new Operand[log.Sets.Count];
        variables = [.. new Signal?[prefix.VariableCount]];
        setGates = new Signal?[log.Nodes.Count];
    }

    private Script Script => builder.Script;

    private Aig Aig => builder.Aig;

    public void Write()
    {
        var left = log.RefutedClauses();
        MarkNeeded(left);
        PlanPhases(left);
        for (var index = 0; index < log.Count; index++)
        {
            WriteStep(log[index]);
        }
    }

    /// <summary>What a variable of the log stands for after the steps so far.</summary>
    public Signal Value(Variable variable) => origins[variable.Index] is var origin && prefix.IsUniversal(origin)
        ? Aig.Input(origin)
        : builder.Under(Unfixed(variable), phaseAssignment ??= builder.Refutation.AssignmentOf([.. fixedValues]));

    private Signal Unfixed(Variable variable) => variables[variable.Index] ??= builder.Value(variable);

    private void MarkNeeded(List<int> left)
    {
        left.ForEach(id => isNeeded[id] = true);
        for (var index = log.Count - 1; index > 0; index--)
        {
            foreach (var premise in NeededPremises(log[index]))
            {
                isNeeded[premise] = true;
            }
        }
    }

    private void PlanPhases(List<int> left)
    {
        var phaseStart = 0;
        for (var index = 1; index < log.Count; index++)
        {
            if (log[index].Rule == Rule.Fix)
            {
                carried.Add([]);
                phaseStart = log[index].FirstMade;
            }

            carried[^1].UnionWith(NeededPremises(log[index]).Where(id => id < phaseStart));
        }

        carried[^1].UnionWith(left.Where(id => id < phaseStart));
    }

    private List<int> NeededPremises(LogStep step)
    {
        builder.Budget.Spend(4);
        var premises = new List<int>();
        for (var id = step.FirstMade; id < step.EndMade; id++)
        {
            if (isNeeded[id])
            {
                premises.AddRange(step.PremisesOf(id));
            }
        }

        return premises;
    }

    private void WriteStep(LogStep step)
    {
        if (step.Rule == Rule.Fix)
        {
            BeginPhase(step.Literal);
        }
        else if (step.Rule == Rule.Split)
        {
            Split(step);
        }

        for (var id = step.FirstMade; id < step.EndMade; id++)
        {
            if (!isNeeded[id])
            {
                continue;
            }

            if (step.Rule == Rule.Project)
            {
                Project(step.Premises[0], id);
            }

            lemmas[id] = step.Rule == Rule.Skolemize ? builder.AddClause(id) : State(id);
        }
    }

    private void BeginPhase(Literal value)
    {
        fixedValues.Add(value);
        phaseAssignment = null;
        if (carried[fixedValues.Count] is { Count: > 0 } clauses)
        {
            builder.Refutation.Instantiate([.. clauses.Select(id => lemmas[id])], fixedValues.AsSpan());
        }
    }

    private void Split(LogStep step)
    {
        var universal = step.Literal.Variable;
        List<Operand>[] halves = [[], []];
        for (var id = step.FirstMade; id < step.EndMade; id++)
        {
            if (isNeeded[id])
            {
                halves[(id - step.FirstMade) % 2].Add(State(step.PremisesOf(id)[0]));
            }
        }

        builder.Refutation.Instantiate(halves[0].AsSpan(), [universal.Negative]);
        builder.Refutation.Instantiate(halves[1].AsSpan(), [universal.Positive]);
        foreach (var index in step.Extras)
        {
            variables.Add(builder.Under(Unfixed(new Variable(index)), builder.Refutation.AssignmentOf(universal.Positive)));
        }

        foreach (var index in step.Extras)
        {
            variables[index] = builder.Under(Unfixed(new Variable(index)), builder.Refutation.AssignmentOf(universal.Negative));
        }
    }

    /// <summary>The set without the universals that no literal sees implies the literals, and is the new clause's set.</summary>
    private void Project(int premise, int projected)
    {
        var literals = log.Clauses[premise].ToArray();
        var set = Diagram(log.Sets[premise]);
        var unseen = Levels(log.Sets[premise])
            .Where(level => !Array.Exists(literals, literal => prefix.Sees(origins[literal.Index], log.Order[level])));
        var rest = Aig.Any(Array.ConvertAll(literals, Value));
        var quantified = Script.Add(ScriptRule.Exists, [set, Operand.True, .. unseen.Select(level => universals![level])], rest);
        Script.Add(ScriptRule.Conclude, [~Script.Add(ScriptRule.And, [Diagram(log.Sets[projected]), ~quantified])]);
    }

    private Operand State(int id) => Script.AddLemma([~Gate(log.Sets[id]), .. Array.ConvertAll(log.Clauses[id].ToArray(), Value)]);

    private Signal Value(Literal literal) => Value(literal.Variable) ^ literal.IsNegative;

    private Signal Gate(Edge set)
    {
        DeepStack.Guard();
        var node = log.Nodes[set.Node];
        setGates[set.Node] ??= set.IsConstant ? Signal.True : Aig.Ite(Aig.Input(log.Order[node.Level]), Gate(node.High), Gate(node.Low));
        return setGates[set.Node]!.Value ^ set.IsComplemented;
    }

    private Operand Diagram(Edge set)
    {
        DeepStack.Guard();
        if (universals is null)
        {
            universals = Array.ConvertAll(log.Order, universal => Script.Add(ScriptRule.Variable, [], Aig.Input(universal)));
            Script.Add(ScriptRule.Order, universals);
        }

        var node = log.Nodes[set.Node];
        Operand Spell() => Script.Add(ScriptRule.Ite, [universals[node.Level], Diagram(node.High), Diagram(node.Low)], Gate(set.Regular));
        return (set.IsConstant ? Operand.True : setDiagrams.GetOrAdd(set.Node, Spell)) ^ set.IsComplemented;
    }

    private SortedSet<int> Levels(Edge set)
    {
        var levels = new SortedSet<int>();
        var seen = new HashSet<int> { 0 };
        var pending = new Stack<int>([set.Node]);
        while (pending.TryPop(out var index))
        {
            builder.Budget.Spend(2);
            if (seen.Add(index))
            {
                levels.Add(log.Nodes[index].Level);
                pending.Push(log.Nodes[index].Low.Node);
                pending.Push(log.Nodes[index].High.Node);
            }
        }

        return levels;
    }
}

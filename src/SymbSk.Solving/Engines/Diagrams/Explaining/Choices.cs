using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>A factor as it was before a step of the elimination, and the trace's results for it before and after.</summary>
internal sealed record Changed(FrozenDiagram Diagram, Operand Before, Operand After);

/// <summary>The winner's functions for variables that were quantified out of a bucket, and the steps that show them to be best.</summary>
/// <remarks>
/// The variables go one at a time. An existential x of a factor f needs a function that is true where only f[x = 1] is, and false
/// where only f[x = 0] is. With that in its place f becomes "some x satisfies f", which is the engine's result. A universal does the
/// same with the negation of f.
/// </remarks>
internal sealed class Choices
{
    /// <summary>The table is not collected below this many nodes.</summary>
    private const int FewNodes = 1 << 16;

    private readonly Budget budget;
    private readonly ScriptWriter writer;
    private readonly Strategy strategy;
    private readonly Kernel kernel;
    private readonly Walker walker;
    private readonly Dictionary<int, Test> tests = [];

    /// <summary>What the winner wants to be true. The universal player needs only one of them.</summary>
    private readonly List<Target> targets = [];

    /// <summary>By an edge's code: what <see cref="WitnessBelow"/> gave, and in which call of <see cref="Witness"/>.</summary>
    private (int Round, Edge? Function)[] witnesses = [];
    private int round;
    private int collectAt = FewNodes;

    private Choices(List<Changed> bucket, ScriptWriter writer, Strategy strategy, Budget budget)
    {
        this.budget = budget;
        this.writer = writer;
        this.strategy = strategy;
        kernel = new Kernel { OnWork = budget.Spend };
        walker = new Walker(kernel.Table);
        foreach (var factor in bucket)
        {
            budget.Spend(4L * factor.Diagram.Size);
            targets.Add(new Target(factor.Diagram.Load(kernel.Table) ^ IsUniversal, writer[factor.Before] ^ IsUniversal));
            foreach (var (level, test) in factor.Diagram.Tests)
            {
                tests[level] = test;
            }
        }
    }

    private bool IsUniversal => strategy.Answer == Answer.False;

    /// <summary>Gives the variables their functions, and the writer the bucket's results.</summary>
    /// <returns>The variables in the order in which they went. Each function reads only later ones of them.</returns>
    public static List<Variable> Make(HashSet<Signal> inputs, List<Changed> bucket, ScriptWriter writer, Strategy strategy, Budget budget)
    {
        var choices = new Choices(bucket, writer, strategy, budget);
        List<int> levels = [.. choices.tests.Keys.Where(level => inputs.Contains(choices.tests[level].Signal)).OrderDescending()];
        if (bucket.Count == 1 && levels.Count == choices.tests.Count)
        {
            levels.Reverse();
            levels.ForEach(choices.FollowPath);
        }
        else
        {
            levels.ForEach(choices.Choose);
        }

        foreach (var (factor, target) in bucket.Zip(choices.targets))
        {
            writer[factor.After] = target.Operand ^ choices.IsUniversal;
        }

        return levels.ConvertAll(choices.VariableAt);
    }

    private Variable VariableAt(int level) => writer.Aig.VariableOf(tests[level].Signal);

    /// <summary>Where the winner has all of a diagram's variables, any path to true gives constants.</summary>
    private void FollowPath(int level)
    {
        var (low, high) = kernel.Table.Branches(targets[0].Edge, level);
        Play(level, Spelled.Of(low.IsFalse), targets);
        targets[0].Edge = low.IsFalse ? high : low;
    }

    private void Choose(int level)
    {
        var readers = new List<(Target Target, Edge Witness)>();
        foreach (var target in targets)
        {
            target.Before = target.Edge;
            if (Witness(target.Edge, level) is { } witness)
            {
                readers.Add((target, witness));
                target.Edge = kernel.Exists(target.Edge, kernel.PositiveCube([level]));
            }
        }

        // A constant is best for each of several factors only if it is never worse in any.
        var chosen = readers.ConvertAll(reader => reader.Target);
        if (readers.Count <= 1 || readers.TrueForAll(reader => reader.Witness.IsConstant && reader.Witness == readers[0].Witness))
        {
            Play(level, Spell(readers.Count == 0 ? Edge.False : readers[0].Witness), chosen);
        }
        else
        {
            ChooseAmong(level, chosen);
        }

        if (kernel.Table.Count > collectAt)
        {
            kernel.Table.Collect(targets.Select(target => target.Edge));
            collectAt = FewNodes + (4 * kernel.Table.Count);
        }
    }

    /// <summary>A best value for the level's variable, as a function of the others, or null if the diagram does not read it.</summary>
    private Edge? Witness(Edge diagram, int level)
    {
        if (witnesses.Length < 2 * kernel.Table.Extent)
        {
            witnesses = new (int, Edge?)[2 * kernel.Table.Capacity];
        }

        round++;
        return WitnessBelow(diagram, level);
    }

    /// <summary>Where a branch does not read the variable any value will do, so the other branch's function serves for both.</summary>
    private Edge? WitnessBelow(Edge edge, int level)
    {
        var top = kernel.Table.Level(edge);
        if (top > level || witnesses[edge.Code].Round == round)
        {
            return top > level ? null : witnesses[edge.Code].Function;
        }

        DeepStack.Guard();
        budget.Spend(2);
        var (low, high) = kernel.Table.Branches(edge, top);
        Edge? function;
        if (top == level)
        {
            function = kernel.Implies(low, high) ? Edge.True
                : kernel.Implies(high, low) ? Edge.False
                : kernel.Restrict(high, kernel.Xor(low, high));
        }
        else
        {
            var (ifFalse, ifTrue) = (WitnessBelow(low, level), WitnessBelow(high, level));
            function = ifFalse is { } first && ifTrue is { } second ? kernel.Table.Make(top, first, second) : ifFalse ?? ifTrue;
        }

        witnesses[edge.Code] = (round, function);
        return function;
    }

    private void Play(int level, Spelled function, List<Target> readers)
    {
        strategy[VariableAt(level)] = function.Signal;
        foreach (var reader in readers)
        {
            reader.Operand = writer.Add(ScriptRule.Compose, [reader.Operand, writer[tests[level].Variable], function.Operand]);
        }
    }

    /// <summary>
    /// A universal in several factors is true where that falsifies any of them. Their conjunction is never built. Instead a lemma says
    /// that the universal is false wherever the matrix holds, and there each factor holds for both values.
    /// </summary>
    private void ChooseAmong(int level, List<Target> readers)
    {
        var universal = writer[tests[level].Variable];
        var wins = new List<Signal>();
        foreach (var reader in readers)
        {
            var factor = ~reader.Operand;
            var high = Spell(~kernel.Cofactor(reader.Before, level, true));
            writer.Imply(writer.Cofactor(factor, universal, true), high.Operand);
            reader.Operand = ~writer.Add(ScriptRule.And, [high.Operand, writer.Cofactor(factor, universal, false)]);
            wins.Add(~high.Signal);
        }

        strategy[VariableAt(level)] = writer.Aig.Any(wins.AsSpan());
        strategy.AddLemma(~tests[level].Signal);
    }

    private Spelled Spell(Edge function) => writer.Spell(new FrozenDiagram(walker, kernel.Table, function, level => tests[level]));

    /// <summary>A diagram in the kernel and in the script, and what it was before the current variable went.</summary>
    private sealed class Target(Edge edge, Operand operand)
    {
        public Edge Edge { get; set; } = edge;

        public Operand Operand { get; set; } = operand;

        public Edge Before { get; set; }
    }
}

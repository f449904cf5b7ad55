using SymbSk.Bdd;
using static SymbSk.Checking.RejectionException;

namespace SymbSk.Checking;

/// <summary>The diagrams of a script's steps, in the current order. Each is kept until the last step that names it.</summary>
internal sealed class Registers
{
    /// <summary>A table is never renewed below this many nodes.</summary>
    private const int FewNodes = 1 << 18;

    private readonly Script script;
    private readonly Budget budget;
    private readonly int[] lastUses;
    private readonly Edge?[] edges;
    private readonly List<int> kept = [];

    /// <summary>The steps of the variables, from the top level down.</summary>
    private List<int> order = [];
    private Dictionary<int, int> levels = [];
    private int mostNodes = FewNodes;

    public Registers(Script script, Budget budget)
    {
        this.script = script;
        this.budget = budget;
        Diagrams = new Diagrams(budget.Spend);
        edges = new Edge?[script.Count + 1];
        edges[0] = Edge.True;
        lastUses = new int[script.Count + 1];
        for (var step = 1; step <= script.Count; step++)
        {
            foreach (var operand in script.OperandsOf(step))
            {
                Unless(operand.Step >= 0 && operand.Step < step, "an operand is no earlier step");
                lastUses[operand.Step] = script.RuleOf(step) == ScriptRule.Hold ? lastUses[operand.Step] : step;
            }
        }
    }

    public Diagrams Diagrams { get; private set; }

    public Edge this[Operand operand] => IsVariable(operand.Step)
        ? Diagrams.Literal(LevelOf(Operand.OfStep(operand.Step)), !operand.IsNegated)
        : (edges[operand.Step] ?? throw new RejectionException("an operand has no diagram")) ^ operand.IsNegated;

    /// <summary>A variable that the order leaves out goes below all others.</summary>
    public int LevelOf(Operand variable)
    {
        Unless(IsVariable(variable.Step) && !variable.IsNegated, "an operand is no variable");
        if (levels.TryAdd(variable.Step, order.Count))
        {
            order.Add(variable.Step);
        }

        return levels[variable.Step];
    }

    public bool IsUsedLater(int step) => lastUses[step] > step;

    public Operand VariableAt(int level) => Operand.OfStep(order[level]);

    /// <summary>Takes the step's result. Any edge that was read before is then void.</summary>
    public void Set(int step, Edge edge)
    {
        edges[step] = edge;
        kept.Add(step);
        if (Diagrams.Count > mostNodes)
        {
            Reorder(step, [.. order.Select(Operand.OfStep)]);
        }
    }

    /// <summary>Copies the diagrams that are needed after this step into a new table.</summary>
    public void Reorder(int now, ReadOnlySpan<Operand> variables)
    {
        var (oldDiagrams, oldOrder) = (Diagrams, order);
        (Diagrams, order, levels) = (new Diagrams(budget.Spend), [], []);
        foreach (var variable in variables)
        {
            LevelOf(variable);
        }

        var known = new Dictionary<int, Edge>();
        Edge Moved(int level) => this[Operand.OfStep(oldOrder[level])];
        foreach (var step in kept)
        {
            edges[step] = lastUses[step] > now ? Diagrams.Copy(oldDiagrams, edges[step]!.Value, Moved, known) : null;
        }

        kept.RemoveAll(step => edges[step] is null);
        mostNodes = (int)Math.Min(int.MaxValue, FewNodes + (4L * Diagrams.Count));
    }

    private bool IsVariable(int step) => step > 0 && script.RuleOf(step) == ScriptRule.Variable;
}

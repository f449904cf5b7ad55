using SymbSk.Bdd;

namespace SymbSk.Drawing;

/// <summary>
/// A function that may leave its value open, as the diagrams of where it is true and where it is false. Walking both at
/// once gives one diagram with a third sink, which is how pictures show it.
/// </summary>
internal readonly record struct Choice(Edge WhereTrue, Edge WhereFalse)
{
    public bool IsSink => WhereTrue.IsConstant && WhereFalse.IsConstant;

    public bool IsTotal => WhereTrue == ~WhereFalse;

    public Choice Negated => new(WhereFalse, WhereTrue);

    /// <summary>What a sink says. Digits would be taken for the variables that DIMACS files number.</summary>
    public string Word => WhereTrue.IsTrue ? (WhereFalse.IsTrue ? "both" : "true") : WhereFalse.IsTrue ? "false" : "free";

    public static Choice Total(Edge function) => new(function, ~function);

    public int Level(NodeTable table) => Math.Min(table.Level(WhereTrue), table.Level(WhereFalse));

    public (Choice Low, Choice High) Branches(NodeTable table)
    {
        var (whereTrue, whereFalse) = (table.Branches(WhereTrue, Level(table)), table.Branches(WhereFalse, Level(table)));
        return (new(whereTrue.Low, whereFalse.Low), new(whereTrue.High, whereFalse.High));
    }

    /// <summary>The decisions from this one down, on demand.</summary>
    public IEnumerable<Choice> Decisions(NodeTable table)
    {
        var (seen, pending) = (new HashSet<Choice>(), new Queue<Choice>([this]));
        while (pending.TryDequeue(out var next))
        {
            if (!next.IsSink && seen.Add(next))
            {
                yield return next;
                var (low, high) = next.Branches(table);
                pending.Enqueue(high);
                pending.Enqueue(low);
            }
        }
    }

    /// <summary>The generated text would print <see cref="Negated"/> without end.</summary>
    public override string ToString() => $"true at {WhereTrue}, false at {WhereFalse}";
}

internal sealed record NamedChoice(string Name, Choice Choice);

/// <summary>Functions to draw. Their owner keeps the nodes alive, and does not sift meanwhile.</summary>
/// <param name="Manager">Its variables are the inputs, and then one for each shared function.</param>
/// <param name="Inputs">The inputs' names.</param>
/// <param name="Shared">Functions that later diagrams test by name.</param>
/// <param name="Outputs">The functions themselves, the most telling first.</param>
internal sealed record NamedForest(BddManager Manager, IReadOnlyList<string> Inputs, NamedChoice[] Shared, NamedChoice[] Outputs)
{
    public NodeTable Table => Manager.Kernel.Table;

    public NamedChoice? SharedAt(int level) => Manager.VariableAt(level) - Inputs.Count is >= 0 and var index ? Shared[index] : null;

    public string NameAt(int level) => SharedAt(level)?.Name ?? Inputs[Manager.VariableAt(level)];
}

namespace SymbSk.Bdd;

/// <summary>Diagrams with their names, as stored in the text form of CUDD's DDDMP files.</summary>
/// <param name="Roots">The diagrams, all of one manager.</param>
public sealed record Dddmp(IReadOnlyList<Diagram> Roots)
{
    /// <summary>One name per root, or none.</summary>
    public IReadOnlyList<string> RootNames { get; init; } = [];

    /// <summary>Names by variable number. A variable without one is written as its number.</summary>
    public IReadOnlyDictionary<int, string> VariableNames { get; init; } = new Dictionary<int, string>();

    /// <summary>The header's comment lines, without their <c>#</c>.</summary>
    public IReadOnlyList<string> Comments { get; init; } = [];

    /// <summary>Whose variables to list when there is no root.</summary>
    internal BddManager? Manager { get; init; }

    /// <summary>Reads version 1.0 or 2.0, keeping the file's variable numbers. An empty manager takes the file's order.</summary>
    /// <exception cref="DddmpException">The text is not such a file.</exception>
    public static Dddmp Read(TextReader reader, BddManager manager) => new DddmpReader(reader, manager).Read();

    /// <summary>Writes version 2.0.</summary>
    public void Write(TextWriter writer)
    {
        var manager = Roots.Count > 0 ? Roots[0].Manager : Manager ?? new BddManager(4);
        if (Roots.Any(root => root.Manager != manager) || (RootNames.Count > 0 && RootNames.Count != Roots.Count))
        {
            throw new InvalidOperationException("The roots must share a manager, and all or none must have a name.");
        }

        if (RootNames.Concat(VariableNames.Values).Any(name => name.Length == 0 || name.Any(char.IsWhiteSpace)))
        {
            throw new InvalidOperationException("A DDDMP name must be one word.");
        }

        var table = manager.Kernel.Table;
        var nodes = manager.Walker.Nodes([.. Roots.Select(root => root.Edge)]);
        var levels = nodes.Select(index => table[index].Level).Distinct().Order().ToArray();
        var support = levels.Select(manager.VariableAt).Order().ToArray();
        var ids = new Dictionary<int, int> { [0] = 1 };
        nodes.ForEach(index => ids.Add(index, ids.Count + 1));
        int Id(Edge edge) => edge.IsComplemented ? -ids[edge.Node] : ids[edge.Node];
        string Name(int variable) => VariableNames.GetValueOrDefault(variable) ?? $"{variable}";
        void Line<T>(string key, params IEnumerable<T> values) => writer.Write($"{string.Join(' ', [key, .. values])}\n");

        foreach (var comment in Comments)
        {
            writer.Write($"# {comment.ReplaceLineEndings(" ")}\n");
        }

        writer.Write(".ver DDDMP-2.0\n.mode A\n.varinfo 0\n");
        Line(".nnodes", Roots.Count > 0 ? ids.Count : 0);
        Line(".nvars", manager.VariableCount);
        Line(".nsuppvars", support.Length);
        if (VariableNames.Count > 0)
        {
            Line(".suppvarnames", support.Select(Name));
            Line(".orderedvarnames", manager.Order.Select(Name));
        }

        Line(".ids", support.AsEnumerable());
        Line(".permids", support.Select(manager.LevelOf));
        Line(".nroots", Roots.Count);
        if (RootNames.Count > 0)
        {
            Line(".rootnames", RootNames.AsEnumerable());
        }

        Line(".rootids", Roots.Select(root => Id(root.Edge)));
        writer.Write(Roots.Count > 0 ? ".nodes\n1 T 1 0 0\n" : ".nodes\n");
        foreach (var index in nodes)
        {
            var node = table[index];
            var position = Array.BinarySearch(levels, node.Level);
            writer.Write($"{ids[index]} {manager.VariableAt(node.Level)} {position} {Id(node.High)} {Id(node.Low)}\n");
        }

        writer.Write(".end\n");
    }
}

/// <summary>A DDDMP file is malformed. The message gives the cause.</summary>
public sealed class DddmpException : FormatException
{
    internal DddmpException(int line, string cause)
        : base(cause) => Line = line;

    /// <summary>The line of the fault, counted from 1.</summary>
    public int Line { get; }
}

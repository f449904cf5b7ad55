namespace SymbSk.Bdd;

/// <summary>An arc into a <see cref="NodeTable"/>: the node's index, with the complement mark in the low bit.</summary>
internal readonly record struct Edge(int Code)
{
    public static Edge True => new(0);

    public static Edge False => new(1);

    public int Node => Code >> 1;

    public bool IsComplemented => (Code & 1) != 0;

    public bool IsTrue => Code == 0;

    public bool IsFalse => Code == 1;

    public bool IsConstant => Code < 2;

    public Edge Regular => new(Code & ~1);

    public static Edge operator ~(Edge edge) => new(edge.Code ^ 1);

    public static Edge operator ^(Edge edge, bool complement) => new(edge.Code ^ (complement ? 1 : 0));

    /// <summary>Carries the complement mark of a parent arc down to this one.</summary>
    public Edge Below(Edge parent) => new(Code ^ (parent.Code & 1));

    /// <summary>The generated text would print <see cref="Regular"/> without end.</summary>
    public override string ToString() => $"edge {Code}";
}

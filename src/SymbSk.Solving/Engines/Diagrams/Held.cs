using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>A diagram that a <see cref="DiagramStore"/> holds, and the step of its trace that made it.</summary>
internal readonly record struct Held(Edge Edge, Operand Origin)
{
    public static Held True => new(Edge.True, Operand.True);

    public static Held False => ~True;

    public static Held operator ~(Held held) => new(~held.Edge, ~held.Origin);

    public static Held operator ^(Held held, bool negate) => negate ? ~held : held;
}

/// <summary>A diagram that is true just where a variable has a certain value, and that value.</summary>
internal readonly record struct Equation(int Variable, Held Relation, Held Value);

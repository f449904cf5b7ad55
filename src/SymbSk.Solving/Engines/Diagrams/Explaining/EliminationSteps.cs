namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>A step of the elimination that a script cannot simply repeat.</summary>
internal abstract record EliminationStep(Moment Moment);

/// <summary>One player's variables went out of a bucket.</summary>
internal sealed record Quantified(Moment Moment, Answer Owner, HashSet<Signal> Inputs, List<Changed> Bucket) : EliminationStep(Moment);

/// <summary>An existential was replaced, in each of some factors, by the value that an equation among them gives it.</summary>
internal sealed record Solved(Moment Moment, Test Variable, FrozenDiagram Value, List<(Operand Before, Operand After)> Factors)
    : EliminationStep(Moment);

/// <summary>A factor was written for both values of a universal, each time with other copies of the existentials that see it.</summary>
/// <param name="Moment">When.</param>
/// <param name="Universal">The one that was expanded.</param>
/// <param name="Factor">As it was, and the result for the value false.</param>
/// <param name="High">The result for the value true.</param>
/// <param name="Copies">For each such existential of the factor, its two copies.</param>
internal sealed record Expanded(Moment Moment, Test Universal, Changed Factor, Operand High, Dictionary<Test, (Test Low, Test High)> Copies)
    : EliminationStep(Moment);

/// <summary>The two variables that took the place of an existential when a universal was expanded.</summary>
internal sealed record Copied(Moment Moment, Variable Source, Variable Universal, Variable Low, Variable High) : EliminationStep(Moment);

/// <summary>What was left when the elimination ended, or when it let other engines have the rest.</summary>
/// <param name="Moment">When.</param>
/// <param name="Steps">How many steps led there.</param>
/// <param name="Satisfied">The factors that had become true.</param>
/// <param name="Open">The others, as the trace has them and as they are. If one is false, it is the only one.</param>
internal sealed record Remainder(Moment Moment, int Steps, Operand[] Satisfied, List<(Operand Factor, FrozenDiagram Diagram)> Open)
{
    /// <summary>The move that SAT has found for the block that was left.</summary>
    public List<Literal> Move { get; init; } = [];

    /// <summary>The variables that were not eliminated. They get no function, and any may read them.</summary>
    public Variable[] Kept { get; init; } = [];
}

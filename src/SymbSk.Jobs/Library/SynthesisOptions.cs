namespace SymbSk.Solving;

/// <summary>How a relation becomes a circuit, or with <see cref="Partial"/>, how a circuit's black boxes are filled.</summary>
public sealed record SynthesisOptions : JobOptions
{
    /// <summary>A file for the circuit, in the format that its extension names.</summary>
    public string? CircuitFile { get; init; }

    /// <summary>What that file holds and shows.</summary>
    public CertificateOptions CertificateOptions { get; init; } = new();

    /// <summary>The relation's outputs, where <c>*</c> matches any text. By default they are a formula's existentials.</summary>
    public IReadOnlyList<string> Outputs { get; init; } = [];

    /// <summary>A file with more such names or patterns.</summary>
    public string? OutputsFile { get; init; }

    /// <summary>The name of an output that is true where there is a solution. Even a total relation then gets it.</summary>
    public string? Condition { get; init; }

    /// <summary>Whether a partial relation goes without that output, which is otherwise called "solvable".</summary>
    public bool NoCondition { get; init; }

    /// <summary>The most time for making the circuit small, in place of a fixed amount of work.</summary>
    public TimeSpan? Shrink { get; init; }

    /// <summary>Whether to find the functions by refuting the negation.</summary>
    public bool Negation { get; init; }

    /// <summary>A BLIF circuit with black boxes, which must come to equal the specification.</summary>
    public string? Partial { get; init; }

    /// <summary>A file for that circuit with its boxes filled.</summary>
    public string? CompletedFile { get; init; }

    /// <summary>A file for the DQRAT proof that the boxes cannot be filled. Its formula goes beside it, as .dqdimacs.</summary>
    public string? ProofFile { get; init; }

    /// <summary>Whether each box holds a function of its own, also where two have one model.</summary>
    public bool SeparateBoxes { get; init; }
}

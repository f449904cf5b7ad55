using System.Numerics;

namespace SymbSk.Solving;

/// <summary>What every question takes that goes beyond "true" or "false". In a list of names, <c>*</c> matches any text.</summary>
public abstract record QuestionOptions : JobOptions
{
    private protected QuestionOptions()
    {
    }

    /// <summary>Whether the whole claim is verified. The result is unknown until it has passed.</summary>
    public bool Check { get; init; }

    /// <summary>Whether to return evidence for the claim, which <see cref="Solver.Verify"/> takes.</summary>
    public bool Evidence { get; init; }

    /// <summary>A file for that evidence.</summary>
    public string? EvidenceFile { get; init; }
}

/// <summary>Which moves are counted, and whether they are listed too.</summary>
public sealed record CountOptions : QuestionOptions
{
    /// <summary>Two moves that agree on these variables count once. By default the file says which, or else all count.</summary>
    public IReadOnlyList<string> Project { get; init; } = [];

    /// <summary>Whether to list the moves as disjoint cubes, which leave out the variables that do not matter.</summary>
    public bool Cubes { get; init; }

    /// <summary>Takes each of those cubes as it is found, or under a check once that has passed. The result then keeps none.</summary>
    public Action<IReadOnlyDictionary<string, bool>>? OnCube { get; init; }

    /// <summary>Told of the lower and the upper bound whenever one of them moves. No check covers these.</summary>
    public Action<BigInteger, BigInteger>? OnBounds { get; init; }
}

/// <summary>What is to be least or greatest. Give either <see cref="Minimize"/> or <see cref="Maximize"/>.</summary>
public sealed record OptimizeOptions : QuestionOptions
{
    /// <summary>Words, variables or a circuit's outputs, each perhaps with a weight as in <c>a:3</c>. Their sum is the value.</summary>
    public IReadOnlyList<string> Minimize { get; init; } = [];

    /// <summary>The same for a sum that is to be greatest.</summary>
    public IReadOnlyList<string> Maximize { get; init; } = [];

    /// <summary>A file with a name and a weight on each line, for the members that the list gives no weight.</summary>
    public string? WeightsFile { get; init; }

    /// <summary>Told of each better value at once. No check covers these.</summary>
    public Action<BigInteger>? OnBetter { get; init; }

    /// <summary>Whether to return the strategy that achieves the optimum, or the opponent's if no move wins.</summary>
    public bool Certificate { get; init; }

    /// <summary>Files for that strategy, each in the format that its extension names.</summary>
    public IReadOnlyList<string> CertificateFiles { get; init; } = [];

    /// <summary>What those files hold and show.</summary>
    public CertificateOptions CertificateOptions { get; init; } = new();
}

/// <summary>Which variables a condition is on, and where it goes.</summary>
public sealed record EliminateOptions : QuestionOptions
{
    /// <summary>By default these are the variables that the file shows, or else the free ones, or else the outermost block.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    /// <summary>A file for the condition: a diagram, a circuit, a picture, .cnf, .qdimacs, .qcir or .smt2.</summary>
    public string? ConditionFile { get; init; }

    /// <summary>How a diagram or a picture is to look.</summary>
    public CertificateOptions CertificateOptions { get; init; } = new();
}

/// <summary>Where a core goes.</summary>
public sealed record CoreOptions : QuestionOptions
{
    /// <summary>A file for the formula that has only the core's clauses or conjuncts.</summary>
    public string? CoreFile { get; init; }
}

using System.Numerics;
using SymbSk.Jobs;

namespace SymbSk.Solving;

/// <summary>What a question has found.</summary>
public abstract class QuestionResult : JobResult
{
    private protected QuestionResult(Run run)
        : base(run)
    {
    }

    /// <summary>Whether the question is answered in full, and under a check has passed it. If not, the result has what is known.</summary>
    public bool IsComplete => Outcomes.Any(piece => piece is { Kind: PieceKind.Result, State: not PieceState.Missing });

    /// <summary>The evidence for the whole claim, if it was asked for and is not missing.</summary>
    public Evidence? Evidence => Returned(PieceKind.Proof);

    /// <summary>Null if it was not read in time.</summary>
    internal Formula? Formula { get; init; }
}

/// <summary>How many winning moves there are.</summary>
public sealed class CountResult : QuestionResult
{
    internal CountResult(Run run)
        : base(run)
    {
    }

    /// <summary>The number, or null after a limit.</summary>
    public BigInteger? Count => IsComplete ? AtLeast : null;

    /// <summary>So many moves were found to win.</summary>
    public BigInteger AtLeast { get; internal init; }

    /// <summary>All but so many were found to lose. It is null if the formula was not read in time.</summary>
    public BigInteger? AtMost { get; internal init; }

    /// <summary>Under <see cref="CountOptions.Cubes"/>, the cubes so far.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, bool>> Cubes { get; internal init; } = [];
}

/// <summary>The best move so far. It is the optimum if the result is complete.</summary>
public sealed class OptimizeResult : QuestionResult
{
    internal OptimizeResult(Run run)
        : base(run)
    {
    }

    /// <summary>The value that the move guarantees, or null if no move was found to win.</summary>
    public BigInteger? Value { get; internal init; }

    /// <summary>The values of the outermost block, if that is the player's.</summary>
    public IReadOnlyDictionary<string, bool>? Move { get; internal init; }

    /// <summary>The strategy, if it was asked for and is not missing.</summary>
    public Certificate? Certificate => Returned(PieceKind.Certificate) as Certificate;
}

/// <summary>The condition under which a formula is true. Its answer is unknown, since that depends on the kept variables.</summary>
public sealed class EliminateResult : QuestionResult
{
    internal EliminateResult(Run run)
        : base(run)
    {
    }

    /// <summary>A small circuit with the kept variables as inputs and one output, or null after a limit.</summary>
    public Certificate? Condition => Outcomes.FirstOrDefault(piece => piece.Kind == PieceKind.Result)?.Evidence as Certificate;
}

/// <summary>Clauses or conjuncts that are enough to make a formula false. None is spare if the result is complete.</summary>
public sealed class CoreResult : QuestionResult
{
    internal CoreResult(Run run)
        : base(run)
    {
    }

    /// <summary>
    /// Their names, or for clauses their places in the file, from 1. It is null unless the formula was found to be false.
    /// </summary>
    public IReadOnlyList<string>? Members { get; internal init; }

    /// <summary>The formula with only those, if the result is complete.</summary>
    public Formula? Core { get; internal init; }
}

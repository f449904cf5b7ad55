using SymbSk.Jobs;

namespace SymbSk.Solving;

/// <summary>Questions about a formula's outermost block. Each call stands alone, so there is nothing to reset between them.</summary>
public static class Assumptions
{
    /// <summary>The formula after some variables of its outermost block are played. Solve it like any other.</summary>
    /// <exception cref="ArgumentException">A name is not in the outermost block.</exception>
    public static Formula Assume(this Formula formula, IReadOnlyDictionary<string, bool> values) => formula.After(values);

    /// <summary>Every assignment to the outermost block with which its player wins, found one at a time.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled, or the search for one move met a limit of the options.</exception>
    public static IEnumerable<IReadOnlyDictionary<string, bool>> WinningMoves(
        this Formula formula, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        var moves = new MoveEnumerator(formula, options ??= new SolveOptions());
        while (Run.Require(options, moves.Next, cancellation) is { } move)
        {
            yield return move;
        }
    }
}

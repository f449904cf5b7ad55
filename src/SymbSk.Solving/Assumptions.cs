using SymbSk.Solving.Incremental;

namespace SymbSk.Solving;

/// <summary>Questions about a formula's outermost block. Each call stands alone, so there is nothing to reset between them.</summary>
public static class Assumptions
{
    internal const string NoUniversalMove = "the universals of a DQBF have no move that wins on its own";

    /// <summary>The formula after some variables of its outermost block are played. Solve it like any other.</summary>
    /// <exception cref="ArgumentException">A name is not in the outermost block.</exception>
    public static Formula Assume(this Formula formula, IReadOnlyDictionary<string, bool> values)
    {
        Literal[] literals = [.. values.Select(pair => formula.VariableNamed(pair.Key).Is(pair.Value))];
        return !values.Keys.Except(formula.OutermostBlock).Any()
            ? formula.Assuming(literals)
            : throw new ArgumentException("Only variables of the outermost block can be assumed.", nameof(values));
    }

    /// <summary>Every assignment to the outermost block with which its player wins, found one at a time.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled, or a limit of the options was reached.</exception>
    public static IEnumerable<IReadOnlyDictionary<string, bool>> WinningMoves(
        this Formula formula, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SolveOptions();
        Solver.Validate(formula, options);
        var moves = !formula.Prefix.HasDependencySets ? new Openings(formula.WithUnusedVariables(), options).Find(cancellation)
            : formula.Prefix.OutermostLevel == 0 ? BySplitting(formula, options, cancellation)
            : throw new UsageException(NoUniversalMove);
        foreach (var move in moves)
        {
            yield return move;
        }
    }

    /// <summary>Each move found splits its subspace into disjoint ones, by the first variable in which they differ from it.</summary>
    private static IEnumerable<Dictionary<string, bool>> BySplitting(Formula formula, SolveOptions options, CancellationToken cancellation)
    {
        var block = formula.OutermostBlock;
        var open = new Stack<Dictionary<string, bool>>([[]]);
        while (open.TryPop(out var assumed))
        {
            var result = Solver.Solve(formula.Assume(assumed), options with { Certificate = true }, cancellation);
            if (result.Answer == Answer.Unknown)
            {
                throw new OperationCanceledException(result.Reason, cancellation);
            }

            foreach (var name in result.Answer == Answer.True ? block.Skip(assumed.Count) : [])
            {
                open.Push(new Dictionary<string, bool>(assumed) { [name] = !result.FirstMove![name] });
                assumed[name] = result.FirstMove[name];
            }

            if (result.Answer == Answer.True)
            {
                yield return assumed;
            }
        }
    }
}

using SymbSk.Solving.Rewriting;

namespace SymbSk.Solving.Incremental;

/// <summary>
/// Lists the winning assignments of a QBF's outermost block, each forbidden by a clause once it is found. A universal block
/// is the existential one of the negation.
/// </summary>
internal sealed class Openings(Formula formula, SolveOptions options)
{
    /// <summary>After the last move, the answer "false" that says that there is no other.</summary>
    public Finding? End { get; private set; }

    /// <exception cref="OperationCanceledException">It was cancelled, or a limit of the options was reached.</exception>
    public IEnumerable<Dictionary<string, bool>> Find(CancellationToken cancellation)
    {
        var subject = formula.Prefix.OutermostLevel == 0 ? formula : formula.Negated();
        var (ledger, block) = (Ledger.Of(subject), formula.OutermostBlock.Select(subject.VariableNamed).ToArray());
        var solver = new IncrementalSolver(ledger) { Options = options };
        Finding finding;
        while ((finding = solver.Solve([], [], cancellation)).Answer == Answer.True)
        {
            var played = finding.Move.ToDictionary(literal => literal.Variable);
            yield return block.ToDictionary(variable => subject.Names[variable], variable => !played[variable].IsNegative);
            ledger.Require(Array.ConvertAll(block, variable => ~played[variable]));
        }

        End = finding.Answer == Answer.False ? finding : throw new OperationCanceledException(finding.Reason, cancellation);
    }
}

using SymbSk.Solving.Engines;
using SymbSk.Solving.Engines.Symbolic;
using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving.Views;

/// <summary>
/// What the symbolic rules have left of a formula at one moment, as ordinary clauses. The rules may go on afterwards.
/// The way back leads from these clauses to the symbolic ones, and then through the log's steps up to that moment.
/// </summary>
internal sealed class SimplifiedView : View
{
    private readonly Residual residual;
    private readonly LoggedSteps steps;

    public SimplifiedView(View source, SymbolicFormula state, ViewKind kind = ViewKind.Simplified)
        : this(source, new Residual(state), new LoggedSteps(source.Formula, state.Log), kind)
    {
    }

    private SimplifiedView(View source, Residual residual, LoggedSteps steps, ViewKind kind)
        : base(kind, source, Unnamed(residual.Cnf)) => (this.residual, this.steps) = (residual, steps);

    /// <summary>Whether the costlier rules have had their turn at it.</summary>
    public bool IsPolished { get; init; }

    protected override Verdict Back(Verdict verdict) => steps.Undo(verdict, residual);

    protected override Variable? SourceOf(Variable variable) => residual.SourceOf(variable);
}

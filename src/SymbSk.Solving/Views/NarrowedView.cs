using SymbSk.Solving.Engines;
using SymbSk.Solving.Rewriting.Clauses;

namespace SymbSk.Solving.Views;

/// <summary>
/// A DQBF without the dependencies that <see cref="ResolutionPaths"/> shows to be idle. Its functions serve as they are.
/// Its refutation does not, since the source has more copies of a variable to refute.
/// </summary>
internal sealed class NarrowedView(View source, Prefix prefix)
    : View(ViewKind.Simplified, source, Unnamed(source.Formula.Cnf with { Prefix = prefix }))
{
    public static View Of(View source, Budget budget) =>
        source.Prefix.HasDependencySets && ResolutionPaths.Narrow(source.Formula.Cnf, budget) is { } prefix
            ? new NarrowedView(source, prefix)
            : source;

    protected override Verdict Back(Verdict verdict) => verdict.Translated(Source.Formula.FromCnf, Source.Formula, derive: null);
}

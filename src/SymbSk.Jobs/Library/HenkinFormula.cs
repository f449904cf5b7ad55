using SymbSk.Jobs;
using SymbSk.Solving.Views;

namespace SymbSk.Solving;

/// <summary>Which functions a DQBF has (Balabanov, Chiang and Jiang). A QBF always has exactly one kind.</summary>
public enum HenkinClass
{
    /// <summary>A model, and no countermodel.</summary>
    Skolem,

    /// <summary>A countermodel, and no model.</summary>
    Herbrand,

    /// <summary>Both.</summary>
    Both,

    /// <summary>Neither.</summary>
    Neither,
}

/// <summary>The functions that exist. In a countermodel, a universal sees the existentials that do not see it.</summary>
/// <param name="Model">Skolem functions, or null if there are none.</param>
/// <param name="Countermodel">Herbrand functions, or null if there are none.</param>
public sealed record Classification(Certificate? Model, Certificate? Countermodel)
{
    /// <summary>The class that follows from them.</summary>
    public HenkinClass Class => Model is null
        ? (Countermodel is null ? HenkinClass.Neither : HenkinClass.Herbrand)
        : (Countermodel is null ? HenkinClass.Skolem : HenkinClass.Both);
}

/// <summary>
/// A formula with Henkin quantifiers. In S-form the existentials have dependency sets, and it is true if Skolem
/// functions exist. In H-form the universals have them, and it is false if Herbrand functions exist.
/// </summary>
/// <param name="SForm">The formula itself, or for an H-form formula its negation.</param>
/// <param name="IsHForm">Which of the two it is.</param>
public sealed record HenkinFormula(Formula SForm, bool IsHForm = false)
{
    /// <summary>Switches quantifiers and negates the matrix, and keeps the sets. It always has the opposite value.</summary>
    public HenkinFormula Negation() => this with { IsHForm = !IsHForm };

    /// <summary>As the negation, but in the same form, with complementary sets. Its value does not follow from this one's.</summary>
    public HenkinFormula Complement()
    {
        var (prefix, aig, matrix) = SForm.Circuit;
        Variable[]? Set(Variable variable) =>
            prefix.IsUniversal(variable)
                ? [.. prefix.Existentials.Where(other => !prefix.Sees(other, variable)).OrderBy(other => other.Index)]
                : null;
        var switched = Prefix.FromDependencies([.. Enumerable.Range(0, prefix.VariableCount).Select(index => Set(new Variable(index)))]);
        return this with { SForm = new Formula(new Circuit(switched, aig, ~matrix), SForm.Names) };
    }

    /// <summary>The value, or unknown at a limit.</summary>
    public Answer Solve(CancellationToken cancellation = default) =>
        Solver.Solve(SForm, new SolveOptions { Certificate = false }, cancellation).Answer is var answer && IsHForm
            ? answer.Opposite()
            : answer;

    /// <summary>Finds Skolem and Herbrand functions where they exist.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled, or ran out of memory.</exception>
    public Classification Classify(CancellationToken cancellation = default) => Run.Require(new JobOptions(), Classify, cancellation);

    /// <summary>
    /// Herbrand functions for <see cref="SForm"/> by the paper's HerbrandConstruct, as a certificate for its complement. Null
    /// says only that the procedure found none; <see cref="Classify(CancellationToken)"/> settles whether any exist.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public Certificate? ConstructHerbrand(CancellationToken cancellation = default) =>
        HerbrandConstruct.Run(SForm, new Budget(cancellation));

    /// <summary>An equivalent formula whose sets are nested, so a QBF. Each universal that has to go can double its size.</summary>
    public HenkinFormula Expand(CancellationToken cancellation = default) =>
        this with { SForm = ExpandedView.Of(View.AsRead(SForm), long.MaxValue, new Budget(cancellation))!.Formula };

    /// <summary>An equivalent formula in which a variable depends only on the universals that clauses connect it to.</summary>
    public HenkinFormula Localize() => this with { SForm = Dependencies.Localize(SForm) };

    /// <summary>
    /// Saturates <see cref="SForm"/> under DQ-resolution. Returns its refutation as a DQRAT proof, or null, which says
    /// nothing: the calculus is sound but not complete.
    /// </summary>
    public Evidence? RefuteByResolution(CancellationToken cancellation = default) =>
        new DqResolution(SForm, new Budget(cancellation)).Refute();

    internal Classification Classify(Run run)
    {
        Certificate? Model(Formula formula) => run.Decide(formula) is { Answer: Answer.True } decision ? decision.Certificate : null;
        var own = Model(SForm);
        var complementary = Model(Complement().SForm);
        return IsHForm ? new Classification(complementary, own) : new Classification(own, complementary);
    }
}

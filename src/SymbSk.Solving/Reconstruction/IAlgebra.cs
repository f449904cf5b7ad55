using SymbSk.Bdd;

namespace SymbSk.Solving.Reconstruction;

/// <summary>
/// What the backward steps build with: Boolean functions in some form, and the current one of each of the winner's
/// variables, which starts as the log's ending has it.
/// </summary>
/// <typeparam name="T">A function. Only the variables' own outlast <see cref="EndStep"/>.</typeparam>
internal interface IAlgebra<T>
{
    T this[Variable variable] { get; set; }

    T Constant(bool value);

    T Input(Variable variable);

    /// <summary>An index set of the log, as a function of the universals.</summary>
    T Scenarios(Edge set);

    T Not(T function);

    T And(T first, T second);

    T Ite(T test, T whenTrue, T whenFalse);

    T Any(ReadOnlySpan<T> functions);

    /// <summary>A function that is true wherever the low half can be satisfied, and only where the rest then cannot.</summary>
    T Separate(Halves<T> halves);

    /// <summary>Notes that the refutation uses a clause that a step derived, which comes before all that were noted so far.</summary>
    void Recall(int clause)
    {
    }

    void EndStep();

    /// <summary>Replaces each of these variables by its function wherever a later one of them reads it.</summary>
    void Close(IEnumerable<Variable> variables);
}

/// <summary>The clauses that a split left, which cannot all be satisfied against the functions so far.</summary>
/// <param name="Universal">The variable that was split.</param>
/// <param name="Copied">The existentials that got a copy, and so stand in the low half alone.</param>
/// <param name="Clauses">Each clause, and whether it is of the low half.</param>
internal sealed record Halves<T>(Variable Universal, HashSet<Variable> Copied, IEnumerable<(T Clause, bool IsLow)> Clauses);

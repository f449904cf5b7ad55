namespace SymbSk;

/// <summary>Why a strategy wins, over the signals of its AIG. No checker takes any of it on trust.</summary>
/// <remarks>
/// The script comes first, and what it shows holds in every play. Each clause is then easy once the earlier ones are known. For
/// Skolem functions the clauses hold in every play too, and for Herbrand functions they follow from the matrix.
/// </remarks>
internal sealed class Lemmas
{
    public Script Script { get; init; } = new();

    public Disjunctions Clauses { get; init; } = new();

    public bool IsEmpty => Script.Count == 0 && Clauses.Count == 0;

    /// <summary>With repeats.</summary>
    public IEnumerable<Signal> Signals => Script.Signals.Concat(Clauses.Signals);

    /// <summary>How many there are, as a verdict says it.</summary>
    public string Describe() => Script.Count == 0 ? $"{Clauses.Count} lemmas"
        : Clauses.Count == 0 ? $"{Script.Count} steps"
        : $"{Script.Count} steps, {Clauses.Count} lemmas";

    /// <summary>The same lemmas about other signals.</summary>
    public Lemmas Images(Func<Signal, Signal> image) => new()
    {
        Script = new Script().AddImages(Script, image),
        Clauses = new Disjunctions().AddImages(Clauses, image),
    };
}

namespace SymbSk;

/// <summary>A closed prenex formula whose matrix is a signal of an AIG. Input i of the AIG is variable i.</summary>
internal sealed record Circuit(Prefix Prefix, Aig Aig, Signal Matrix)
{
    public Circuit Negated() => new(Prefix.Switched(), Aig, ~Matrix);
}

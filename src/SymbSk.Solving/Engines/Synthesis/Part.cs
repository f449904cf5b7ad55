using SymbSk.Solving.Rewriting.Circuits;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>Functions for a part's outputs, which satisfy it wherever any values do.</summary>
/// <param name="Functions">They read only the part's inputs.</param>
/// <param name="IsTotal">Whether they were shown to satisfy it everywhere. If not, they still may.</param>
internal sealed record Solution(Strategy Functions, bool IsTotal);

/// <summary>A relation cut out of a larger one, in an AIG of its own. The inputs are universal, and the outputs existential.</summary>
/// <param name="Circuit">Nobody adds to its AIG.</param>
/// <param name="Sources">For each variable, its signal in the larger relation.</param>
internal sealed record Part(Circuit Circuit, Signal[] Sources)
{
    /// <summary>Told of an assignment, by variable, whose inputs have no solution. It may throw.</summary>
    public Action<bool[]>? OnUnsolvable { get; init; }

    public Variable[] Outputs { get; } = [.. Circuit.Prefix.Existentials];

    /// <summary>A copy that a method may add gates to.</summary>
    public Circuit Copy() => Substitution.Compacted(Circuit);

    /// <summary>The function of each output, built over the sources' images in another AIG.</summary>
    public Signal[] Lift(Strategy functions, Aig target, Func<Signal, Signal> image)
    {
        var copier = new AigCopier(functions.Aig, target, input => image(Sources[input.Index]));
        return Array.ConvertAll(Outputs, output => copier.Copy(functions[output]));
    }
}

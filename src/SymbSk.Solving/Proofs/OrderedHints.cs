using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Proofs;

/// <summary>Puts a step's hints in the order of unit propagation, and drops those that it does not need.</summary>
internal sealed class OrderedHints(HintedProof proof, Budget budget)
{
    private readonly Propagation propagation = new(proof.Aig.Count);
    private readonly List<int> cited = [];
    private readonly Disjunctions clauses = new();

    /// <summary>The last of them is the conflict. Only hints that pass the test are used.</summary>
    public List<int> Of(int step, Func<int, bool> isThere)
    {
        Span<Signal> room = stackalloc Signal[3];
        clauses.Truncate(0);
        cited.Clear();
        foreach (var hint in proof.Hints(step))
        {
            if (isThere(hint))
            {
                clauses.Add(proof.Read(hint, room));
                cited.Add(hint);
            }
        }

        var places = propagation.Refute(clauses, proof.Clauses[step], int.MaxValue, budget)
            ?? throw new InvalidOperationException("A step does not follow from its hints.");
        return places.ConvertAll(place => cited[place]);
    }
}

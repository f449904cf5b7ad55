namespace SymbSk.Recovery.Proving;

/// <summary>States the resolution chains that a clause rests on, each once. A chain read backwards is a list of hints.</summary>
/// <param name="proof">It may grow between calls.</param>
/// <param name="signal">What a literal of the proof stands for.</param>
/// <param name="given">The number of a given clause, from its place in the proof.</param>
/// <param name="inferences">Receives the steps.</param>
internal sealed class ChainTeller(ResolutionProof proof, Func<Literal, Signal> signal, Func<int, int> given, IInferences inferences)
{
    private readonly List<int> untold = [];
    private readonly List<Signal> clause = [];
    private readonly List<int> hints = [];
    private (bool IsMet, int Number)[] told = [];
    private int firstUnsure;

    public int Tell(int conclusion)
    {
        Spans.Reach(ref told, proof.Count);
        untold.Clear();
        Meet(conclusion);
        for (var next = 0; next < untold.Count; next++)
        {
            foreach (var link in proof.Chain(untold[next]))
            {
                Meet(link.Clause);
            }
        }

        untold.Sort();
        foreach (var id in untold)
        {
            told[id].Number = proof.Chain(id).IsEmpty ? given(id) : State(id);
        }

        return told[conclusion].Number;
    }

    /// <summary>States every chain, needed or not, so that none has to be kept.</summary>
    public void TellAll()
    {
        for (; firstUnsure < proof.Count; firstUnsure++)
        {
            Tell(firstUnsure);
        }

        proof.ForgetChains();
    }

    private void Meet(int id)
    {
        if (!told[id].IsMet)
        {
            told[id].IsMet = true;
            untold.Add(id);
        }
    }

    private int State(int id)
    {
        clause.Clear();
        hints.Clear();
        foreach (var literal in proof.Literals(id))
        {
            clause.Add(signal(literal));
        }

        var chain = proof.Chain(id);
        for (var at = chain.Length - 1; at >= 0; at--)
        {
            hints.Add(told[chain[at].Clause].Number);
        }

        return inferences.Derive(clause.AsSpan(), hints.AsSpan());
    }
}

namespace SymbSk.Solving.Rewriting;

/// <summary>What a sweep made of a circuit's gates. A checker that is told this need not find the equal gates again.</summary>
/// <param name="Old">Nobody adds to it any more.</param>
/// <param name="New">Nor to this. It has the same inputs.</param>
/// <param name="Pairs">Each gate that SAT merged, and each shared one above those, with its image, from the inputs upwards.</param>
internal sealed record Merger(Aig Old, Aig New, List<(Signal Gate, Signal Image)> Pairs)
{
    public static Merger Of(Circuit circuit, Aig swept, Func<Signal, Signal> image)
    {
        var (aig, pairs, isChanged) = (circuit.Aig, new List<(Signal, Signal)>(), new bool[circuit.Aig.Count]);
        foreach (var gate in aig.Cone([circuit.Matrix]).Where(aig.IsGate))
        {
            var (left, right) = (aig.Left(gate), aig.Right(gate));
            var isMerged = swept.And(image(left), image(right)) != image(gate);
            isChanged[gate.Node] = isMerged || isChanged[left.Node] || isChanged[right.Node];
            if (isMerged || (isChanged[gate.Node] && aig.IsShared(gate)))
            {
                pairs.Add((gate, image(gate)));
            }
        }

        return new Merger(aig, swept, pairs);
    }

    public void Explain(Strategy strategy)
    {
        var (before, after) = (new AigCopier(Old, strategy.Aig, strategy.Aig.Input), new AigCopier(New, strategy.Aig, strategy.Aig.Input));
        Pairs.ForEach(pair => strategy.AddEquality(before.Copy(pair.Gate), after.Copy(pair.Image)));
    }
}

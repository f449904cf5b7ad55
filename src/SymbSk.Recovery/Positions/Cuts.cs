namespace SymbSk.Recovery.Positions;

/// <summary>Finds the position after each stage: the signals that the moves so far have fixed and that later stages read.</summary>
internal static class Cuts
{
    /// <summary>The nodes of each position, or null if one has too many. A node that follows from the others is left out.</summary>
    /// <param name="aig">The gates.</param>
    /// <param name="stages">Their signals are the AIG's.</param>
    /// <param name="earliest">The stage of each input, and of any gate that is not to be worked out before some stage.</param>
    /// <param name="mostSignals">How wide a position may be.</param>
    /// <param name="budget">Pays for the work.</param>
    public static Signal[][]? Of(Aig aig, Stage[] stages, IEnumerable<(Signal Node, int Stage)> earliest, int mostSignals, Budget budget)
    {
        var (fixedAt, readUntil) = (new int[aig.Count], new int[aig.Count]);
        foreach (var (node, stage) in earliest)
        {
            fixedAt[node.Node] = fixedAt[node.Node] == 0 ? stage : Math.Min(stage, fixedAt[node.Node]);
        }

        foreach (var (index, stage) in stages.Index())
        {
            readUntil[stage.EndsTrue.Node] = readUntil[stage.EndsFalse.Node] = index;
        }

        var cone = aig.Cone(stages.SelectMany(stage => new[] { stage.EndsTrue, stage.EndsFalse }));
        foreach (var gate in cone.Where(aig.IsGate))
        {
            var (left, right) = (aig.Left(gate).Node, aig.Right(gate).Node);
            var stage = fixedAt[gate.Node] = Math.Max(fixedAt[gate.Node], Math.Max(fixedAt[left], fixedAt[right]));
            (readUntil[left], readUntil[right]) = (Math.Max(readUntil[left], stage), Math.Max(readUntil[right], stage));
        }

        var (cuts, isKnown) = (new Signal[stages.Length][], new bool[aig.Count]);
        for (var stage = 0; stage < stages.Length; stage++)
        {
            budget.Spend(cone.Count / 4);
            var cut = new List<Signal>();
            foreach (var node in cone)
            {
                var follows = aig.IsGate(node) && isKnown[aig.Left(node).Node] && isKnown[aig.Right(node).Node];
                var isKept = !follows && fixedAt[node.Node] <= stage && stage < readUntil[node.Node];
                isKnown[node.Node] = follows || isKept;
                if (isKept)
                {
                    cut.Add(node);
                }
            }

            if (cut.Count > mostSignals)
            {
                return null;
            }

            cuts[stage] = [.. cut];
        }

        return cuts;
    }
}

namespace SymbSk.Recovery.Proving;

/// <summary>
/// Finds the large functions that a script spells out node by node. The script has said all that matters about them, so SAT does
/// better to take each as a free variable than to propagate through millions of gates. This is only a hint.
/// </summary>
internal static class SpelledDiagrams
{
    /// <summary>The most nodes of a diagram, counted as a tree, that SAT may as well see.</summary>
    private const int Small = 16;

    /// <summary>The roots of such diagrams, as far as the script's variables stand for functions that read them.</summary>
    public static List<Signal> In(Script script, Aig aig)
    {
        // The size of each step's diagram if it is spelled out, and else -1.
        var sizes = new int[script.Count + 1];
        var (roots, meanings) = (new List<Signal>(), new List<Signal>());
        for (var step = 1; step <= script.Count; step++)
        {
            var rule = script.RuleOf(step);
            if (rule == ScriptRule.Ite && script.OperandsOf(step) is [{ Step: > 0 } test, var high, var low]
                && script.RuleOf(test.Step) == ScriptRule.Variable && sizes[high.Step] >= 0 && sizes[low.Step] >= 0)
            {
                sizes[step] = Math.Min(Small + 1, 1 + sizes[high.Step] + sizes[low.Step]);
                continue;
            }

            sizes[step] = -1;
            meanings.AddRange(rule == ScriptRule.Variable ? script.SignalsOf(step) : []);
            foreach (var operand in script.OperandsOf(step))
            {
                roots.AddRange(sizes[operand.Step] > Small ? script.SignalsOf(operand.Step) : []);
            }
        }

        if (roots.Count == 0)
        {
            return roots;
        }

        var isRead = new bool[aig.Count];
        aig.Cone(meanings).ForEach(node => isRead[node.Node] = true);
        return roots.FindAll(root => isRead[root.Node] && aig.IsGate(root));
    }
}

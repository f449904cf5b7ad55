namespace SymbSk.Solving.Structure;

/// <summary>A universal block's share in one independent part of the formula, and the existentials that follow it.</summary>
internal sealed class QuantifierNode(int level)
{
    /// <summary>The prefix level of the existentials. The universals are one level further out.</summary>
    public int Level => level;

    public List<Variable> Universals { get; } = [];

    public List<Variable> Existentials { get; } = [];

    /// <summary>The clauses whose deepest existential is here.</summary>
    public List<int> Clauses { get; } = [];

    /// <summary>Outer levels first.</summary>
    public List<QuantifierNode> Children { get; set; } = [];
}

/// <summary>
/// Rebuilds the tree that a flat prefix hides (Benedetti's quantifier trees). Parts that share no existential from some
/// level on are siblings there, and each takes only the universals that it mentions. No variable moves in the prefix, so
/// a strategy built along the tree is valid for the prefix as given.
/// </summary>
internal static class QuantifierTree
{
    /// <summary>The formula's clauses must be free of universals that are deeper than all their existentials.</summary>
    public static QuantifierNode Build(Cnf cnf)
    {
        var prefix = cnf.Prefix;
        var root = new QuantifierNode(0);
        var ties = Array.ConvertAll(prefix.Blocks, _ => new List<(Variable Variable, Variable Anchor)>());
        var anchored = new List<int>?[prefix.VariableCount];
        for (var index = 0; index < cnf.Clauses.Count; index++)
        {
            var anchor = cnf.Clauses[index].ToArray().DefaultIfEmpty(Literal.None)
                .MaxBy(literal => literal.IsNone ? 0 : prefix.Level(literal));
            (anchor.IsNone || prefix.Level(anchor) == 0 ? root.Clauses : anchored[anchor.Index] ??= []).Add(index);
            foreach (var literal in cnf.Clauses[index])
            {
                ties[prefix.Level(literal)].Add((literal.Variable, anchor.Variable));
            }
        }

        var parts = new DisjointSets(prefix.VariableCount);
        var tops = new Dictionary<int, List<QuantifierNode>>();
        for (var level = (prefix.Blocks.Length - 1) & ~1; level > 0; level -= 2)
        {
            foreach (var (variable, anchor) in ties[level])
            {
                if (parts.Union(variable.Index, anchor.Index) is var (kept, lost) && kept != lost && tops.Remove(lost, out var orphans))
                {
                    tops.GetOrAdd(kept, () => []).AddRange(orphans);
                }
            }

            var nodes = new Dictionary<int, QuantifierNode>();
            QuantifierNode NodeOf(Variable member) => nodes.GetOrAdd(parts.Find(member.Index), () => new QuantifierNode(level));
            foreach (var variable in prefix.Blocks[level])
            {
                NodeOf(variable).Existentials.Add(variable);
                NodeOf(variable).Clauses.AddRange(anchored[variable.Index] ?? []);
            }

            foreach (var (universal, node) in ties[level - 1].Select(tie => (tie.Variable, NodeOf(tie.Anchor))).Distinct())
            {
                node.Universals.Add(universal);
            }

            foreach (var (part, node) in nodes)
            {
                node.Children = [.. tops.GetValueOrDefault(part, []).OrderBy(child => child.Level)];
                tops[part] = [node];
            }
        }

        root.Existentials.AddRange(prefix.Blocks[0]);
        root.Children = [.. tops.Values.SelectMany(nodes => nodes).OrderBy(child => child.Level)];
        return root;
    }
}

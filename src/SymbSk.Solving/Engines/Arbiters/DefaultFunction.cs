using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Arbiters;

/// <summary>One point of a Henkin function: an assignment to its dependency set, and the variable that decides it there.</summary>
internal sealed record Arbiter(Literal[] Point, Variable Input)
{
    public bool Value { get; set; }
}

/// <summary>A decision tree that agrees with a variable's arbiters and guesses everywhere else.</summary>
internal sealed class DefaultFunction(Variable[] set, Budget budget)
{
    private Node root = new([]);
    private int regrowAt = 4;

    public List<Arbiter> Arbiters { get; } = [];

    public bool Predict(Literal[] point) => LeafOf(point).Value;

    public void Add(Arbiter arbiter)
    {
        Arbiters.Add(arbiter);
        LeafOf(arbiter.Point).Samples.Add(arbiter);
    }

    /// <summary>Refits after arbiters changed value: at their leaves, or from scratch whenever their number has grown by half.</summary>
    public void Refit(IEnumerable<Arbiter> changed)
    {
        if (Arbiters.Count >= regrowAt)
        {
            (root, regrowAt) = (new Node([.. Arbiters]), Arbiters.Count * 3 / 2);
        }

        foreach (var leaf in changed.Select(arbiter => LeafOf(arbiter.Point)).Distinct().ToList())
        {
            Grow(leaf);
        }
    }

    public Signal Build(Aig aig) => Build(aig, root);

    private Signal Build(Aig aig, Node node)
    {
        DeepStack.Guard();
        budget.Spend(4);
        return node.Low is null ? Signal.Of(node.Value) : aig.Ite(aig.Input(set[node.Test]), Build(aig, node.High!), Build(aig, node.Low));
    }

    private Node LeafOf(Literal[] point)
    {
        var node = root;
        while (node.Low is not null)
        {
            node = point[node.Test].IsNegative ? node.Low : node.High!;
        }

        return node;
    }

    /// <summary>Splits on the test of least Gini impurity until every leaf is pure. Points are distinct, so one always separates.</summary>
    private void Grow(Node node)
    {
        DeepStack.Guard();
        var (samples, ones) = (node.Samples, node.Samples.Count(sample => sample.Value));
        node.Value = ones > 0;
        if (ones == 0 || ones == samples.Count)
        {
            return;
        }

        budget.Spend(samples.Count * (2 + (set.Length / 4)));
        var (high, highOnes) = (new int[set.Length], new int[set.Length]);
        foreach (var sample in samples)
        {
            for (var test = 0; test < set.Length; test++)
            {
                var bit = sample.Point[test].IsNegative ? 0 : 1;
                (high[test], highOnes[test]) = (high[test] + bit, highOnes[test] + (sample.Value ? bit : 0));
            }
        }

        static double Impurity(int count, int ones) => count == 0 ? double.PositiveInfinity : (double)ones * (count - ones) / count;
        node.Test = Enumerable.Range(0, set.Length)
            .MinBy(test => Impurity(high[test], highOnes[test]) + Impurity(samples.Count - high[test], ones - highOnes[test]));
        Grow(node.Low = new Node(samples.FindAll(sample => sample.Point[node.Test].IsNegative)));
        Grow(node.High = new Node(samples.FindAll(sample => !sample.Point[node.Test].IsNegative)));
        samples.Clear();
    }

    private sealed class Node(List<Arbiter> samples)
    {
        public List<Arbiter> Samples => samples;

        public bool Value { get; set; }

        public int Test { get; set; }

        public Node? Low { get; set; }

        public Node? High { get; set; }
    }
}

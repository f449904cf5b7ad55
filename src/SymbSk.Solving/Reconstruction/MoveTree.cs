namespace SymbSk.Solving.Reconstruction;

/// <summary>A sequence of the opponent's moves, by its last one, in the tree of an expanded formula.</summary>
internal sealed class MoveVertex(int id, MoveVertex? parent, Literal[] move)
{
    public int Id => id;

    public MoveVertex? Parent => parent;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    public Literal[] Move => move;

    /// <summary>Moves at outer levels come first.</summary>
    public List<MoveVertex> Children { get; } = [];

    /// <summary>Where the rest of the play is known without an interpolant: whether the loser survives this move.</summary>
    public Func<Signal>? Survives { get; set; }
}

/// <summary>
/// The moves on which a formula was expanded. If the expansion is unsatisfiable, the moves' owner wins: at each vertex,
/// play the first move whose subtree's interpolant is false. It reads only what was played before.
/// </summary>
internal sealed class MoveTree
{
    private readonly List<MoveVertex> vertices = [new(0, null, [])];

    public MoveVertex Root => vertices[0];

    public MoveVertex this[int id] => vertices[id];

    public MoveVertex Add(MoveVertex parent, Literal[] move)
    {
        vertices.Add(new MoveVertex(vertices.Count, parent, move));
        parent.Children.Add(vertices[^1]);
        return vertices[^1];
    }

    /// <param name="strategy">Receives the moves' functions, and for each vertex the lemma that no lost play comes there.</param>
    /// <param name="proof">The refutation, each clause tagged with its vertex.</param>
    /// <param name="home">The id of the vertex where a variable of the proof is chosen.</param>
    /// <param name="meaning">What such a variable is in the real play.</param>
    /// <param name="budget">Charged for the interpolation.</param>
    public void Extract(Strategy strategy, ResolutionProof proof, Func<Variable, int> home, Func<Variable, Signal> meaning, Budget budget)
    {
        // A parent is older than its children, so sizes add up backwards and places are dealt out forwards.
        var (sizes, places) = (new int[vertices.Count], new int[vertices.Count]);
        for (var id = vertices.Count - 1; id >= 0; id--)
        {
            sizes[id] = 1 + vertices[id].Children.Sum(child => sizes[child.Id]);
        }

        foreach (var vertex in vertices)
        {
            var next = places[vertex.Id] + 1;
            vertex.Children.ForEach(child => (places[child.Id], next) = (next, next + sizes[child.Id]));
        }

        var aig = strategy.Aig;
        var interpolator = new Interpolator(proof, aig, tag => places[tag], variable => places[home(variable)], meaning, budget);

        // For Skolem functions each of these lemmas would need the matrix as a way out, and none would be a small query.
        var lemmas = strategy.Answer == Answer.False
            ? new TreeLemmas(strategy, proof, interpolator, variable => places[home(variable)], meaning, budget)
            : null;
        Subtree Below(MoveVertex vertex) => new(places[vertex.Id], places[vertex.Id] + sizes[vertex.Id]);
        void Visit(MoveVertex vertex, Signal reached, Subtree? lastChosen, List<Subtree> passed)
        {
            Bdd.DeepStack.Guard();
            var (used, open) = (vertex.Children.FindAll(child => interpolator.Uses(places[child.Id], Below(child).End)), reached);
            foreach (var child in used.TakeWhile(_ => open != Signal.False))
            {
                var (subtree, isLast) = (Below(child), child == used[^1]);
                var survives = isLast
                    ? Signal.False
                    : child.Survives?.Invoke()
                        ?? interpolator.Interpolant(subtree.Start, subtree.End, lemmas is null ? null : subtree.Partials);
                var chosen = aig.And(open, ~survives);
                open = aig.And(open, survives);
                foreach (var literal in child.Move.Where(literal => !literal.IsNegative))
                {
                    strategy[literal] = aig.Or(strategy[literal], chosen);
                }

                Visit(child, chosen, isLast ? lastChosen : child.Survives is null ? subtree : null, isLast ? passed : []);
                if (child.Survives is null)
                {
                    passed.Add(subtree);
                }
            }

            if (used.Count == 0 && lastChosen is not null)
            {
                lemmas?.State(reached, lastChosen, passed);
            }

            strategy.AddLemma(~reached);
        }

        Visit(Root, Signal.True, Below(Root), []);
    }
}

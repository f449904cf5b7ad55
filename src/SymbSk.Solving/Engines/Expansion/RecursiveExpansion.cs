namespace SymbSk.Solving.Engines.Expansion;

/// <summary>
/// Recursive counterexample-guided expansion, after Janota, Klieber, Marques-Silva and Clarke's RAReQS. A block picks
/// a move that beats the replies it knows, and the next block tries to answer it in the same way. A block without a move
/// hands the tree of replies that beat it to its player's previous block. The first two blocks' trees are the strategies.
/// </summary>
internal sealed class RecursiveExpansion(Circuit circuit, Turn turn)
{
    private static readonly Counter Refinements = new("refinements");

    private readonly Budget budget = turn.Budget;
    private readonly Variable[][] blocks = circuit.Prefix.Blocks;
    private readonly int first = circuit.Prefix.OutermostLevel;
    private readonly PartialExpansion?[] expansions = new PartialExpansion?[circuit.Prefix.Blocks.Length];
    private readonly bool[] values = new bool[circuit.Prefix.VariableCount];

    /// <summary>A guess at the winner, and plays of its own to begin with, each as the set of its variables that are true.</summary>
    public (Answer Winner, HashSet<Variable>[] Plays) Hints { get; init; } = (Answer.Unknown, []);

    public Verdict Solve()
    {
        var level = first;
        while (true)
        {
            if (level < blocks.Length && At(level).TryMove(values))
            {
                ForgetIfBloated(++level);
                continue;
            }

            if (level < first + 2)
            {
                return Lost(level);
            }

            budget.Count(Refinements);
            var reply = Move(level - 1);
            foreach (var path in Refutation(level))
            {
                At(level - 2).Add([reply, .. path]);
            }

            level -= 2;
        }
    }

    private Verdict Lost(int loser)
    {
        var answer = Answers.ForLevel(loser + 1);
        return new Verdict(answer) { Strategy = later => Extract(loser, later), Plays = answer == Answer.False ? _ => Plays(loser) : null };
    }

    private Literal[] Move(int level) => Array.ConvertAll(blocks[level], variable => variable.Is(values[variable.Index]));

    private List<Literal[][]> Refutation(int level) => level == blocks.Length ? [[]] : At(level).Refutation();

    private List<Literal[]> Plays(int loser) =>
        Refutation(loser).ConvertAll<Literal[]>(path => [.. loser > first ? Move(first) : [], .. path.SelectMany(move => move)]);

    private PartialExpansion At(int level) => expansions[level] ??= Begin(level);

    private PartialExpansion Begin(int level)
    {
        var expansion = new PartialExpansion(
            circuit,
            level,
            tracksCores: level >= first + 2 && level < blocks.Length - 1,
            keepsProof: level < first + 2 && turn.Keeps(Yields.Strategy),
            budget);
        var isHinted = level < first + 2 && level < blocks.Length - 1 && Answers.ForLevel(level + 1) == Hints.Winner;
        foreach (var play in isHinted ? Hints.Plays : [])
        {
            expansion.Add([.. blocks.Skip(level + 1).Where((_, depth) => depth % 2 == 0)
                .Select(block => Array.ConvertAll(block, variable => variable.Is(play.Contains(variable))))]);
        }

        return expansion;
    }

    // Instances learned for earlier plays mostly slow a block down. A new play is the safe moment to drop them.
    private void ForgetIfBloated(int level)
    {
        if (level < blocks.Length && expansions[level] is { } expansion && expansion.InstanceCount > budget[Tunables.KeptInstances]
            && expansion.Size > (4 * circuit.Aig.Count) + budget[Tunables.KeptGates])
        {
            expansions[level] = null;
        }
    }

    private Strategy Extract(int loser, Budget later)
    {
        var strategy = new Strategy(Answers.ForLevel(loser + 1));
        foreach (var variable in loser > first ? blocks[first] : [])
        {
            strategy[variable] = Signal.Of(values[variable.Index]);
        }

        if (loser < blocks.Length)
        {
            At(loser).Extract(strategy, values, later);
        }

        return strategy;
    }
}

using System.Diagnostics;
using SymbSk.Solving.Refuting;

namespace SymbSk.Solving.Engines.Expansion;

/// <summary>
/// The <see cref="ExpansionLoop"/> on one formula. Each block holds a tree of replies, and the first two blocks' trees are the
/// strategies.
/// </summary>
internal sealed class RecursiveExpansion(Circuit circuit, Turn turn) : ExpansionLoop(circuit.Aig, turn.Budget.Tuning)
{
    private static readonly Counter Refinements = new("refinements");

    /// <summary>Every other reply has as many true, or as many false, variables as it can.</summary>
    private static readonly bool?[] Extremes = [true, null, false, null];

    private readonly Budget budget = turn.Budget;
    private readonly Frontier frontier = new(circuit.Prefix, turn);
    private readonly Variable[][] blocks = circuit.Prefix.Blocks;
    private readonly int first = circuit.Prefix.OutermostLevel;
    private readonly PartialExpansion?[] expansions = new PartialExpansion?[circuit.Prefix.Blocks.Length];
    private readonly List<Predicate> facts = [];
    private readonly bool[] values = new bool[circuit.Prefix.VariableCount];
    private readonly long start = turn.Budget.Spent;
    private long replies;
    private long varyingWork;

    /// <summary>A guess at the winner, and plays of its own to begin with, each as the set of its variables that are true.</summary>
    public (Answer Winner, HashSet<Variable>[] Plays) Hints { get; init; } = (Answer.Unknown, []);

    /// <summary>If set, it trades plays with other engines, and takes their facts.</summary>
    public Exchange? Exchange { get; init; }

    public Verdict Solve()
    {
        if (first < blocks.Length - 1)
        {
            Exchange?.EarlierPlays().ForEach(play => At(first).Add(PathOf(play, first)));
        }

        var loser = FindLoser(first, blocks.Length);
        var answer = Answers.ForLevel(loser + 1);
        Refutation Refute(Budget later) =>
            RefutationBuilder.FromPlays(new Formula(circuit, Names.Counting(circuit.Prefix.VariableCount)), Plays(loser), later);
        return new Verdict(answer) { Strategy = later => Extract(loser, later), Refutation = answer == Answer.False ? Refute : null };
    }

    protected override bool TryMove(int block)
    {
        var hasMove = At(block).TryMove(values);
        if (hasMove && block == first + 1 && block == blocks.Length - 1)
        {
            VaryReply();
        }

        return hasMove;
    }

    protected override void Refine(int block)
    {
        budget.Count(Refinements);
        frontier.Corrected(block - 2, At(block - 2).Conflicts);
        Debug.Assert(block >= first + 2, "Only a block with an earlier one of its own player refines.");
        var reply = Move(block - 1);
        var paths = BeatingPaths(block).ConvertAll<Literal[][]>(path => [reply, .. path]);
        facts.AddRange(Exchange?.TakeFacts() ?? []);
        paths.ForEach(At(block - 2).Add);
        if (block - 2 == first && Exchange is not null)
        {
            paths.ForEach(path => Exchange.Tell(path.SelectMany(move => move)));
            if (Exchange.TakePlay() is { } play)
            {
                At(first).Add(PathOf(play, first));
            }
        }
    }

    protected override (int Instances, int Gates) SizeOf(int block) =>
        expansions[block] is { } own ? (own.InstanceCount, own.Size) : default;

    protected override void Forget(int block) => expansions[block] = null;

    /// <summary>SAT's replies are much like each other, and rule out few new moves. Where moves are hard to find, varying pays.</summary>
    private void VaryReply()
    {
        var (before, extreme) = (budget.Spent, Extremes[replies++ % Extremes.Length]);
        var areMovesHard = At(first).Conflicts >= replies * budget[Tunables.ConflictsOfHardMove];
        if (extreme is { } value && areMovesHard && varyingWork <= (before - start) / 4)
        {
            At(first + 1).PushMove(values, value);
            varyingWork += budget.Spent - before;
        }
    }

    private Literal[] Move(int level) => Array.ConvertAll(blocks[level], variable => variable.Is(values[variable.Index]));

    /// <summary>The opponent's moves after this level, in a play that is given by its true variables.</summary>
    private Literal[][] PathOf(HashSet<Variable> play, int level) =>
    [
        .. blocks.Skip(level + 1).Where((_, depth) => depth % 2 == 0)
            .Select(block => Array.ConvertAll(block, variable => variable.Is(play.Contains(variable)))),
    ];

    private List<Literal[][]> BeatingPaths(int level) => level == blocks.Length ? [[]] : At(level).Refutation();

    private List<Literal[]> Plays(int loser) =>
        BeatingPaths(loser).ConvertAll<Literal[]>(path => [.. loser > first ? Move(first) : [], .. path.SelectMany(move => move)]);

    private PartialExpansion At(int level) => expansions[level] ??= Begin(level);

    private PartialExpansion Begin(int level)
    {
        var expansion = new PartialExpansion(
            circuit,
            level,
            tracksCores: level >= first + 2 && level < blocks.Length - 1,
            keepsProof: level < first + 2 && turn.Keeps(Yields.Strategy),
            budget)
        {
            Facts = facts,
        };
        if (level < first + 2 && level < blocks.Length - 1 && Answers.ForLevel(level + 1) == Hints.Winner)
        {
            foreach (var play in Hints.Plays)
            {
                expansion.Add(PathOf(play, level));
            }
        }

        return expansion;
    }

    private Strategy Extract(int loser, Budget later)
    {
        var strategy = new Strategy(Answers.ForLevel(loser + 1));
        if (loser > first)
        {
            foreach (var variable in blocks[first])
            {
                strategy[variable] = Signal.Of(values[variable.Index]);
            }
        }

        if (loser < blocks.Length)
        {
            At(loser).Extract(strategy, values, later);
        }

        return strategy;
    }
}

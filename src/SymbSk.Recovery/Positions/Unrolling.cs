namespace SymbSk.Recovery.Positions;

/// <summary>One move: a few variables of one block, and where the game ends right after it. The two endings exclude each other.</summary>
internal sealed record Stage(Variable[] Variables, Answer Mover, Signal EndsTrue, Signal EndsFalse)
{
    /// <summary>The moves of a stage must fit into the bits of a word. One with more variables than this lists its moves.</summary>
    public const int MostVariables = 6;

    /// <summary>If set, the only moves that may not lose at once. Bit i of a move is the value of variable i.</summary>
    public ulong[]? Listed { get; init; }

    public int MoveCount => Listed?.Length ?? 1 << Variables.Length;

    /// <summary>The value of a variable, by its place, in the move of this number.</summary>
    public bool ValueIn(int move, int place) => ((Listed?[move] ?? (ulong)move) >> place & 1) == 1;

    public Signal EndsAs(Answer answer) => answer == Answer.True ? EndsTrue : EndsFalse;
}

/// <summary>
/// A circuit as a game of small moves. The stages are played in order, the first ending that holds gives the value, and one
/// of the last stage's always holds. Every variable that no stage plays has been replaced by its best value. A checker
/// believes none of this.
/// </summary>
/// <param name="circuit">The formula, in the AIG that also holds the stages' signals.</param>
/// <param name="stages">The first has no variables.</param>
/// <param name="choices">The values of the replaced variables.</param>
internal sealed class Unrolling(Circuit circuit, Stage[] stages, Choices choices)
{
    public Aig Aig => circuit.Aig;

    public Stage[] Stages => stages;

    /// <summary>Whether the existential player was held to a value that is not known to be its best.</summary>
    public bool HasGuessed { get; init; }

    /// <summary>The <see cref="StateVariables"/>, with their functions, which may read any other variable of their block.</summary>
    public Dictionary<Variable, Signal> Equated { get; init; } = [];

    /// <summary>The value of a play of the stages.</summary>
    public Signal Outcome =>
        stages.Reverse().Aggregate(Signal.False, (later, stage) => Aig.Or(stage.EndsTrue, Aig.And(~stage.EndsFalse, later)));

    /// <summary>The input of each variable that a stage plays, with that stage.</summary>
    public IEnumerable<(Signal Node, int Stage)> Inputs =>
        [.. stages.SelectMany((stage, index) => stage.Variables.Select(variable => (Aig.Input(variable), index)))];

    /// <summary>The same game, cut into other stages.</summary>
    public Unrolling With(Stage[] others) => new(circuit, others, choices) { HasGuessed = HasGuessed, Equated = Equated };

    /// <summary>Any circuit as a game that ends only when all is played.</summary>
    public static Unrolling Plain(Circuit source)
    {
        var aig = new Aig();
        var matrix = new AigCopier(source.Aig, aig, variable => aig.Input(variable)).Copy(source.Matrix);
        var moves = source.Prefix.Blocks.SelectMany(block =>
            block.Where(variable => aig.FindInput(variable) is not null).Chunk(Stage.MostVariables));
        Stage[] stages =
        [
            new([], Answer.True, default, default),
            .. moves.Select(move => new Stage(move, source.Prefix.Owner(move[0]), default, default)),
        ];
        stages[^1] = stages[^1] with { EndsTrue = matrix, EndsFalse = ~matrix };
        return new Unrolling(new Circuit(source.Prefix, aig, matrix), stages, new Choices(aig));
    }

    /// <summary>A strategy for the circuit, from functions for the winner's stages that read the variables of earlier stages.</summary>
    /// <param name="strategy">Over <see cref="Aig"/>. It may have lemmas already.</param>
    /// <param name="moves">Those functions.</param>
    public Strategy Complete(Strategy strategy, Dictionary<Variable, Signal> moves)
    {
        var winner = strategy.Answer;
        foreach (var variable in circuit.Prefix.Owned(winner))
        {
            strategy[variable] = choices.Function(variable, moves.GetValueOrDefault(variable));
        }

        return strategy.Closed(InOrderOfPlay(winner));
    }

    /// <summary>Whether the universal player wins the circuit with every play that it wins in the stages, whatever was guessed.</summary>
    public bool KeepsRefutations(Budget budget)
    {
        var (strategy, played) = (new Strategy(Answer.False, Aig), stages.SelectMany(stage => stage.Variables).ToHashSet());
        var replaced = InOrderOfPlay(Answer.False).FindAll(variable => !played.Contains(variable));
        replaced.ForEach(variable => strategy[variable] = choices.Function(variable, Signal.False));
        var (closed, isReplaced) = (strategy.Closed(replaced), replaced.ToHashSet());
        var copier = new AigCopier(Aig, closed.Aig, input => isReplaced.Contains(input) ? closed[input] : closed.Aig.Input(input));
        var (solver, lost) = (budget.NewSolver(), closed.Aig.And(~copier.Copy(Outcome), copier.Copy(circuit.Matrix)));
        var encoder = new Tseitin(closed.Aig, new SatSink(solver), bothPolarities: true);
        encoder.Assert(lost);

        // Taking the endings one by one, the earliest first, is several times quicker.
        foreach (var ending in Array.ConvertAll(stages, stage => encoder.Encode(copier.Copy(stage.EndsFalse))))
        {
            if (solver.Solve([ending]))
            {
                return false;
            }

            solver.Add([~ending]);
        }

        return !solver.Solve();
    }

    /// <summary>Within a block, a replaced variable may read those that the stages play.</summary>
    private List<Variable> InOrderOfPlay(Answer player) =>
    [
        .. stages.Where(stage => stage.Mover == player).SelectMany(stage => stage.Variables).Union(circuit.Prefix.Owned(player))
            .OrderBy(variable => (circuit.Prefix.Level(variable), Equated.ContainsKey(variable))),
    ];
}

/// <summary>What each variable is set to where the game ends before its stage, or where it has no stage. The first case counts.</summary>
internal sealed class Choices(Aig aig)
{
    private readonly Dictionary<Variable, List<(Signal When, Signal Value)>> cases = [];

    public void Add(Signal when, Dictionary<Variable, Signal> values)
    {
        foreach (var (variable, value) in values)
        {
            cases.GetOrAdd(variable, () => []).Add((when, value));
        }
    }

    public Signal Function(Variable variable, Signal otherwise) =>
        Enumerable.Reverse(cases.GetValueOrDefault(variable, [])).Aggregate(otherwise, (later, one) => aig.Ite(one.When, one.Value, later));
}

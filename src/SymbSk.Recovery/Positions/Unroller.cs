using System.Diagnostics;

namespace SymbSk.Recovery.Positions;

/// <summary>Reads a circuit as a game, from its structure alone, by pushing the quantifiers inward one move at a time.</summary>
/// <remarks>
/// An encoding of a board game has one block of the prefix for each move, and hides the rules in its matrix. A search that knows
/// where a play ends, and which signals make up a position, can merge the many orders of moves that lead to one position. This
/// class recovers both. It plays the blocks in order, and keeps the "rest": the part of the matrix that is still undecided.
///
/// Take legal1 and (wins1 or not legal2 or ...). Once the first block is played, legal1 is settled, so the game ends as false
/// where it fails. The rest is an implication with the settled guard "not wins1", so the game ends as true where that fails.
/// Neither signal is read again, and so neither is part of the position.
///
/// A lifted encoding (Shaik and van de Pol, 2023) has no variables for each square of the board. It ends with a small universal
/// block whose value names a square, and an existential block that holds that square's contents, such as its colour, after each
/// move. Those two blocks are no moves. The contents become functions of the square and the moves, and then gates for each square.
/// </remarks>
internal sealed class Unroller
{
    /// <summary>Each try rebuilds the rest, and a signal that ends the game is among the last to be settled.</summary>
    private const int MostEndingsTried = 4;

    /// <summary>Each try asks SAT about the whole rest, and where so many variables are real choices, the others are too.</summary>
    private const int MostChoicesTried = 2;

    private readonly Circuit circuit;
    private readonly Aig aig;
    private readonly Answer winner;
    private readonly Budget budget;
    private readonly Horizon horizon;
    private readonly Contents contents;
    private readonly Endgame endgame;
    private readonly Choices choices;

    /// <summary>The variables that the matrix equates with a gate, as encoders do with the state of a game.</summary>
    private readonly Dictionary<Variable, Signal> equated;
    private readonly int[] firstUse;

    /// <summary>Each move with the ways in which the game can end after it. The first stage is the start, and has no move.</summary>
    private readonly List<(Variable[] Variables, List<(Signal When, Signal Value)> Endings)> stages = [([], [])];
    private Signal rest;
    private bool hasGuessed;

    private Unroller(Circuit source, StateVariables state, Answer winner, Budget budget)
    {
        (aig, this.winner, this.budget, firstUse) = (new Aig(), winner, budget, FirstUse(source));
        (rest, equated) = state.Substitute(aig, budget);
        circuit = new Circuit(source.Prefix, aig, rest);
        horizon = new Horizon(aig, source.Prefix, isLifted: true, budget);
        horizon = IsLifted() ? horizon : new Horizon(aig, source.Prefix, isLifted: false, budget);
        (contents, choices) = (new Contents(horizon), new Choices(aig));
        endgame = new Endgame(horizon, contents);
        choices.Add(Signal.True, equated);
    }

    private Variable[] LastMove => stages[^1].Variables;

    /// <summary>Whether the prefix looks like a game: the players take turns, and the universal one has small moves.</summary>
    public static bool Suits(Prefix prefix, Tuning tuning) =>
        !prefix.HasDependencySets && prefix.Blocks.Count(block => block.Length > 0) > 2
        && prefix.Blocks.Where((_, level) => level % 2 == 1).All(block => block.Length <= tuning[Tunables.MoveVariables]);

    /// <summary>The game, or null if it is too large to find.</summary>
    /// <param name="circuit">The formula.</param>
    /// <param name="winner">A player whose functions are known, and whose blocks may therefore stay large; or unknown.</param>
    /// <param name="budget">Pays for the work.</param>
    public static Unrolling? Unroll(Circuit circuit, Answer winner, Budget budget)
    {
        var state = new StateVariables(circuit);
        return circuit.Prefix.VariableCount - state.Count > budget[Tunables.UnrolledVariables]
            ? null
            : budget.Within(budget[Tunables.UnrollingWork], capped => new Unroller(circuit, state, winner, capped).Run());
    }

    /// <summary>Encoders write the gates in the order of time, whatever they call the variables.</summary>
    private static int[] FirstUse(Circuit circuit)
    {
        var (aig, first) = (circuit.Aig, Enumerable.Repeat(int.MaxValue, circuit.Prefix.VariableCount).ToArray());
        foreach (var gate in aig.Cone([circuit.Matrix]).Where(aig.IsGate).Reverse())
        {
            foreach (var operand in new[] { aig.Left(gate), aig.Right(gate) }.Where(aig.IsInput))
            {
                first[aig.VariableOf(operand).Index] = gate.Node;
            }
        }

        return first;
    }

    /// <summary>
    /// Whether the last two blocks are a square and its contents. Contents are fixed from the start or follow the first move, and
    /// the last move of a game does neither.
    /// </summary>
    private bool IsLifted()
    {
        var (blocks, first) = (circuit.Prefix.Blocks, horizon.NextLevel(rest));
        bool FollowsFirstMove(Signal conjunct) => horizon.ReadsContents(conjunct) && horizon.ReadsSquare(conjunct)
            && horizon.NextLevel(conjunct) == first && Moves(conjunct).TrueForAll(IsAt(first));
        return blocks is [.., var square, _] && blocks.Length % 2 == 1 && square.Length <= budget[Tunables.TriedVariables]
            && first != Horizon.None
            && (aig.Conjuncts(rest).Exists(FollowsFirstMove) || new Contents(horizon).Determined(rest).Count > 0);
    }

    /// <summary>Simplifies the rest as far as the moves so far allow, and only then plays the next.</summary>
    private Unrolling Run()
    {
        while (true)
        {
            if (Define(contents.Determined(rest)) || ForceMoves() || EndWhereViolated() || EndWhereGuardFails() || Guess()
                || EndWhereDecided())
            {
                continue;
            }

            if (horizon.NextLevel(rest) == Horizon.None)
            {
                End(Signal.True, endgame.Resolve(rest));
                break;
            }

            if (TryToFinish())
            {
                break;
            }

            Play(NextMove());
        }

        return new Unrolling(circuit, [.. stages.Select(stage => Close(stage.Variables, stage.Endings))], choices)
        {
            HasGuessed = hasGuessed,
            Equated = equated,
        };
    }

    private Stage Close(Variable[] variables, List<(Signal When, Signal Value)> endings)
    {
        Signal Ends(bool asFalse) =>
            Enumerable.Reverse(endings).Aggregate(Signal.False, (later, ending) => aig.Ite(ending.When, ending.Value ^ asFalse, later));
        return new Stage(variables, variables is [var first, ..] ? circuit.Prefix.Owner(first) : Answer.True, Ends(false), Ends(true));
    }

    private void Play(Variable[] move)
    {
        Debug.Assert(move.Select(circuit.Prefix.Level).Distinct().Count() == 1, "A move lies within one block.");
        horizon.Play(move);
        stages.Add((move, []));
    }

    private void End(Signal when, Resolved resolved)
    {
        stages[^1].Endings.Add((when, resolved.Value));
        choices.Add(when, resolved.Moves);
    }

    /// <summary>The variables of moves that the signal reads and that are not played yet.</summary>
    private List<Variable> Moves(Signal signal) => horizon.Open(signal).FindAll(horizon.IsMove);

    private Predicate<Variable> IsAt(int level) => variable => circuit.Prefix.Level(variable) == level;

    /// <summary>Puts the functions in place of their variables, and says whether there were any.</summary>
    private bool Define(Dictionary<Variable, Signal> functions)
    {
        choices.Add(Signal.True, functions);
        rest = functions.Count > 0 ? endgame.Substitute(rest, functions) : rest;
        return functions.Count > 0;
    }

    /// <summary>Gives contents a function although the constraints leave a choice.</summary>
    private bool Guess()
    {
        var isGuessing = Define(contents.Guess(rest, LastMove));
        hasGuessed |= isGuessing;
        return isGuessing;
    }

    /// <summary>The game ends as false where a conjunct that waits for nothing more fails, on any square.</summary>
    private bool EndWhereViolated()
    {
        var conjuncts = aig.Conjuncts(contents.WithoutTautologies(rest))
            .ToLookup(conjunct => horizon.NextLevel(conjunct) == Horizon.None && !horizon.ReadsContents(conjunct));
        rest = aig.All([.. conjuncts[false]]);
        if (!conjuncts.Contains(true))
        {
            return false;
        }

        var (holds, squares) = endgame.Resolve(aig.All([.. conjuncts[true]]));
        End(~holds, new Resolved(Signal.False, squares));
        return true;
    }

    /// <summary>
    /// Where only "g implies something" reads the next move, the game ends if g fails, and the other conjuncts give its value.
    /// </summary>
    private bool EndWhereGuardFails()
    {
        var (level, conjuncts) = (horizon.NextLevel(rest), aig.Conjuncts(rest));
        if (level == Horizon.None || conjuncts.FindAll(conjunct => horizon.NextLevel(conjunct) == level) is not [var going]
            || endgame.GuardOf(going) is not [_, ..] guard)
        {
            return false;
        }

        var others = endgame.Without(rest, going, guard);
        if (horizon.Open(others).CountBy(circuit.Prefix.Level).Any(block => block.Value > budget[Tunables.MoveVariables]))
        {
            return false;
        }

        End(~aig.All(guard.AsSpan()), endgame.Resolve(others));
        rest = conjuncts.Count > 1
            ? endgame.Assume(rest, guard)
            : ~aig.All([.. aig.Conjuncts(~going).Where(part => !guard.Contains(part))]);
        return true;
    }

    /// <summary>
    /// Where each later move has a conjunct "the game is over, or the rules hold", the first such signal leaves nothing open.
    /// </summary>
    private bool EndWhereDecided()
    {
        var level = horizon.NextLevel(rest);
        var disjuncts = new List<Signal>();
        foreach (var conjunct in aig.Conjuncts(rest).Where(conjunct => level != Horizon.None && horizon.NextLevel(conjunct) == level))
        {
            disjuncts.AddRange(aig.Conjuncts(~conjunct, gate => !horizon.IsSettled(gate)).Where(horizon.IsSettled).Select(part => ~part));
        }

        foreach (var over in disjuncts.Distinct().OrderByDescending(signal => signal.Node).Take(MostEndingsTried))
        {
            if (endgame.Assume(rest, [over]) is var value && horizon.IsSettled(value))
            {
                End(over, new Resolved(value, []));
                rest = endgame.Assume(rest, [~over]);
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Existential variables that only report on the position, such as "that move was legal", are no choice, and get no stage.
    /// </summary>
    private bool ForceMoves()
    {
        var (level, functions) = (horizon.NextLevel(rest), new Dictionary<Variable, Signal>());
        var choosing = 0;
        var constraints =
            from conjunct in aig.Conjuncts(rest)
            where !horizon.ReadsContents(conjunct) && (horizon.NextLevel(conjunct) == level || aig.IsInput(conjunct))
            let moves = Moves(conjunct)
            where moves.Count == 1 && !circuit.Prefix.IsUniversal(moves[0])
            group conjunct by moves[0];
        foreach (var (variable, constraint) in constraints.Select(group => (group.Key, aig.All([.. group]))).ToList())
        {
            var (cases, whole) =
                (new Cofactors(horizon, constraint, [variable]), new Lazy<Cofactors>(() => new(horizon, rest, [variable])));
            var (low, high) = (endgame.Resolve(cases.At(0)), endgame.Resolve(cases.At(1)));
            var both = aig.And(low.Value, high.Value);
            bool IsNoWorse(int value) => horizon.IsImpossible(aig.All([both, whole.Value.At(1 - value), ~whole.Value.At(value)]));
            Signal? function = horizon.IsImpossible(both) || IsNoWorse(1) ? high.Value : IsNoWorse(0) ? ~low.Value : null;
            if (function is not null)
            {
                // Whoever plays the other value may still need to be shown a square on which that fails.
                choices.Add(aig.And(~aig.Input(variable), ~low.Value), low.Moves);
                choices.Add(aig.And(aig.Input(variable), ~high.Value), high.Moves);
                functions[variable] = function.Value;
            }
            else if (++choosing > MostChoicesTried)
            {
                break;
            }
        }

        return Define(functions);
    }

    /// <summary>
    /// After the last move its block may go on with a claim, such as a winning path, which is not worth a search of its own.
    /// </summary>
    private bool TryToFinish()
    {
        var open = Moves(rest);
        if (LastMove is not [var last, ..] || circuit.Prefix.Level(last) < 2 || !open.TrueForAll(IsAt(circuit.Prefix.Level(last)))
            || (!horizon.IsLifted && open.Count <= Stage.MostVariables)
            || contents.ContentsOf(rest).Count > budget[Tunables.TriedVariables])
        {
            return false;
        }

        if (open.Count > budget[Tunables.TriedVariables] && circuit.Prefix.Owner(last) == winner)
        {
            Play([.. open]);
        }

        End(Signal.True, endgame.Resolve(rest));
        return true;
    }

    /// <summary>The next block, or as much of it as fits, ending where some conjunct has all that it reads.</summary>
    private Variable[] NextMove()
    {
        var level = horizon.NextLevel(rest);
        var block = Moves(rest).FindAll(IsAt(level)).OrderBy(variable => (firstUse[variable.Index], variable.Index)).ToList();
        if (block.Count <= Stage.MostVariables)
        {
            return [.. block];
        }

        var places = block.Index().ToDictionary(pair => pair.Item, pair => pair.Index + 1);
        var ends = aig.Conjuncts(rest).Where(conjunct => horizon.NextLevel(conjunct) == level)
            .Select(conjunct => Moves(conjunct).Max(variable => places.GetValueOrDefault(variable, block.Count))).ToList();
        var fitting = ends.FindAll(end => end <= Stage.MostVariables);
        return [.. block.Take(fitting.Count > 0 ? fitting.Max() : ((ends.Min() - 1) % Stage.MostVariables) + 1)];
    }
}

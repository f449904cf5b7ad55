using SymbSk.Solving.Reconstruction;
using SymbSk.Solving.Rewriting;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Matching;

/// <summary>
/// Asks SAT for a play that beats a guessed strategy. With only two blocks it goes on as expansion does, but each reply keeps as much
/// of the guess as it can, and so holds for many moves. The strategy plays the first reply that wins.
/// </summary>
internal sealed class GuessRefinement
{
    private static readonly Counter Refinements = new("refinements");

    private readonly Prefix prefix;
    private readonly Strategy guess;
    private readonly Budget budget;
    private readonly Frontier frontier;
    private readonly Aig aig;
    private readonly Signal matrix;
    private readonly GateSolver moves;
    private readonly GateSolver replies;
    private readonly List<(Signal Wins, Strategy Functions)> cases = [];

    public GuessRefinement(Circuit circuit, Strategy guess, Turn turn)
    {
        (prefix, this.guess, budget, aig) = (circuit.Prefix, guess, turn.Budget, guess.Aig);
        frontier = new Frontier(prefix, turn);
        matrix = new AigCopier(circuit.Aig, aig, aig.Input).Copy(circuit.Matrix);
        (moves, replies) = (new GateSolver(aig, budget, bothPolarities: true), new GateSolver(aig, budget, bothPolarities: true));
    }

    private Answer Player => guess.Answer;

    /// <summary>Null if the guess loses, and there are more than two blocks.</summary>
    public Verdict? Solve()
    {
        // Where the guess is right, the two circuits are equal gate by gate, which SAT alone is slow to see.
        var simplifier = Opponent.Simplifier(new Circuit(prefix, aig, MatrixUnder(guess)), Player, budget);
        simplifier.MergeEqualGates();
        Add(guess, ~new AigCopier(simplifier.Circuit.Aig, aig, aig.Input).Copy(simplifier.Circuit.Matrix));
        replies.Assert(matrix ^ (Player == Answer.False));
        while (moves.Solve([]))
        {
            if (!Opponent.MovesOnce(prefix))
            {
                return null;
            }

            var move = new Strategy(Player.Opposite());
            foreach (var variable in prefix.Owned(move.Answer))
            {
                move[variable] = Signal.Of(moves.ValueOf(variable));
            }

            if (ReplyTo(move) is not { } reply)
            {
                return new Verdict(move.Answer) { Strategy = _ => move };
            }

            Add(reply, MatrixUnder(reply) ^ (Player == Answer.False));
            budget.Count(Refinements);
            frontier.Corrected(prefix.OutermostLevel, moves.Conflicts);
        }

        return new Verdict(Player) { Strategy = later => FirstThatWins(simplifier.Mergers, later) };
    }

    private void Add(Strategy functions, Signal wins)
    {
        cases.Add((wins, functions));
        moves.Assert(~wins);
    }

    private Signal MatrixUnder(Strategy functions)
    {
        var copier = new AigCopier(aig, aig, variable => prefix.Owner(variable) == Player ? functions[variable] : aig.Input(variable));
        var image = copier.Copy(matrix);
        budget.Spend(4 * copier.Work);
        return image;
    }

    /// <summary>The guess, with constants where it is wrong after this move. Null if nothing beats the move.</summary>
    private Strategy? ReplyTo(Strategy move)
    {
        var afterMove = new AigCopier(aig, move.Aig, variable => move[variable]);
        Signal Is(Variable variable, Signal value) => aig.Input(variable.Is(value == Signal.True));
        var given = prefix.Owned(move.Answer).Select(variable => Is(variable, move[variable])).ToList();
        var guessed = prefix.Owned(Player).Select(variable => Is(variable, afterMove.Copy(guess[variable]))).ToList();
        var kept = guessed.ToList();
        while (!replies.Solve([.. given, .. kept]))
        {
            if (replies.Core.Intersect(kept).ToList() is not [.., var blamed])
            {
                return null;
            }

            kept.Remove(blamed);
        }

        var reply = new Strategy(Player, aig);
        foreach (var literal in guessed.Select(aig.LiteralOf))
        {
            var value = replies.ValueOf(literal.Variable);
            reply[literal.Variable] = value != literal.IsNegative ? guess[literal.Variable] : Signal.Of(value);
        }

        return reply;
    }

    private Strategy FirstThatWins(List<Merger> mergers, Budget later)
    {
        var (strategy, list) = (new Strategy(Player, aig), new DecisionList(aig, [.. cases.Select(entry => entry.Wins)]));
        foreach (var variable in prefix.Owned(Player))
        {
            later.Spend(cases.Count);
            strategy[variable] = list.Select(entry => cases[entry].Functions[variable]);
        }

        mergers.ForEach(merger => merger.Explain(strategy));
        return strategy;
    }
}

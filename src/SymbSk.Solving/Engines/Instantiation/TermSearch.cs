using SymbSk.Bdd;
using SymbSk.Solving.Structure;
using SymbSk.Words;

namespace SymbSk.Solving.Engines.Instantiation;

/// <summary>The winner of a matrix, and rounds of steps with which it wins. A variable without a step is zero.</summary>
internal sealed record TermStrategy(Answer Winner, List<WordStep[]> Rounds);

/// <summary>
/// Decides a formula over words by instantiating its last block with terms. Expansion refutes "for all t, exists x: x + 1 = t" one t at a
/// time. Here the reply that SAT finds for one t is generalised to the term t - 1, which answers them all.
/// </summary>
/// <remarks>
/// At first the last player may choose only among a few terms, which leaves a formula with one block less. If it wins that, it wins.
/// Else the opponent's strategy for that formula is tried against every reply. It wins too, or it loses a play, and that play gives a new
/// term. With two blocks this is counterexample-guided instantiation, as in Niemetz et al., CAV 2018, with terms that are found by search.
/// </remarks>
/// <param name="formula">With a linear prefix.</param>
/// <param name="keepsFactorsConstant">Whether a variable that a product or a quotient reads is only given numbers.</param>
/// <param name="turn">Charged for all work.</param>
internal sealed class TermSearch(WordFormula formula, bool keepsFactorsConstant, Turn turn)
{
    private const int MostPrunedCases = 16;
    private const int LeastPruningConflicts = 100;

    private static readonly Counter Instances = new("instances");

    private readonly Budget budget = turn.Budget;
    private readonly Terms terms = new(turn.Budget);
    private readonly Random random = new(turn.Options.Seed);

    public TermStrategy Solve() => Solve(terms.Table.Adopt(formula.Matrix)[0], kept: null);

    /// <param name="matrix">Over the formula's prefix.</param>
    /// <param name="kept">The solver for it if it has one block, and much in common with the last such matrix.</param>
    private TermStrategy Solve(Term matrix, WordSolver? kept)
    {
        DeepStack.Guard();
        if (matrix.IsConstant)
        {
            return new TermStrategy(Answers.Of(matrix == terms.True), []);
        }

        var variables = matrix.Variables();
        var player = formula.OwnerOf(variables.MaxBy(formula.LevelOf)!);
        var opposing = variables.Where(variable => formula.OwnerOf(variable) != player);
        var lastOpposing = opposing.Select(formula.LevelOf).DefaultIfEmpty(-1).Max();
        if (lastOpposing >= 0)
        {
            return Refine(matrix, variables, player, [.. variables.Where(variable => formula.LevelOf(variable) > lastOpposing)]);
        }

        var goal = terms.NotIf(player == Answer.False, matrix);
        var model = kept is null ? WordSolver.Satisfy(goal, terms, budget) : kept.Solve(goal) ? kept : null;
        return model is null
            ? new TermStrategy(player.Opposite(), [])
            : new TermStrategy(player, [[WordStep.Of(terms, variables.ConvertAll(variable => (variable, ValueOf(variable, model))))]]);
    }

    private TermStrategy Refine(Term matrix, List<Term> variables, Answer player, HashSet<Term> block)
    {
        var goals = new Goals(matrix, player, block, terms, budget);
        var generalizer = new Generalizer(matrix, block, terms, random, budget) { KeepsFactorsConstant = keepsFactorsConstant };
        var solver = new WordSolver(terms, budget);
        var isLastAlternation = variables.TrueForAll(variable => block.Contains(variable) || formula.OwnerOf(variable) != player);
        while (true)
        {
            var conflictsBefore = solver.Conflicts;
            var outer = Solve(goals.Abstraction(), solver);
            if (outer.Winner == player)
            {
                if (isLastAlternation)
                {
                    Prune(goals, player, solver, Math.Max(LeastPruningConflicts, solver.Conflicts - conflictsBefore));
                }

                return new TermStrategy(player, [.. RoundsOf(goals, matrix), .. outer.Rounds]);
            }

            var played = Play(outer, matrix);
            if (WordSolver.Satisfy(terms.NotIf(player == Answer.False, played.Matrix), terms, budget) is not { } reply)
            {
                return outer with { Rounds = played.Rounds };
            }

            var play = PlayOf(outer, reply, variables);
            foreach (var goal in goals.All.Where(goal => play.Of(goal.Truth) == terms.True && play.Of(goal.Reached(terms)) == terms.False))
            {
                budget.Count(Instances);
                goal.Add(generalizer.TermsFor(goal, play), terms);
            }

            generalizer.Remember(play);
        }
    }

    /// <summary>The matrix over the loser's variables alone. Steps that were apart in an abstraction may share a scope here.</summary>
    private WordReduction Play(TermStrategy strategy, Term matrix)
    {
        var reduction = new WordReduction(formula, terms, matrix, budget);
        foreach (var step in strategy.Rounds.SelectMany(round => round))
        {
            reduction.Apply(step);
        }

        var unplayed = reduction.Matrix.Variables().FindAll(variable => formula.OwnerOf(variable) == strategy.Winner);
        if (unplayed.Count > 0)
        {
            reduction.Apply(WordStep.Of(terms, unplayed.ConvertAll(variable => (variable, terms.Constant(0, variable.Width)))));
        }

        return reduction;
    }

    /// <summary>A constant for each variable: the reply's, and what the strategy makes of those.</summary>
    private Replacement PlayOf(TermStrategy strategy, WordSolver reply, List<Term> variables)
    {
        var play = new Replacement(terms);
        variables.ForEach(variable => play.Set(variable, ValueOf(variable, reply)));
        foreach (var step in Enumerable.Reverse(strategy.Rounds).SelectMany(round => round))
        {
            for (var index = 0; index < step.Variables.Length; index++)
            {
                play.Set(step.Variables[index], play.Of(step.FunctionOf(index, terms)));
            }
        }

        return play;
    }

    private Term ValueOf(Term variable, WordSolver model) => terms.Constant(model.ValueOf(variable), variable.Width);

    /// <summary>
    /// The first terms were found from few plays, and later ones mostly do their work too. Fewer are easier to read and to check.
    /// </summary>
    private void Prune(Goals goals, Answer player, WordSolver solver, long conflicts)
    {
        if (goals.All.Sum(goal => goal.Cases.Count) > MostPrunedCases)
        {
            return;
        }

        foreach (var goal in goals.All)
        {
            for (var index = 0; index < goal.Cases.Count - 1; index++)
            {
                var spare = goal.Cases[index];
                goal.Cases.RemoveAt(index);
                if (solver.SolveWithin(conflicts, terms.NotIf(player == Answer.True, goals.Abstraction())) == false)
                {
                    index--;
                }
                else
                {
                    goal.Cases.Insert(index, spare);
                }
            }
        }
    }

    /// <summary>The deepest scopes go first, since a round has no scope inside another.</summary>
    private IEnumerable<WordStep[]> RoundsOf(Goals goals, Term matrix)
    {
        var scopes = new Scopes(matrix, budget);
        var steps = goals.All.Where(goal => goal.Cases.Count > 0)
            .Select(goal => new WordStep(goal.Variables, [.. goal.Cases[..^1], goal.Cases[^1] with { Condition = terms.True }]));
        var rounds = steps.GroupBy(step => scopes.Of(step.Variables)!.Depth);
        return rounds.OrderByDescending(round => round.Key).Select(round => round.ToArray());
    }
}

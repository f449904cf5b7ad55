using SymbSk.Games;
using SymbSk.Recovery.Positions;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Views;

namespace SymbSk.Tests.Solving;

[TestClass]
public class PositionTests
{
    [TestMethod]
    public void Games_in_any_style_and_near_misses_get_the_right_answer_and_a_valid_strategy()
    {
        var answers = new List<Answer>();
        Seeds.ForEach(700, 20_000, random =>
        {
            var (formula, answer) = RandomGames.Draw(random);
            var result = Solver.Solve(formula, OneThread with { Engine = Engine.Positions, Log = true, Tuning = Tunings.Draw(random) });
            Assert.AreEqual(answer, result.Answer, RandomFormulas.Text(formula));
            Assert.IsTrue(formula.Prefix.VariableCount > 12 || answer == BruteForce.Solve(formula));
            Expect.Winning(formula, result.Certificate, answer);
            Expect.Valid(formula, result.Log, answer);
            answers.Add(answer);
        });
        Assert.IsInRange(answers.Count / 4, answers.Count * 3 / 4, answers.Count(answer => answer == Answer.True));
    }

    [TestMethod]
    public void Moves_with_a_variable_for_each_square_are_listed_and_searched_as_one_stage()
    {
        var answers = new HashSet<Answer>();
        Seeds.ForEach(40, 1000, random =>
        {
            // Each move names one of nine squares. The second player must name a safe one, and the first then a winning one.
            var aig = new Aig();
            var moves = Variable.Range(27).Select(aig.Input).Chunk(9).ToArray();
            var wins = Enumerable.Range(0, 729).Where(_ => random.Next(9) < 2).ToHashSet();
            Signal IsLegal(Signal[] move) => aig.Any([.. move.Select(one => aig.All([.. move.Select(other => other ^ (other != one))]))]);
            var won = aig.Any([.. wins.Select(play => aig.All([moves[0][play / 81], moves[1][play / 9 % 9], moves[2][play % 9]]))]);
            var matrix = aig.And(IsLegal(moves[0]), aig.Or(~IsLegal(moves[1]), aig.And(IsLegal(moves[2]), won)));
            var prefix = new Prefix([.. Enumerable.Range(0, 27).Select(at => at / 9)]);
            var formula = new Formula(new Circuit(prefix, aig, matrix), Names.Counting(27));
            var squares = Enumerable.Range(0, 9).ToArray();
            var answer = Answers.Of(squares.Any(a => squares.All(b => squares.Any(c => wins.Contains((81 * a) + (9 * b) + c)))));

            var budget = Budget.Unlimited;
            var verdict = new SymbSk.Solving.Engines.Positions.PositionEngine().Solve(View.AsRead(formula), Tunings.Turn(budget));
            Assert.AreEqual(answer, verdict.Answer);
            Expect.Valid(formula, CircuitCertificate.Of(formula, verdict.Strategy(Budget.Unlimited)), answer);
            Assert.IsGreaterThanOrEqualTo(9, budget.TakeCounts()["listedMoves"]);
            answers.Add(answer);
        });
        Assert.HasCount(2, answers);
    }

    [TestMethod]
    public void Few_results_give_a_small_strategy_however_many_positions_they_stand_for()
    {
        using var scratch = Scratch.WithInputs();
        var formula = Formula.Read(scratch["few-positions.qdimacs"]);
        var certificate = Solver.Solve(formula, OneThread with { Engine = Engine.Positions }).Certificate;
        Expect.Valid(formula, certificate, Answer.False);
        Assert.IsLessThan(1000, certificate.ToCircuit().Gates.Count);
    }

    /// <summary>Contradictory conjuncts fold to a constant when they are put together, which then reads no contents.</summary>
    [TestMethod]
    public void Contents_that_are_constrained_both_ways_lose()
    {
        var formula = Formula.Parse("""
            #QCIR-G14
            exists(x)
            forall(u)
            exists(c, d)
            output(all)
            set = or(-d, c)
            clear = or(-d, -c)
            some = or(x, u)
            other = or(-x, u)
            left = and(set, some)
            right = and(clear, other)
            all = and(d, left, right)
            """);
        ExpectUnsimplified(formula, Answer.False);
    }

    /// <summary>Short conjuncts over few contents often fold when functions are put in, which no game's do.</summary>
    [TestMethod]
    public void Circuits_that_only_have_a_lifted_prefix_agree_with_brute_force() => Seeds.ForEach(400, 50_000, random =>
    {
        var text = "#QCIR-G14\nexists(1)\nforall(2)\nexists(3)\nforall(4)\nexists(5, 6, 7)\noutput(all)\n";
        var count = random.Next(10, 18);
        string Operand(int least, int below) => $"{(random.Next(2) == 0 ? "-" : "")}{random.Next(least, below)}";
        for (var gate = 8; gate < count; gate++)
        {
            var kind = random.GetItems(["or", "or", "or", "and", "xor"], 1)[0];
            text += $"{gate} = {kind}({Operand(1, gate)}, {Operand(4, gate)})\n";
        }

        var conjuncts = Enumerable.Range(5, count - 5).Where(signal => random.Next(signal < 8 ? 6 : 2) == 0).Append(count - 1);
        var formula = Formula.Parse($"{text}all = and({string.Join(", ", conjuncts)})\n");
        ExpectUnsimplified(formula, BruteForce.Solve(formula));
    });

    [TestMethod]
    public void Lifted_boards_flags_and_claims_get_no_stage()
    {
        var (smaller, guessed) = (0, 0);
        Seeds.ForEach(200, 200, random =>
        {
            var formula = RandomGames.Draw(random).Formula;
            var game = formula.IsCircuit ? Unroller.Unroll(formula.Circuit, Answer.Unknown, Budget.Unlimited) : null;
            smaller += game?.Inputs.Count() < formula.Prefix.VariableCount / 2 ? 1 : 0;
            guessed += game?.HasGuessed == true ? 1 : 0;
        });
        Assert.IsGreaterThan(40, smaller);
        Assert.IsGreaterThan(10, guessed);
    }

    [TestMethod]
    [DataRow("qcir")]
    [DataRow("qdimacs")]
    public void The_default_run_finds_the_positions_of_a_bare_formula_and_the_check_walks_them(string format)
    {
        using var scratch = new Scratch();
        var lines = scratch.Run($"generate connect4 4 5 --format {format}").Out.Split('\n');
        var formula = Formula.Parse(string.Join('\n', lines.Where(line => line is not (['#', ' ', ..] or ['c', ' ', ..]))));
        var events = new List<SolveEvent>();
        var result = Solver.Solve(formula, OneThread with { Threads = 1, OnEvent = events.Add });
        Assert.IsNull(formula.Game);
        Assert.AreEqual((Answer.False, "positions"), (result.Answer, events.OfType<AnswerFound>().Single().Engine));
        var outcome = Checker.Check(formula, result.Certificate);
        Assert.AreEqual(Validity.Valid, outcome.Validity);
        Assert.MatchesRegex(@"\d+ positions", outcome.Message);
    }

    [TestMethod]
    public void Plays_that_meet_are_searched_once()
    {
        // A heap of 60 has about 10^15 plays, and 60 sizes at each of 60 times.
        var budget = Budget.Unlimited;
        var game = Unroller.Unroll(Game.Create("marbles", 60).Wins("first").Circuit, Answer.Unknown, budget);
        var search = new SymbSk.Solving.Engines.Positions.PositionSearch(
            game, Cuts.Of(game.Aig, game.Stages, game.Inputs, 1024, budget), budget);
        Assert.AreEqual(Answer.False, search.Solve());
        Assert.IsLessThan(60 * 60, search.Results.Sum(results => results.Count));
    }

    [TestMethod]
    public void Many_clauses_over_few_variables_are_paid_for_by_their_length()
    {
        var (aig, budget) = (new Aig(), new Budget(Tuning.Parse("WorkBetweenChecks=1"), default));
        Signal[] inputs = [.. Enumerable.Range(0, 100).Select(index => aig.Input(new Variable(index)))];
        Signal[] clauses = [.. inputs.SelectMany((a, index) => inputs[..index].Select(b => aig.Or(a, b)))];
        Assert.IsFalse(new Horizon(aig, new Prefix(new int[inputs.Length]), isLifted: false, budget).IsImpossible(aig.All(clauses)));
        Assert.IsGreaterThan(2L * clauses.Length, budget.Spent);
    }

    [TestMethod]
    public void A_capped_attempt_pays_as_it_goes_and_only_once()
    {
        var (budget, paid) = (new Budget(Tuning.Parse("WorkBetweenChecks=1"), default), 0L);
        Assert.IsNull(budget.Within<string>(100, capped =>
        {
            while (true)
            {
                capped.Spend(10);
                paid = budget.Spent;
            }
        }));
        Assert.AreEqual((100, 110), (paid, budget.Spent));
    }

    private static void ExpectUnsimplified(Formula formula, Answer answer)
    {
        var result = Solver.Solve(formula, OneThread with { Engine = Engine.Positions, Simplify = false });
        Assert.AreEqual(answer, result.Answer);
        Expect.Winning(formula, result.Certificate, answer);
    }
}

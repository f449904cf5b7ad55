using SymbSk.Games;
using Goal = SymbSk.Games.Goal;

namespace SymbSk.Tests.Games;

[TestClass]
public class GameTests
{
    [TestMethod]
    [DataRow("tic-tac-toe", 3, 3, 3, "first-wins", Engine.Abstraction)]
    [DataRow("tic-tac-toe", 3, 3, 3, "second-wins", Engine.Abstraction)]
    [DataRow("tic-tac-toe", 3, 3, 3, "first-does-not-lose", Engine.Abstraction)]
    [DataRow("tic-tac-toe", 4, 3, 3, "second-does-not-lose", Engine.Abstraction)]
    [DataRow("connect4", 4, 4, 3, "first-wins", Engine.Abstraction)]
    [DataRow("connect4", 4, 4, 4, "first-wins", Engine.Abstraction)]
    [DataRow("tic-tac-toe", 3, 3, 3, "first-wins", Engine.Positions)]
    [DataRow("tic-tac-toe", 3, 3, 3, "second-wins", Engine.Positions)]
    [DataRow("tic-tac-toe", 3, 3, 3, "first-does-not-lose", Engine.Positions)]
    [DataRow("tic-tac-toe", 4, 3, 3, "second-does-not-lose", Engine.Positions)]
    [DataRow("connect4", 4, 4, 3, "first-wins", Engine.Positions)]
    [DataRow("connect4", 4, 4, 4, "first-wins", Engine.Positions)]
    public void The_answer_is_that_of_minimax_and_the_strategy_holds_against_every_line(
        string name, int width, int height, int run, string goalName, Engine engine)
    {
        var (game, board) = (Game.Create(name, width, height, run), new PlainBoard(width, height, run, name == "connect4"));
        var goal = Goal.Parse(goalName, game);
        var result = Solver.Solve(GameEncoding.Encode(game.Start, goal), OneThread with { Engine = engine });
        var threshold = goal.MustWin ? 1 : 0;
        Assert.AreEqual(Answers.Of(board.Minimax(0) * (goal.Player == 0 ? 1 : -1) >= threshold), result.Answer);

        // All lines advance together, one ply at a time, so that the certificate is evaluated on a batch.
        var (certificate, side) = (result.Certificate, result.Answer == Answer.True ? goal.Player : 1 - goal.Player);
        List<int[]> lines = [[]];
        for (var ply = 0; ply < width * height && lines.Count > 0; ply++)
        {
            var replies = certificate.EvaluateBatch([.. certificate.Inputs.Select(input => Row(lines, input))]);
            var bits = GameEncoding.BitNames(game, ply).Select(bit => certificate.Outputs.ToList().IndexOf(bit)).ToList();
            int Reply(int line) => bits.Select((output, bit) => (int)(replies[output][line / 64] >> line & 1) << bit).Sum();
            var next = lines.SelectMany((line, at) => (ply % 2 == side ? [Reply(at)] : board.Replay(line).Moves().ToList())
                .Select(move => (int[])[.. line, move])).ToList();
            lines = next.FindAll(line => !board.Replay(line).IsWon);
            Assert.IsTrue(ply % 2 == side || lines.Count == next.Count, "The opponent wins a line.");
        }

        Assert.IsTrue(lines.Count == 0 || goal.MustWin != (result.Answer == Answer.True), "A line that had to be won is drawn.");
    }

    [TestMethod]
    public void The_first_player_wins_marbles_unless_the_heap_is_a_multiple_of_four()
    {
        for (var count = 1; count <= 13; count++)
        {
            Assert.AreEqual(Answers.Of(count % 4 != 0), Solver.Solve(new Marbles(count).Wins("first"), OneThread).Answer);
        }
    }

    [TestMethod]
    public void Marbles_proofs_grow_no_faster_than_quadratically()
    {
        int Steps(int count) =>
            ((QProof)Solver.Solve(
                new Marbles(count).Wins("first"),
                OneThread with { Proof = ProofKind.Resolution }).Proof).Steps.Count;
        Assert.IsLessThan(16 * Steps(12), Steps(48));
    }

    [TestMethod]
    public void Two_strategies_that_do_not_lose_draw()
    {
        using var scratch = new Scratch();
        Assert.EndsWith("It is a draw.\n", scratch.Run("play tic-tac-toe --computer both").Out);
    }

    [TestMethod]
    public void A_person_is_asked_again_can_undo_and_loses_to_a_saved_strategy()
    {
        using var scratch = new Scratch();
        scratch.Write("game.qdimacs", scratch.Run("generate marbles 5 --format qdimacs").Out);
        scratch.Run("@game.qdimacs --certificate @saved.aig");
        var (exit, text, _) = scratch.Run("play marbles 5 --strategy @saved.aig", "undo 7\n3");
        Assert.AreEqual(0, exit);
        Assert.MatchesRegex(@"(?s)^X plays 1\..*nothing to undo.*'7' is not a legal move.*X plays 1\..*X wins\.\n$", text);
        Assert.MatchesRegex(@"(?s)X plays 1\..*X plays 3\..*X plays 2\..*unfinished", scratch.Run("play marbles 9", "1 undo 2").Out);
    }

    [TestMethod]
    [DataRow("--certificate", "s.dddmp")]
    [DataRow("--certificate", "s.aig")]
    [DataRow("--proof", "s.qrp")]
    [DataRow("--log", "s.sklog")]
    public void A_formula_is_played_block_by_block_from_any_evidence(string option, string file)
    {
        using var scratch = new Scratch();
        scratch.Run($"data/benedetti.qcir {option} @{file}");
        Assert.MatchesRegex(
            @"(?s)exactly one value.*plays c=0.*Taken back.*You play a=1 b=1.*plays e=1 f=.*the strategy wins",
            scratch.Run($"play data/benedetti.qcir @{file}", "a=1\n10\nundo\nb=1 a=1\n1\n").Out);
        Assert.AreEqual("The strategy won 50 of 50 random plays.\n", scratch.Run($"play data/benedetti.qcir @{file} --random 50").Out);
    }

    [TestMethod]
    [DataRow("qcir")]
    [DataRow("qdimacs")]
    public void A_formula_without_evidence_is_solved_and_then_played(string format)
    {
        using var scratch = new Scratch();
        foreach (var heap in new[] { 4, 5 })
        {
            scratch.Write("f", scratch.Run($"generate marbles {heap} --format {format}").Out);
            Assert.AreEqual("The strategy won 50 of 50 random plays.\n", scratch.Run("play @f --random 50").Out);
            Assert.EndsWith("the strategy wins.\n", scratch.Run("play @f", "10\n10\n10\n10\n").Out);
        }
    }

    private static ulong[] Row(List<int[]> lines, string input)
    {
        var (ply, bit) = input[1..].Split('_') is [var move, var index] ? (int.Parse(move) - 1, int.Parse(index)) : default;
        return [.. lines.Chunk(64).Select(chunk => chunk.Select((line, at) => ply < line.Length
            ? (ulong)(line[ply] >> bit & 1) << at
            : 0).Aggregate((a, b) => a | b))];
    }

    /// <summary>The rules written out again on an array, with no signal in sight.</summary>
    private sealed class PlainBoard(int width, int height, int run, bool hasGravity)
    {
        private readonly char[] squares = [.. new string('.', width * height)];
        private readonly Dictionary<string, int> known = [];

        public bool IsWon { get; private set; }

        public IEnumerable<int> Moves() => Enumerable.Range(0, hasGravity ? width : squares.Length).Where(move => squares[move] == '.');

        public PlainBoard Replay(int[] moves)
        {
            Array.Fill(squares, '.');
            for (var ply = 0; ply < moves.Length; ply++)
            {
                Assert.IsTrue(Moves().Contains(moves[ply]), "An illegal move.");
                Place(moves[ply], ply % 2);
            }

            return this;
        }

        /// <summary>1 if the mover wins, 0 for a draw, -1 for a loss.</summary>
        public int Minimax(int mover) => known.GetOrAdd(new string(squares), () => Moves().ToList().Select(move =>
        {
            var square = Place(move, mover);
            var value = IsWon ? 1 : -Minimax(1 - mover);
            squares[square] = '.';
            return value;
        }).DefaultIfEmpty(0).Max());

        private int Place(int square, int player)
        {
            while (hasGravity && square + width < squares.Length && squares[square + width] == '.')
            {
                square += width;
            }

            squares[square] = "XO"[player];
            int Reach(int dx, int dy)
            {
                var (x, y, count) = ((square % width) + dx, (square / width) + dy, 0);
                for (; x >= 0 && x < width && y >= 0 && y < height && squares[x + (y * width)] == squares[square]; x += dx, y += dy)
                {
                    count++;
                }

                return count;
            }

            IsWon = Math.Max(
                Math.Max(Reach(1, 0) + Reach(-1, 0), Reach(0, 1) + Reach(0, -1)),
                Math.Max(Reach(1, 1) + Reach(-1, -1), Reach(1, -1) + Reach(-1, 1))) + 1 >= run;
            return square;
        }
    }
}

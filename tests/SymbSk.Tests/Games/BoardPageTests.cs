namespace SymbSk.Tests.Games;

[TestClass]
public class BoardPageTests
{
    [TestMethod]
    public void Games_are_played_and_judged_in_a_browser()
    {
        using var scratch = new Scratch();
        scratch.Run("play data/games/hex.pg --depth 9 --certificate @hex.html");
        scratch.Run("play data/games/pawns.ig --certificate @pawns.html");
        scratch.Run("play connect4 5 4 --certificate @large.html");
        var verdicts = Enumerable.Range(10, 16).SelectMany(seed => MakeUp(scratch, seed)).ToArray();
        var seen = scratch.Browse("play.mjs");
        string Text(string name) => seen.GetProperty(name).ToString();

        Assert.AreEqual(("The strategy wins.", "True"), (Text("hexEnding"), Text("isUndone")));
        var asked = scratch.Run("ask winning data/games/hex.pg --depth 9 --moves a1,d1").Out;
        Assert.AreEqual(asked, Text("hexWinning") is [_, ..] winning ? $"Black wins with {winning}.\n" : "Black has no winning move.\n");
        Assert.AreEqual(("a3-step a3-right", "O b1 O a2 X c2 a3 b3 c3 a4 X X"), (Text("pawnChoices"), Text("pawnBoard")));
        Assert.MatchesRegex(@"^O played \d\. Your move as X", Text("largeStatus"));
        Assert.MatchesRegex("^(The strategy wins|It is a draw)", Text("largeEnding"));
        CollectionAssert.AreEqual(verdicts, seen.GetProperty("verdicts").EnumerateArray().Select(line => line.GetString()).ToArray());
        Assert.HasCount(3, verdicts.SelectMany(line => line.Split(' ')).Distinct());
        Assert.AreEqual("[]", Text("faults"));
    }

    /// <summary>Writes the page of a made-up game, by way of its formula, and gives a referee's verdicts on the first two plies.</summary>
    private static IEnumerable<string> MakeUp(Scratch scratch, int seed)
    {
        var referee = Referee.Draw(seed % 2 == 0 ? "bddl" : "sets", new Random(seed));
        var (position, board) = (referee.Read().Start, referee.Start);
        position.Game.Wins("black").Save(scratch["made.qcir"]);
        scratch.Run($"@made.qcir --certificate @made{seed}.html");
        while (position.Plies < 2 && !position.IsOver)
        {
            var boards = position.LegalMoves.Select(name => referee.After(board, position.Plies, name)).ToList();
            yield return string.Join(' ', boards.Select(after => referee.Minimax(after, position.Plies + 1).Winner)
                .Select(winner => winner is null ? "draw" : winner == position.Mover ? "win" : "loss"));
            (position, board) = (position.After(position.LegalMoves[0]), boards[0]);
        }
    }
}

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
        Assert.StartsWith(Text("hexWinning") is [_, ..] winning ? $"Black wins with {winning}." : "Black has no winning move", asked);
        Assert.AreEqual(("a3-step a3-right", "O b1 O a2 X c2 a3 b3 c3 a4 X X"), (Text("pawnChoices"), Text("pawnBoard")));
        Assert.MatchesRegex(@"^O played \d\. Your move as X", Text("largeStatus"));
        Assert.MatchesRegex("^(The strategy wins|It is a draw)", Text("largeEnding"));
        CollectionAssert.AreEqual(verdicts, seen.GetProperty("verdicts").EnumerateArray().Select(line => line.GetString()).ToArray());
        Assert.HasCount(3, verdicts.SelectMany(line => line.Split(' ')).Distinct());
        Assert.AreEqual("[]", Text("faults"));
    }

    [TestMethod]
    public void The_page_keeps_what_its_reader_has_typed_clicked_scrolled_and_focused()
    {
        using var scratch = Scratch.WithInputs();
        scratch.Run("data/benedetti.qcir --certificate @small.html");
        scratch.Run("data/generated/multiplier-14.qdimacs --layered --certificate @layers.html");
        scratch.Run("play connect4 4 4 --certificate @connect.html");
        scratch.Run("play marbles 21 --certificate @marbles.html");
        scratch.Run("play @kayles.ig --depth 2 --certificate @limited.html");
        var seen = scratch.Browse("handle.mjs");
        (string Step, string Expected)[] steps =
        [
            ("enterAgain", "a=1 b=0 d=0"), ("typedAndClicked", "a=0 b=1 d=1"), ("withCommas", "a=1 b=1 d=0"),
            ("inputsWhileSearching", "a=1 b=1 d=0"), ("chipFocus", "b=0"), ("headingFocus", "false"), ("nodeByKeyboard", "True"),
            ("replyInSight", "True"), ("sharedInSight", "True"), ("scrollKept", "True"), ("unnamed", "0"),
            ("squareFocus", "board"), ("piecesOfDoubleClick", "2"), ("positionKept", "True"), ("marblesInSight", "21"),
            ("limit", "This page knows only what happens within 2 moves, and ends the game there."),
            ("limitedEnding", "There is no win within 2 moves."), ("faults", "[]"),
        ];
        Assert.AreEqual(
            string.Join('\n', steps.Select(step => $"{step.Step}: {step.Expected}")),
            string.Join('\n', steps.Select(step => $"{step.Step}: {seen.GetProperty(step.Step)}")));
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

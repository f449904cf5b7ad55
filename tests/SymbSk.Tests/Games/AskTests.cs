using System.Text.Json;

namespace SymbSk.Tests.Games;

[TestClass]
public sealed class AskTests : IDisposable
{
    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow("ask mistake @kayles.ig --depth 7 --moves e1-two", "no win within 7 moves.")]
    [DataRow("ask winning @toads.ig", "Black has no winning move, and has lost")]
    [DataRow("ask winning tic-tac-toe", "with best play there is a draw.")]
    [DataRow("play tic-tac-toe --depth 4 --computer both", "There is no win within 4 moves.")]
    [DataRow("play @toads.ig --computer both", "White wins.")]
    public void A_loss_a_draw_and_a_limit_are_each_called_that(string command, string printed) =>
        Assert.Contains(printed, scratch.Run(command).Out);

    [TestMethod]
    public void A_stored_strategy_is_checked_against_the_game_and_its_depth()
    {
        scratch.Run("play connect4 4 4 3 --certificate @three.aig");
        Assert.Contains(
            "no strategy for connect4 4 4 4", scratch.Run("play connect4 4 4 --strategy @three.aig --certificate @w.html").Error);
        Assert.Contains("no strategy for connect4 4 4 4", scratch.Run("ask reply connect4 4 4 --strategy @three.aig").Error);
        Assert.IsFalse(File.Exists(scratch["w.html"]));
        Assert.Contains("the strategy is X's", scratch.Run("play connect4 4 4 3 --strategy @three.aig --computer second").Error);

        scratch.Run("play @toads.ig --certificate @whole.aig");
        Assert.StartsWith("valid: White wins within 25 moves", scratch.Run("check @toads.ig @whole.aig").Out);
        scratch.Run("play @toads.ig --depth 2 --certificate @short.aig");
        Assert.AreEqual(2, scratch.Run("check @toads.ig @short.aig").Exit);
        Assert.StartsWith("valid: White does not lose within 2 moves", scratch.Run("check @toads.ig @short.aig --depth 2").Out);
        Assert.Contains("no strategy for 6 moves", scratch.Run("play @toads.ig --strategy @short.aig --depth 6").Error);
        Assert.Contains("no win within 2 moves", scratch.Run("play @toads.ig --strategy @short.aig --computer both").Out);
    }

    [TestMethod]
    [DataRow("winning marbles 7", "winning", """["3"]""")]
    [DataRow("winning tic-tac-toe", "winning", "[]")]
    [DataRow("winning tic-tac-toe --moves 5,2", "winning", """["1","3","4","6","7","9"]""")]
    [DataRow("winning data/games/hex.pg", "winning", """["d1","c2","b3","a4"]""")]
    [DataRow("winning data/games/hex.pg --depth 5", "winning", "[]")]
    [DataRow("reply tic-tac-toe --moves 1", "reply", "\"5\"")]
    [DataRow("reply tic-tac-toe --moves 1", "toMove", "\"O\"")]
    [DataRow("mistake tic-tac-toe --moves 5,2", "mistake", "true")]
    [DataRow("mistake tic-tac-toe --moves 5,2", "better", """["1","3","7","9"]""")]
    [DataRow("mistake tic-tac-toe --moves 5,1", "mistake", "false")]
    [DataRow("resistance marbles 8", "winner", "\"O\"")]
    [DataRow("resistance tic-tac-toe", "line", "[]")]
    public void An_answer_is_a_field_of_the_JSON(string question, string field, string value) =>
        Assert.AreEqual(
            value, JsonSerializer.Serialize(JsonDocument.Parse(scratch.Run($"ask {question} --json").Out).RootElement.GetProperty(field)));

    [TestMethod]
    [DataRow("qcir", "s.aig")]
    [DataRow("qcir", "s.dddmp")]
    [DataRow("qdimacs", "s.aag")]
    public void A_stored_certificate_gives_the_reply_where_it_would_have_come(string format, string file)
    {
        scratch.Write("f", scratch.Run($"generate marbles 9 --format {format}").Out);
        scratch.Run($"@f --certificate @{file}");
        (int Exit, string Out, string Error) Ask(string moves) => scratch.Run($"ask reply marbles 9 --strategy @{file} --moves {moves}");
        Assert.AreEqual(("X plays 1.\n", "X plays 3.\n"), (Ask("1,3").Out, Ask("1,2,2,1").Out));
        Assert.Contains("as move 1 it plays 1, and not 2", Ask("2,1").Error);
        Assert.Contains("it is O's turn", Ask("1").Error);
        Assert.Contains("move 2, '4', is not legal: O has 1 2 3", Ask("1,4").Error);
    }

    [TestMethod]
    public void A_limit_leaves_a_question_unanswered()
    {
        var (exit, output, error) = scratch.Run("ask winning connect4 7 6 --timeout 0.2");
        Assert.AreEqual(4, exit);
        Assert.DoesNotContain("win", output + error);
    }
}

using System.Text.Json.Nodes;
using SymbSk.Drawing;

namespace SymbSk.Games;

/// <summary>Describes a game to the HTML page. The rules travel as gates, so the page needs no code for any one game.</summary>
internal sealed class BoardPage : IBoards
{
    public static JsonObject Describe(Game game, Certificate certificate)
    {
        var player = new CertificatePlayer(game, certificate);
        var plies = Enumerable.Range(0, player.Bits.Length).ToList();
        var models = plies.ConvertAll(ply => ply == 0 ? 0 : plies.FindLast(later => game.Mover(later) == game.Mover(ply)));
        var kinds = models.Distinct().ToList();
        return new JsonObject
        {
            ["title"] = game.Title,
            ["side"] = player.Side,
            ["within"] = game.WithDepth(player.Bits.Length).Within,
            ["isSlanted"] = game.IsSlanted,
            ["players"] = new JsonArray(game.NameOf(0), game.NameOf(1)),
            ["bits"] = player.Bits.Select(names => names.ToJson()).ToJson(),
            ["opening"] = game.Opening.Select(signal => signal.Code).ToJson(),
            ["turns"] = models.Select(model => kinds.IndexOf(model)).ToJson(),
            ["rules"] = kinds.Select(ply => Rules(game, ply)).ToJson(),
            ["rows"] = game.Rows.Select(row => row.Select(cell => Square(game, cell)).ToJson()).ToJson(),
        };
    }

    public JsonObject? For(Formula formula, Certificate certificate)
    {
        try
        {
            // The formula may be deeper than its description says, and its variables tell how deep.
            var game = formula.Game is null ? null : Game.FromRecipe(formula.Game).WithDepth(Math.Max(1, formula.Prefix.VariableCount));
            return game is not null && new CertificatePlayer(game, certificate).Bits.Length > 0 ? Describe(game, certificate) : null;
        }
        catch (Exception exception) when (exception is UsageException or InputException)
        {
            // The game is named in a comment, which may have outlived an edit.
            return null;
        }
    }

    private static JsonObject Square(Game game, Cell cell) => new()
    {
        ["name"] = game is DescribedGame ? cell.Name : "",
        ["bits"] = new JsonArray(cell.First, cell.Second),
        ["moves"] = Enumerable.Range(0, 2).Select(side => cell == Cell.None ? [] : game.MovesAt(cell, side).ToJson()).ToJson(),
    };

    /// <summary>Node 0 is false. The state's bits follow, then one input per move, then the gates with two operands each.</summary>
    private static JsonObject Rules(Game game, int ply)
    {
        var (aig, bits, moves) = (new Aig(), game.Opening.Length, game.Moves(game.Mover(ply)));
        Signal[] inputs = [.. Enumerable.Range(0, bits + moves.Length).Select(index => aig.Input(new Variable(index)))];
        var step = Transition.Of(game, aig, inputs[..bits], inputs[bits..], ply);
        var gates = Enumerable.Range(0, aig.Count).Select(Signal.OfNode).Where(aig.IsGate);
        return new JsonObject
        {
            ["mover"] = game.Mover(ply),
            ["moves"] = moves.ToJson(),
            ["legal"] = step.IsLegal.Code,
            ["wins"] = step.Wins.Code,
            ["next"] = step.Next.Select(signal => signal.Code).ToJson(),
            ["gates"] = gates.SelectMany(gate => new[] { aig.Left(gate).Code, aig.Right(gate).Code }).ToJson(),
        };
    }
}

using System.Text.Json;
using SymbSk.Drawing;

namespace SymbSk.Games;

/// <summary>Describes a game to the HTML page. The rules travel as gates, so the page needs no code for any one game.</summary>
internal sealed class BoardPage : IBoards
{
    public static Action<Utf8JsonWriter> Describe(Game game, Certificate certificate) => json =>
    {
        var player = new CertificatePlayer(game, certificate);
        var plies = Enumerable.Range(0, player.Bits.Length).ToList();
        var models = plies.ConvertAll(ply => ply == 0 ? 0 : plies.FindLast(later => game.Mover(later) == game.Mover(ply)));
        var kinds = models.Distinct().ToList();
        json.WriteString("title", game.Title);
        json.WriteNumber("side", player.Side);
        json.WriteString("within", game.WithDepth(player.Bits.Length).Within);
        json.WriteBoolean("isSlanted", game.IsSlanted);
        json.List("players", [0, 1], side => json.WriteStringValue(game.NameOf(side)));
        json.List("bits", player.Bits, names => json.List(null, names, json.WriteStringValue));
        json.Numbers("opening", game.Opening.Select(signal => signal.Code));
        json.Numbers("turns", models.Select(model => kinds.IndexOf(model)));
        json.List("rules", kinds, ply => WriteRules(json, game, ply));
        json.List("rows", game.Rows, row => json.List(null, row, cell =>
        {
            json.WriteStartObject();
            json.WriteString("name", game is DescribedGame ? cell.Name : "");
            json.Numbers("bits", [cell.First, cell.Second]);
            json.List("moves", [0, 1], side => json.Numbers(null, cell == Cell.None ? [] : game.MovesAt(cell, side)));
            json.WriteEndObject();
        }));
    };

    public Action<Utf8JsonWriter>? For(Formula formula, Certificate certificate)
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

    /// <summary>Node 0 is false. The state's bits follow, then one input per move, then the gates with two operands each.</summary>
    private static void WriteRules(Utf8JsonWriter json, Game game, int ply)
    {
        var (aig, bits, moves) = (new Aig(), game.Opening.Length, game.Moves(game.Mover(ply)));
        Signal[] inputs = [.. Enumerable.Range(0, bits + moves.Length).Select(index => aig.Input(new Variable(index)))];
        var step = Transition.Of(game, aig, inputs[..bits], inputs[bits..], ply);
        var gates = Enumerable.Range(0, aig.Count).Select(Signal.OfNode).Where(aig.IsGate);
        json.WriteStartObject();
        json.WriteNumber("mover", game.Mover(ply));
        json.List("moves", moves, json.WriteStringValue);
        json.WriteNumber("legal", step.IsLegal.Code);
        json.WriteNumber("wins", step.Wins.Code);
        json.Numbers("next", step.Next.Select(signal => signal.Code));
        json.Numbers("gates", gates.SelectMany(gate => new[] { aig.Left(gate).Code, aig.Right(gate).Code }));
        json.WriteEndObject();
    }
}

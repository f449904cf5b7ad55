using System.Text.Json;
using SymbSk.Drawing;

namespace SymbSk.Games;

/// <summary>Describes a game to the HTML page. The rules travel as gates, so the page needs no code for any one game.</summary>
internal static class BoardPage
{
    public static Action<Utf8JsonWriter> Describe(Game game, Certificate certificate) => json =>
    {
        var (aig, player) = (new Aig(), new CertificatePlayer(game, certificate));
        Signal[] inputs = [.. Enumerable.Range(0, game.StateBits + game.Moves.Length).Select(index => aig.Input(new Variable(index)))];
        var (state, chosen) = (inputs[..game.StateBits], inputs[game.StateBits..]);
        Signal[][] next = [game.Apply(aig, state, chosen, 0), game.Apply(aig, state, chosen, 1)];
        json.WriteString("title", game.Title);
        json.WriteNumber("side", player.Side);
        json.WriteNumber("plies", game.MaxPlies);
        json.List("moves", game.Moves, json.WriteStringValue);
        json.List("bits", Enumerable.Range(0, game.MaxPlies), ply =>
            json.List(null, Enumerable.Range(0, game.MoveBits), bit => json.WriteStringValue(player.Name(ply, bit))));
        json.List("rows", game.Rows, row => json.List(null, row, cell => json.Numbers(null, [cell.First, cell.Second, cell.Move])));
        json.Numbers("legal", [.. game.Moves.Select((_, move) => game.IsLegal(aig, state, move).Code)]);
        json.Numbers("wins", [game.Wins(aig, next[0], 0).Code, game.Wins(aig, next[1], 1).Code]);
        json.List("next", next, signals => json.Numbers(null, signals.Select(signal => signal.Code)));

        // Two numbers per node: a gate's operands, or -1 and an input's index.
        var nodes = Enumerable.Range(0, aig.Count).Select(Signal.OfNode);
        json.Numbers("gates", nodes.SelectMany(node => new[] { aig.Left(node).Code, aig.Right(node).Code }));
    };

    /// <summary>The board for a formula that <c>generate</c> made from a game, or null for any other.</summary>
    public static Action<Utf8JsonWriter>? For(Formula formula, Certificate certificate)
    {
        if (formula.Game?.Split(' ') is not [var name, .. var sizes] || !sizes.All(size => int.TryParse(size, out _)))
        {
            return null;
        }

        try
        {
            var game = Game.Create(name, Array.ConvertAll(sizes, int.Parse));
            _ = new CertificatePlayer(game, certificate);
            return Describe(game, certificate);
        }
        catch (UsageException)
        {
            // The game is named in a comment, which may have outlived an edit.
            return null;
        }
    }
}

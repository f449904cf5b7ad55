namespace SymbSk.Games;

/// <summary>A game on a board in the terminal. A side without a strategy is played by whoever types.</summary>
internal sealed class BoardMatch(Game game, IReadOnlyList<CertificatePlayer> players, TextReader input, TextWriter output)
{
    /// <summary>Plays until the end, or until the input ends. Returns the last position.</summary>
    public Position Run()
    {
        var (position, earlier) = (Position.Start(game), new Stack<Position>());
        while (!position.IsOver)
        {
            var mover = Position.Mark(position.Mover);
            if (players.FirstOrDefault(player => player.Side == position.Mover) is { } computer)
            {
                position = position.After(computer.Reply(position));
                output.WriteLine($"{mover} plays {game.Moves[position.History[^1]]}.");
                continue;
            }

            var legal = game.Moves.Where((_, move) => position.Allows(move)).ToList();
            output.Write($"\n{position}\n\nYour move as {mover} ({string.Join(' ', legal)}, undo, quit): ");
            var word = input.NextWord();
            if (word is null or "quit")
            {
                output.WriteLine("\nThe game is left unfinished.");
                return position;
            }

            if (legal.Contains(word))
            {
                earlier.Push(position);
                position = position.After(Array.IndexOf(game.Moves, word));
            }
            else if (word == "undo" && earlier.Count > 0)
            {
                position = earlier.Pop();
            }
            else
            {
                output.WriteLine(word == "undo" ? "There is nothing to undo." : $"{Source.Quote(word)} is not a legal move.");
            }
        }

        output.WriteLine($"\n{position}\n\n{(position.Winner is { } winner ? $"{Position.Mark(winner)} wins." : "It is a draw.")}");
        return position;
    }
}

internal static class Typing
{
    /// <summary>The next word in lower case, or null at the end. Moves may come one a line, or all on one.</summary>
    public static string? NextWord(this TextReader input)
    {
        var word = "";
        for (var next = input.Read(); next >= 0 && (word.Length == 0 || !char.IsWhiteSpace((char)next)); next = input.Read())
        {
            word += char.IsWhiteSpace((char)next) || word.Length > 64 ? "" : $"{char.ToLowerInvariant((char)next)}";
        }

        return word.Length > 0 ? word : null;
    }
}

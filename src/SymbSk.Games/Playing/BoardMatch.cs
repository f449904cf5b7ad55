namespace SymbSk.Games;

/// <summary>A game on a board in the terminal.</summary>
/// <param name="game">Its rules.</param>
/// <param name="computers">For each side, what chooses its moves, or null if whoever types does.</param>
/// <param name="input">That person's moves.</param>
/// <param name="output">The boards and the prompts.</param>
internal sealed class BoardMatch(Game game, Func<Position, int>?[] computers, TextReader input, TextWriter output)
{
    /// <summary>Plays until the end, or until the input ends. Returns the last position.</summary>
    public Position Run()
    {
        var (position, earlier) = (game.Start, new Stack<Position>());
        while (!position.IsOver)
        {
            if (computers[position.Mover] is { } computer)
            {
                var reply = computer(position);
                output.WriteLine($"{position.ToMove} plays {position.Names[reply]}.");
                position = position.After(reply);
                continue;
            }

            var mark = game is DescribedGame ? $", {"XO"[position.Mover]}" : "";
            output.Write($"\n{position}\n\nYour move as {position.ToMove}{mark} ({string.Join(' ', position.LegalMoves)}, undo, quit): ");
            var typed = input.NextWord();
            var word = typed?.ToLowerInvariant();
            if (typed is not null && position.Find(typed) is { } move)
            {
                earlier.Push(position);
                position = position.After(move);
            }
            else if (word is null or "quit")
            {
                output.WriteLine("\nThe game is left unfinished.");
                return position;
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

        var ending = position.Winner is { } winner ? $"{winner} wins" : $"{(game.IsCutOff ? "There" : "It")} is {game.NoWin}";
        output.WriteLine($"\n{position}\n\n{ending}.");
        return position;
    }
}

internal static class Typing
{
    /// <summary>The next word, or null at the end. Moves may come one a line, or all on one.</summary>
    public static string? NextWord(this TextReader input)
    {
        var word = "";
        for (var next = input.Read(); next >= 0 && (word.Length == 0 || !char.IsWhiteSpace((char)next)); next = input.Read())
        {
            word += char.IsWhiteSpace((char)next) || word.Length > Source.MaxWordLength ? "" : $"{(char)next}";
        }

        return word.Length > 0 ? word : null;
    }
}

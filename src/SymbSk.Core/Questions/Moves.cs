namespace SymbSk;

/// <summary>Which variables make up a move, where moves are listed or counted.</summary>
internal static class Moves
{
    /// <summary>Those that the patterns give, or else those that the file shows or declares free, or else the outermost block.</summary>
    public static Variable[] Move(this Formula formula, IReadOnlyList<string> patterns)
    {
        var block = formula.OutermostBlock;
        IEnumerable<string> names = formula.FreeCount > 0 ? block.Take(formula.FreeCount) : block;
        if (patterns.Count > 0)
        {
            names = NamePatterns.Select(block, patterns, "--project: the outermost block has no variable", formula.Labels);
        }
        else if (formula.Shown is { } shown)
        {
            var numbers = shown.Select(number => $"{number}");
            names = NamePatterns.Select(block, numbers, "the file shows a variable that is not in the outermost block:");
        }

        return [.. block.Intersect(names).Select(formula.VariableNamed)];
    }
}

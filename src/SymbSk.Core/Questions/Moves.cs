namespace SymbSk;

/// <summary>Which variables make up a move, where moves are listed or counted.</summary>
internal static class Moves
{
    /// <summary>Those that the patterns give, or else those that the file shows or declares free, or else the outermost block.</summary>
    public static Variable[] Move(this Formula formula, IReadOnlyList<string> patterns)
    {
        var block = formula.OutermostBlock;
        var names = patterns.Count > 0 ? NamePatterns.Select(block, patterns, "--project: the outermost block has no variable")
            : formula.Shown is { } shown
                ? NamePatterns.Select(block, shown.Select(number => $"{number}"), "the file shows a variable that is not in the outermost block:")
            : formula.FreeCount > 0 ? block.Take(formula.FreeCount)
            : block;
        return [.. block.Intersect(names).Select(formula.VariableNamed)];
    }
}

namespace SymbSk.Tests.Support;

/// <summary>A strict LRAT checker that shares nothing with the product. Each hint must be unit, or the conflict.</summary>
internal static class Lrat
{
    public static List<int[]> Clauses(string cnf) => [.. Lines(cnf).Skip(1).Select(words => Numbers(words[..^1]))];

    public static bool Refutes(string cnf, string proof)
    {
        var clauses = Clauses(cnf).Index().ToDictionary(pair => pair.Index + 1, pair => pair.Item);
        foreach (var words in Lines(proof))
        {
            if (words[1] == "d")
            {
                Array.ForEach(Numbers(words[2..^1]), id => clauses.Remove(id));
                continue;
            }

            var (numbers, end) = (Numbers(words), Array.IndexOf(words, "0"));
            var (clause, hints) = (numbers[1..end], numbers[(end + 1)..^1]);
            if (!(hints is [> 0, ..] ? IsImplied(clause, hints, clauses) : IsBlocked(clause, hints, clauses))
                || !clauses.TryAdd(numbers[0], clause))
            {
                return false;
            }

            if (clause.Length == 0)
            {
                return true;
            }
        }

        return false;
    }

    private static IEnumerable<string[]> Lines(string text) => text.TrimEnd().Split('\n').Select(line => line.Split(' '));

    private static int[] Numbers(string[] words) => Array.ConvertAll(words, int.Parse);

    private static bool IsBlocked(int[] clause, int[] hints, Dictionary<int, int[]> clauses) => clause is [var pivot, .. var rest]
        && clauses.Where(pair => pair.Value.Contains(-pivot))
            .All(pair => hints.Contains(-pair.Key) && pair.Value.Any(literal => rest.Contains(-literal)));

    private static bool IsImplied(int[] clause, int[] hints, Dictionary<int, int[]> clauses)
    {
        var falsified = clause.ToHashSet();
        foreach (var hint in hints)
        {
            switch (clauses.GetValueOrDefault(hint)?.Where(literal => !falsified.Contains(literal)).ToArray())
            {
                case []:
                    return hint == hints[^1];
                case [var unit] when falsified.Add(-unit):
                    break;
                default:
                    return false;
            }
        }

        return false;
    }
}

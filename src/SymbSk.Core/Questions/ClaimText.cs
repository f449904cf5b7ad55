using System.Numerics;

namespace SymbSk;

/// <summary>What a claim is about, in few words. Evidence chooses its own claim, so a check has to say which that was.</summary>
internal static class ClaimText
{
    private const int MostShown = 8;

    /// <summary>The names in their natural order, with a run of bits or numbers as <c>key[0]..key[7]</c>.</summary>
    public static string Variables(IEnumerable<string> names)
    {
        var sorted = names.Select(name => (Name: name, Place: Split(name))).OrderBy(entry => entry.Place).ToList();
        var runs = Runs(sorted, (before, after) => Follows(before.Place, after.Place));
        return runs.Count == 0 ? "no variables" : Joined(runs, " ", run => Range(run[0].Name, run[^1].Name));
    }

    /// <summary>The terms, with a word as <c>word(x[0]..x[7])</c>, and a run of equal weights as <c>sum(x[0]..x[7])</c>.</summary>
    public static string Sum((string Name, BigInteger Weight)[] terms)
    {
        List<List<(string Name, BigInteger Weight)>> WithFactor(int factor) =>
            Runs(terms, (before, after) => Follows(Split(before.Name), Split(after.Name)) && after.Weight == factor * before.Weight);
        var (words, sums) = (WithFactor(2), WithFactor(1));
        var (runs, kind) = words.Count < sums.Count ? (words, "word") : (sums, "sum");
        string Term(List<(string Name, BigInteger Weight)> run)
        {
            var members = run.Count == 1 ? run[0].Name : $"{kind}({Range(run[0].Name, run[^1].Name)})";
            return run[0].Weight == 1 ? members : $"{run[0].Weight} * {members}";
        }

        return runs.Count == 0 ? "0" : Joined(runs, " + ", Term);
    }

    private static string Range(string first, string last) => first == last ? first : $"{first}..{last}";

    /// <summary>A name without its last number, and that number, or -2 if it has none.</summary>
    private static (string Stem, int Index) Split(string name)
    {
        var open = name.TrimEnd(']');
        var stem = open.TrimEnd([.. "0123456789"]);
        return int.TryParse(open.AsSpan(stem.Length), out var index) ? (stem, index) : (name, -2);
    }

    private static bool Follows((string Stem, int Index) before, (string Stem, int Index) after) =>
        after.Stem == before.Stem && after.Index == before.Index + 1;

    private static List<List<T>> Runs<T>(IEnumerable<T> items, Func<T, T, bool> continues)
    {
        var runs = new List<List<T>>();
        foreach (var item in items)
        {
            if (runs.Count == 0 || !continues(runs[^1][^1], item))
            {
                runs.Add([]);
            }

            runs[^1].Add(item);
        }

        return runs;
    }

    private static string Joined<T>(List<List<T>> runs, string separator, Func<List<T>, string> text) =>
        string.Join(separator, runs.Take(MostShown).Select(text))
        + (runs.Count > MostShown ? $" and {runs.Skip(MostShown).Sum(run => run.Count)} more" : "");
}

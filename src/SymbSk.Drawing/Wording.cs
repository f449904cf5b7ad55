using System.Text;
using System.Text.RegularExpressions;
using SymbSk.Bdd;

namespace SymbSk.Drawing;

/// <summary>Functions and lists as short text.</summary>
internal static partial class Wording
{
    private const int MaxLiterals = 16;

    /// <summary>A name cut in the middle to this length, since names of one design often differ only at their ends.</summary>
    public static string Abridged(string name, int length) =>
        name.Length <= length || name.Any(char.IsSurrogate) ? name : $"{name[..(length / 2)]}\u2026{name[^((length - 1) / 2)..]}";

    /// <summary>A name, or a range of them, where a constant could stand too: "#2 = #1" cannot be read as "2 is true".</summary>
    public static string Term(string name) => name.All(letter => char.IsAsciiDigit(letter) || letter == '\u2013') ? $"#{name}"
        : name is "true" or "false" or "free" ? $"\"{name}\""
        : name;

    /// <summary>Text without the characters that XML cannot hold. Each shows as its code.</summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(letter =>
        Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF ? $"<U+{letter.Value:X4}>" : letter.ToString()));

    public static string Count(int count, string noun) => FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The function as a short sum of products or product of sums, or null if it has none.</summary>
    public static string? Formula(Kernel kernel, Edge function, Func<int, string> nameAt)
    {
        var (sum, product) = (new Cover(kernel, function), new Cover(kernel, ~function));

        // The cubes of the negation, negated, are the clauses.
        var (cover, isSum) = sum.Literals <= product.Literals ? (sum, true) : (product, false);
        var (outer, inner) = isSum ? (" \u2228 ", " \u2227 ") : (" \u2227 ", " \u2228 ");
        string Term(List<(int Level, bool Value)> cube)
        {
            var text = string.Join(inner, cube.Select(literal => $"{(literal.Value == isSum ? "" : "\u00AC")}{nameAt(literal.Level)}"));
            return cover.Cubes.Count > 1 && cube.Count > 1 ? $"({text})" : text;
        }

        return cover.Literals > MaxLiterals ? null : string.Join(outer, cover.Cubes.Select(Term));
    }

    /// <summary>Names, with three or more numbers in a row, rising or falling, as a range.</summary>
    public static IEnumerable<(string Text, int Count)> Ranges(IReadOnlyList<string> names)
    {
        for (var start = 0; start < names.Count;)
        {
            var (end, isNumber) = (start + 1, int.TryParse(names[start], out var first) && first > 0);
            var step = end < names.Count && names[end] == $"{first - 1}" ? -1 : 1;
            while (isNumber && end < names.Count && names[end] == $"{first + (step * (end - start))}")
            {
                end++;
            }

            end = end - start < 3 ? start + 1 : end;
            var (low, high) = step > 0 ? (names[start], names[end - 1]) : (names[end - 1], names[start]);
            yield return (end - start == 1 ? low : $"{low}\u2013{high}", end - start);
            start = end;
        }
    }

    /// <summary>As many entries as fit the lines, and then how many of the total are left. Entries are made on demand.</summary>
    public static List<string> List(IEnumerable<(string Text, int Count)> entries, int total, int width, int maxLines)
    {
        List<string> lines = [""];
        foreach (var (text, count) in entries)
        {
            if (lines[^1].Length > 0 && lines[^1].Length + text.Length > width)
            {
                if (lines.Count == maxLines)
                {
                    lines[^1] += FormattableString.Invariant($" and {total:N0} more");
                    break;
                }

                lines.Add("");
            }

            total -= count;
            lines[^1] += $"{(lines[^1].Length > 0 ? " " : "")}{text}{(total > 0 ? "," : "")}";
        }

        return lines;
    }

    /// <summary>Lines break at blanks, but not before an operator, nor within brackets that fit on one line.</summary>
    public static List<string> Wrapped(string text, int width)
    {
        List<string> lines = [];
        foreach (var word in Words().Matches(text).SelectMany(word => word.Length > width ? word.Value.Split(' ') : [word.Value]))
        {
            if (lines.Count == 0 || (lines[^1].Length + word.Length >= width && word.Length > 1 && lines[^1].Length > 1))
            {
                lines.Add(word);
            }
            else
            {
                lines[^1] += $" {word}";
            }
        }

        return lines;
    }

    [GeneratedRegex(@"\([^()]*\)(?= |$)|[^ ]+")]
    private static partial Regex Words();

    /// <summary>Minato and Morreale's irredundant sum of products, which stops once it is too long to show.</summary>
    private sealed class Cover
    {
        private readonly Kernel kernel;
        private readonly List<(int Level, bool Value)> path = [];

        public Cover(Kernel kernel, Edge function)
        {
            this.kernel = kernel;
            Between(function, function);
        }

        public List<List<(int Level, bool Value)>> Cubes { get; } = [];

        public int Literals { get; private set; }

        /// <summary>Adds cubes that cover the lower bound within the upper one, and returns their union.</summary>
        private Edge Between(Edge lower, Edge upper)
        {
            if (lower.IsFalse || Literals > MaxLiterals)
            {
                return lower;
            }

            if (upper.IsTrue)
            {
                Cubes.Add([.. path]);
                Literals += path.Count;
                return upper;
            }

            var level = Math.Min(kernel.Table.Level(lower), kernel.Table.Level(upper));
            var ((lower0, lower1), (upper0, upper1)) = (kernel.Table.Branches(lower, level), kernel.Table.Branches(upper, level));
            var high = With((level, true), kernel.And(lower1, ~upper0), upper1);
            var low = With((level, false), kernel.And(lower0, ~upper1), upper0);
            var rest = Between(kernel.Or(kernel.And(lower0, ~low), kernel.And(lower1, ~high)), kernel.And(upper0, upper1));
            return kernel.Or(rest, kernel.Table.Make(level, low, high));
        }

        private Edge With((int Level, bool Value) literal, Edge lower, Edge upper)
        {
            path.Add(literal);
            var covered = Between(lower, upper);
            path.RemoveAt(path.Count - 1);
            return covered;
        }
    }
}

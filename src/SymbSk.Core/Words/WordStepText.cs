using System.Numerics;

namespace SymbSk.Words;

/// <summary>A certificate's <see cref="WordStep"/>s, as comments of its AIGER file. docs/formats.md has the layout.</summary>
internal static class WordStepText
{
    private const string Mark = "symbsk-words";
    private const int Version = 1;

    public static string Write(IReadOnlyList<WordStep[]> rounds)
    {
        var cone = Term.Cone(rounds.SelectMany(round => round).SelectMany(step => step.Roots));
        var numbers = cone.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        string Numbers(IEnumerable<Term> terms) => string.Concat(terms.Select(term => $" {numbers[term]}"));
        var text = new StringWriter { NewLine = "\n" };
        text.WriteLine($"{Mark} {Version} {cone.Count} {rounds.Sum(round => round.Length)}");
        foreach (var term in cone)
        {
            var rest = term.IsVariable
                ? $" {Uri.EscapeDataString(term.Name)}"
                : $" {term.Operands.Length}{Numbers(term.Operands)}{string.Concat(term.Numbers.Select(number => $" {number}"))}";
            text.WriteLine($"{term.Operator} {term.Width}{rest}");
        }

        foreach (var (index, round) in rounds.Index())
        {
            Array.ForEach(round, step => text.WriteLine($"{index} {step.Variables.Length}{Numbers(step.Roots)}"));
        }

        return text.ToString();
    }

    /// <summary>The rounds, if this comment opens them. They only speed up a check, so damaged ones cost no more than a warning.</summary>
    public static List<WordStep[]>? Read(string comment, Source source)
    {
        if (Fields(comment) is not [Mark, .. var header])
        {
            return null;
        }

        try
        {
            return header is [var version, var termCount, var stepCount] && version == $"{Version}"
                ? ReadLines(source, int.Parse(termCount), int.Parse(stepCount))
                : throw new FormatException($"this SymbSk reads them in version {Version}");
        }
        catch (Exception fault) when (fault is FormatException or OverflowException or ArgumentException)
        {
            source.Warn(source.Line - 1, $"the steps on words are ignored: {fault.Message}");
            return [];
        }
    }

    private static string[] Fields(string line) => line.Split([' ', '\t', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);

    private static List<WordStep[]> ReadLines(Source source, int termCount, int stepCount)
    {
        var terms = new List<Term>();
        Term TermAt(string number) =>
            terms.ElementAtOrDefault(int.Parse(number)) ?? throw new FormatException($"term {number} is not defined");
        string[] NextLine()
        {
            source.SkipSpace();
            return Fields(source.ReadLine() ?? throw new FormatException("the file ends among them"));
        }

        while (terms.Count < termCount)
        {
            terms.Add(NextLine() switch
            {
                [nameof(Operator.Variable), var width, var name] =>
                    new Term(Operator.Variable, int.Parse(width), [], [], Uri.UnescapeDataString(name)),
                [var kind, var width, var count, .. var rest] => new Term(
                    Enum.Parse<Operator>(kind),
                    int.Parse(width),
                    [.. rest[..int.Parse(count)].Select(TermAt)],
                    [.. rest[int.Parse(count)..].Select(BigInteger.Parse)]),
                _ => throw new FormatException("a line is no term"),
            });
        }

        var steps = new List<(string Round, WordStep Step)>();
        while (steps.Count < stepCount)
        {
            var fields = NextLine();
            var count = fields.Length > 2 ? int.Parse(fields[1]) : throw new FormatException("a line is no step");
            var roots = Array.ConvertAll(fields[2..], TermAt);
            WordCase[] cases = [.. roots[count..].Chunk(count + 1).Select(option => new WordCase(option[0], option[1..]))];
            steps.Add((fields[0], new WordStep(roots[..count], cases)));
        }

        return [.. steps.GroupBy(entry => entry.Round, entry => entry.Step).Select(round => round.ToArray())];
    }
}

using SymbSk.Drawing;
using SymbSk.Words;

namespace SymbSk.Pictures;

/// <summary>
/// Draws functions over words as a data flow, from the opponent's words down to the winner's. A diagram of each bit would show an adder's
/// carries, and hide that it adds.
/// </summary>
internal sealed class WordPainter
{
    private const int LongestLabel = 40;

    private readonly Panel panel = new();
    private readonly Dictionary<Phrase, int> shapes = [];

    public static Picture Draw(WordFunctions strategy, DrawingOptions options)
    {
        var picture = new Picture();
        picture.Heading.AddRange([ForestPainter.Title(strategy.Answer, options), Summary(strategy, options)]);
        foreach (var function in strategy.Outputs)
        {
            var name = Wording.Abridged(function.Word.Name, LongestLabel);
            picture.Table.Add(($"{name} =", [WordVerilog.Summary(function.Phrase) ?? "as drawn"]));
        }

        var painter = new WordPainter();
        painter.Add(strategy.Outputs.FindAll(function => function.Phrase.Verb != Verb.Number));
        if (painter.panel.Nodes.Count > 0)
        {
            picture.Panels.Add(painter.panel);
        }

        (Stroke Stroke, string Meaning)[] kinds =
            [(Stroke.Dashed, "the right operand, or the value for \"else\""), (Stroke.Dotted, "the condition of a choice")];
        picture.Legend.AddRange(kinds.Where(kind => painter.panel.Arcs.Exists(arc => arc.Stroke == kind.Stroke)));
        return picture;
    }

    private static string Summary(WordFunctions strategy, DrawingOptions options)
    {
        var set = $"These functions set {Wording.Count(strategy.Outputs.Count, "word")}";
        return strategy.Answer == Answer.Unknown || options.Chosen.Length > 0 ? $"{set}."
            : options.IsClaim ? $"{set}. Nothing has checked that they win."
            : $"{set}, and so make the assertions {strategy.Answer.Word()} whatever the opponent plays.";
    }

    private static bool IsCommutative(Verb verb) =>
        verb is Verb.And or Verb.Or or Verb.Xor or Verb.Add or Verb.Multiply or Verb.Equal or Verb.Unequal;

    private static Stroke StrokeOf(Phrase reader, int place) => (reader.Verb, place) switch
    {
        (Verb.Choose, 0) => Stroke.Dotted,
        (Verb.Choose, _) => place == 1 ? Stroke.Solid : Stroke.Dashed,
        _ => place == 0 || IsCommutative(reader.Verb) ? Stroke.Solid : Stroke.Dashed,
    };

    private static string LabelOf(Phrase phrase) => phrase.Verb switch
    {
        Verb.Word or Verb.Number => Wording.Abridged(WordVerilog.Summary(phrase)!, LongestLabel),
        Verb.Choose => "if",
        Verb.Concat => "{ , }",
        Verb.Slice => phrase.Width == 1 ? $"[{phrase.Number}]" : $"[{phrase.Number + phrase.Width - 1}:{phrase.Number}]",
        Verb.SignExtend => "extend sign",
        Verb.SignedLess or Verb.SignedAtLeast => $"signed {WordVerilog.SignOf(phrase.Verb)}",
        _ => WordVerilog.SignOf(phrase.Verb),
    };

    /// <summary>An operator stands just below its lowest operand. Each use of a number gets a box of its own, right above.</summary>
    private void Add(List<WordFunction> functions)
    {
        foreach (var phrase in Phrase.Cone(functions.Select(function => function.Phrase)).Where(phrase => phrase.Verb != Verb.Number))
        {
            var rows = phrase.Parts.Select(part => part.Verb == Verb.Number ? 1 : panel.Nodes[shapes[part]].Row + 1);
            var row = rows.DefaultIfEmpty(0).Max();
            shapes[phrase] = panel.Add(LabelOf(phrase), phrase.Verb == Verb.Word ? Shape.Clause : Shape.Decision, row);
            foreach (var (place, part) in phrase.Parts.Index())
            {
                var from = part.Verb == Verb.Number ? panel.Add(LabelOf(part), Shape.False, row - 1) : shapes[part];
                panel.Arcs.Add((from, shapes[phrase], StrokeOf(phrase, place)));
            }
        }

        var lastRow = panel.Rows.DefaultIfEmpty(0).Max() + 1;
        foreach (var function in functions)
        {
            var output = panel.Add(Wording.Abridged(function.Word.Name, LongestLabel), Shape.True, lastRow);
            panel.Arcs.Add((shapes[function.Phrase], output, Stroke.Solid));
        }
    }
}

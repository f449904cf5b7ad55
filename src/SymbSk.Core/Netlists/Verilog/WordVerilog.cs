using System.Text.RegularExpressions;
using SymbSk.Words;

namespace SymbSk;

/// <summary>
/// Writes functions over words as Verilog, with vectors and arithmetic. The operands of each operator have one width, and numbers state
/// theirs, so no context ever widens an expression.
/// </summary>
internal sealed partial class WordVerilog
{
    private const int LongestSummary = 12;

    private readonly Dictionary<Phrase, string> names = [];
    private readonly Func<string, string> spell;

    /// <summary>Whether it is for people alone, who need no widths.</summary>
    private readonly bool isSummary;

    private WordVerilog(Func<string, string> spell, bool isSummary)
    {
        this.spell = spell;
        this.isSummary = isSummary;
    }

    public static void Write(WordFunctions strategy, TextWriter writer)
    {
        List<(string Direction, Word Word)> ports =
            [.. strategy.Inputs.Select(word => ("input", word)), .. strategy.Outputs.Select(function => ("output", function.Word))];
        var (written, comments) = Spelling.Choose(ports.Select(port => port.Word.Name), (_, _) => false);
        foreach (var comment in comments.Prepend(Stamp.For(strategy.Answer)))
        {
            writer.WriteLine($"// {comment}");
        }

        var verilog = new WordVerilog(name => Identifier(written[name]), isSummary: false);
        var declarations = ports.Select(port =>
            $"\n  {port.Direction} {(port.Word.IsBoolean ? "" : RangeOf(port.Word))}{verilog.spell(port.Word.Name)}");
        writer.WriteLine($"module strategy ({string.Join(",", declarations)}\n);");

        var stem = NetlistWriter.FreshStem(written.Values);
        foreach (var phrase in Phrase.ToName([.. strategy.Outputs.Select(function => function.Phrase)], NeedNames))
        {
            var value = verilog.Text(phrase);
            verilog.names[phrase] = $"{stem}{verilog.names.Count + 1}";
            writer.WriteLine($"  wire {(phrase.Width > 1 ? $"[{phrase.Width - 1}:0] " : "")}{verilog.names[phrase]} = {value};");
        }

        foreach (var function in strategy.Outputs)
        {
            writer.WriteLine($"  assign {verilog.spell(function.Word.Name)} = {verilog.Text(function.Phrase)};");
        }

        writer.WriteLine("endmodule");
    }

    /// <summary>A short function on one line, or null for a long one.</summary>
    public static string? Summary(Phrase phrase) =>
        Phrase.Cone([phrase]).Count(part => part.Parts.Length > 0) <= LongestSummary
            ? new WordVerilog(name => name, true).Text(phrase)
            : null;

    /// <summary>The sign of an operator that stands before or between its parts.</summary>
    public static string SignOf(Verb verb) => verb switch
    {
        Verb.Not => "~",
        Verb.Negate or Verb.Subtract => "-",
        Verb.And => "&",
        Verb.Or => "|",
        Verb.Xor => "^",
        Verb.Add => "+",
        Verb.Multiply => "*",
        Verb.Divide => "/",
        Verb.Modulo => "%",
        Verb.ShiftLeft => "<<",
        Verb.ShiftRight => ">>",
        Verb.SignedShiftRight => ">>>",
        Verb.Equal => "==",
        Verb.Unequal => "!=",
        Verb.Less or Verb.SignedLess => "<",
        _ => ">=",
    };

    /// <summary>Verilog selects bits only from a name, and a division says its operands twice.</summary>
    private static IEnumerable<Phrase> NeedNames(Phrase phrase) =>
        phrase.Verb is Verb.Slice or Verb.SignExtend or Verb.Divide or Verb.Modulo ? phrase.Parts : [];

    private static int LowestIndexOf(Word? word) => word is null ? 0 : WordNames.Split(word.Bits[0], '[', "]")?.Index ?? 0;

    private static string RangeOf(Word word) => $"[{LowestIndexOf(word) + word.Width - 1}:{LowestIndexOf(word)}] ";

    /// <summary>An escaped identifier is the same as the plain one.</summary>
    private static string Identifier(string name) => PlainName().IsMatch(name) && !VerilogKeywords.All.Contains(name) ? name : $"\\{name} ";

    private string Text(Phrase phrase)
    {
        if (names.TryGetValue(phrase, out var name))
        {
            return name;
        }

        var parts = Array.ConvertAll(phrase.Parts, Operand);
        var sign = SignOf(phrase.Verb);
        return phrase.Verb switch
        {
            Verb.Word => spell(phrase.Word!.Name),
            Verb.Number => NumberText(phrase),
            Verb.Not or Verb.Negate => sign + parts[0],
            Verb.Choose => $"{parts[0]} ? {parts[1]} : {parts[2]}",
            Verb.Concat => $"{{{string.Join(", ", parts)}}}",
            Verb.Slice => Select(phrase.Parts[0], (int)phrase.Number, phrase.Width),
            Verb.SignExtend =>
                $"{{{{{phrase.Width - phrase.Parts[0].Width}{{{Select(phrase.Parts[0], phrase.Parts[0].Width - 1, 1)}}}}}, {parts[0]}}}",
            Verb.SignedShiftRight when !isSummary => $"$unsigned($signed({parts[0]}) >>> {parts[1]})",
            Verb.SignedLess or Verb.SignedAtLeast => $"$signed({parts[0]}) {sign} $signed({parts[1]})",

            // In Verilog, a division by zero has no value.
            Verb.Divide or Verb.Modulo when !isSummary && phrase.Parts[1] is not { Verb: Verb.Number, Number.IsZero: false } =>
                $"{parts[1]} == 0 ? {(phrase.Verb == Verb.Divide ? $"~{phrase.Width}'d0" : parts[0])} : {parts[0]} {sign} {parts[1]}",
            _ => string.Join($" {sign} ", parts),
        };
    }

    private string Operand(Phrase part)
    {
        var isClosed = part.Parts.Length == 0 || names.ContainsKey(part) || part.Verb is Verb.Concat or Verb.Slice or Verb.SignExtend;
        return isClosed || part is { Verb: Verb.Not, Parts: [{ Verb: Verb.Word }] } ? Text(part) : $"({Text(part)})";
    }

    private string Select(Phrase whole, int low, int width)
    {
        low += LowestIndexOf(whole.Word);
        return whole.Width == 1 ? Operand(whole) : width == 1 ? $"{Operand(whole)}[{low}]" : $"{Operand(whole)}[{low + width - 1}:{low}]";
    }

    private string NumberText(Phrase number)
    {
        var hex = number.Number.ToString("x").TrimStart('0');
        return (isSummary, IsSmall: number.Number < 1024) switch
        {
            (true, true) => $"{number.Number}",
            (true, false) => $"0x{hex}",
            (false, true) => $"{number.Width}'d{number.Number}",
            _ => $"{number.Width}'h{hex}",
        };
    }

    [GeneratedRegex(@"^[A-Za-z_][A-Za-z0-9_]*\z")]
    private static partial Regex PlainName();
}

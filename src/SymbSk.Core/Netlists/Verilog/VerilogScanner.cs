using System.Text.RegularExpressions;

namespace SymbSk;

/// <summary>
/// Cuts Verilog into tokens, without comments and attributes. An escaped identifier keeps its backslash, so that it is never
/// taken for a keyword. The size of a constant is a token of its own: <c>4 'h A</c> gives <c>4</c> and <c>'hA</c>.
/// </summary>
internal sealed partial class VerilogScanner(Source source, Spelling spelling)
{
    private static readonly string[] Operators =
        ["===", "!==", ">>>", "<<<", "==", "!=", "&&", "||", ">>", "<<", "<=", ">=", "**", "~^", "^~", "~&", "~|", "+:", "-:"];

    private string text = "";
    private int at;

    /// <summary>The line of the last token.</summary>
    public long Line { get; private set; }

    /// <summary>What follows the last token on its line.</summary>
    public ReadOnlySpan<char> RestOfLine => text.AsSpan(at);

    /// <summary>The next token. It is empty at the end of the file, or if it must be on this line and there is none.</summary>
    public string Take(bool onThisLine = false)
    {
        SkipToToken(onThisLine);
        var rest = RestOfLine;
        var length = rest switch
        {
            [] => 0,
            ['\\', ..] => Run(letter => letter > ' '),
            ['\'', ..] => BasedDigits().Match(text, at).Length,
            ['`', ..] => 1 + Run(IsWordPart, skipped: 1),
            [var first, ..] when IsWordPart(first) => Run(IsWordPart),
            _ => OperatorLength(),
        };
        var token = source.RequireText(text.Substring(at, length), Line);
        at += length;
        return token.StartsWith('\'') ? string.Concat(token.Where(letter => !char.IsWhiteSpace(letter))) : token;
    }

    public void SkipLine() => at = text.Length;

    /// <summary>The refusal of something that is legal, and Yosys's job. It ends with the command that does that job.</summary>
    public InputException NeedsYosys(string what)
    {
        var file = File.Exists(source.Name) ? source.Name : "design.v";
        var top = source.Options.Top is { } name ? $"-top {name}" : "-auto-top";
        var gates = Path.ChangeExtension(file, ".gates.blif");
        return source.Fault(Line, $"{what} is beyond flat, gate-level Verilog. Yosys makes a file that SymbSk reads:\n"
            + $"  yosys -q -f 'verilog -sv' -p {ForShell($"synth -flatten {top}")}"
            + $" -b 'blif -blackbox' -o {ForShell(gates)} {ForShell(file)}");
    }

    private static string ForShell(string word) => word.All(letter => char.IsAsciiLetterOrDigit(letter) || "/._-".Contains(letter))
        ? word
        : $"'{word.Replace("'", @"'\''")}'";

    private static bool IsWordPart(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '$';

    [GeneratedRegex(@"\G'(?:[sS]?[bodhBODH]\s*[0-9a-zA-Z_?]*|[0-9a-zA-Z]*)")]
    private static partial Regex BasedDigits();

    /// <summary>The comments and attributes that change what Yosys builds.</summary>
    [GeneratedRegex(@"^/[/*]\s*(?:synopsys|synthesis)\s+(?<word>translate_off)|^\(\*.*\b(?<word>(?:any|all)(?:const|seq)|blackbox)\b")]
    private static partial Regex Pragma();

    private int OperatorLength()
    {
        foreach (var symbol in Operators)
        {
            if (RestOfLine.StartsWith(symbol))
            {
                return symbol.Length;
            }
        }

        return 1;
    }

    private int Run(Func<char, bool> belongs, int skipped = 0)
    {
        var end = at + skipped;
        while (end < text.Length && belongs(text[end]))
        {
            end++;
        }

        return end - at - skipped;
    }

    private void SkipToToken(bool onThisLine)
    {
        while (true)
        {
            at += Run(letter => char.IsWhiteSpace(letter) || letter == '\u001A');
            var rest = RestOfLine;
            if (rest is ['(', '*', ')', ..])
            {
                return;
            }

            if (rest is ['/' or '(', '*', ..])
            {
                SkipPast(rest[0] == '/' ? "*/" : "*)");
            }
            else if (rest is ['/', '/', ..])
            {
                RefusePragma(rest);
                spelling.Note(text[(at + 2)..]);
                SkipLine();
            }
            else if (!rest.IsEmpty || onThisLine || !NextLine())
            {
                return;
            }
        }
    }

    private void SkipPast(string closing)
    {
        var opened = Line;
        var end = text.IndexOf(closing, at + 2, StringComparison.Ordinal);
        RefusePragma(end < 0 ? RestOfLine : text.AsSpan(at..end));
        while (end < 0)
        {
            end = NextLine()
                ? text.IndexOf(closing, StringComparison.Ordinal)
                : throw source.Fault(opened, $"the file is cut short: there is no {closing}");
        }

        at = end + closing.Length;
    }

    private void RefusePragma(ReadOnlySpan<char> comment)
    {
        // An attribute's texts, such as the name of its source file, say nothing.
        var words = comment.IndexOf('"') is >= 0 and var quote ? comment[..quote] : comment;
        if (Pragma().IsMatch(words))
        {
            throw NeedsYosys(Source.Quote(Pragma().Match(words.ToString()).Groups["word"].Value));
        }
    }

    private bool NextLine()
    {
        Line = source.Line;
        var line = source.ReadLine();
        text = line ?? "";
        at = 0;
        return line is not null;
    }
}

namespace SymbSk;

/// <summary>
/// The tokens of structural Verilog, without comments, attributes and <c>`timescale</c>. An escaped identifier keeps
/// its backslash, so that it is never taken for a keyword. The token at the end of the file is empty.
/// </summary>
internal sealed class VerilogLexer
{
    private static readonly string[] Pairs = ["==", "!=", "&&", "||", ">>", "<<", "~^", "^~", "~&", "~|"];

    private readonly Source source;
    private readonly Spelling spelling;
    private string text = "";
    private int at;

    public VerilogLexer(Source source, Spelling spelling)
    {
        (this.source, this.spelling) = (source, spelling);
        Take();
    }

    public string Next { get; private set; } = "";

    /// <summary>The line of <see cref="Next"/>.</summary>
    public long Line { get; private set; }

    public bool IsAtName => Next is ['\\', _, ..] || (Next is [var first, ..] && (char.IsAsciiLetter(first) || first == '_'));

    public string Take()
    {
        var taken = Next;
        SkipToToken();
        var rest = text.AsSpan(at);
        var length = rest.IsEmpty ? 0
            : rest[0] == '\\' ? Run(letter => letter > ' ')
            : IsWordPart(rest[0]) ? Run(IsWordPart)
            : rest.Length > 1 && Pairs.Contains(rest[..2].ToString()) ? 2
            : 1;
        Next = text.Substring(at, length);
        at += length;
        return taken;
    }

    public bool Accept(string token) => Next == token && Take() == token;

    public void Expect(string token)
    {
        if (!Accept(token))
        {
            throw Expected($"'{token}'");
        }
    }

    public string TakeName() => !IsAtName ? throw Expected("a name") : Next[0] == '\\' ? Take()[1..] : Take();

    public int TakeIndex() => int.TryParse(Next, out var index) && Take() != "" ? index : throw Expected("a number");

    public InputException Expected(string what) =>
        Fault(Next == "" ? $"the file is cut short: expected {what}" : $"expected {what}, but found {Source.Quote(Next)}");

    public InputException Fault(string cause) => source.Fault(Line, cause);

    private static bool IsWordPart(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '$' or '\'';

    private int Run(Func<char, bool> belongs)
    {
        var end = at;
        while (end < text.Length && belongs(text[end]))
        {
            end++;
        }

        return end - at;
    }

    private void SkipToToken()
    {
        while (true)
        {
            at += Run(letter => char.IsWhiteSpace(letter) || letter == '\u001A');
            var rest = text.AsSpan(at);
            if (rest is ['/' or '(', '*', ..])
            {
                SkipPast(rest[0] == '/' ? "*/" : "*)");
            }
            else if (rest is ['/', '/', ..] || rest.StartsWith("`timescale") || rest.StartsWith("`default_nettype"))
            {
                spelling.Note(text[(at + 2)..]);
                at = text.Length;
            }
            else if (!rest.IsEmpty || !NextLine())
            {
                return;
            }
        }
    }

    private void SkipPast(string closing)
    {
        var opened = Line;
        for (at += 2; (at = text.IndexOf(closing, at, StringComparison.Ordinal)) < 0;)
        {
            if (!NextLine())
            {
                throw source.Fault(opened, $"the file is cut short: there is no {closing}");
            }
        }

        at += 2;
    }

    private bool NextLine()
    {
        Line = source.Line;
        var line = source.ReadLine();
        (text, at) = (line ?? "", 0);
        return line is not null;
    }
}

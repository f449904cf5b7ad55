using System.Text;

namespace SymbSk.SmtLib;

internal enum Token
{
    List,

    /// <summary>A word as it stands, which may be a numeral, a bit-vector or a keyword too.</summary>
    Plain,

    /// <summary>A symbol between bars.</summary>
    Quoted,
    String,
}

/// <summary>A piece of SMT-LIB's syntax: a list, or a word without its bars or quotes.</summary>
internal sealed record SExpression(Token Kind, string Text, SExpression[] Items, long Line)
{
    private const int MaxDepth = 1_000_000;
    private const int MaxTokenLength = 1 << 24;

    /// <summary>The text of a word that stands as it is, or else null.</summary>
    public string? Plain => Kind == Token.Plain ? Text : null;

    /// <summary>The text of a symbol, or else null.</summary>
    public string? Symbol => Kind == Token.Quoted || Plain is [not ('#' or ':' or (>= '0' and <= '9')), ..] ? Text : null;

    /// <summary>The next one, or null at the end. It reads no byte beyond a list, for a client may be waiting for the reply.</summary>
    public static SExpression? Read(Source source)
    {
        var open = new Stack<(int Start, long Line)>();
        var items = new List<SExpression>();
        while (open.Count > 0 || items.Count == 0)
        {
            switch (source.SkipSpace())
            {
                case Source.End:
                    return open.Count == 0 ? null : throw source.Fault(open.Last().Line, "the file ends before this command is closed");
                case ';':
                    source.SkipLine();
                    break;
                case '(':
                    source.ReadByte();
                    open.Push((items.Count, source.Line));
                    if (open.Count > MaxDepth)
                    {
                        throw source.Fault($"a term is nested deeper than the limit of {MaxDepth}");
                    }

                    break;
                case ')':
                    source.ReadByte();
                    var (start, line) = open.Count > 0 ? open.Pop() : throw source.Fault("this ')' closes nothing");
                    var list = new SExpression(Token.List, "", items.AsSpan()[start..].ToArray(), line);
                    items.Truncate(start);
                    items.Add(list);
                    break;
                default:
                    items.Add(ReadWord(source));
                    break;
            }
        }

        return items[0];
    }

    /// <summary>As SMT-LIB, on one line.</summary>
    public override string ToString() => AppendTo(new StringBuilder()).ToString();

    private static SExpression ReadWord(Source source)
    {
        var line = source.Line;
        if (source.Peek() == '|')
        {
            return new SExpression(Token.Quoted, source.ReadEnclosed('|', MaxTokenLength), [], line);
        }

        if (source.Peek() != '"')
        {
            return new SExpression(Token.Plain, source.ReadWord("()|\";", MaxTokenLength), [], line);
        }

        // Two quotes in a row stand for one.
        var pieces = new List<string>();
        while (source.Peek() == '"')
        {
            pieces.Add(source.ReadEnclosed('"', MaxTokenLength));
        }

        return new SExpression(Token.String, string.Join('"', pieces), [], line);
    }

    private StringBuilder AppendTo(StringBuilder text)
    {
        Bdd.DeepStack.Guard();
        if (Kind != Token.List)
        {
            return text.Append(Kind == Token.Plain ? Text : Kind == Token.Quoted ? $"|{Text}|" : SmtText.String(Text));
        }

        text.Append('(');
        for (var index = 0; index < Items.Length; index++)
        {
            Items[index].AppendTo(text.Append(index == 0 ? "" : " "));
        }

        return text.Append(')');
    }
}

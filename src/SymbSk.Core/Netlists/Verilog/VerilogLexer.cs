namespace SymbSk;

/// <summary>Verilog's tokens as a parser takes them, with one in sight. The token at the end of the file is empty.</summary>
internal sealed class VerilogLexer
{
    /// <summary>Where one of these is in the way, the file is not wrong but word-level.</summary>
    private static readonly HashSet<string> WordLevel =
    [
        "+", "-", "*", "/", "%", "**", "<", ">", "<=", ">=", "<<", "<<<", ">>>", "===", "!==", "~&", "~|", "'",
        "module", "always", "always_comb", "always_ff", "always_latch", "initial", "generate", "genvar", "for", "if", "case", "function",
        "task", "integer", "int", "bit", "signed", "unsigned", "assert", "assume", "specify", "wand", "wor", "typedef", "enum", "struct",
        "import", "package", "interface", "defparam", "bufif0", "bufif1", "notif0", "notif1",
    ];

    private readonly Source source;
    private readonly VerilogScanner scanner;
    private readonly VerilogPreprocessor preprocessor;

    public VerilogLexer(Source source, Spelling spelling)
    {
        this.source = source;
        scanner = new VerilogScanner(source, spelling);
        preprocessor = new VerilogPreprocessor(source, scanner);
        Take();
    }

    public string Next { get; private set; } = "";

    /// <summary>The line of <see cref="Next"/>.</summary>
    public long Line => scanner.Line;

    public bool IsAtName => Next is ['\\', _, ..] || (Next is [var first, ..] && (char.IsAsciiLetter(first) || first == '_'));

    public bool IsAtWordLevel => WordLevel.Contains(Next) || Next.StartsWith('$');

    public string Take()
    {
        var taken = Next;
        Next = preprocessor.Take();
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

    public InputException Expected(string what) => IsAtWordLevel
        ? NeedsYosys(Source.Quote(Next))
        : Fault(Next == "" ? $"the file is cut short: expected {what}" : $"expected {what}, but found {Source.Quote(Next)}");

    public InputException NeedsYosys(string what) => scanner.NeedsYosys(what);

    public InputException Fault(string cause) => source.Fault(Line, cause);
}

namespace SymbSk;

/// <summary>A <c>.names</c>: the inputs and then the output, and rows such as <c>1-01</c> whose last character is the output's.</summary>
internal sealed record BlifCover(string[] Nets, long Line, List<string> Rows);

internal sealed record BlifInstance(string Model, string[] Pins, long Line);

internal sealed record BlifModel(string? Name, long Line)
{
    public List<string> Inputs { get; } = [];

    public List<string> Outputs { get; } = [];

    public List<BlifCover> Covers { get; } = [];

    public List<BlifInstance> Instances { get; } = [];

    public bool IsBox { get; set; }

    /// <summary>
    /// The network after <c>.exdc</c>. It has the model's ports, and each output is true where the model's does not matter.
    /// </summary>
    public BlifModel? DontCares { get; set; }
}

/// <summary>Parses combinational BLIF into models, as ABC and Yosys write it. <see cref="BlifReader"/> gives them their meaning.</summary>
internal sealed class BlifParser(Source source, Spelling spelling)
{
    private static readonly char[] Blanks = [' ', '\t', '\f', '\v', '\u001A', '\u00A0'];

    /// <summary>Timing, and Yosys's notes on cells. None changes the logic.</summary>
    private static readonly HashSet<string> Annotations =
    [
        ".area", ".delay", ".wire_load_slope", ".wire", ".input_arrival", ".default_input_arrival", ".output_required",
        ".default_output_required", ".input_drive", ".default_input_drive", ".output_load", ".default_output_load", ".max_input_load",
        ".default_max_input_load", ".input_required", ".output_arrival", ".and_gate_delay", ".cname", ".attr", ".param", ".attrib",
        ".no_merge", ".whitebox", ".clock",
    ];

    private readonly List<BlifModel> models = [];
    private bool isEnded;

    /// <summary>The last model, or its don't-cares once those have begun.</summary>
    private BlifModel Current => models[^1].DontCares ?? models[^1];

    public List<BlifModel> Parse()
    {
        BlifCover? cover = null;
        while (NextLine() is var (words, line))
        {
            var keyword = words[0].ToLowerInvariant();
            if (!Annotations.Contains(keyword))
            {
                cover = keyword[0] == '.' ? ReadKeyword(keyword, words, line) : AddRow(cover, words, line);
            }
        }

        if (models.Count == 0 || (!isEnded && spelling.Answer is not null))
        {
            throw source.Fault("the file is cut short: it has no .end");
        }

        if (!isEnded)
        {
            source.RefuseOrAssume(source.Line, "the last model has no .end, so the file may be cut short", "that it ends here");
        }

        return models;
    }

    private (string[] Words, long Line)? NextLine()
    {
        var (words, first) = (new List<string>(), source.Line);
        for (var number = source.Line; source.ReadLine() is { } line; number = source.Line)
        {
            var parts = line.Split('#', 2);
            if (parts.Length > 1)
            {
                spelling.Note(parts[1]);
            }

            var text = source.RequireText(parts[0], number).TrimEnd(Blanks);
            first = words.Count == 0 ? number : first;
            words.AddRange(text.TrimEnd('\\').Split(Blanks, StringSplitOptions.RemoveEmptyEntries));
            if (words.Count > 0 && !text.EndsWith('\\'))
            {
                break;
            }
        }

        return words.Count > 0 ? ([.. words], first) : null;
    }

    private BlifCover? ReadKeyword(string keyword, string[] words, long line)
    {
        if (keyword == ".model" || models.Count == 0)
        {
            models.Add(new BlifModel(keyword == ".model" ? words.ElementAtOrDefault(1) : null, line));
        }

        if (isEnded && keyword is not (".model" or ".end"))
        {
            source.RefuseOrAssume(line, $"{Source.Quote(words[0])} comes after .end, outside any model", "that the model above goes on");
        }

        var model = Current;
        isEnded = keyword == ".end";
        switch (keyword)
        {
            case ".inputs" or ".outputs":
                (keyword == ".inputs" ? model.Inputs : model.Outputs).AddRange(words[1..]);
                break;
            case ".names" when words.Length > 1:
                model.Covers.Add(new BlifCover(words[1..], line, []));
                return model.Covers[^1];
            case ".conn" or ".barbuf" when words.Length == 3:
                model.Covers.Add(new BlifCover(words[1..], line, ["11"]));
                break;
            case ".subckt" or ".gate" when words.Length > 1:
                model.Instances.Add(new BlifInstance(words[1], words[2..], line));
                break;
            case ".exdc" when model == models[^1]:
                model.DontCares = new BlifModel(model.Name, line);
                break;
            case ".model" or ".blackbox" or ".end":
                model.IsBox |= keyword == ".blackbox";
                break;
            default:
                throw source.Fault(line, $"{Source.Quote(words[0])} is incomplete, or not part of combinational BLIF");
        }

        return null;
    }

    private BlifCover AddRow(BlifCover? cover, string[] words, long line)
    {
        var row = string.Concat(words);
        if (char.IsLetter(row[0]))
        {
            throw source.Fault(line, $"{Source.Quote(words[0])} is no keyword of BLIF, where each starts with a dot");
        }

        if (cover is null || row.Length != cover.Nets.Length || row.AsSpan().ContainsAnyExcept("01-")
            || row[^1] == '-' || (cover.Rows is [var first, ..] && first[^1] != row[^1]))
        {
            throw source.Fault(
                line, "expected a row of the .names above: 0, 1 or - for each input, then the same output value as in its other rows");
        }

        cover.Rows.Add(row);
        return cover;
    }
}

namespace SymbSk;

/// <summary>Carries out Verilog's directives on a scanner's tokens: macros without arguments, and conditional text.</summary>
internal sealed class VerilogPreprocessor(Source source, VerilogScanner scanner)
{
    /// <summary>A macro may name itself, or double the one before it.</summary>
    private const int MaxExpandedTokens = 1 << 22;

    /// <summary>Yosys defines these two.</summary>
    private readonly Dictionary<string, string[]> macros = new() { ["SYNTHESIS"] = ["1"], ["YOSYS"] = ["1"] };
    private readonly Stack<string> expansion = new();
    private readonly Stack<Branch> conditionals = new();
    private int expandedTokens;

    /// <summary>Where the text stands within an <c>`ifdef</c>.</summary>
    private enum Branch
    {
        Taken,

        /// <summary>Skipped, and a later branch may be taken.</summary>
        Waiting,

        /// <summary>Skipped up to the <c>`endif</c>.</summary>
        Over,
    }

    private bool IsActive => conditionals.Count == 0 || conditionals.Peek() == Branch.Taken;

    /// <summary>The next token, which is empty at the end of the file.</summary>
    public string Take()
    {
        while (true)
        {
            var token = expansion.TryPop(out var expanded) ? expanded : scanner.Take();
            if (token == "")
            {
                return conditionals.Count == 0 ? token : throw Fault("the file is cut short: there is no `endif");
            }

            if (token is "`ifdef" or "`ifndef" or "`elsif" or "`else" or "`endif")
            {
                Choose(token);
            }
            else if (IsActive && token[0] == '`')
            {
                CarryOut(token);
            }
            else if (IsActive)
            {
                return token;
            }
        }
    }

    private void Choose(string directive)
    {
        if (directive is "`ifdef" or "`ifndef")
        {
            var holds = macros.ContainsKey(MacroName(directive)) == (directive == "`ifdef");
            conditionals.Push(!IsActive ? Branch.Over : holds ? Branch.Taken : Branch.Waiting);
            return;
        }

        var before = conditionals.Count > 0 ? conditionals.Pop() : throw Fault($"{directive} has no `ifdef");
        if (directive != "`endif")
        {
            var holds = directive == "`else" || macros.ContainsKey(MacroName(directive));
            conditionals.Push(before != Branch.Waiting ? Branch.Over : holds ? Branch.Taken : Branch.Waiting);
        }
    }

    private void CarryOut(string directive)
    {
        switch (directive)
        {
            case "`define":
                Define(MacroName(directive));
                break;
            case "`undef":
                macros.Remove(MacroName(directive));
                break;
            case "`timescale" or "`default_nettype":
                scanner.SkipLine();
                break;
            case "`celldefine" or "`endcelldefine" or "`resetall":
                break;
            case "`include":
                throw scanner.NeedsYosys("`include");
            default:
                Expand(directive);
                break;
        }
    }

    private void Define(string name)
    {
        if (scanner.RestOfLine is ['(', ..] || scanner.RestOfLine.TrimEnd() is [.., '\\'])
        {
            throw scanner.NeedsYosys("a macro with arguments, or of several lines,");
        }

        var body = new List<string>();
        while (scanner.Take(onThisLine: true) is not "" and var token)
        {
            body.Add(token);
        }

        macros[name] = [.. body];
    }

    private void Expand(string use)
    {
        var body = macros.GetValueOrDefault(use[1..]) ?? throw Fault($"{Source.Quote(use)} is no directive, and no macro that is defined");
        expandedTokens += body.Length;
        if (expandedTokens > MaxExpandedTokens)
        {
            throw Fault($"the macros expand to more than the limit of {MaxExpandedTokens} tokens");
        }

        for (var at = body.Length - 1; at >= 0; at--)
        {
            expansion.Push(body[at]);
        }
    }

    private string MacroName(string directive) =>
        scanner.Take(onThisLine: true) is [_, ..] name ? name : throw Fault($"{directive} needs a name");

    private InputException Fault(string cause) => source.Fault(scanner.Line, cause);
}

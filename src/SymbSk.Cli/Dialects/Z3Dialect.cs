using SymbSk.Commands;
using SymbSk.Jobs;

namespace SymbSk.Cli.Dialects;

/// <summary>Z3's command line. Its lines are SMT-LIB's replies, which <c>solve</c> prints for any script.</summary>
internal sealed class Z3Dialect : Dialect
{
    private ScriptOptions script = new() { IsLikeZ3 = true };

    public override bool MayShowStrategy => false;

    public override ScriptOptions Script => script;

    protected override string Name => "z3";

    protected override string Honoured => "-in -model -T:SECONDS -t:MILLISECONDS -memory:MB timeout=MILLISECONDS smtlib2_compliant=true";

    protected override string[] Tuning => ["-smt2", "-st", "-nw", "-v:*", "-rs:*"];

    public override Report Retell(Report own) => own;

    protected override bool Take(string flag, string? attached, Func<string> value)
    {
        switch (flag.Split([':', '='], 2))
        {
            case ["-in"]:
                Translated.Add("-");
                return true;
            case ["-model"] or ["dump_models", "true"]:
                script = script with { PrintsModels = true };
                return true;
            case ["smtlib2_compliant", "true"]:
                script = script with { PrintsSuccess = true };
                return true;
            case ["-T", var seconds]:
                Translated.AddRange(seconds == "0" ? [] : ["--timeout", seconds]);
                return true;
            case ["-memory", var megabytes]:
                Translated.AddRange(megabytes == "0" ? [] : ["--memory", megabytes]);
                return true;
            case ["-t" or "timeout", var milliseconds]:
                script = script with { Timeout = milliseconds == "0" ? null : Quantities.Duration($"{milliseconds}ms") };
                return true;
            case ["opt.priority", not "lex"]:
                throw new UsageException("several objectives are optimised one after another, as with opt.priority=lex");
            default:
                // Any other NAME=VALUE steers Z3's own search.
                return flag is not ['-', ..] && flag.Contains('=') && !File.Exists(flag);
        }
    }

    protected override IEnumerable<string> Lines(Result result) => [];

    protected override void Introduce(bool withHelp, Terminal terminal)
    {
        terminal.Out.WriteLine($"Z3 version {ScriptOptions.Z3Version} - 64 bit");
        base.Introduce(withHelp, terminal);
    }
}

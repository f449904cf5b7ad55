using System.CommandLine;
using SymbSk.Jobs;
using SymbSk.Solving;

namespace SymbSk.Commands;

/// <summary>The arguments that all questions share, and the start of their reports.</summary>
internal sealed class QuestionSyntax(Host host)
{
    private readonly Option<bool> check = new("--check") { Description = "Verify the whole claim before answering" };
    private readonly Option<string[]> returns =
        new Option<string[]>("--return") { Description = "Keep this piece in memory" }.AcceptOnlyFromAmong("evidence");

    public Argument<string> Path { get; } = new("FORMULA") { Description = "A QBF, or a circuit that is asked about; - is standard input" };

    public Option<string[]> Project { get; } =
        new("--project") { Description = "Moves that agree on these variables count once; * matches any text", HelpName = "A,B*,..." };

    public Option<string?> EvidenceFile { get; } =
        new("--evidence") { Description = "Write evidence for the whole claim, which 'check' verifies", HelpName = "OUT" };

    public Symbol[] ForEvidence => host.IsLibrary ? [check, EvidenceFile, returns] : [check, EvidenceFile];

    public Report Begin(ParseResult parsed, Run run, QuestionResult result) => new Report(ExitCode.Success) { Result = result }
        .VerifiedLines(run, parsed.GetValue(check))
        .Field("answer", result.Answer.Word()).Field("reason", result.Reason).Field("seconds", Subcommand.Seconds(run));

    public T Read<T>(ParseResult parsed, T options)
        where T : QuestionOptions => (T)(options with
        {
            Check = parsed.GetValue(check),
            Evidence = parsed.GetValue(returns) is [_, ..],
            EvidenceFile = parsed.GetValue(EvidenceFile),
        });
}

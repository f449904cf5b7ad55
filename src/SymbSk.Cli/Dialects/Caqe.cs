using SymbSk.Commands;

namespace SymbSk.Cli.Dialects;

/// <summary>
/// CAQE ends with a comment that holds the answer, after the QDIMACS answer if that was asked for. Its version 2 had a flag
/// of its own for the move, and clients that pass it get that version's lines.
/// </summary>
internal sealed class Caqe : Dialect
{
    private bool printsMove;
    private bool isVersion2;

    public override bool MayShowStrategy => printsMove || isVersion2;

    protected override string Name => "caqe";

    protected override string Honoured => "--qdo --partial-assignments";

    protected override string[] Tuning { get; } = ["-v", "-vv*"];

    protected override string[] ValuedTuning { get; } =
    [
        "--preprocessor", "--config", "--miniscoping", "--dependency-schemes", "--strong-unsat-refinement", "--expansion-refinement",
        "--refinement-literal-subsumption", "--build-conflict-clauses", "--conflict-clause-expansion", "--abstraction-equivalence",
        "--statistics",
    ];

    protected override bool Take(string flag, string? attached, Func<string> value)
    {
        (printsMove, isVersion2) = (printsMove || flag == "--qdo", isVersion2 || flag == "--partial-assignments");
        return attached is null && flag is "--qdo" or "--partial-assignments";
    }

    protected override IEnumerable<string> Lines(Result result)
    {
        if (isVersion2)
        {
            return result.Strategy is null ? [Word(result.Answer)] : [Assignments.VLine(Move(result)), Word(result.Answer)];
        }

        var (variables, clauses) = result.Formula?.Header ?? default;
        string[] answer = printsMove ? [Report.AnswerText(result.Answer, variables, clauses)] : [];
        var word = result.Answer switch { Answer.True => "Satisfiable", Answer.False => "Unsatisfiable", _ => "Unknown" };
        return [.. answer, .. Move(result).Select(pair => Assignments.VLine([pair])), $"c {word}"];
    }
}

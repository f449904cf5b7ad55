using System.Numerics;
using System.Text.Json.Nodes;
using SymbSk.Jobs;
using SymbSk.Solving;
using SymbSk.Words;

namespace SymbSk.Commands;

/// <summary>The lines of one run of <c>solve</c>. Moves and values go out as they are found, where the host can print early.</summary>
/// <param name="run">Has the answer and the checks so far.</param>
/// <param name="printEarly">Null if all lines wait for the report.</param>
/// <param name="checks">Whether a check was asked for.</param>
internal sealed class SolveReport(Run run, Action<string>? printEarly, bool checks)
{
    /// <summary>Whether the lines up to the answer went ahead of the moves.</summary>
    private volatile bool isAnswerPrinted;

    /// <summary>Whether moves are printed in words even if the formula was given in bits.</summary>
    public bool InWords { get; init; }

    /// <summary>There may be no end of moves, so each line goes out as it is found, after the answer's.</summary>
    public Action<IReadOnlyDictionary<string, bool>>? OnMove(Func<Formula?> formula) => printEarly is null ? null : move =>
    {
        if (!isAnswerPrinted)
        {
            var start = new Report(ExitCode.Success).VerifiedLines(run, checks).AnswerLine(formula(), run.KnownAnswer);
            printEarly(start.Render(asJson: false));
            isAnswerPrinted = true;
        }

        printEarly($"{(WordsOf(move, formula()) is { } words ? Assignments.VLine(words, move) : Assignments.VLine(move))}\n");
    };

    public void PrintValue(BigInteger value) => printEarly?.Invoke($"o {value}\n");

    public Report Describe(SolveResult result, bool listsMoves)
    {
        var report = Begin(result);
        if (result.VerifiedOfMoves is { } claim)
        {
            report.Line($"c verified: {claim}");
        }

        if (result.SecondOpinion is { } opinion && result.KnownAnswer != Answer.Unknown)
        {
            report.Line($"c Z3 {opinion}").Field("z3", opinion);
        }

        AddAnswer(report, result, result.Formula, result.Engine);
        foreach (var piece in result.Outcomes.Where(piece => piece is { IsFile: true, Shortfall: Shortfall.Inapplicable }))
        {
            var other = piece.Kind == PieceKind.Proof
                ? "--certificate for the evidence of a true DQBF"
                : "--proof OUT.skref for its evidence";
            report.Aside($"{piece.Name} is not written: {piece.Reason}. Use {other}.");
        }

        return listsMoves && result.Answer != Answer.Unknown
            ? AddMoves(report, result.Moves, result.Formula)
            : AddMove(report, result.FirstMove, result.Formula);
    }

    public Report Describe(CountResult result)
    {
        var report = AddAnswer(Begin(result), result, result.Formula);
        return AddMoves(CountCommand.AddBounds(report, result), result.Cubes, result.Formula);
    }

    public Report Describe(OptimizeResult result)
    {
        var report = Begin(result).Number("value", result.Value).Field("optimal", () => result.IsComplete);
        if (result.IsComplete)
        {
            report.Line("c optimum proved");
        }

        AddAnswer(report, result, result.Formula);
        return AddMove(report, result.Move, result.Formula).NotWritten(result);
    }

    private Report AddMove(Report report, IReadOnlyDictionary<string, bool>? move, Formula? formula)
    {
        if (move is null)
        {
            return report;
        }

        var words = WordsOf(move, formula);
        var lines = words?.Select(word => Assignments.VLine([word], move)) ?? move.Select(pair => Assignments.VLine([pair]));
        lines.ToList().ForEach(line => report.Line(line));
        report.Field("assignment", move);
        return words is null ? report : report.Words(words, move);
    }

    private Report AddMoves(Report report, IReadOnlyList<IReadOnlyDictionary<string, bool>> moves, Formula? formula)
    {
        report.Field("moves", moves);
        if (InWords || formula?.Words is not null)
        {
            report.Field("words", () => new JsonArray([.. moves.Select(move => Report.Numbers(WordsOf(move, formula)!, move))]));
        }

        return report;
    }

    /// <summary>Null if the move is printed in bits.</summary>
    private List<Word>? WordsOf(IReadOnlyDictionary<string, bool> move, Formula? formula) =>
        InWords || formula?.Words is not null ? formula?.WordsOf([.. move.Keys]) : null;

    private Report Begin(JobResult result)
    {
        var isFound = result.KnownAnswer != Answer.Unknown;
        var report = new Report(result.Answer.Code()) { Result = result, ListsMissing = isFound, ExitCodeIfIncomplete = ExitCode.Success };
        return isFound && !isAnswerPrinted ? report.VerifiedLines(run, checks) : report;
    }

    private Report AddAnswer(Report report, JobResult result, Formula? formula, string? engine = null)
    {
        if (result.Answer == Answer.Unknown)
        {
            if (result.KnownAnswer != Answer.Unknown)
            {
                report.Line($"c unverified answer: {result.KnownAnswer.Word()}").Field("unverified", result.KnownAnswer.Word());
            }

            report.Line($"c unknown: {result.Reason}");
        }

        if (!isAnswerPrinted)
        {
            report.AnswerLine(formula, result.Answer);
        }

        return report.Field("engine", engine).Field("reason", result.Reason).Field("seconds", Subcommand.Seconds(run));
    }
}

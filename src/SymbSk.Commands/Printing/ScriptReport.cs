using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using SymbSk.Jobs;
using SymbSk.Solving;

namespace SymbSk.Commands;

/// <summary>
/// The lines of a script's run. Standard output has SMT-LIB's replies alone, each at once, and our remarks go beside them.
/// </summary>
/// <param name="run">Has the checks of the files.</param>
/// <param name="host">Prints the replies, unless they are kept for JSON.</param>
/// <param name="asJson">Whether they are.</param>
/// <param name="options">What was asked for.</param>
internal sealed class ScriptReport(Run run, Host host, bool asJson, SolveOptions options)
{
    private readonly ConcurrentQueue<string> replies = new();
    private readonly ConcurrentQueue<string> verified = new();
    private readonly Action<string>? printEarly = asJson ? null : host.PrintEarly;

    public ScriptOptions Manner(bool isDialogue) => host.Script with
    {
        GoesOnAfterErrors = isDialogue || host.Script.IsLikeZ3,
        OnReply = Reply,
        OnAnswer = Tell,
    };

    public Report Describe(ScriptResult result, bool printsModel)
    {
        var isLikeZ3 = host.Script.IsLikeZ3;
        var exitCode = (isLikeZ3 ? result.HasErrorReplies : result.HasErrors) ? ExitCode.BadInput
            : result.QuestionCount == 1 && !isLikeZ3 ? result.KnownAnswer.Code()
            : ExitCode.Success;
        var report = new Report(exitCode)
        {
            Result = result,
            ListsMissing = result.KnownAnswer != Answer.Unknown,
            ExitCodeIfIncomplete = exitCode == ExitCode.BadInput ? exitCode : ExitCode.Success,
            HasRemarksAside = !asJson,
        };
        if (result.OwesAnswer)
        {
            report.Line(isLikeZ3 && result.Reason == Limits.TimeReason ? "timeout" : "unknown").Line($"c unknown: {result.Reason}");
        }
        else if (result.QuestionCount == 0 && !isLikeZ3)
        {
            report.Line("c the script has no check-sat");
        }
        else if (!isLikeZ3 && result.KnownAnswer != Answer.Unknown)
        {
            report.VerifiedLines(run, options.Check);
        }

        foreach (var (constant, value) in printsModel ? result.Constants ?? [] : [])
        {
            report.Line($"V {constant.Name}={value} 0");
        }

        return AddFields(report, result).NotWritten(result);
    }

    private Report AddFields(Report report, ScriptResult result)
    {
        report.Field("answer", result.KnownAnswer.Word()).Field("replies", replies).Field("reason", result.Reason)
            .Field("verified", verified.Concat(run.PassedChecks.Select(check => check.Message))).Field("seconds", Subcommand.Seconds(run));
        if (result is { Constants: { } constants, Objectives: { } objectives })
        {
            report.Field("words", () => Report.Object(constants, pair => pair.Constant.Name, pair => $"{pair.Value}"));
            report.Field("objectives", () => new JsonArray([.. objectives.Select(pair => (JsonNode)$"{pair.Value}")]));
        }

        return result.Core is { } core ? report.Field("core", core) : report;
    }

    private void Reply(string reply)
    {
        if (printEarly is null)
        {
            replies.Enqueue(reply);
        }
        else
        {
            printEarly($"{reply}\n");
        }
    }

    private void Tell(SmtAnswer answer)
    {
        if (printEarly is null && answer.Verified is not null)
        {
            verified.Enqueue(answer.Verified);
        }
        else if (printEarly is not null && (answer.Verified is not null || (answer.Reason is not null && !host.Script.IsLikeZ3)))
        {
            host.Say(answer.Verified is null ? $"c unknown: {answer.Reason}" : $"c verified: {answer.Verified}");
        }
    }
}

using System.Numerics;
using SymbSk.Checking;
using SymbSk.SmtLib;
using SymbSk.Solving;
using static SymbSk.Jobs.SolveRequest;

namespace SymbSk.Jobs;

/// <summary>How a script is answered, beyond the options for solving.</summary>
internal sealed record ScriptOptions
{
    /// <summary>The release whose dialogue we follow.</summary>
    public const string Z3Version = "5.1.0";

    /// <summary>Whether it takes Z3's options in silence, and words its replies as Z3 does where that differs from the standard.</summary>
    public bool IsLikeZ3 { get; init; }

    /// <summary>A dialogue does. A file stops at the first command that fails, unless that only asked for something.</summary>
    public bool GoesOnAfterErrors { get; init; }

    public bool PrintsSuccess { get; init; }

    /// <summary>Whether a model follows each "sat".</summary>
    public bool PrintsModels { get; init; }

    /// <summary>For each question, until the script sets another.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Takes each reply at once.</summary>
    public Action<string> OnReply { get; init; } = _ => { };

    /// <summary>Told of each answer after its reply.</summary>
    public Action<SmtAnswer> OnAnswer { get; init; } = _ => { };
}

/// <summary>What a script has come to. Its answer and its pieces are those of the last question.</summary>
internal sealed class ScriptResult(Run run) : JobResult(run)
{
    public int QuestionCount { get; init; }

    /// <summary>Whether the run was stopped while a question was open, or before the first.</summary>
    public bool OwesAnswer { get; init; }

    /// <summary>Whether a command has failed that would have changed or asked about the assertions.</summary>
    public bool HasErrors { get; init; }

    /// <summary>Whether any command has failed, if only for want of a model.</summary>
    public bool HasErrorReplies { get; init; }

    /// <summary>Under <see cref="SolveOptions.FirstMove"/>, the declared constants of a true answer.</summary>
    public List<(Function Constant, BigInteger Value)>? Constants { get; init; }

    /// <summary>The same for the objectives.</summary>
    public List<(string Text, BigInteger Value)>? Objectives { get; init; }

    public List<string>? Core { get; init; }
}

/// <summary>Runs an SMT-LIB script, from a file or as a dialogue. When it ends, the pieces are made for its last question.</summary>
internal sealed class ScriptJob(Run run, Source source, SolveOptions options, ScriptOptions manner) : IJob<ScriptResult>
{
    private int questionCount;
    private bool isAsking;
    private bool hasErrors;
    private bool hasErrorReplies;
    private List<(Function, BigInteger)>? constants;
    private List<(string, BigInteger)>? objectives;
    private SmtDialogue? dialogue;

    public void Work()
    {
        dialogue = new SmtDialogue(source, new SmtSolver(run, source, options) { Timeout = manner.Timeout }, manner);
        try
        {
            while (SExpression.Read(source) is { } command && Execute(command, dialogue))
            {
            }
        }
        catch (InputException fault)
        {
            Complain(fault);
            throw;
        }

        if (dialogue.LastAnswer is not { } answer)
        {
            var pieces = run.Pieces.Snapshot(null, Shortfall.Inapplicable).Select(piece => piece.Name);
            run.Pieces.MissAll(Shortfall.Inapplicable, "the script ends without an answer", pieces);
        }
        else if (answer.Answer == Answer.Unknown)
        {
            run.StopReason = answer.Reason;
        }
        else
        {
            Deliver(answer, dialogue);
        }
    }

    public ScriptResult Result() => new(run)
    {
        QuestionCount = questionCount,
        OwesAnswer = run.StopReason is not null && (isAsking || questionCount == 0),
        HasErrors = hasErrors,
        HasErrorReplies = hasErrorReplies,
        Constants = constants,
        Objectives = objectives,
        Core = dialogue?.Core,
    };

    /// <summary>False after <c>exit</c>.</summary>
    private bool Execute(SExpression command, SmtDialogue talk)
    {
        var isQuestion = SmtDialogue.IsQuestion(command);
        var onlyAsks = command.Items is [{ Plain: "eval" or ['g', 'e', 't', '-', ..] }, ..];
        if (isQuestion)
        {
            run.KnownAnswer = Answer.Unknown;
            isAsking = true;
            questionCount++;
        }

        try
        {
            var reply = talk.Execute(command);
            isAsking = false;
            if (reply.Length > 0)
            {
                manner.OnReply(reply);
            }
        }
        catch (InputException fault) when (manner.GoesOnAfterErrors || onlyAsks)
        {
            isAsking = false;
            hasErrors |= !onlyAsks;
            Complain(fault);
        }

        if (isQuestion && talk.LastAnswer is { } answer)
        {
            run.KnownAnswer = answer.Answer;
            manner.OnAnswer(answer);
        }

        return command.Items is not [{ Plain: "exit" }];
    }

    /// <summary>
    /// Some clients count the parentheses of a reply, also within its strings, so a term that is cut short loses its own.
    /// </summary>
    private void Complain(InputException fault)
    {
        var message = fault.Message.ReplaceLineEndings(" ");
        if (message.Count('(') != message.Count(')'))
        {
            message = message.Replace('(', '[').Replace(')', ']');
        }

        hasErrorReplies = true;
        manner.OnReply($"(error {SmtText.String(message)})");
    }

    private void Deliver(SmtAnswer answer, SmtDialogue talk)
    {
        run.Pieces.Deliver(Pieces.Check, isVerified: true);
        if (options.FirstMove && answer.Answer == Answer.True)
        {
            constants = talk.Constants();
            objectives = talk.Objectives();
            run.Pieces.Deliver(TheMove, options.Check);
        }
        else
        {
            run.Pieces.Miss(TheMove, Shortfall.Inapplicable, "there is no model");
        }

        if (answer.Race is not var (formula, decision))
        {
            return;
        }

        if (!decision.HasFunctions)
        {
            run.Pieces.MissAll(Shortfall.Inapplicable, SolveJob.NoFunctions, [TheCertificate, .. options.CertificateFiles]);
            return;
        }

        options.CertificateOptions.RequireKnown(formula);
        if (options.Certificate)
        {
            run.Pieces.Attempt(TheCertificate, () => run.Pieces.Deliver(TheCertificate, options.Check, decision.Certificate));
        }

        var verifier = options.Check ? new Verifier(run, new HasAnswer(formula, answer.Answer)) { Proof = decision.Certificate } : null;
        var strategy = new StrategyForms(() => decision.Certificate) { Formula = formula, IsPinned = true };
        new CertificateWriter(run, strategy, options.CertificateOptions, verifier).Write(options.CertificateFiles);
    }
}

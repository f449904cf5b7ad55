using SymbSk.Bdd;
using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Export;
using SymbSk.Solving.Reporting;

namespace SymbSk.Jobs;

/// <summary>Checks given evidence against a formula, and can write that check for other people's checkers.</summary>
internal sealed class VerifyJob(Run run, Input<Formula> formulaInput, Input<Evidence> evidenceInput, VerifyOptions options)
    : IJob<VerifyResult>
{
    private CheckResult? check;
    private List<string> exported = [];

    public void Work()
    {
        run.Pieces.Promise(PieceKind.Check, Pieces.Check);
        var folder = options.ExportFolder;
        if (folder is not null)
        {
            run.Pieces.Promise(PieceKind.Export, RequireEmpty(folder), isFile: true);
        }

        // The evidence for a condition says which inputs of a circuit need no block.
        run.Channel.Begin(Phase.Reading);
        var evidence = evidenceInput.Value ?? Evidence.Read(evidenceInput.Path!, run.Reading);
        var formula = run.Read(formulaInput, evidence is ConditionEvidence { Count: null } condition ? condition.Condition.Inputs : null);
        if (folder is not null && evidence is QuestionEvidence)
        {
            throw new UsageException("--export is for the evidence of \"true\" or \"false\", and not for that of a question");
        }

        if (folder is not null && (evidence is RatProof || (evidence.Answer == Answer.False && formula.Prefix.HasDependencySets)))
        {
            throw new UsageException("--export needs a strategy, or a log or resolution proof that gives one; "
                + "a QRAT or DQRAT proof is ready for other checkers as it is");
        }

        var allowed = options.Calculus is not { } name ? Calculus.LquPlus
            : evidence is QProof ? Calculi.Parse(name)
            : throw new UsageException("--calculus applies to resolution proofs only");
        var result = run.Test(new HasAnswer(formula) { Allowed = allowed }, evidence);
        run.KnownAnswer = result.Answer;
        check = result;
        if (result.Validity != Validity.Valid)
        {
            var shortfall = result.Validity == Validity.Invalid ? Shortfall.Rejected : Shortfall.Inapplicable;
            run.Pieces.MissAll(shortfall, result.Message, Pieces.Check, folder);
            return;
        }

        run.Pieces.Deliver(Pieces.Check, isVerified: true);
        if (folder is not null)
        {
            run.Pieces.Attempt(folder, () => Export(ValidEvidence.Of(formula, evidence, result), folder));
        }
    }

    public VerifyResult Result() => new(run, check) { ExportedFiles = exported };

    private static string RequireEmpty(string folder) => folder.Length == 0 || File.Exists(folder)
        || Draft.Explained(folder, () => Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
            ? throw new UsageException("--export takes a folder that is new or empty")
            : folder;

    /// <summary>No file is in its place before all are written.</summary>
    private void Export(ValidEvidence valid, string folder)
    {
        var certificate = run.StrategyOf(valid).Original;
        var files = run.Measure(Phase.Building, "the export", budget =>
            DeepStack.Run(new ExportedCheck(valid.Formula, certificate, valid.Answer, budget).Files));
        var drafts = new List<Draft>();
        run.Channel.Begin(Phase.Writing, folder);
        Draft.Explained(folder, () => Directory.CreateDirectory(folder));
        try
        {
            files.ForEach(file => drafts.Add(Draft.Write(Path.Join(folder, file.Name), file.Write)));
            drafts.ForEach(draft => draft.Publish());
        }
        finally
        {
            drafts.ForEach(draft => draft.Dispose());
        }

        exported = files.ConvertAll(file => Path.Join(folder, file.Name));
        run.Pieces.Deliver(folder, isVerified: false);
    }
}

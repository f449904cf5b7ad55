using SymbSk.Bdd;
using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Export;
using SymbSk.Solving.Reporting;
using SymbSk.Words;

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

        var isFalseDqbf = evidence.Answer == Answer.False && formula.Prefix.HasDependencySets;
        if (folder is not null && (evidence is RatProof || (isFalseDqbf && evidence is not Refutation)))
        {
            throw new UsageException("--export needs a refutation, a strategy, or a log or resolution proof that gives one; "
                + "a QRAT or DQRAT proof is ready for other checkers as it is");
        }

        var allowed = options.Calculus is not { } name ? Calculus.LquPlus
            : evidence is QProof ? Calculi.Parse(name)
            : throw new UsageException("--calculus applies to resolution proofs only");
        var result = run.Test(new HasAnswer(formula) { Allowed = allowed }, evidence);
        run.KnownAnswer = result.Answer;
        check = result is { LosingPlay: { } play } && formula.Words is not null
            ? result with { LosingWords = formula.WordsOf([.. play.Keys]) }
            : result;
        if (result.Validity != Validity.Valid)
        {
            var shortfall = result.Validity == Validity.Invalid ? Shortfall.Rejected : Shortfall.Inapplicable;
            run.Pieces.MissAll(shortfall, result.Message, Pieces.Check, folder);
            return;
        }

        run.Pieces.Deliver(Pieces.Check, isVerified: true);
        if (folder is not null)
        {
            run.Pieces.Attempt(folder, () => Export(FilesFor(ValidEvidence.Of(formula, evidence, result), result.Method), folder));
        }
    }

    public VerifyResult Result() => new(run, check) { ExportedFiles = exported };

    private static string RequireEmpty(string folder) => folder.Length == 0 || File.Exists(folder)
        || Draft.Explained(folder, () => Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
            ? throw new UsageException("--export takes a folder that is new or empty")
            : folder;

    private List<(string Name, Action<Stream> Write)> FilesFor(ValidEvidence valid, CheckMethod? method)
    {
        if (valid.Evidence is Refutation refutation)
        {
            return run.Measure(Phase.Building, "the export", budget =>
                DeepStack.Run(() => ExportedRefutation.Files(valid.Formula, refutation, budget)));
        }

        if (method == CheckMethod.EveryPlay)
        {
            // No short proof lists the plays, so the export goes the way that the check takes without that method.
            var tuning = new Tuning(tunable => tunable == Tunables.MostTriedWork ? 0 : run.Options.Tuning[tunable]);
            method = run.Measure(Phase.Building, "the export", _ =>
                Checker.Check(new HasAnswer(valid.Formula), valid.Evidence, new Budget(tuning, run.Token)).Method ?? CheckMethod.Sat);
        }

        var certificate = run.StrategyOf(valid).Original;
        return run.Measure(Phase.Building, "the export", budget =>
        {
            var export = new ExportedCheck(valid.Formula, certificate, valid.Answer, budget)
            {
                UsesLemmas = method is null or CheckMethod.Lemmas,
                UsesDiagrams = method == CheckMethod.Diagrams,
            };
            return DeepStack.Run(export.Files);
        });
    }

    /// <summary>No file is in its place before all are written.</summary>
    private void Export(List<(string Name, Action<Stream> Write)> files, string folder)
    {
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

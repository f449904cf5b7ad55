using SymbSk.Solving;

namespace SymbSk.Jobs;

/// <param name="Files">For the merged strategy.</param>
/// <param name="CertificateOptions">What they hold and show.</param>
/// <param name="Check">Whether the merged strategy is checked, or the parts' certificates are trusted.</param>
internal sealed record MergeOptions(string[] Files, CertificateOptions CertificateOptions, bool Check);

/// <summary>Joins the certificates of a split's parts into one for the whole formula.</summary>
internal sealed class MergeJob(Run run, string formulaPath, string folder, MergeOptions options)
{
    /// <summary>The formula, once it is read.</summary>
    public Formula? Formula { get; private set; }

    /// <summary>If the finished parts do not decide the formula, the paths of those that still matter.</summary>
    public List<string> MissingParts { get; private set; } = [];

    /// <summary>What the check of the merged strategy has found, if there was one.</summary>
    public string? Verified { get; private set; }

    public void Work()
    {
        run.Outputs.Protect(formulaPath);
        run.Outputs.ReserveCertificates(options.Files, options.CertificateOptions);
        Formula = run.ReadFormula(formulaPath);
        var split = SplitFolder.Open(Formula, folder);
        run.Outputs.Protect(split.Files);
        var (certificate, missing) = split.Merge(run.Reading);
        if (certificate is null)
        {
            MissingParts = missing.ConvertAll(split.PartPath);
            run.Pieces.MissAll(Shortfall.Inapplicable, "the finished parts do not decide the formula", options.Files);
            return;
        }

        var check = options.Check ? run.Check(Formula, certificate) : null;
        Verified = check?.Message;
        run.KnownAnswer = check is null ? certificate.Answer : ValidEvidence.Of(Formula, certificate, check).Answer;
        var strategy = new StrategyForms(certificate)
        {
            Formula = Formula,
            IsPinned = !options.Files.All(CertificateFiles.NeedsDiagrams),
            IsClaim = !options.Check,
        };
        new CertificateWriter(run, strategy, options.CertificateOptions).Write(options.Files);
    }
}

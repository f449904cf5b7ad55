using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Reconstruction;

namespace SymbSk.Jobs;

/// <param name="Files">For the strategy.</param>
/// <param name="CertificateOptions">What they hold and show.</param>
/// <param name="Check">Whether each is verified as it reads back.</param>
/// <param name="Without">The names of the optimisations that are left out of the extraction from a proof.</param>
internal sealed record CertifyOptions(string[] Files, CertificateOptions CertificateOptions, bool Check, string[] Without);

/// <summary>Builds the winner's strategy from a stored log or proof, after checking that.</summary>
internal sealed class CertifyJob(Run run, string formulaPath, string evidencePath, CertifyOptions options)
{
    /// <summary>The strategy, once it is built.</summary>
    public CircuitCertificate? Built { get; private set; }

    public void Work()
    {
        var optimizations = options.Without.Aggregate(Optimizations.All, (rest, name) => rest & ~Parse(name));
        run.Outputs.Protect(formulaPath, evidencePath);
        run.Outputs.ReserveCertificates(options.Files, options.CertificateOptions);
        var formula = run.ReadFormula(formulaPath);
        var evidence = Evidence.Read(evidencePath, run.Reading);
        UsageException.RefuseIdle(
            "a resolution proof, and this is none", ("--without", options.Without.Length > 0 && evidence is not QProof));
        var valid = run.Accept(formula, evidence);
        run.KnownAnswer = valid.Answer;
        var strategy = run.StrategyOf(valid, optimizations);
        strategy.IsPinned = !options.Files.All(CertificateFiles.NeedsDiagrams);
        Built = strategy.Original.ToCircuit();
        var verifier = options.Check ? new Verifier(run, new HasAnswer(formula, valid.Answer)) : null;
        new CertificateWriter(run, strategy, options.CertificateOptions, verifier).Write(options.Files);
    }

    private static Optimizations Parse(string name) => Enum.TryParse<Optimizations>(name, ignoreCase: true, out var parsed)
        ? parsed
        : throw new UsageException($"--without: there is no optimisation {Source.Quote(name)}");
}

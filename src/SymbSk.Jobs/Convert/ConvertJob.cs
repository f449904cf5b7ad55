using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Jobs;

/// <summary>The changes to make on the way, as <c>convert --help</c> describes them.</summary>
internal sealed record ConvertOptions(CertificateOptions CertificateOptions)
{
    public bool Negate { get; init; }

    public bool Complement { get; init; }

    public bool Localize { get; init; }

    public bool Expand { get; init; }

    public bool Normalize { get; init; }

    public bool Herbrand { get; init; }

    public bool NoLongDistance { get; init; }

    public bool Sweep { get; init; }

    /// <summary>The formula that a certificate, a log or a proof is for.</summary>
    public string? FormulaFile { get; init; }
}

/// <summary>Writes a formula, a certificate, a log or a proof in the format that the output's extension names.</summary>
internal sealed class ConvertJob(Run run, string input, string output, ConvertOptions options)
{
    private bool IsText => OutputFile.Extension(output) == ".txt";

    public void Work()
    {
        var writesCertificate = CertificateFiles.Extensions.Contains(OutputFile.Extension(output));
        RefuseIdleOptions(writesCertificate);
        run.Outputs.Protect(input, options.FormulaFile);
        var kind = FormulaWriter.Handles(output) ? PieceKind.Formula
            : writesCertificate ? PieceKind.Certificate
            : IsText ? PieceKind.Log
            : PieceKind.Proof;
        run.Outputs.Reserve(kind, output);
        using var source = run.Open(input);
        if (!options.Herbrand && Presenting.Handles(FileKinds.Of(source), output))
        {
            Present(source);
        }
        else if (IsText)
        {
            throw new UsageException($"{output}: only an inference log is written as .txt");
        }
        else if (options.Herbrand)
        {
            CertificateFiles.RequireKnown(output);
            WriteHerbrandFunctions(Formula.Read(source));
        }
        else if (FormulaWriter.Handles(output))
        {
            var formula = Transform(Formula.Read(source));
            Write(() => FormulaWriter.Writer(formula, output));
        }
        else if (OutputFile.Extension(output) == ".dqrat")
        {
            var formula = Formula.Read(source);
            var proof = run.Measure(Phase.Building, "the proof", budget => new DqResolution(formula, budget).Refute())
                ?? throw new UsageException("DQ-resolution does not refute this formula, which may still be false; use 'solve --proof'");
            Write(() => proof.Writer(output));
        }
        else if ((FileKinds.Of(source).IsFormula() && !Stamp.Opens(source))
            || (source.Options.Question is not null && options.FormulaFile is null))
        {
            throw new UsageException($"{output}: {FormulaWriter.Formats}");
        }
        else if (QProof.Handles(output))
        {
            var proof = Evidence.Read(source) as QProof
                ?? throw new UsageException($"{output}: only a resolution proof can be written in this format");
            Write(() => proof.Writer(output, run.Measure(Phase.Rewriting, "the proof", budget => Derive(proof, budget))));
        }
        else
        {
            WriteCertificate(Evidence.Read(source) as Certificate
                ?? throw new UsageException(
                    "a log is written as .txt or .html, and a resolution proof drawn as .svg or .dot; 'certify' gives their strategies"));
        }
    }

    private void RefuseIdleOptions(bool writesCertificate)
    {
        options.CertificateOptions.RequireUse(writesCertificate ? [output] : []);
        if (!FormulaWriter.Handles(output))
        {
            UsageException.RefuseIdle(
                $"formulas, and {FormulaWriter.Formats}",
                ("--negate", options.Negate), ("--complement", options.Complement), ("--localize", options.Localize),
                ("--expand", options.Expand), ("--normalize", options.Normalize));
        }

        UsageException.RefuseIdle(
            $"resolution proofs, and {output} is none", ("--no-long-distance", options.NoLongDistance && !QProof.Handles(output)));
        if (!writesCertificate || options.Herbrand)
        {
            UsageException.RefuseIdle("converting one certificate to another", ("--sweep", options.Sweep));
            UsageException.RefuseIdle(
                "certificates, and for showing a log or a proof", ("--formula", options.FormulaFile is not null && !IsText));
        }
    }

    private void Write(Func<Action<Stream>> writer) => run.Outputs.DeliverUnverified(output, writer);

    private void Present(Source source)
    {
        var drawsAll = options.CertificateOptions.All && FileKinds.Of(source) == FileKind.ResolutionProof;
        (options.CertificateOptions with { All = options.CertificateOptions.All && !drawsAll }).RequireUse([]);
        UsageException.RefuseIdle("converting one certificate to another", ("--sweep", options.Sweep));
        var formula = options.FormulaFile is { } file ? run.ReadFormula(file) : null;
        try
        {
            var writer = new Presenting(run, source, output, formula).Writer(drawsAll);
            Write(() => writer);
        }
        catch (GivenEvidenceException refusal)
        {
            throw new InputException(input, 0, $"this is no evidence for {options.FormulaFile}: {refusal.Result.Message}");
        }
    }

    private void WriteHerbrandFunctions(Formula formula)
    {
        if (run.Measure(Phase.Building, "the functions", budget => HerbrandConstruct.Run(formula, budget)) is not { } functions)
        {
            run.Pieces.Miss(output, Shortfall.Inapplicable, "HerbrandConstruct found no Herbrand functions");
            return;
        }

        run.Confirm(new HasAnswer(new HenkinFormula(formula).Complement().SForm, Answer.True), functions);
        new CertificateWriter(run, new StrategyForms(functions), options.CertificateOptions).Write([output]);
    }

    private void WriteCertificate(Certificate read)
    {
        var certificate = options.Sweep
            ? run.Measure(Phase.Rewriting, "the certificate", budget => Sweeper.Sweep(read.ToCircuit(), budget))
            : read;
        try
        {
            var strategy = options.FormulaFile is { } file
                ? run.AcceptStrategy(run.ReadFormula(file), certificate)
                : new StrategyForms(certificate) { IsClaim = true };
            new CertificateWriter(run, strategy, options.CertificateOptions).Write([output]);
        }
        catch (GivenEvidenceException refusal)
        {
            throw new InputException(input, 0, $"this is no certificate for {options.FormulaFile}: {refusal.Result.Message}");
        }
    }

    private Derivation Derive(QProof proof, Budget budget)
    {
        var derivation = Derivation.Of(proof.Prefix, proof.Steps, proof.IsOnCubes, leaf => leaf, budget);
        return options.NoLongDistance ? new LongDistanceRewriter(derivation, budget).Rewrite() : derivation;
    }

    private Formula Transform(Formula formula)
    {
        run.Channel.Begin(Phase.Rewriting, "the formula");
        var henkin = new HenkinFormula(formula);
        henkin = options.Complement ? henkin.Complement() : henkin;
        henkin = options.Localize ? henkin.Localize() : henkin;
        henkin = options.Expand ? henkin.Expand(run.Token) : henkin;
        var result = options.Negate ? henkin.SForm.Negated() : henkin.SForm;
        return !options.Normalize ? result
            : OutputFile.Extension(output) is ".qcir" or ".dqcir" ? Normalizer.NormalizeCircuit(result)
            : Normalizer.Normalize(result);
    }
}

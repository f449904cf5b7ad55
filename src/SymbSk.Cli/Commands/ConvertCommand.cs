using System.CommandLine;
using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Cli.Commands;

internal sealed class ConvertCommand : CertifyingCommand
{
    private readonly Argument<string> input;
    private readonly Argument<string> output;
    private readonly Option<bool> negate;
    private readonly Option<bool> toQ;
    private readonly Option<bool> complement;
    private readonly Option<bool> herbrand;
    private readonly Option<bool> localize;
    private readonly Option<bool> expand;
    private readonly Option<bool> normalize;
    private readonly Option<bool> sweep;
    private readonly Option<string?> formulaPath;

    public ConvertCommand()
        : base(
            "convert",
            "Write a formula, certificate or proof in the format that the extension names.",
            "convert strategy.aag overview.svg",
            "convert strategy.aag forest.dddmp --dont-cares --formula data/benedetti.qcir",
            "convert game.qcir negation.qdimacs --negate")
    {
        input = Argument<string>("IN", "The file to read");
        output = Argument<string>("OUT", "The file to write");
        negate = Option<bool>("--negate", "Write the negation of a formula");
        complement = Option<bool>("--complement", "Write a DQBF's complement, whose Skolem functions are its Herbrand functions");
        herbrand = Option<bool>("--herbrand", "Write a false DQBF's Herbrand functions, if HerbrandConstruct finds them");
        localize = Option<bool>("--localize", "Drop the dependencies that no clause can need");
        expand = Option<bool>("--expand", "Expand a DQBF until it is a QBF");
        normalize = Option<bool>("--normalize", "Renumber and tidy a formula, as other tools need it");
        sweep = Option<bool>("--sweep", "Merge a certificate's equivalent gates");
        formulaPath =
            Option<string?>("--formula", "The formula that a certificate wins, so that its forest can use its freedom", "FORMULA");
        OfferDontCares();
        OfferQuestions();
        toQ = Option<bool>("--no-long-distance", "Rewrite an LQ proof into a Q proof, which may be exponentially larger");
    }

    protected override int Run(Session session)
    {
        var path = Value(output);
        session.Deliveries.Protect(Value(input), Value(formulaPath));
        RefuseIdleOptions(path);
        if (FormulaWriter.Handles(path))
        {
            session.Deliveries.ReserveFormula(path);
        }
        else
        {
            session.Deliveries.Reserve(path);
        }

        using var source = session.Open(Value(input));
        if (Value(herbrand))
        {
            CertificateFiles.RequireKnown(path);
            if (ConstructHerbrand(session, Question?.Ask(source) ?? Formula.Read(source)) is not { } functions)
            {
                return session.Finish(new Report(ExitCode.Undecided).Field("written", (string?)null)
                    .Line("HerbrandConstruct found no Herbrand functions; 'symbsk info --classify' settles whether there are any"));
            }

            Save(session, new Winnings(functions), [path]);
        }
        else if (FormulaWriter.Handles(path))
        {
            var formula = Transform(Question?.Ask(source) ?? Formula.Read(source), path, session);
            session.Write(path, () => FormulaWriter.Writer(formula, path));
        }
        else if (OutputFile.Extension(path) == ".dqrat")
        {
            var formula = Question?.Ask(source) ?? Formula.Read(source);
            var proof = session.Measure(Phase.Building, "the proof", budget => new DqResolution(formula, budget).Refute())
                ?? throw new UsageException("DQ-resolution does not refute this formula, which may still be false; use 'solve --proof'");
            session.Write(path, () => proof.Writer(path));
        }
        else if (FileKinds.Of(source).IsFormula() || (Question is not null && Value(formulaPath) is null))
        {
            throw new UsageException($"{path}: {FormulaWriter.Formats}");
        }
        else if (QProof.Handles(path))
        {
            var proof = Evidence.Read(source) as QProof
                ?? throw new UsageException($"{path}: only a resolution proof can be written in this format");
            session.Write(path, () => proof.Writer(path, session.Measure(Phase.Rewriting, "the proof", budget => Derive(proof, budget))));
        }
        else
        {
            var certificate = Evidence.Read(source) as Certificate
                ?? throw new UsageException("a log or a proof becomes a certificate through 'certify'");
            Certificate Swept(Budget budget) => Sweeper.Sweep(certificate.ToCircuit(), budget);
            certificate = Value(sweep) ? session.Measure(Phase.Rewriting, "the certificate", Swept) : certificate;
            var winnings = Value(formulaPath) is { } file ? Won(session, certificate, file) : new Winnings(certificate) { IsClaim = true };
            Save(session, winnings, [path]);
        }

        var isWritten = session.Deliveries.Failures.Count + session.Deliveries.Missing("").Count == 0;
        return session.Conclude(new Report(ExitCode.Success).Field("written", isWritten ? path : null), ExitCode.Undecided);
    }

    private static CircuitCertificate? ConstructHerbrand(Session session, Formula formula)
    {
        var functions = session.Measure(Phase.Building, "the functions", budget => HerbrandConstruct.Run(formula, budget));
        _ = functions is null ? null : Verifier.Require(session, new HenkinFormula(formula).Complement().SForm, functions, Answer.True);
        return functions;
    }

    private void RefuseIdleOptions(string path)
    {
        var writesCertificate = CertificateFiles.Extensions.Contains(OutputFile.Extension(path));
        Asked.RequireUse(writesCertificate ? [path] : []);
        if (!FormulaWriter.Handles(path))
        {
            Refuse($"formulas, and {FormulaWriter.Formats}", negate, complement, localize, expand, normalize);
        }

        if (!QProof.Handles(path))
        {
            Refuse($"resolution proofs, and {path} is none", toQ);
        }

        if (!writesCertificate || Value(herbrand))
        {
            Refuse("converting one certificate to another", sweep, formulaPath);
        }
    }

    /// <summary>Only a strategy that wins has freedom to use, so it is checked first. That also tells whose it is.</summary>
    private Winnings Won(Session session, Certificate certificate, string file)
    {
        var formula = session.ReadFormula(file, Question);
        var outcome = Verifier.Finished(session, formula, certificate);
        return outcome.Validity == Validity.Valid
            ? new Winnings(certificate.For(outcome.Answer)) { Formula = formula }
            : throw new InputException(Value(input), 0, $"this is no certificate for {file}: {outcome.Message}");
    }

    private Derivation Derive(QProof proof, Budget budget)
    {
        var derivation = Derivation.Of(proof.Prefix, proof.Steps, proof.IsOnCubes, leaf => leaf, budget);
        return Value(toQ) ? new LongDistanceRewriter(derivation, budget).Rewrite() : derivation;
    }

    private Formula Transform(Formula formula, string path, Session session)
    {
        session.Channel.Begin(Phase.Rewriting, "the formula");
        var henkin = new HenkinFormula(formula);
        henkin = Value(complement) ? henkin.Complement() : henkin;
        henkin = Value(localize) ? henkin.Localize() : henkin;
        henkin = Value(expand) ? henkin.Expand(session.Token) : henkin;
        var result = Value(negate) ? henkin.SForm.Negated() : henkin.SForm;
        return !Value(normalize) ? result
            : OutputFile.Extension(path) is ".qcir" or ".dqcir" ? Normalizer.NormalizeCircuit(result)
            : Normalizer.Normalize(result);
    }
}

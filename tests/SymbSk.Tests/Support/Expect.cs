using SymbSk.Solving.Engines;
using SymbSk.Solving.Export;
using SymbSk.Solving.Forests;
using SymbSk.Solving.Proofs;

namespace SymbSk.Tests.Support;

internal static class Expect
{
    public static void Valid(Formula formula, Evidence evidence, Answer answer)
    {
        var result = Checker.Check(formula, evidence);
        var hasBadLemma = result.Message.Contains("no lemma was used", StringComparison.Ordinal);
        if (result.Validity != Validity.Valid || result.Answer != answer || hasBadLemma)
        {
            Assert.Fail(
                $"{evidence.GetType().Name} for {answer}: {result.Validity} {result.Answer} {result.Message}\n"
                + RandomFormulas.Text(formula));
        }
    }

    /// <summary>The checker accepts the certificate, and so does brute force.</summary>
    public static void Winning(Formula formula, Certificate certificate, Answer answer)
    {
        Valid(formula, certificate, answer);
        Assert.IsTrue(formula.Prefix.VariableCount > 8 || BruteForce.Wins(formula, certificate));
    }

    /// <summary>The refutation is valid through its stored form, and so is the DQRAT proof that it gives.</summary>
    public static void Refuting(Formula formula, Refutation refutation, Random random)
    {
        var stored = (Refutation)Reread(refutation.Writer("out.skref"));
        Valid(formula, stored, Answer.False);
        Valid(formula, DqratWriter.Write(formula, stored, isStepwise: false, Tunings.Budget(random)), Answer.False);
    }

    /// <summary>The strategy wins through its stored form, and its lemmas give an LRAT proof and, for a QBF, a QRAT proof.</summary>
    public static void Exportable(Formula formula, Strategy strategy, Random random)
    {
        var stored = (Certificate)Reread(CircuitCertificate.Of(formula, strategy).Writer("out.aig"));
        Winning(formula, stored, strategy.Answer);
        var files = new ExportedCheck(formula, stored, strategy.Answer, Tunings.Budget(random)).Files();
        Assert.IsTrue(Lrat.Refutes(OutputFile.ToText(files[0].Write), OutputFile.ToText(files[1].Write)));
        if (!formula.Prefix.HasDependencySets)
        {
            var proof = strategy.Answer == Answer.True
                ? new RatSatisfaction(formula, Tunings.Budget(random)).Write(strategy)
                : new StrategyRefutation(formula, isStepwise: random.Next(2) == 0, Tunings.Budget(random)).Write(strategy);
            Valid(formula, proof, strategy.Answer);
        }
    }

    /// <summary>Whichever evidence an engine's verdict on the formula has, in all its forms.</summary>
    public static void Evident(Formula formula, Verdict verdict, Random random)
    {
        if (verdict.Strategy is not null)
        {
            Exportable(formula, verdict.Strategy(Budget.Unlimited), random);
        }

        if (verdict.Answer == Answer.False)
        {
            Refuting(formula, verdict.WithRefutation(formula).Refutation(Budget.Unlimited), random);
        }
    }

    /// <summary>Through the stored form, the log is valid and gives winning functions, as gates and by both routes to a forest.</summary>
    public static void SoundLog(Formula formula, Evidence log, Answer answer)
    {
        var stored = Reread(stream => LogFile.Write((InferenceLog)log, stream));
        Valid(formula, stored, answer);
        if (answer == Answer.True || !formula.Prefix.HasDependencySets)
        {
            var certificate = Strategies.From(formula, stored, Budget.Unlimited);
            Winning(formula, certificate, answer);
            Valid(formula, certificate.ToForest(Budget.Unlimited), answer);
            if (new ForestMaker(formula, ForestShape.Default, Budget.Unlimited).TryChain((InferenceLog)stored) is { } chained)
            {
                Winning(formula, chained, answer);
            }
        }
    }

    public static Forest Reread(Forest forest) => (Forest)Reread(OutputFile.AsText(writer => ForestFile.Write(forest, writer)));

    public static Evidence Reread(Action<Stream> write)
    {
        var stream = new MemoryStream();
        write(stream);
        return Read(stream.ToArray());
    }

    public static Evidence Read(string text) => Read(System.Text.Encoding.UTF8.GetBytes(text));

    public static Evidence Read(byte[] bytes)
    {
        using var source = new Source("evidence", new MemoryStream(bytes), null);
        return Evidence.Read(source);
    }
}

using SymbSk.Solving.Forests;

namespace SymbSk.Tests.Support;

internal static class Expect
{
    public static void Valid(Formula formula, Evidence evidence, Answer answer)
    {
        var result = Checker.Check(formula, evidence);
        if (result.Validity != Validity.Valid || result.Answer != answer || result.Message.Contains("is wrong", StringComparison.Ordinal))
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

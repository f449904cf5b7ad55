using SharpFuzz;
using SymbSk;
using SymbSk.Checking;
using SymbSk.Games;

// Without an argument the input is read as a formula, and with "game" as a description. With any other, it is evidence for
// that formula, whose name gives its answer. A refusal is the only fault allowed, and no evidence may prove the other answer.
Formula? formula = null;
Fuzzer.OutOfProcess.Run(stream =>
{
    try
    {
        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        using var source = new Source("input", new MemoryStream(copy.ToArray()), null);
        if (args is ["game"])
        {
            Description.Read(source).ToGame().WithDepth(2).Wins("black");
            return;
        }

        if (args is not [var path])
        {
            FormulaWriter.WriteDimacs(Formula.Read(source), Stream.Null);
            return;
        }

        var wrong = Answers.Of(!Path.GetFileName(path).StartsWith("true", StringComparison.Ordinal));
        if (Checker.Check(formula ??= Formula.Read(path), Evidence.Read(source)).Answer == wrong)
        {
            throw new InvalidOperationException("The wrong answer was proved.");
        }
    }
    catch (InputException refusal) when (refusal.Message.StartsWith("input", StringComparison.Ordinal))
    {
    }
});

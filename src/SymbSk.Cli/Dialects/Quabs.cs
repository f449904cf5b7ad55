using SymbSk.Commands;

namespace SymbSk.Cli.Dialects;

/// <summary>QuAbS prints the move on one line and then the answer, or with <c>-c</c> a circuit whose last output is the answer.</summary>
internal sealed class Quabs : Dialect
{
    private bool printsMove;
    private bool certifies;

    public override bool MayShowStrategy => printsMove || certifies;

    protected override string Name => "quabs";

    protected override string Honoured => "--partial-assignment -c --num-threads N";

    protected override string[] Tuning { get; } = ["-v", "--statistics"];

    protected override string[] ValuedTuning { get; } =
        ["--preprocessing", "--miniscoping", "--num-variables", "--assignment-minimization", "--use-partial-deref"];

    public override bool Shows(Formula formula, Answer answer) =>
        certifies ? formula.Prefix.HasFunctions(answer) : base.Shows(formula, answer);

    protected override bool Take(string flag, string? attached, Func<string> value)
    {
        (printsMove, certifies) = (printsMove || flag == "--partial-assignment", certifies || flag == "-c");
        if (flag == "--num-threads")
        {
            Translated.AddRange(["--threads", value()]);
        }

        return flag == "--num-threads" || (attached is null && flag is "--partial-assignment" or "-c");
    }

    protected override IEnumerable<string> Lines(Result result)
    {
        var hasMove = printsMove && result.Strategy is not null && result.Formula!.HasFirstMove(result.Answer);
        string[] move = hasMove ? [Assignments.VLine(Move(result))] : [];
        var circuit = certifies ? result.Strategy?.ToCircuit() : null;
        return [.. move, circuit is null ? $"r {Word(result.Answer)}" : Aiger(circuit, result.Answer)];
    }

    private static string Aiger(CircuitCertificate strategy, Answer answer)
    {
        Signal[] functions = [.. strategy.Functions, Signal.Of(answer == Answer.True)];
        var withResult = new CircuitCertificate(answer, strategy.Inputs, [.. strategy.Outputs, "result"], strategy.Aig, functions);
        return OutputFile.ToText(stream => AigerWriter.WriteAscii(withResult, stream, Word(answer))).TrimEnd();
    }
}

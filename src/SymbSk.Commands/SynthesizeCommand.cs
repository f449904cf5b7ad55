using System.CommandLine;
using SymbSk.Jobs;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;

namespace SymbSk.Commands;

internal sealed class SynthesizeCommand(Host host) : CertifyingCommand(
    host,
    "synthesize",
    "Turn a relation into a verified circuit, or fill a circuit's black boxes. Exits 20 if boxes cannot be filled.",
    "synthesize data/synthesis/adder-relation.blif subtractor.v --outputs 'b*'",
    "synthesize data/synthesis/arbiter.v grants.aig --outputs-file data/synthesis/arbiter.outputs --condition ok",
    "synthesize data/synthesis/adder.blif boxes.blif --partial data/synthesis/adder-with-boxes.blif")
{
    private const int MostNamesShown = 50;

    private readonly Argument<string> input =
        Argument<string>("IN", "A relation as a circuit, QCIR or QDIMACS; with --partial, the specification");
    private readonly Argument<string?> output = new("OUT")
    {
        Description = "The circuit: .aag .aig .blif .v",
        Arity = host.IsLibrary ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
    };

    private readonly Option<string[]> outputs =
        Option<string[]>("--outputs", "The relation's outputs; * matches any text. By default a formula's existentials", "A,B,...");
    private readonly Option<string?> outputsFile =
        Option<string?>("--outputs-file", "The same from a file, with a name or a pattern on each line", "FILE");
    private readonly Option<string?> condition =
        Option<string?>("--condition", "Add this output, true where there is a solution, even to a total relation", "NAME");
    private readonly Option<bool> noCondition = Option<bool>("--no-condition", "Do not add the output 'solvable' to a partial relation");
    private readonly Option<string?> shrink =
        Option<string?>("--shrink", "The most time for making the circuit small; by default under a second", "TIME");
    private readonly Option<bool> negation = Option<bool>("--negation", "Find the functions by refuting the negation");
    private readonly Option<string?> partial =
        Option<string?>("--partial", "A BLIF circuit with black boxes that must come to equal IN", "FILE");
    private readonly Option<string?> completed = Option<string?>("--completed", "Also write that circuit with its boxes filled", "OUT");
    private readonly Option<string?> proof =
        Option<string?>("--proof", "If the boxes cannot be filled, write the proof, and its formula as OUT.dqdimacs", "OUT.dqrat");
    private readonly Option<bool> separateBoxes =
        Option<bool>("--separate-boxes", "Let each box hold a function of its own, also where two have one model");

    protected override Symbol[] OwnSyntax =>
    [
        input, output, outputs, outputsFile, condition, noCondition, shrink, negation, partial, completed, proof, separateBoxes, Top,
    ];

    protected override Report Work(Run run)
    {
        var job = SynthesisJob.For(run, FormulaInput(Value(input)), new SynthesisOptions
        {
            CircuitFile = Value(output),
            CertificateOptions = CertificateOptions,
            Outputs = List(outputs),
            OutputsFile = Value(outputsFile),
            Condition = Value(condition),
            NoCondition = Value(noCondition),
            Shrink = Value(shrink) is { } time ? Quantities.Duration(time, "--shrink", allowsZero: true) : null,
            Negation = Value(negation),
            Partial = Value(partial),
            CompletedFile = Value(completed),
            ProofFile = Value(proof),
            SeparateBoxes = Value(separateBoxes),
        });
        return Do(job.Work, () => Describe(run, job.Result()).Field("answer", job.Result().Answer.Word()));
    }

    /// <summary>While the functions are being sought, a limit names the outputs that have none.</summary>
    private static Report AddProgress(Report report, int total, IReadOnlyList<string> left)
    {
        report.Field("outputs", total).Field("settled", total - left.Count).Field("left", left)
            .Line($"c {new OutputsSettled(total - left.Count, total)}");
        var more = left.Count > MostNamesShown ? $" and {left.Count - MostNamesShown} more, which --json lists" : "";
        return left.Count == 0 ? report : report.Line($"c left: {string.Join(' ', left.Take(MostNamesShown))}{more}");
    }

    private static Report AddTotality(Report report, SynthesisResult result)
    {
        var totality = result.Answer switch { Answer.True => "total", Answer.False => "partial", _ => "undecided" };
        report.Field("relation", totality).Field("condition", result.Condition);
        var where = result.Condition is { } name
            ? $"output '{name}' is true where there is one"
            : "the functions are right where there is one";
        return result.Answer == Answer.True
            ? report
            : report.Line($"c some inputs {(result.Answer == Answer.Unknown ? "may " : "")}have no solution: {where}");
    }

    /// <summary>Which files a run on black boxes writes depends on its answer, and one of them was never named.</summary>
    private static Report AddFiles(Report report, SynthesisResult result)
    {
        var paths = result.Outcomes.Where(piece => piece.IsFile && piece.State != PieceState.Missing).Select(piece => piece.Name).ToList();
        paths.ForEach(path => report.Line($"c wrote {path}"));
        return report.Field("written", paths);
    }

    private Report Describe(Run run, SynthesisResult result)
    {
        if (Value(partial) is not null && result.Answer == Answer.False)
        {
            return AddFiles(
                new Report(Answer.False.Code()).Field("result", "impossible").Field("reason", result.Reason)
                    .Line("c verified: no functions for the boxes give the specification"),
                result);
        }

        if (result.Found is not { } circuit)
        {
            return result.FunctionCount is { } total ? AddProgress(Stopped(run), total, result.Unsettled) : Stopped(run);
        }

        var (gates, depth) = (circuit.Gates.Count, circuit.Depth);
        var report = new Report(ExitCode.Success)
            .Field("gates", gates).Field("depth", depth).Field("seconds", Seconds(run)).Field("reason", result.Reason);
        if (result.Outcomes[0].State != PieceState.Missing)
        {
            report.Line($"c verified: {circuit.Outputs.Count} outputs, {gates} gates, depth {depth}");
        }

        return Value(partial) is not null ? AddFiles(report, result) : run.PassedChecks.IsEmpty ? report : AddTotality(report, result);
    }
}

using System.CommandLine;
using SymbSk.Jobs;
using SymbSk.Solving;

namespace SymbSk.Commands;

internal sealed class EliminateCommand(Host host) : CertifyingCommand(
    host,
    "eliminate",
    "Write the condition on the free or kept variables under which the rest of a formula is true.",
    "eliminate data/lock.v keys.svg --keep 'key*' --forall a,b --goal correct=1",
    "eliminate formula.qcir condition.v --check")
{
    private readonly QuestionSyntax question = new(host);
    private readonly Argument<string?> output = new("OUT")
    {
        Description = "The condition: .dddmp .aag .aig .blif .v .cnf .qdimacs .qcir .smt2 .dot .svg .html",
        Arity = host.IsLibrary ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
    };

    private readonly Option<string[]> keep =
        Option<string[]>("--keep", "The condition's variables; by default the free ones, or else the outermost block", "A,B*,...");

    protected override Symbol[] OwnSyntax => [question.Path, output, .. QuestionOptions, keep, .. question.ForEvidence];

    protected override Report Work(Run run)
    {
        var options = new EliminateOptions { Keep = List(keep), ConditionFile = Value(output), CertificateOptions = CertificateOptions };
        var job = new EliminateJob(run, FormulaInput(Value(question.Path)), question.Read(Parsed, options));
        return Do(job.Work, () => Describe(run, job.Result()));
    }

    private Report Describe(Run run, EliminateResult result)
    {
        var report = question.Begin(Parsed, run, result);
        if (result.Condition?.ToCircuit() is not { } circuit)
        {
            return report;
        }

        var root = circuit.Functions[0];
        var gates = circuit.Gates.Count;
        var read = circuit.Aig.Cone([root]).Count(circuit.Aig.IsInput);
        var constant = root.IsConstant ? Answers.Of(root == Signal.True).Word() : null;
        return report.Field("kept", circuit.Inputs).Field("gates", gates).Field("constant", constant).Line(constant is null
            ? $"c the condition reads {read} of {circuit.Inputs.Count} kept variables, and has {gates} gate{(gates == 1 ? "" : "s")}"
            : $"c the condition is always {constant}");
    }
}

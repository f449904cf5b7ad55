using System.CommandLine;
using SymbSk.Jobs;
using SymbSk.Solving;

namespace SymbSk.Commands;

internal sealed class CoreCommand(Host host) : Subcommand(
    host,
    "core",
    "Find clauses or conjuncts that make a formula false, with none to spare. Exits 10 if it is true.",
    "core data/questions/arbiter.qcir conflict.qcir --check")
{
    private readonly QuestionSyntax question = new(host);
    private readonly Argument<string?> output = new("OUT")
    {
        Description = "For the formula with only those: .qdimacs .cnf .qcir",
        Arity = ArgumentArity.ZeroOrOne,
    };

    protected override Symbol[] Syntax => [question.Path, output, .. QuestionOptions, .. question.ForEvidence, Force];

    protected override Report Work(Run run)
    {
        var job = new CoreJob(run, FormulaInput(Value(question.Path)), question.Read(Parsed, new CoreOptions { CoreFile = Value(output) }));
        return Do(job.Work, () => Describe(run, job.Result()));
    }

    private Report Describe(Run run, CoreResult result)
    {
        var report = question.Begin(Parsed, run, result);
        if (result.Answer == Answer.True)
        {
            report.ExitCode = Answer.True.Code();
            return report.Line("c the formula is true, so it has no core").NotWritten(result);
        }

        if (result.Members is not { } members)
        {
            return report;
        }

        var all = new Conjuncts(result.Formula!);
        var size = $"{members.Count} of {all.Count} {all.Noun}s";
        return report.Field("core", members)
            .Line(result.IsComplete ? $"c the core has {size}" : $"c {size} were found to be enough, and some may be spare")
            .Line(string.Join(' ', members.Prepend("v")));
    }
}

using System.CommandLine;
using SymbSk.Solving;

namespace SymbSk.Cli.Commands;

internal sealed class InfoCommand : Subcommand
{
    private readonly Argument<string> path;
    private readonly Option<bool> classify;

    public InfoCommand()
        : base("info", "Describe a formula, certificate, proof or log.", "info data/benedetti.qdimacs")
    {
        path = Argument<string>("FILE", "The file to describe");
        classify = Option<bool>("--classify", "Solve a formula and its complement, and say which kinds of functions exist");
    }

    protected override int Run(Session session)
    {
        using var source = session.Open(Value(path));
        var formula = Value(classify) || FileKinds.Of(source) is FileKind.Dimacs or FileKind.Qcir ? Formula.Read(source) : null;
        var facts = formula is null ? Summary.Of(Evidence.Read(source)) : Summary.Of(formula);
        if (Value(classify))
        {
            Certificate? Model(Formula subject) =>
                session.Decide(subject, ProofKind.None) is { Answer: Answer.True } decision ? decision.Certificate : null;
            facts.Add(("functions", new HenkinFormula(formula!).Classify(Model).Class));
        }

        var report = new Report(ExitCode.Success);
        foreach (var (name, value) in facts)
        {
            _ = value is int number ? report.Field(name, number) : report.Field(name, $"{value}");
            report.Line($"{name + ":",-14}{value}");
        }

        return session.Finish(report);
    }
}

using System.CommandLine;
using SymbSk.Jobs;
using SymbSk.Solving;

namespace SymbSk.Commands;

internal sealed class InfoCommand(Host host)
    : Subcommand(host, "info", "Describe a formula, circuit, game, certificate, proof or log.", "info data/benedetti.qdimacs")
{
    private readonly Argument<string> path = Argument<string>("FILE", "The file to describe");
    private readonly Option<bool> classify =
        Option<bool>("--classify", "Solve a formula and its complement, and say which kinds of functions exist");

    protected override Symbol[] Syntax => [path, classify, Top];

    protected override Report Work(Run run)
    {
        var facts = FileKinds.IsGame(Value(path)) && !Value(classify)
            ? new GameOptions(Value(path), [], null).Read(run).Describe()
            : Describe(run);
        var report = new Report(ExitCode.Success);
        foreach (var (name, value) in facts)
        {
            report = value is int number ? report.Field(name, number) : report.Field(name, $"{value}");
            report.Line($"{name + ":",-14}{value}");
        }

        return report;
    }

    private List<(string Name, object Value)> Describe(Run run)
    {
        using var source = run.Open(Value(path));
        if (Value(classify))
        {
            var formula = Formula.Read(source);
            return [.. Summary.Of(formula), ("functions", new HenkinFormula(formula).Classify(run).Class)];
        }

        return FileKinds.Of(source) switch
        {
            FileKind.Empty => throw FileKinds.Mismatch(source, "something to describe"),
            FileKind.SmtLib when Stamp.Opens(source) => Summary.Of(Evidence.Read(source)),
            var kind when kind.IsFormula() => Summary.Of(Formula.Read(source)),
            var kind when kind.IsNetlist() => Summary.Of(Netlist.Read(source)),
            _ => Summary.Of(Evidence.Read(source)),
        };
    }
}

using System.CommandLine;
using SymbSk.Games;
using SymbSk.Solving;

namespace SymbSk.Cli.Commands;

internal sealed class InfoCommand : Subcommand
{
    private readonly Argument<string> path;
    private readonly Option<bool> classify;

    public InfoCommand()
        : base("info", "Describe a formula, circuit, game, certificate, proof or log.", "info data/benedetti.qdimacs")
    {
        path = Argument<string>("FILE", "The file to describe");
        classify = Option<bool>("--classify", "Solve a formula and its complement, and say which kinds of functions exist");
        OfferTop();
    }

    protected override int Run(Session session)
    {
        var facts = Description.IsPath(Value(path)) && !Value(classify)
            ? new GameOptions(Value(path), [], null).Read(session).Describe()
            : Describe(session);
        var report = new Report(ExitCode.Success);
        foreach (var (name, value) in facts)
        {
            _ = value is int number ? report.Field(name, number) : report.Field(name, $"{value}");
            report.Line($"{name + ":",-14}{value}");
        }

        return session.Finish(report);
    }

    private List<(string Name, object Value)> Describe(Session session)
    {
        using var source = session.Open(Value(path));
        if (Value(classify))
        {
            Certificate? Model(Formula subject) =>
                session.Decide(subject, ProofKind.None) is { Answer: Answer.True } decision ? decision.Certificate : null;
            var formula = Formula.Read(source);
            return [.. Summary.Of(formula), ("functions", new HenkinFormula(formula).Classify(Model).Class)];
        }

        return FileKinds.Of(source) switch
        {
            FileKind.Empty => throw FileKinds.Mismatch(source, "something to describe"),
            var kind when kind.IsFormula() => Summary.Of(Formula.Read(source)),
            var kind when kind.IsNetlist() => Summary.Of(Netlist.Read(source)),
            _ => Summary.Of(Evidence.Read(source)),
        };
    }
}

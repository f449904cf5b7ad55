using System.CommandLine;

namespace SymbSk.Cli.Commands;

internal sealed class InfoCommand : Subcommand
{
    private readonly Argument<string> path;

    public InfoCommand()
        : base("info", "Describe a formula, certificate, proof or log.", "info data/benedetti.qdimacs")
    {
        path = Argument<string>("FILE", "The file to describe");
    }

    protected override int Run(Session session)
    {
        using var source = Source.Open(Value(path), session.Reading);
        var facts = FileKinds.Of(source) is FileKind.Dimacs or FileKind.Qcir ? Summary.Of(Formula.Read(source)) : Summary.Of(Evidence.Read(source));
        var report = new Report(ExitCode.Success);
        foreach (var (name, value) in facts)
        {
            _ = value is int number ? report.Field(name, number) : report.Field(name, $"{value}");
            report.Line($"{name + ":",-14}{value}");
        }

        return session.Finish(report);
    }
}

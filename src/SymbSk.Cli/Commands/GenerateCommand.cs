using System.CommandLine;
using SymbSk.Games;

namespace SymbSk.Cli.Commands;

internal sealed class GenerateCommand : Subcommand
{
    private readonly Argument<string> family;
    private readonly Argument<int[]> sizes;
    private readonly Option<string?> format;
    private readonly Option<string?> goal;
    private readonly Option<int?> depth;
    private readonly Option<int> seed;

    public GenerateCommand()
        : base(
            "generate",
            "Print a crafted, random or game formula.",
            "generate kbkf 100",
            "generate connect4 4 4 3 --goal second-wins --format qdimacs")
    {
        family = Argument<string>("FAMILY", Generator.Usage);
        sizes = Argument<int[]>("SIZE", "The family's sizes");
        format = Option<string?>("--format", "By default games are QCIR and the rest QDIMACS", "qcir|qdimacs");
        goal = Option<string?>("--goal", "What a game's formula asks; first-wins by default", string.Join('|', Goal.Names));
        depth = Option<int?>("--depth", "End a game after this many moves, as a draw", "N");
        seed = Option<int>("--seed", "For random formulas", "N");
    }

    protected override bool SolvesOrChecks => false;

    protected override int Run(Session session)
    {
        var formula = Generator.Create(Value(family), Value(sizes), Goal.Parse(Value(goal) ?? Goal.Names[0]), Value(depth), Value(seed));
        Action<Formula, TextWriter> write = (Value(format) ?? (formula.IsCircuit ? "qcir" : "qdimacs")) switch
        {
            "qcir" => FormulaWriter.WriteQcir,
            "qdimacs" => FormulaWriter.WriteDimacs,
            _ => throw new UsageException("--format is qcir or qdimacs"),
        };
        using var text = new StringWriter { NewLine = "\n" };
        write(formula, text);
        return session.Finish(new Report(ExitCode.Success).Line(text.ToString().TrimEnd()).Field("formula", text.ToString()));
    }
}

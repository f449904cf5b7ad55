using System.CommandLine;
using SymbSk.Games;
using SymbSk.Jobs;

namespace SymbSk.Commands;

internal sealed class GenerateCommand : Subcommand
{
    private readonly Argument<string> family;
    private readonly Argument<string[]> sizes;
    private readonly Option<string?> format;
    private readonly Option<string?> goal;
    private readonly Option<int?> depth;
    private readonly Option<bool> shortest;
    private readonly Option<int> seed;

    public GenerateCommand(Host host)
        : base(
            host,
            "generate",
            "Print a crafted, random or game formula.",
            "generate kbkf 100",
            "generate connect4 4 4 3 --goal second-wins --format qdimacs",
            "generate data/games/hex.pg --shortest")
    {
        family = Argument<string>("FAMILY", Generator.Usage);
        sizes = Argument<string[]>("SIZE|DOMAIN", "The family's sizes, or the file with a BDDL problem's actions");
        format = Option<string?>("--format", "By default games are QCIR and the rest QDIMACS", "qcir|qdimacs");
        goal = Option<string?>("--goal", $"What a game's formula asks: {Goal.Usage}; black-wins by default", "GOAL");
        depth = Option<int?>("--depth", GameOptions.DepthHelp, "N");
        shortest = Option<bool>("--shortest", GameOptions.ShortestHelp);
        seed = Option<int>("--seed", "For random formulas", "N");
    }

    protected override Report Work(Run run)
    {
        var game = new GameOptions(Value(family), Value(sizes), Value(depth));
        if (!game.IsGame)
        {
            Refuse("games", goal, depth, shortest);
        }

        if (Value(family) != "random")
        {
            Refuse("random formulas", seed);
        }

        var formula = game.IsGame
            ? Encode(run, game.Read(run))
            : Generator.Create(Value(family), Array.ConvertAll(Value(sizes), Game.Size), Value(seed));
        var text = OutputFile.ToText((Value(format) ?? (formula.IsCircuit ? "qcir" : "qdimacs")) switch
        {
            "qcir" => OutputFile.AsText(writer => new QcirWriter(formula, writer).Write()),
            "qdimacs" => stream => FormulaWriter.WriteDimacs(formula, stream),
            _ => throw new UsageException("--format is qcir or qdimacs"),
        });
        return new Report(ExitCode.Success).Line(text.TrimEnd()).Field("formula", text);
    }

    private Formula Encode(Run run, Game game)
    {
        var asked = Goal.Parse(Value(goal) ?? "black-wins", game);
        if (Value(shortest))
        {
            game = GameOptions.Shortest(run, game, asked.MustWin ? asked.Player : 1 - asked.Player);
            Host.Say($"the shortest forced win needs a depth of {game.Depth}");
        }

        return GameEncoding.Encode(game.Start, asked);
    }
}

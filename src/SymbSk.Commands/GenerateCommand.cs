using System.CommandLine;
using SymbSk.Games;
using SymbSk.Jobs;

namespace SymbSk.Commands;

internal sealed class GenerateCommand(Host host) : Subcommand(
    host,
    "generate",
    "Print a crafted, random or game formula.",
    "generate kbkf 100",
    "generate connect4 4 4 3 --goal second-wins --format qdimacs",
    "generate data/games/hex.pg --shortest")
{
    private readonly Argument<string> family = Argument<string>("FAMILY", Generator.Usage);
    private readonly Argument<string[]> sizes =
        Argument<string[]>("SIZE|DOMAIN", "The family's sizes, or the file with a BDDL problem's actions");
    private readonly Option<string?> format = Option<string?>("--format", "By default games are QCIR and the rest QDIMACS", "qcir|qdimacs");
    private readonly Option<string?> goal =
        Option<string?>("--goal", $"What a game's formula asks: {Goal.Usage}; black-wins by default", "GOAL");
    private readonly Option<int?> depth = Option<int?>("--depth", GameOptions.DepthHelp, "N");
    private readonly Option<bool> shortest = Option<bool>("--shortest", GameOptions.ShortestHelp);
    private readonly Option<int> seed = Option<int>("--seed", "For random formulas", "N");

    protected override Symbol[] Syntax => [family, sizes, format, goal, depth, shortest, seed];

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

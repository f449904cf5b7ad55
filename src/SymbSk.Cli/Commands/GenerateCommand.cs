using System.CommandLine;
using SymbSk.Games;

namespace SymbSk.Cli.Commands;

internal sealed class GenerateCommand : Subcommand
{
    private readonly Argument<string> family;
    private readonly Argument<string[]> sizes;
    private readonly Option<string?> format;
    private readonly Option<string?> goal;
    private readonly Option<int?> depth;
    private readonly Option<bool> shortest;
    private readonly Option<int> seed;

    public GenerateCommand()
        : base(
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

    protected override int Run(Session session)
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
            ? Encode(session, game.Read(session))
            : Generator.Create(Value(family), Array.ConvertAll(Value(sizes), Game.Size), Value(seed));
        using var text = new StringWriter { NewLine = "\n" };
        switch (Value(format) ?? (formula.IsCircuit ? "qcir" : "qdimacs"))
        {
            case "qcir":
                new QcirWriter(formula, text).Write();
                break;
            case "qdimacs":
                FormulaWriter.WriteDimacs(formula, text);
                break;
            default:
                throw new UsageException("--format is qcir or qdimacs");
        }

        return session.Finish(new Report(ExitCode.Success).Line(text.ToString().TrimEnd()).Field("formula", text.ToString()));
    }

    private Formula Encode(Session session, Game game)
    {
        var asked = Goal.Parse(Value(goal) ?? "black-wins", game);
        if (Value(shortest))
        {
            game = GameOptions.Shortest(session, game, asked.MustWin ? asked.Player : 1 - asked.Player);
            session.Say($"the shortest forced win needs a depth of {game.Depth}");
        }

        return GameEncoding.Encode(game.Start, asked);
    }
}

using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines;

/// <summary>One engine's end of the race's <see cref="Findings"/>, in the variables of its own view.</summary>
internal sealed class Exchange(View view, Turn turn)
{
    private static readonly Counter TakenPlays = new("takenPlays");
    private static readonly Counter TakenFacts = new("takenFacts");

    private readonly Lazy<Variable?[]> inputs = new(() => [.. Variable.Range(view.Prefix.VariableCount).Select(view.InputOf)]);
    private readonly Answer replier = Answers.ForLevel(view.Prefix.OutermostLevel + 1);
    private readonly Stack<FoundPlay> untaken = [];
    private int seenPlays;
    private int seenFacts;
    private int ownPlays;

    /// <summary>Tells of a play that has beaten a first move.</summary>
    public void Tell(IEnumerable<Literal> play)
    {
        var trues = play.Where(literal => !literal.IsNegative)
            .Select(literal => inputs.Value[literal.Index]).OfType<Variable>().ToHashSet();
        turn.Budget.Spend(8 + (4 * trues.Count));
        turn.Findings.Add(new FoundPlay(turn.Budget, replier, trues));
        ownPlays++;
    }

    /// <summary>The latest plays that this entrant has found on earlier views. So a better view costs it little of what it knew.</summary>
    public List<HashSet<Variable>> EarlierPlays()
    {
        var own = turn.Findings.PlaysFrom(0).FindAll(play => play.Finder == turn.Budget && play.Player == replier);
        return [.. own.TakeLast(turn.Budget[Tunables.CarriedPlays]).Select(Translate)];
    }

    /// <summary>Now and then the latest play of another entrant. Each slows every later move down, so most are passed over.</summary>
    public HashSet<Variable>? TakePlay()
    {
        if (ownPlays < turn.Budget[Tunables.PlaysPerTaken])
        {
            return null;
        }

        ownPlays = 0;
        var plays = turn.Findings.PlaysFrom(seenPlays);
        seenPlays += plays.Count;
        foreach (var play in plays.Where(play => play.Finder != turn.Budget && play.Player == replier))
        {
            untaken.Push(play);
        }

        return untaken.TryPop(out var latest) ? Translate(latest) : null;
    }

    /// <summary>What has been found to follow from the matrix since the last call.</summary>
    public List<Predicate> TakeFacts()
    {
        var facts = turn.Findings.FactsFrom(view, seenFacts);
        seenFacts += facts.Count;
        turn.Budget.Count(TakenFacts, facts.Count);
        return facts;
    }

    private HashSet<Variable> Translate(FoundPlay play)
    {
        turn.Budget.Count(TakenPlays);
        turn.Budget.Spend(view.Prefix.VariableCount);
        return [.. view.Prefix.Owned(replier).Where(variable => inputs.Value[variable.Index] is { } input && play.Trues.Contains(input))];
    }
}

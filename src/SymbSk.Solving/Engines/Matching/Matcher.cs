namespace SymbSk.Solving.Engines.Matching;

/// <summary>Guesses a strategy in which each of the player's variables copies a gate of the formula.</summary>
/// <remarks>
/// A black box may see only some inner signals. Its opponent then announces their values first, and the matrix holds it to them. So
/// the circuits are matched with each announced variable replaced by its signal, and the terms are then written over those variables.
/// </remarks>
internal sealed class Matcher
{
    /// <summary>Between circuits that are really alike, only the nodes around the holes clash.</summary>
    private const int NodesPerClash = 4;

    private readonly Prefix prefix;
    private readonly Answer player;
    private readonly Budget budget;
    private readonly Aig aig;
    private readonly Signal goal;
    private readonly NodeLevels readsPlayer;

    /// <summary>For each variable, the signal that stands for it here.</summary>
    private readonly Strategy meanings;

    private Matcher(Circuit circuit, Answer player, Budget budget)
    {
        (prefix, this.player, this.budget) = (circuit.Prefix, player, budget);
        var simplifier = Opponent.Simplifier(circuit, player, budget);
        (aig, goal) = (simplifier.Circuit.Aig, ~simplifier.Circuit.Matrix);
        readsPlayer = new NodeLevels(aig, variable => prefix.Owner(variable) == player ? 1 : 0);
        meanings = new Strategy(Answer.True, aig);
        foreach (var variable in prefix.Variables)
        {
            meanings[variable] = aig.Input(variable);
        }

        foreach (var round in Enumerable.Reverse(simplifier.Rounds))
        {
            round.Undo(meanings);
        }
    }

    /// <summary>Null if the circuits are not alike, or the guess loses nearly all random plays.</summary>
    public static Strategy? Guess(Circuit circuit, Answer player, Budget budget) => new Matcher(circuit, player, budget).Guess();

    private Strategy? Guess()
    {
        var alignment = new Alignment(aig, IsPattern, budget);
        alignment.Align(goal);
        var holes = alignment.Terms.Keys.Count(aig.IsInput);
        if (2 * holes < prefix.Owned(player).Count() || alignment.Clashes > alignment.Terms.Count / NodesPerClash)
        {
            return null;
        }

        var resubstitution = new Resubstitution(aig, [.. prefix.Owned(player)], alignment, budget);
        var nodes = aig.Cone([goal]).Where(node => !IsPattern(node)).Prepend(Signal.False);
        Signal[] terms = [.. nodes.SelectMany(node => new[] { node, ~node })];
        resubstitution.Improve(_ => terms);

        // What an announced variable stands for may read earlier holes, so it is known only now.
        var announcements = new Announcements(prefix, player.Opposite(), meanings, resubstitution.Signature, budget);
        Signal? Seen(Signal term, Variable hole) => announcements.Seen(term, prefix.Level(hole));
        if (resubstitution.Fillings.Any(filling => Seen(filling.Value, filling.Key) is null))
        {
            resubstitution.Improve(hole => Array.FindAll(terms, term => Seen(term, hole) is not null));
        }

        var strategy = new Strategy(player, announcements.Target);
        foreach (var (hole, term) in resubstitution.Fillings)
        {
            strategy[hole] = Seen(term, hole)!.Value;
        }

        return resubstitution.Frequency(goal) * budget[Tunables.PlaysPerWonGuess] >= 1 ? strategy : null;
    }

    private bool IsPattern(Signal signal) => readsPlayer[signal] == 1;
}

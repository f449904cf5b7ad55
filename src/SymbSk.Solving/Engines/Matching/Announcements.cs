using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Matching;

/// <summary>
/// Writes signals over the opponent's variables that are played before some level. A signal that reads later ones may still equal an
/// earlier variable. Two that agree on all simulated plays are taken to be equal, since a wrong guess costs only time.
/// </summary>
internal sealed class Announcements
{
    private readonly Prefix prefix;
    private readonly Aig aig;
    private readonly Budget budget;
    private readonly Func<Signal, long> signature;
    private readonly Dictionary<long, Literal> announced = [];
    private readonly Dictionary<(int Node, int Level), Signal?> images = [];

    /// <param name="prefix">The formula's.</param>
    /// <param name="opponent">Whose variables may be read.</param>
    /// <param name="meanings">For each of those, the signal that stands for it. Its AIG has the signals that are asked for.</param>
    /// <param name="signature">A hash of a signal's simulated values.</param>
    /// <param name="budget">Pays for the work.</param>
    public Announcements(Prefix prefix, Answer opponent, Strategy meanings, Func<Signal, long> signature, Budget budget)
    {
        (this.prefix, aig, this.signature, this.budget) = (prefix, meanings.Aig, signature, budget);
        foreach (var variable in prefix.Owned(opponent))
        {
            announced.TryAdd(signature(meanings[variable]), variable.Positive);
            announced.TryAdd(signature(~meanings[variable]), variable.Negative);
        }
    }

    /// <summary>Holds the results.</summary>
    public Aig Target { get; } = new();

    /// <summary>The signal as it is seen from this level, or null if it cannot be.</summary>
    public Signal? Seen(Signal signal, int level) =>
        signal.IsConstant ? signal : images.GetOrAdd((signal.Node, level), () => Rewritten(signal.Regular, level)) ^ signal.IsNegated;

    private Signal? Rewritten(Signal node, int level)
    {
        DeepStack.Guard();
        budget.Spend(16);
        if (aig.IsGate(node) && Seen(aig.Left(node), level) is { } left && Seen(aig.Right(node), level) is { } right)
        {
            return Target.And(left, right);
        }

        var isAnnounced = announced.TryGetValue(signature(node), out var literal) && prefix.Level(literal) < level;
        return isAnnounced ? Target.Input(literal) : null;
    }
}

using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines;

/// <summary>An engine's place in a run. This one runs alone and to its end; the race has its own kind, which pauses.</summary>
/// <param name="options">What the user asked for.</param>
/// <param name="kept">The evidence that may be asked for later, so that the engine must keep what that needs.</param>
/// <param name="budget">Charged for all work.</param>
internal class Turn(RaceOptions options, Yields kept, Budget budget)
{
    public RaceOptions Options => options;

    public Budget Budget => budget;

    /// <summary>What it shares with the other entrants, if there are any.</summary>
    public Findings Findings { get; init; } = new();

    /// <summary>Whether its own verdict is of use. If not, it runs only for the views that it offers.</summary>
    public virtual bool MayAnswer => true;

    /// <summary>Whether any of this evidence may be asked for.</summary>
    public bool Keeps(Yields evidence) => (kept & evidence) != 0;

    /// <summary>Whether any engine waits for this kind of view, so that making one is worth the work.</summary>
    public virtual bool IsWanted(ViewKind kind) => false;

    /// <summary>Starts the engines that wait for this view, anew if they had an earlier one, and says whether any accepted it.</summary>
    public virtual bool Offer(View view) => false;

    /// <summary>Says how much of its way the engine has behind it, from 0 to 1, or that it cannot tell.</summary>
    public virtual void Report(double? fraction)
    {
    }

    /// <summary>Whether there is a race for <see cref="Fork"/> to enter.</summary>
    public virtual bool MayFork => false;

    /// <summary>Lets more work on the same view into the race, with a turn of its own. Its verdict counts as the engine's.</summary>
    /// <param name="name">It follows the engine's name, and no other fork may have it.</param>
    /// <param name="portion">The part of the engine's share that it gets.</param>
    /// <param name="isOver">Whether nobody waits for it any more.</param>
    /// <param name="work">Like <see cref="IEngine.Solve"/>.</param>
    public virtual void Fork(string name, double portion, Func<bool> isOver, Func<Turn, Verdict?> work) =>
        throw new InvalidOperationException("Only an engine in a race can fork.");

    /// <summary>Lets the rows that have been waiting for this engine into the race.</summary>
    public virtual void EndLead()
    {
    }

    /// <summary>Goes on with the later share of its row in the portfolio.</summary>
    public virtual void TakeLaterShare()
    {
    }
}

using SymbSk.Solving.Views;

namespace SymbSk.Solving.Portfolio;

/// <summary>A play that has beaten some first move, as its player's variables of the input that are true in it.</summary>
/// <param name="Finder">The engine's place in the race, which changes with its view.</param>
/// <param name="Player">Whose play it is.</param>
/// <param name="Trues">The others are false.</param>
internal sealed record FoundPlay(object Finder, Answer Player, HashSet<Variable> Trues);

/// <summary>
/// What the entrants of a race tell each other while they run. Any thread may add to it, and an engine reads what is new between two
/// of its moves. Nothing here needs a way back: any play is a fair test of any move, and a fact follows from its view's matrix.
/// </summary>
internal sealed class Findings
{
    private readonly Lock gate = new();
    private readonly List<FoundPlay> plays = [];
    private readonly Dictionary<View, List<Predicate>> facts = [];

    public void Add(FoundPlay play)
    {
        lock (gate)
        {
            plays.Add(play);
        }
    }

    /// <summary>Adds a unit, an equivalence or a definition. It must hold wherever the view's matrix does, and never change.</summary>
    public void Add(View view, Predicate fact)
    {
        lock (gate)
        {
            facts.GetOrAdd(view, () => []).Add(fact);
        }
    }

    /// <summary>The plays but for the first so many.</summary>
    public List<FoundPlay> PlaysFrom(int start)
    {
        lock (gate)
        {
            return plays[start..];
        }
    }

    /// <summary>The view's facts but for the first so many.</summary>
    public List<Predicate> FactsFrom(View view, int start)
    {
        lock (gate)
        {
            return facts.GetValueOrDefault(view, [])[start..];
        }
    }
}

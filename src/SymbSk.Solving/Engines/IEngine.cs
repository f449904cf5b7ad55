using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines;

/// <summary>What a <see cref="Verdict"/> can hold.</summary>
[Flags]
internal enum Yields
{
    Nothing = 0,
    Answer = 1,
    Strategy = 2,
    Refutation = 4,
    Resolution = 8,
}

/// <summary>
/// A way of deciding a formula, or of preparing one for the others. An engine holds no state of its own, so one object
/// serves every run, and it knows nothing of where its view came from or how evidence gets back to the input.
/// </summary>
internal interface IEngine
{
    string Name { get; }

    Yields Gives { get; }

    /// <summary>The choice of <c>--engine</c> that runs it, beside the default.</summary>
    Engine Family => Engine.Auto;

    /// <summary>The views that it may hand to <see cref="Turn.Offer"/>.</summary>
    ViewKind Offers => ViewKind.None;

    /// <summary>Whether spare threads may run it on the halves of its view.</summary>
    bool MaySplit => Offers == ViewKind.None;

    /// <summary>Whether it can work on this view, and is worth a share there.</summary>
    bool Accepts(View view, Tuning tuning);

    /// <summary>
    /// The verdict on the view's formula, or null to leave the race. This runs on a thread of its own. It must charge its
    /// work to the turn's budget often, since that is where it pauses for the others and where a limit ends it.
    /// </summary>
    Verdict? Solve(View view, Turn turn);
}

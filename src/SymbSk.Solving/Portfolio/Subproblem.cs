using SymbSk.Solving.Engines;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Portfolio;

/// <summary>
/// One engine's work on one view. A subproblem can use only one thread, so if it deserves more, its halves become subproblems too.
/// It goes on beside them with all that it has learned, and whichever ends first decides.
/// </summary>
internal sealed class Subproblem(View view, Subproblem? whole = null)
{
    private readonly Lock gate = new();
    private Verdict? lostHalf;
    private bool isSplit;

    public View View => view;

    /// <summary>The view that it is, or is a half of.</summary>
    public View Whole => whole?.Whole ?? view;

    /// <summary>Whether nobody waits for its verdict any more.</summary>
    public bool IsOver { get => Volatile.Read(ref field) || whole?.IsOver == true; set => Volatile.Write(ref field, value); }

    /// <summary>The subproblems for its halves, the first time that it is asked.</summary>
    public Subproblem[] Split()
    {
        var halves = isSplit ? [] : HalfView.Of(view);
        isSplit = true;
        return Array.ConvertAll(halves, half => new Subproblem(half, this));
    }

    /// <summary>The verdict on the input, or null while that needs another half.</summary>
    public Verdict? Conclude(Verdict verdict)
    {
        // A half and its own halves may end together, and must not count twice.
        lock (gate)
        {
            if (IsOver)
            {
                return null;
            }

            IsOver = true;
        }

        return whole is null ? view.LiftToInput(verdict) : whole.Take((HalfView)view, verdict);
    }

    private Verdict? Take(HalfView half, Verdict verdict) => half.DecidesWhole(verdict) ? Conclude(half.Lift(verdict))
        : Interlocked.Exchange(ref lostHalf, verdict) is { } other ? Conclude(half.Join(verdict, other))
        : null;
}

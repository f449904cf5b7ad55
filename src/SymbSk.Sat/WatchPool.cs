using System.Runtime.CompilerServices;

namespace SymbSk.Sat;

/// <summary>
/// A clause in a literal's list, with a word that often spares the visit to it. In propagation that is another of its
/// literals, and a negative offset marks a binary clause. In elimination it is a signature of its variables.
/// </summary>
internal record struct Watch(int Blocker, int Clause);

/// <summary>Where a literal's list lies in the pool.</summary>
internal record struct WatchList(int Start, int Count, int Capacity);

/// <summary>
/// The lists of all literals in one array, which the garbage collector need not look into. A full list moves to the
/// end with twice the room, and <see cref="Lay"/> closes the gaps.
/// </summary>
internal sealed class WatchPool
{
    private Watch[] items = new Watch[16];
    private WatchList[] lists = [];
    private int end;

    public Watch[] Items => items;

    public WatchList[] Lists => lists;

    /// <summary>Valid until the next <see cref="Add"/> to any list.</summary>
    public Span<Watch> this[Literal literal] => items.AsSpan(lists[literal.Code].Start, lists[literal.Code].Count);

    public void Declare(Variable variable) => Spans.Reach(ref lists, variable.Negative.Code);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Literal literal, Watch watch)
    {
        ref var list = ref lists[literal.Code];
        if (list.Count == list.Capacity)
        {
            Enlarge(ref list);
        }

        items[list.Start + list.Count++] = watch;
    }

    public void Truncate(Literal literal, int count) => lists[literal.Code].Count = count;

    /// <summary>Starts a new layout: all lists are empty and have no room.</summary>
    public void Clear() => Array.Clear(lists);

    /// <summary>Asks for room for one more entry, between <see cref="Clear"/> and <see cref="Lay"/>.</summary>
    public void Reserve(Literal literal) => lists[literal.Code].Capacity++;

    /// <summary>Places the lists side by side, with a little more room than they asked for.</summary>
    public void Lay()
    {
        end = 0;
        foreach (ref var list in lists.AsSpan())
        {
            list = new WatchList(end, 0, list.Capacity == 0 ? 0 : list.Capacity + (list.Capacity / 4) + 1);
            end = checked(end + list.Capacity);
        }

        Spans.Reach(ref items, end);
    }

    private void Enlarge(ref WatchList list)
    {
        var capacity = Math.Max(4, 2 * list.Capacity);
        Spans.Reach(ref items, checked(end + capacity));
        items.AsSpan(list.Start, list.Count).CopyTo(items.AsSpan(end));
        (list.Start, list.Capacity) = (end, capacity);
        end += capacity;
    }
}

namespace SymbSk.Solving.Structure;

internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Repeat(-1, count)];

    public int Find(int item)
    {
        while (parents[item] >= 0)
        {
            item = parents[item];
        }

        return item;
    }

    /// <summary>Joins by size, and returns the root that stays and the one that went under it.</summary>
    public (int Kept, int Lost) Union(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        var (kept, lost) = parents[a] <= parents[b] ? (a, b) : (b, a);
        if (kept != lost)
        {
            (parents[kept], parents[lost]) = (parents[kept] + parents[lost], kept);
        }

        return (kept, lost);
    }
}

namespace SymbSk.Bdd;

/// <summary>
/// Which levels occur together in some root. Two that do not can be swapped without looking at a node, under any order.
/// Where finding that out would cost more than it saves, all levels count as interacting.
/// </summary>
internal sealed class Interactions
{
    private const int MaxLevels = 1 << 14;
    private const int MaxVisitsPerNode = 64;

    private readonly ulong[]? rows;
    private readonly int words;

    public Interactions(NodeTable table, int levelCount, IEnumerable<Edge> roots)
    {
        if (levelCount > MaxLevels)
        {
            return;
        }

        words = (levelCount + 63) / 64;
        var (found, support, walker) = (new ulong[levelCount * words], new ulong[words], new Walker(table));
        var allowance = (long)MaxVisitsPerNode * table.Count;
        foreach (var root in roots)
        {
            var levels = walker.Support(root, out var size);
            if ((allowance -= size) < 0)
            {
                return;
            }

            Array.Clear(support);
            Array.ForEach(levels, level => support[level / 64] |= 1UL << level);
            foreach (var level in levels)
            {
                for (var word = levels[0] / 64; word <= levels[^1] / 64; word++)
                {
                    found[(level * words) + word] |= support[word];
                }
            }
        }

        rows = found;
    }

    public bool Holds(int first, int second) => rows is null || (rows[(first * words) + (second >> 6)] >> second & 1) != 0;
}

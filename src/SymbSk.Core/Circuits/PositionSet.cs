using System.Diagnostics;
using SymbSk.Bdd;

namespace SymbSk;

/// <summary>Rows of bits, all of one width, each stored once and numbered in the order of arrival.</summary>
internal sealed class PositionSet(int signals)
{
    private ulong[] rows = [];

    /// <summary>The upper half of a row's hash, and one more than its number. The hash spares a look at most other rows.</summary>
    private ulong[] slots = new ulong[16];

    public int Words { get; } = WordsFor(signals);

    public int Count { get; private set; }

    public ReadOnlySpan<ulong> this[int number] => rows.AsSpan(number * Words, Words);

    public static int WordsFor(int signals) => (signals + 63) / 64;

    /// <summary>
    /// Swaps the rows and columns of 64 by 64 bits, which turns a word per signal into a word per position and back. A smaller
    /// power of two of words holds several such squares side by side.
    /// </summary>
    public static void Transpose(Span<ulong> square)
    {
        var mask = 0xFFFFFFFFUL;
        for (var width = 32; width > 0; width /= 2, mask ^= mask << width)
        {
            for (var row = 0; row + width < square.Length; row = (row + width + 1) & ~width)
            {
                var change = ((square[row] >> width) ^ square[row + width]) & mask;
                square[row] ^= change << width;
                square[row + width] ^= change;
            }
        }
    }

    /// <summary>Starts to fetch what a look for this row will read, so that several looks wait for memory together.</summary>
    public void Prefetch(ReadOnlySpan<ulong> row) => Memory.Prefetch(ref slots[(int)Hash(row) & (slots.Length - 1)]);

    /// <summary>The row's number, or -1.</summary>
    public int Find(ReadOnlySpan<ulong> row) => (int)slots[Slot(row, Hash(row))] - 1;

    /// <summary>The row's number, which is the old count if it is new.</summary>
    public int Add(ReadOnlySpan<ulong> row)
    {
        Debug.Assert(row.Length == Words, "All rows have one width.");
        var hash = Hash(row);
        var slot = Slot(row, hash);
        if (slots[slot] != 0)
        {
            return (int)slots[slot] - 1;
        }

        if ((long)Count * Math.Max(2, Words) >= 1 << 29)
        {
            throw new InsufficientMemoryException();
        }

        Spans.Reach(ref rows, (Count + 1) * Words);
        row.CopyTo(rows.AsSpan(Count * Words));
        slots[slot] = ((ulong)hash << 32) | (uint)++Count;
        if (Count > slots.Length / 2)
        {
            Grow();
        }

        return Count - 1;
    }

    private static uint Hash(ReadOnlySpan<ulong> row)
    {
        var hash = 0UL;
        foreach (var word in row)
        {
            hash = (hash ^ word) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }

        return (uint)((hash * 0x9E3779B97F4A7C15) >> 32);
    }

    private int Slot(ReadOnlySpan<ulong> row, uint hash)
    {
        var slot = (int)hash & (slots.Length - 1);
        while (slots[slot] != 0 && (slots[slot] >> 32 != hash || !row.SequenceEqual(this[(int)slots[slot] - 1])))
        {
            slot = (slot + 1) & (slots.Length - 1);
        }

        return slot;
    }

    private void Grow()
    {
        var larger = Memory.Allocate<ulong>(2 * slots.Length);
        foreach (var entry in slots)
        {
            var slot = (int)(entry >> 32) & (larger.Length - 1);
            while (entry != 0 && larger[slot] != 0)
            {
                slot = (slot + 1) & (larger.Length - 1);
            }

            larger[slot] |= entry;
        }

        slots = larger;
    }
}

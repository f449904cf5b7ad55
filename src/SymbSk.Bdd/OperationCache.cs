using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SymbSk.Bdd;

/// <summary>
/// A direct-mapped, lossy memo of results. A key is three ints: two operands, and a third operand or a negative tag.
/// The first operand is never constant, so a cleared entry matches nothing.
/// </summary>
internal sealed class OperationCache
{
    private const int MinEntries = 256;

    private Entry[] entries = [];
    private int shift;

    public OperationCache(int size) => Resize(size);

    public long Bytes => (long)entries.Length * Unsafe.SizeOf<Entry>();

    public void Resize(int size)
    {
        entries = new Entry[Math.Max(size, MinEntries)];
        shift = 64 - BitOperations.Log2((uint)entries.Length);
    }

    public void Clear() => Array.Clear(entries);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(Edge first, int second, int third, out Edge result)
    {
        ref var entry = ref Slot(first, second, third);
        result = entry.Result;
        return entry.First == first && entry.Second == second && entry.Third == third;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Edge Put(Edge first, int second, int third, Edge result)
    {
        Slot(first, second, third) = new Entry(first, second, third, result);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Entry Slot(Edge first, int second, int third)
    {
        var key = (((ulong)(uint)first.Code << 32) | (uint)second) + ((ulong)(uint)third * 0xD6E8FEB86659FD93);
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(entries), (nuint)((key * 0x9E3779B97F4A7C15) >> shift));
    }

    private readonly record struct Entry(Edge First, int Second, int Third, Edge Result);
}

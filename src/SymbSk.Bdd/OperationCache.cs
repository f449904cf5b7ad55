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
    private const int CachedEntries = 1 << 18;

    private Entry[] entries = [];
    private int shift;

    public OperationCache(int nodes) => Resize(nodes);

    public long Bytes => (long)entries.Length * Unsafe.SizeOf<Entry>();

    /// <summary>Beyond the processor's own cache, a larger memo costs more in misses than it saves in work.</summary>
    public void Resize(int nodes)
    {
        var size = Math.Max(Math.Min(nodes / 2, CachedEntries), nodes / 8);
        entries = Memory.Allocate<Entry>(Math.Max(size, MinEntries));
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
    public void Prefetch(int first, int second, int third) =>
        Memory.Prefetch(ref Slot(new Edge(Math.Min(first, second)), Math.Max(first, second), third));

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

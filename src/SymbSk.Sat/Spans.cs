using System.Runtime.InteropServices;

namespace SymbSk.Sat;

internal static class Spans
{
    /// <summary>The list's own storage, valid until the list next grows.</summary>
    public static Span<T> AsSpan<T>(this List<T> list) => CollectionsMarshal.AsSpan(list);

    public static void Truncate<T>(this List<T> list, int count) => CollectionsMarshal.SetCount(list, count);

    /// <summary>Makes the index valid, doubling so that repeated calls stay linear.</summary>
    public static void Reach<T>(ref T[] array, int index)
    {
        if (index >= array.Length)
        {
            Array.Resize(ref array, (int)Math.Min(Array.MaxLength, Math.Max(index + 1L, Math.Max(4, 2L * array.Length))));
        }
    }
}

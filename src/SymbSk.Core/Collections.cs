using System.Runtime.InteropServices;

namespace SymbSk;

internal static class Collections
{
    public static TValue GetOrAdd<TKey, TValue>(this Dictionary<TKey, TValue> dictionary, TKey key, Func<TValue> create)
        where TKey : notnull
    {
        if (!dictionary.TryGetValue(key, out var value))
        {
            dictionary[key] = value = create();
        }

        return value;
    }
}

/// <summary>Compares clauses as sequences, for sets and dictionaries.</summary>
internal sealed class LiteralsComparer : IEqualityComparer<Literal[]>
{
    public static LiteralsComparer Instance { get; } = new();

    public static int Hash(ReadOnlySpan<Literal> literals)
    {
        var hash = (ulong)literals.Length;
        foreach (var literal in literals)
        {
            hash = (hash + (uint)literal.Code) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }

        return (int)(hash >> 32);
    }

    public static bool Same(ReadOnlySpan<Literal> x, ReadOnlySpan<Literal> y) =>
        MemoryMarshal.Cast<Literal, int>(x).SequenceEqual(MemoryMarshal.Cast<Literal, int>(y));

    public bool Equals(Literal[]? x, Literal[]? y) => Same(x, y);

    public int GetHashCode(Literal[] literals) => Hash(literals);
}

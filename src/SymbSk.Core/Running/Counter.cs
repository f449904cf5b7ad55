namespace SymbSk;

/// <summary>Something that a computation counts on its <see cref="Budget"/>. Declare it as a static field beside its use.</summary>
internal sealed class Counter(string name)
{
    private static int declared;

    /// <summary>In camel case, as it stands in the statistics.</summary>
    public string Name => name;

    public int Index { get; } = Interlocked.Increment(ref declared) - 1;
}

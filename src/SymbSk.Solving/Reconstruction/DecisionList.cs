namespace SymbSk.Solving.Reconstruction;

/// <summary>
/// "The value of the first entry whose condition holds", as a balanced tree of multiplexers. Its depth is logarithmic,
/// and functions over one list share their tests and their equal subtrees. If no condition holds, any value may result.
/// </summary>
internal sealed class DecisionList
{
    private readonly Aig aig;
    private readonly int count;

    /// <summary>At each cut between two entries, whether some condition of the half before it holds.</summary>
    private readonly Signal[] tests;

    public DecisionList(Aig aig, Signal[] conditions)
    {
        (this.aig, count, tests) = (aig, conditions.Length, new Signal[conditions.Length]);
        Signal Any(int start, int end) => end - start == 1
            ? conditions[start]
            : aig.Or(tests[(start + end) / 2] = Any(start, (start + end) / 2), Any((start + end) / 2, end));
        Applies = count == 0 ? Signal.False : Any(0, count);
    }

    public Signal Applies { get; }

    public Signal Select(Func<int, Signal> value) => SelectWhereGiven(entry => value(entry));

    /// <summary>The same where an entry without a value takes any, which saves its multiplexer.</summary>
    public Signal SelectWhereGiven(Func<int, Signal?> value) => (count == 0 ? null : Select(value, 0, count)) ?? Signal.False;

    private Signal? Select(Func<int, Signal?> value, int start, int end)
    {
        if (end - start == 1)
        {
            return value(start);
        }

        var middle = (start + end) / 2;
        var (early, late) = (Select(value, start, middle), Select(value, middle, end));
        return early is { } then && late is { } otherwise ? aig.Ite(tests[middle], then, otherwise) : early ?? late;
    }
}

namespace SymbSk;

/// <summary>Gates that put the true signals first. Signal i of the result then says that more than i are true.</summary>
internal static class SortingNetwork
{
    public static Signal[] EverySecond(Signal[] signals, int from) => [.. signals.Where((_, index) => index % 2 == from)];

    public static Signal[] Sort(Aig aig, Signal[] signals) =>
        signals.Length <= 1 ? signals : Merge(aig, Sort(aig, signals[..(signals.Length / 2)]), Sort(aig, signals[(signals.Length / 2)..]));

    /// <summary>Batcher's odd-even merge of two sorted lists.</summary>
    public static Signal[] Merge(Aig aig, Signal[] first, Signal[] second)
    {
        if (first.Length == 0 || second.Length == 0)
        {
            return [.. first, .. second];
        }

        if (first.Length == 1 && second.Length == 1)
        {
            return [aig.Or(first[0], second[0]), aig.And(first[0], second[0])];
        }

        var even = Merge(aig, EverySecond(first, from: 0), EverySecond(second, from: 0));
        var odd = Merge(aig, EverySecond(first, from: 1), EverySecond(second, from: 1));
        var pairs = Math.Min(odd.Length, even.Length - 1);
        List<Signal> merged = [even[0]];
        for (var index = 0; index < pairs; index++)
        {
            merged.Add(aig.Or(odd[index], even[index + 1]));
            merged.Add(aig.And(odd[index], even[index + 1]));
        }

        return [.. merged, .. odd[pairs..], .. even[(pairs + 1)..]];
    }
}

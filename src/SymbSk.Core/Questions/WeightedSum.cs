using System.Numerics;

namespace SymbSk;

/// <summary>Gates that compare the sum of the weights of some true signals with a bound. All weights are positive.</summary>
/// <remarks>
/// This is the watchdog of Bailleux, Boufkhad and Roussel (2009). For each binary place, the signals whose weight has that bit are
/// sorted, which counts them in unary, and every second one is a carry into the next place. A number, the tare, is added first, so
/// that the bound falls on a whole count of the last place. Equal weights come to one sorting network, and a word to a comparator.
/// </remarks>
internal sealed class WeightedSum(Aig aig, (Signal Signal, BigInteger Weight)[] terms)
{
    public BigInteger Total { get; } = terms.Aggregate(BigInteger.Zero, (sum, term) => sum + term.Weight);

    public static bool Bit(BigInteger number, int place) => !(number >> place).IsEven;

    public Signal AtMost(BigInteger bound)
    {
        if (bound < 0 || bound >= Total)
        {
            return Signal.Of(bound >= Total);
        }

        // The sum is too large just if, with the tare, it reaches so many units.
        var places = (int)terms.Max(term => term.Weight).GetBitLength() - 1;
        var units = (bound >> places) + 1;
        var tare = (units << places) - (bound + 1);
        var count = CountUnits([.. Enumerable.Range(0, places).Select(place => Signal.Of(Bit(tare, place)))]);
        return units > count.Length ? Signal.True : ~count[(int)units - 1];
    }

    /// <summary>The same for a bound that is a word, lowest bit first. It must have as many bits as <see cref="Total"/>.</summary>
    public Signal AtMost(Signal[] bound) => ~CountUnits(Array.ConvertAll(bound, bit => ~bit)).FirstOrDefault(Signal.False);

    /// <summary>
    /// How often the sum and the tare together hold 2 to the power of the tare's width, as signals with the true ones first.
    /// </summary>
    private Signal[] CountUnits(Signal[] tare)
    {
        Signal[] carries = [];
        for (var place = 0; ; place++)
        {
            var own = SortingNetwork.Sort(aig, [.. terms.Where(term => Bit(term.Weight, place)).Select(term => term.Signal)]);
            var count = SortingNetwork.Merge(aig, own, carries);
            if (place == tare.Length)
            {
                return count;
            }

            carries = SortingNetwork.EverySecond(SortingNetwork.Merge(aig, count, [tare[place]]), from: 1);
        }
    }
}

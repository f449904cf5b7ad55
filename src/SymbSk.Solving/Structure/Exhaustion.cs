namespace SymbSk.Solving.Structure;

/// <summary>Tries all values of a circuit's inputs, thousands at a time. For a product of 16 bits that beats SAT a hundredfold.</summary>
internal static class Exhaustion
{
    private const int BitsOfWord = 6;

    private static readonly ulong[] LowInputs =
        [0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0, 0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000];

    /// <summary>What it would cost, if the inputs are those from 0 on.</summary>
    public static double Work(Aig aig, int inputCount) => Math.Pow(2, inputCount - BitsOfWord) * aig.Count / 16;

    /// <summary>Values that make the root true, as the bits of a number, or null if there are none.</summary>
    public static long? FindModel(Aig aig, int inputCount, Signal root, Budget budget)
    {
        var simulator = new Simulator(aig, Simulator.WordsFor(aig));
        for (var first = 0L; first << BitsOfWord < 1L << inputCount; first += simulator.Words)
        {
            budget.Spend((long)aig.Count * simulator.Words / 16);
            simulator.Run((input, row) =>
            {
                for (var word = 0; word < row.Length; word++)
                {
                    var isSet = input.Index >= BitsOfWord && (((first + word) >> (input.Index - BitsOfWord)) & 1) == 1;
                    row[word] = input.Index < BitsOfWord ? LowInputs[input.Index] : isSet ? ulong.MaxValue : 0;
                }
            });
            for (var word = 0; word < simulator.Words; word++)
            {
                if (simulator.Word(root, word) is not 0 and var models)
                {
                    return ((first + word) << BitsOfWord) + (long)ulong.TrailingZeroCount(models);
                }
            }
        }

        return null;
    }
}

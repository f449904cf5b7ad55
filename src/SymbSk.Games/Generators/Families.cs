namespace SymbSk.Games;

/// <summary>Crafted formula families that separate proof systems, and random ones.</summary>
internal static class Families
{
    /// <summary>Definitions 3.1, 3.3 and 3.4 of Balabanov's thesis. All are false.</summary>
    public static Formula Kbkf(int size, bool hardForQu = false, bool hardForLq = false)
    {
        var writer = new ClauseWriter();
        AddKbkf(writer, size, 0, hardForQu, hardForLq, []);
        return writer.Build();
    }

    /// <summary>Definition 3.5: the first variable chooses between the -qu and the -lq formula.</summary>
    public static Formula KbkfLqu(int size)
    {
        var writer = new ClauseWriter();
        var choice = writer.Declare(0, 1)[0];
        AddKbkf(writer, size, 0, true, false, [choice]);
        AddKbkf(writer, size, 2 * size, false, true, [~choice]);
        return writer.Build();
    }

    /// <summary>Some bits whose parity equals a universal bit chosen after them. False.</summary>
    public static Formula Parity(int size)
    {
        var writer = new ClauseWriter();
        var (bits, guess) = (writer.Declare(0, size), writer.Declare(1, 1)[0]);
        var sum = bits[0];
        foreach (var (bit, next) in bits.Skip(1).Zip(writer.Declare(2, size - 1)))
        {
            writer.Add(~sum, ~bit, ~next);
            writer.Add(sum, bit, ~next);
            writer.Add(~sum, bit, next);
            writer.Add(sum, ~bit, next);
            sum = next;
        }

        writer.Add(guess, ~sum);
        writer.Add(~guess, sum);
        return writer.Build();
    }

    /// <summary>A word that differs from every word chosen after it (Beyersdorff, Blinkhorn and Hinde). False.</summary>
    public static Formula Equality(int size)
    {
        var writer = new ClauseWriter();
        var (word, copy, same) = (writer.Declare(0, size), writer.Declare(1, size), writer.Declare(2, size));
        for (var bit = 0; bit < size; bit++)
        {
            writer.Add(word[bit], copy[bit], same[bit]);
            writer.Add(~word[bit], ~copy[bit], same[bit]);
        }

        writer.Add(Array.ConvertAll(same, literal => ~literal));
        return writer.Build();
    }

    /// <summary>
    /// Equal blocks, the innermost existential; each clause has three existential literals and, if there are any, two
    /// universal ones.
    /// </summary>
    public static Formula Random(int blockSize, int clauseCount, int blocks, int seed)
    {
        var (writer, random) = (new ClauseWriter(), new Random(seed));
        var players = Enumerable.Range(1 - (blocks % 2), blocks)
            .SelectMany(level => writer.Declare(level, blockSize).Select(literal => (literal, level)))
            .ToLookup(pair => pair.level % 2, pair => pair.literal);
        var (existentials, universals) = (players[0].ToArray(), players[1].ToArray());
        IEnumerable<Literal> Draw(Literal[] from, int count) => Enumerable.Range(0, int.MaxValue)
            .Select(_ => from[random.Next(from.Length)]).Distinct()
            .Take(Math.Min(count, from.Length)).Select(literal => literal ^ (random.Next(2) == 0));
        for (var clause = 0; clause < clauseCount; clause++)
        {
            writer.Add([.. Draw(universals, 2), .. Draw(existentials, 3)]);
        }

        return writer.Build();
    }

    private static void AddKbkf(ClauseWriter writer, int size, int firstLevel, bool hardForQu, bool hardForLq, Literal[] guard)
    {
        static Literal[] Not(IEnumerable<Literal> literals) => [.. literals.Select(literal => ~literal)];
        var rounds = Enumerable.Range(0, size).Select(round =>
            (Pair: writer.Declare(firstLevel + (2 * round), 2), Reply: writer.Declare(firstLevel + (2 * round) + 1, hardForQu ? 2 : 1)))
                .ToArray();
        var flags = writer.Declare(firstLevel + (2 * size), size);
        writer.Add([.. guard, .. Not(rounds[0].Pair), .. hardForLq ? Not(flags) : []]);
        foreach (var (round, (pair, reply)) in rounds.Index())
        {
            Literal[] next = round == size - 1 ? Not(flags) : [.. Not(rounds[round + 1].Pair), .. hardForLq ? Not(flags) : []];
            var later = hardForLq ? Not(flags.Skip(round + 1)) : [];
            writer.Add([.. guard, pair[0], .. reply, .. next]);
            writer.Add([.. guard, pair[1], .. Not(reply), .. next]);
            writer.Add([.. guard, .. reply, flags[round], .. later]);
            writer.Add([.. guard, .. Not(reply), flags[round], .. later]);
        }
    }
}

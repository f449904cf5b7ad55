namespace SymbSk.Words;

/// <summary>What a certificate knows of its formula's words and prefix, also where that formula is not at hand.</summary>
internal static class CertificateWords
{
    /// <summary>Whether its formula was given in words, so that those are shown in place of bits.</summary>
    public static bool IsOverWords(this Certificate certificate) => certificate is CircuitCertificate { WordSteps: not null };

    /// <summary>Some of its ports as words.</summary>
    public static List<Word> WordsOf(this Certificate certificate, IReadOnlyList<string> ports, Formula? formula = null) =>
        formula?.Words is null ? WordNames.Of(ports, withUnderscores: !certificate.IsOverWords()) : formula.WordsOf(ports);

    /// <summary>Some of its variables as words. The bits of one that is not there in full stay bits.</summary>
    public static List<Word> WordsOf(this Formula formula, IReadOnlyList<string> names)
    {
        var given = names.ToHashSet();
        var all = formula.Words?.Words ?? WordNames.Of(formula.Variables, withUnderscores: true);
        var whole = all.Where(word => Array.TrueForAll(word.Bits, given.Contains));
        var byBit = whole.SelectMany(word => word.Bits, (word, bit) => (bit, word)).ToDictionary();
        return [.. names.Select(name => byBit.GetValueOrDefault(name) ?? Word.Boolean(name)).Distinct()];
    }

    /// <summary>For each port, the level of its block, or null if that is not known.</summary>
    public static Dictionary<string, int>? Levels(this Certificate certificate, Formula? formula)
    {
        if (formula is { Prefix.HasDependencySets: false })
        {
            return formula.Variables.ToDictionary(name => name, name => formula.Prefix.Level(formula.VariableNamed(name)));
        }

        if (certificate is not CircuitCertificate { Blocks: { } blocks, Answer: not Answer.Unknown })
        {
            return null;
        }

        var levels = new Dictionary<string, int>();
        foreach (var owner in new[] { Answer.True, Answer.False })
        {
            var ports = owner == certificate.Answer ? certificate.Outputs : certificate.Inputs;
            var own = blocks.Index().Where(block => Answers.ForLevel(block.Index) == owner).ToList();
            if (own.Sum(block => (long)block.Item) != ports.Count)
            {
                return null;
            }

            foreach (var (port, level) in ports.Zip(own.SelectMany(block => Enumerable.Repeat(block.Index, block.Item))))
            {
                levels[port] = level;
            }
        }

        return levels;
    }

    /// <summary>Whether an output may read an input, or null if that is not known.</summary>
    public static Func<string, string, bool>? Sight(this Certificate certificate, Formula? formula)
    {
        if (formula is not null)
        {
            return (output, input) =>
                formula.Names.Find(output) is { } own && formula.Names.Find(input) is { } other && formula.Prefix.Sees(own, other);
        }

        return certificate.Levels(formula) is { } levels ? (output, input) => levels[input] < levels[output] : null;
    }
}

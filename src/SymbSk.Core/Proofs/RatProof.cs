namespace SymbSk;

/// <summary>The kinds of line in QRAT and DQRAT, each by its letter.</summary>
internal enum RatStep : byte
{
    Add = 0,
    Delete = (byte)'d',

    /// <summary>Removes the first, universal, literal from an existing clause.</summary>
    Reduce = (byte)'u',

    /// <summary>Declares universals.</summary>
    Universal = (byte)'a',

    /// <summary>Declares an existential, or adds to its dependencies, or with a negative entry takes from them.</summary>
    Existential = (byte)'e',
}

/// <summary>A QRAT or DQRAT proof, in the numbers of its file. The format does not say which answer it is for.</summary>
internal sealed class RatProof(Answer answer) : Evidence
{
    private readonly List<int> numbers = [];
    private readonly List<(RatStep Kind, int End, long Line)> steps = [(RatStep.Add, 0, 0)];

    public override Answer Answer => answer;

    public int Count => steps.Count - 1;

    public ReadOnlySpan<int> this[int step] => numbers.AsSpan()[steps[step].End..steps[step + 1].End];

    public static RatProof ReadSteps(Source source)
    {
        var (proof, entries) = (new RatProof(Answer.Unknown), new List<int>());
        while (source.SkipSpace() is not Source.End and var next)
        {
            var (line, letter) = (source.Line, char.IsAsciiLetter((char)next) ? next | 32 : 0);
            if (letter == 'c')
            {
                source.SkipLine();
                continue;
            }

            if (letter != 0 && source.ReadWord() is var word && (word.Length > 1 || !Enum.IsDefined((RatStep)letter)))
            {
                throw source.Fault($"{Source.Quote(word)} starts no certificate, log or proof line");
            }

            entries.Clear();
            for (var number = source.ReadInteger(); number != 0; number = source.ReadInteger())
            {
                entries.Add(number);
            }

            proof.Add((RatStep)letter, entries.AsSpan(), line);

            // Bloqqer explains its steps in words after the 0.
            if (source.SkipBlanks() is var after && after != Source.End && char.IsAsciiLetter((char)after))
            {
                source.SkipLine();
            }
        }

        return proof;
    }

    public RatStep Kind(int step) => steps[step + 1].Kind;

    public long Line(int step) => steps[step + 1].Line;

    public void Add(RatStep kind, ReadOnlySpan<int> entries, long? line = null)
    {
        numbers.AddRange(entries);
        steps.Add((kind, numbers.Count, line ?? steps.Count));
    }

    public override void Save(string path) => OutputFile.Write(path, Writer(path));

    internal override Action<Stream> Writer(string path) => OutputFile.AsText(Write);

    public void Write(TextWriter writer)
    {
        for (var step = 0; step < Count; step++)
        {
            writer.Write(Kind(step) == RatStep.Add ? "" : $"{(char)Kind(step)} ");
            foreach (var number in this[step])
            {
                FormulaWriter.WriteNumber(number, writer);
            }

            writer.WriteLine('0');
        }
    }
}

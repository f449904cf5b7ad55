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

/// <summary>One step of a <see cref="RatProof"/>, and its line in the file. It is valid until the next is read.</summary>
internal readonly ref struct RatLine(ReadOnlySpan<int> record)
{
    private readonly ReadOnlySpan<int> record = record;

    public RatStep Kind => (RatStep)(record[0] & 255);

    public long Line => ((long)(record[0] >> 8) << 32) | (uint)record[1];

    public ReadOnlySpan<int> Numbers => record[2..];
}

/// <summary>
/// A QRAT or DQRAT proof, in the numbers of its file. The format does not say which answer it is for. The steps lie in a
/// <see cref="Spool"/>, so they are only read in order.
/// </summary>
internal sealed class RatProof(Answer answer) : Evidence
{
    private readonly Spool steps = new();

    public override Answer Answer => answer;

    public long Count { get; private set; }

    public bool EndsByDeleting { get; private set; }

    /// <summary>Whether a line declares a variable, as only DQRAT does.</summary>
    public bool Declares { get; private set; }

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

    /// <summary>Binary DRAT, as SAT solvers write it: a letter, and packed literals up to a 0. Steps count as lines.</summary>
    public static RatProof ReadBinarySteps(Source source)
    {
        var proof = new RatProof(Answer.Unknown);
        var literals = new List<int>();
        while (source.Peek() != Source.End)
        {
            var kind = (char)source.ReadByte() switch
            {
                'a' => RatStep.Add,
                'd' => RatStep.Delete,
                _ => throw source.Fault(0, $"step {proof.Count + 1} of this binary DRAT proof neither adds nor deletes"),
            };
            literals.Clear();
            for (var code = source.ReadPacked(); code != 0; code = source.ReadPacked())
            {
                var variable = code > 1 ? code / 2 : throw source.Fault(0, $"step {proof.Count + 1} holds variable 0");
                literals.Add(code % 2 == 1 ? -variable : variable);
            }

            proof.Add(kind, literals.AsSpan());
        }

        return proof;
    }

    public void Add(RatStep kind, ReadOnlySpan<int> entries, long? line = null)
    {
        var at = line ?? Count + 1;
        steps.Add([(int)kind | ((int)(at >> 32) << 8), (int)at], entries);
        (Count, EndsByDeleting) = (Count + 1, kind == RatStep.Delete);
        Declares |= kind is RatStep.Universal or RatStep.Existential;
    }

    public Enumerator GetEnumerator() => new(steps.Read());

    public override void Save(string path) => OutputFile.Write(path, Writer(path));

    internal override Action<Stream> Writer(string path) => stream =>
    {
        using var writer = new NumberWriter(stream);
        foreach (var step in this)
        {
            if (step.Kind != RatStep.Add)
            {
                writer.WriteBytes([(byte)step.Kind, (byte)' ']);
            }

            writer.Write(step.Numbers);
            writer.WriteLine(0);
        }
    };

    public ref struct Enumerator(Spool.Reader reader)
    {
        private ReadOnlySpan<int> record;

        public readonly RatLine Current => new(record);

        public bool MoveNext() => !(record = reader.Next()).IsEmpty;
    }
}

using System.Globalization;
using System.Numerics;
using SymbSk.Words;

namespace SymbSk.Commands;

/// <summary>
/// The values that <c>query</c> is given: <c>a=1</c>, a word's number as in <c>m1=4</c>, or a pattern as in <c>key*=0</c>.
/// </summary>
internal sealed class QueryValues
{
    private readonly List<(string Name, BigInteger Number)> typed = [];

    /// <summary>Refuses what is no value, before any file is read.</summary>
    public QueryValues(IEnumerable<string> arguments)
    {
        foreach (var argument in arguments)
        {
            var sign = argument.LastIndexOf('=');
            typed.Add(sign > 0 && ParseNumber(argument[(sign + 1)..]) is { } number
                ? (argument[..sign], number)
                : throw new UsageException($"{Source.Quote(argument)} should be NAME=0 or NAME=1, or a word and a number"));
        }
    }

    /// <summary>The value of each bit that is given.</summary>
    public Dictionary<string, bool> Bits { get; } = [];

    /// <summary>Whoever asks in words, or by the labels in a formula's comments, is answered so.</summary>
    public bool HasWords { get; private set; }

    public bool HasLabels { get; private set; }

    /// <param name="ports">The certificate's names.</param>
    /// <param name="wordsOf">Groups names into words.</param>
    /// <param name="labels">They are tried where the names give nothing.</param>
    /// <param name="file">The certificate's, for a message.</param>
    public void Resolve(IReadOnlyList<string> ports, Func<IReadOnlyList<string>, List<Word>> wordsOf, Labels labels, string file)
    {
        var plain = new Spelled(ports, wordsOf);
        var labelled = new Lazy<Spelled>(() => new Spelled([.. ports.Select(labels.LabelOf)], wordsOf));
        foreach (var (name, number) in typed)
        {
            var values = ValuesOf(name, number, plain);
            if (values.Count == 0)
            {
                values = ValuesOf(name, number, labelled.Value).ConvertAll(pair => (labels.NameOf(pair.Bit), pair.Value));
                HasLabels = values.Count > 0 ? true : throw new UsageException($"{file} has no variable {Source.Quote(name)}");
            }

            foreach (var (bit, value) in values.Where(pair => Bits.GetOrAdd(pair.Bit, () => pair.Value) != pair.Value))
            {
                throw new UsageException($"{Source.Quote(bit)} is given both values");
            }
        }
    }

    private static BigInteger? ParseNumber(string text)
    {
        var (digits, style) = text switch
        {
            ['0' or '#', 'x', _, ..] => ($"0{text[2..]}", NumberStyles.AllowHexSpecifier),
            ['0' or '#', 'b', _, ..] => ($"0{text[2..]}", NumberStyles.AllowBinarySpecifier),
            _ => (text, NumberStyles.AllowLeadingSign),
        };
        return BigInteger.TryParse(digits, style, null, out var number) ? number : null;
    }

    private List<(string Bit, bool Value)> ValuesOf(string name, BigInteger number, Spelled names)
    {
        if (!names.Known.Contains(name) && names.Words.Value.Find(word => word.Name == name) is { } word)
        {
            HasWords = true;
            return number.GetBitLength() + (number.Sign < 0 ? 1 : 0) <= word.Width
                ? [.. word.Bits.Select((bit, place) => (bit, !(number >> place).IsEven))]
                : throw new UsageException($"{number} does not fit into the {word.Width} bits of {Source.Quote(name)}");
        }

        var bits = NamePatterns.Matches(names.All, names.Known, name);
        return bits.Length == 0 || number.IsZero || number.IsOne
            ? [.. bits.Select(bit => (bit, number.IsOne))]
            : throw new UsageException($"{Source.Quote($"{name}={number}")} should be NAME=0 or NAME=1, since it names no word");
    }

    private sealed class Spelled(IReadOnlyList<string> names, Func<IReadOnlyList<string>, List<Word>> wordsOf)
    {
        public IReadOnlyList<string> All => names;

        public HashSet<string> Known { get; } = [.. names];

        public Lazy<List<Word>> Words { get; } = new(() => wordsOf(names));
    }
}

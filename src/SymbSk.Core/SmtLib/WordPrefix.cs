using System.Collections.Immutable;
using SymbSk.Words;

namespace SymbSk.SmtLib;

/// <summary>Collects the words of a formula, gives each a name of its own, and makes their prefix.</summary>
internal sealed class WordPrefix(Terms terms)
{
    public const int MostBits = 1 << 22;

    private readonly OrderedDictionary<Term, Entry> entries = [];
    private readonly HashSet<string> taken = [];
    private readonly Dictionary<string, int> lastSuffixes = [];

    public long BitCount { get; private set; }

    /// <summary>The bits of the words that quantifiers bind. They come last.</summary>
    public int BoundBitCount => entries.Values.Where(entry => entry.IsBound).Sum(entry => entry.Word.Width);

    /// <summary>Stored certificates rely on this: the second x is <c>x!2</c>. No file could hold a line end or an outer blank.</summary>
    public string NewName(string wanted)
    {
        var stem = string.Concat(wanted.Trim().Select(letter => char.IsControl(letter) ? '_' : letter)) is [_, ..] clean ? clean : "_";
        var name = stem;
        while (taken.Contains(name) || taken.Contains($"{name}[") || (VectorOf(name) is { } vector && taken.Contains(vector)))
        {
            name = $"{stem}!{lastSuffixes[stem] = lastSuffixes.GetValueOrDefault(stem, 1) + 1}";
        }

        // A truth value that is called x[0] leaves no room for a vector x.
        taken.UnionWith(VectorOf(name) is { } other ? [name, $"{other}["] : [name]);
        return name;
    }

    /// <param name="name">From <see cref="NewName"/>.</param>
    /// <param name="sort">Bool or a bit-vector.</param>
    /// <param name="level">Its place in a linear prefix.</param>
    /// <param name="seen">For an existential, the universals that it sees if the prefix has dependency sets.</param>
    /// <param name="isBound">Whether a quantifier binds it.</param>
    public Term Add(string name, Sort sort, int level, ImmutableStack<Term> seen, bool isBound)
    {
        var variable = terms.Variable(name, sort.Bits);
        BitCount += sort.Bits;
        entries.Add(variable, new Entry(sort.IsVector ? Word.Vector(name, sort.Width) : Word.Boolean(name), level, seen, isBound));
        return variable;
    }

    public bool IsUniversal(Term term) => entries.TryGetValue(term, out var entry) && entry.Level % 2 == 1;

    public (Word[] Words, Prefix Prefix) Build(bool hasDependencySets)
    {
        var ordered = entries.OrderBy(pair => pair.Value.IsBound).ToList();
        Word[] words = [.. ordered.Select(pair => pair.Value.Word)];
        if (!hasDependencySets)
        {
            return (words, new Prefix([.. ordered.SelectMany(pair => Enumerable.Repeat(pair.Value.Level, pair.Key.Width))]));
        }

        var firstBits = new Dictionary<Term, int>();
        var next = 0;
        foreach (var (variable, _) in ordered)
        {
            firstBits[variable] = next;
            next += variable.Width;
        }

        var setsByBits = new Dictionary<string, Variable[]>();
        var sets = new List<Variable[]?>();
        foreach (var (variable, entry) in ordered)
        {
            var seen = entry.Seen.Distinct().OrderBy(universal => firstBits[universal]).ToList();
            Variable[] SeenBits() =>
                [.. seen.SelectMany(word => Enumerable.Range(firstBits[word], word.Width)).Select(bit => new Variable(bit))];
            var key = string.Join(' ', seen.Select(universal => firstBits[universal]));
            var set = IsUniversal(variable) ? null : setsByBits.GetOrAdd(key, SeenBits);
            sets.AddRange(Enumerable.Repeat(set, variable.Width));
        }

        return (words, Prefix.FromDependencies([.. sets]));
    }

    private static string? VectorOf(string name) => WordNames.Split(name, '[', "]")?.Word;

    private sealed record Entry(Word Word, int Level, ImmutableStack<Term> Seen, bool IsBound);
}

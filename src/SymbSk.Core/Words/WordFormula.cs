namespace SymbSk.Words;

/// <summary>A name for some of a formula's variables, read as a number.</summary>
/// <param name="Name">The word's own.</param>
/// <param name="Bits">The names of its bits, lowest first. A truth value has one, which is called as the word is.</param>
internal sealed record Word(string Name, string[] Bits)
{
    public int Width => Bits.Length;

    public bool IsBoolean => Bits[0] == Name;

    /// <summary>Words with the same name and bits are the same.</summary>
    public bool Equals(Word? other) => Name == other?.Name && (Bits == other.Bits || Bits.SequenceEqual(other.Bits));

    public override int GetHashCode() => Name.GetHashCode();

    public static Word Boolean(string name) => new(name, [name]);

    public static Word Vector(string name, int width) => new(name, [.. Enumerable.Range(0, width).Select(bit => $"{name}[{bit}]")]);
}

/// <summary>
/// A closed prenex formula whose matrix is a term. The bits of its words, one after another, are the variables of its prefix.
/// </summary>
internal sealed class WordFormula
{
    private readonly Dictionary<string, (Word Word, int FirstBit)> places = [];

    public WordFormula(IReadOnlyList<Word> words, Prefix prefix, (string Name, Term Term)[] assertions, Term matrix)
    {
        Words = words;
        Prefix = prefix;
        Assertions = assertions;
        Matrix = matrix;
        Names = new Names([.. words.SelectMany(word => word.Bits)]);
        var firstBit = 0;
        foreach (var word in words)
        {
            places.Add(word.Name, (word, firstBit));
            firstBit += word.Width;
        }
    }

    private WordFormula(WordFormula other, Term matrix)
    {
        places = other.places;
        Words = other.Words;
        Prefix = other.Prefix;
        Names = other.Names;
        Assertions = [("1", matrix)];
        Matrix = matrix;
    }

    public IReadOnlyList<Word> Words { get; }

    public Prefix Prefix { get; }

    public Names Names { get; }

    /// <summary>The matrix is their conjunction.</summary>
    public (string Name, Term Term)[] Assertions { get; }

    public Term Matrix { get; }

    /// <summary>For each word that stands for a declared function, the words that it is applied to.</summary>
    public IReadOnlyDictionary<string, string[]> Arguments { get; init; } = new Dictionary<string, string[]>();

    /// <summary>The same prefix over another matrix.</summary>
    public WordFormula With(Term matrix) => new(this, matrix);

    /// <summary>Whether the variable is one of its words, with that word's width.</summary>
    public bool Has(Term variable) => places.TryGetValue(variable.Name, out var place) && place.Word.Width == variable.Width;

    /// <summary>Whether the step gives values of the right widths to some of its words, and reads no others.</summary>
    public bool Admits(WordStep step)
    {
        if (step.Variables.Length == 0 || step.Cases.Length == 0 || !Array.TrueForAll(step.Variables, variable => variable.IsVariable))
        {
            return false;
        }

        var widths = Array.ConvertAll(step.Variables, variable => variable.Width);
        bool Fits(WordCase option) => option.Condition.Width == 1 && option.Values.Select(value => value.Width).SequenceEqual(widths);
        return Array.TrueForAll(step.Cases, Fits) && Term.Cone(step.Roots).TrueForAll(term => !term.IsVariable || Has(term));
    }

    public Variable BitOf(Term variable, int bit) => new(places[variable.Name].FirstBit + bit);

    public int LevelOf(Term variable) => Prefix.Level(BitOf(variable, 0));

    public Answer OwnerOf(Term variable) => Prefix.Owner(BitOf(variable, 0));

    /// <summary>A blaster for an AIG whose input i is variable i.</summary>
    public Blaster NewBlaster(Aig aig, Budget budget) =>
        new(aig, variable => [.. Enumerable.Range(0, variable.Width).Select(bit => aig.Input(BitOf(variable, bit)))], budget);

    public Circuit ToCircuit(Budget budget)
    {
        var aig = new Aig();
        return new Circuit(Prefix, aig, NewBlaster(aig, budget).Bit(Matrix));
    }

    public NamedParts ToParts()
    {
        var aig = new Aig();
        var blaster = NewBlaster(aig, Budget.Unlimited);
        return new NamedParts(aig, Array.ConvertAll(Assertions, assertion => (assertion.Name, blaster.Bit(assertion.Term))));
    }
}

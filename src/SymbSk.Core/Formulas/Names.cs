namespace SymbSk;

/// <summary>What the user calls each variable: positive numbers as in DIMACS, or words.</summary>
internal sealed class Names
{
    private readonly int[]? numbers;
    private readonly string[]? words;
    private Dictionary<string, Variable>? byWord;
    private Dictionary<int, Variable>? byNumber;

    public Names(int[] numbers) => this.numbers = numbers;

    public Names(string[] words)
    {
        if (words.All(word => TryNumber(word, out _)))
        {
            numbers = [.. words.Select(int.Parse)];
        }
        else
        {
            this.words = words;
        }
    }

    public int Count => numbers?.Length ?? words!.Length;

    public bool AreNumbers => numbers is not null;

    /// <summary>Whether the names serve as numbers in proofs too, which needs room above them for new variables.</summary>
    public bool KeepNumbers => AreNumbers && MaxNumber <= int.MaxValue - (1 << 28);

    public int MaxNumber => numbers is { Length: > 0 } ? numbers.Max() : Count;

    public string this[Variable variable] => words?[variable.Index] ?? $"{numbers![variable.Index]}";

    /// <summary>The numbers from 1, for a formula that no user wrote.</summary>
    public static Names Counting(int count) => new([.. Enumerable.Range(1, count)]);

    /// <summary>Whether the word is a positive number in its usual spelling.</summary>
    public static bool TryNumber(string word, out int number) =>
        int.TryParse(word, out number) && word[0] is > '0' and <= '9' && char.IsAsciiDigit(word[^1]);

    /// <summary>Numbers for a DIMACS file with this many variables: the names if they are numbers, new ones for the rest.</summary>
    public Names Numbered(int count)
    {
        var known = KeepNumbers ? numbers! : [];
        return known == numbers && count == known.Length
            ? this
            : new Names([.. known, .. Enumerable.Range((known.Length > 0 ? MaxNumber : 0) + 1, count - known.Length)]);
    }

    /// <summary>The names of these variables alone, in this order.</summary>
    public Names Only(Variable[] kept) => numbers is null
        ? new Names(Array.ConvertAll(kept, variable => words![variable.Index]))
        : new Names(Array.ConvertAll(kept, Number));

    public int Number(Variable variable) => numbers![variable.Index];

    public int Number(Literal literal) => literal.IsNegative ? -Number(literal.Variable) : Number(literal.Variable);

    public string Text(Literal literal) => (literal.IsNegative ? "-" : "") + this[literal.Variable];

    public Variable? Find(int number)
    {
        byNumber ??= numbers!.Select((value, index) => (value, new Variable(index))).ToDictionary();
        return byNumber.TryGetValue(number, out var variable) ? variable : null;
    }

    /// <summary>The variable that has the same name as this one has among other names.</summary>
    public Variable? Find(Names others, Variable variable) =>
        AreNumbers && others.AreNumbers ? Find(others.Number(variable)) : Find(others[variable]);

    public Variable? Find(string name)
    {
        if (words is null)
        {
            return TryNumber(name, out var number) ? Find(number) : null;
        }

        byWord ??= words.Select((word, index) => (word, new Variable(index))).ToDictionary();
        return byWord.TryGetValue(name, out var variable) ? variable : null;
    }
}

using SymbSk.SmtLib;
using SymbSk.Words;

namespace SymbSk;

/// <summary>A closed QBF or DQBF, as clauses or as a circuit. It never changes, so threads may share it.</summary>
public sealed class Formula
{
    private readonly Lazy<(Cnf Cnf, List<Signal> Gates)> encoding;
    private readonly Lazy<Circuit> circuit;

    internal Formula(Cnf cnf, Names names)
    {
        (encoding, circuit) = (new((cnf, [])), new(cnf.ToCircuit));
        (Prefix, Names) = (cnf.Prefix, names);
        Header = (names.MaxNumber, cnf.Clauses.Count);
    }

    internal Formula(Circuit circuit, Names names)
    {
        (encoding, this.circuit) = (new(() => new StoredEncoding(circuit).Encode()), new(circuit));
        (Prefix, Names, IsCircuit) = (circuit.Prefix, names, true);
        Header = (names.Count, circuit.Aig.GateCount);
    }

    /// <summary>Its gates are built only if something asks for them.</summary>
    internal Formula(WordFormula words)
    {
        circuit = new(() => words.ToCircuit(Budget.Unlimited));
        encoding = new(() => new StoredEncoding(Circuit).Encode());
        (Prefix, Names, IsCircuit, Words) = (words.Prefix, words.Names, true, words);
        Header = (Names.Count, words.Assertions.Length);
    }

    /// <summary>The variables' names, outermost first.</summary>
    public IReadOnlyList<string> Variables => [.. Prefix.Variables.Select(variable => Names[variable])];

    /// <summary>The variables of the block that is played first. One that a quantifier gate binds is never among them.</summary>
    public IReadOnlyList<string> OutermostBlock =>
        [.. Prefix.Blocks[Prefix.OutermostLevel].Where(variable => !IsGateBound(variable)).Select(variable => Names[variable])];

    internal Prefix Prefix { get; }

    internal Names Names { get; }

    internal Labels Labels { get; init; } = Labels.None;

    internal bool IsCircuit { get; }

    /// <summary>The same formula over words, if it was given as one.</summary>
    internal WordFormula? Words { get; }

    /// <summary>The clauses as read, or the circuit's encoding, whose extra variables have no name.</summary>
    internal Cnf Cnf => encoding.Value.Cnf;

    /// <summary>The circuit as read, or the conjunction of the clauses. Its AIG must not be added to.</summary>
    internal Circuit Circuit => circuit.Value;

    /// <summary>The numbers of the variables of <see cref="Cnf"/> in DIMACS files and in proofs.</summary>
    internal Names Numbers
    {
        get => field ??= Names.Numbered(Cnf.Prefix.VariableCount);
        init => (field, IsRenumbered) = (value, true);
    }

    /// <summary>A proof's new variables come after this number.</summary>
    internal int LastNumber => (int)Math.Max(Numbers.MaxNumber, Math.Min(Header.Variables, Source.MaxVariable));

    /// <summary>Whether <see cref="Numbers"/> were chosen without regard to the names.</summary>
    internal bool IsRenumbered { get; private init; }

    /// <summary>
    /// If the file binds a name twice in vain: the same formula with an unused variable for each such binding. Logs and
    /// proofs go by positions in the prefix, and the oldest stored ones count these variables.
    /// </summary>
    internal Formula? WithUnusedBindings { get; set; }

    /// <summary>The game that the formula was generated from, as a comment in its file names it.</summary>
    internal string? Game { get; set; }

    /// <summary>The counts that the answer line repeats: variables, and clauses, gates or assertions.</summary>
    internal (long Variables, long Clauses) Header { get; init; }

    /// <summary>In a DIMACS file, how many variables the prefix names. They come first, and the free ones after them.</summary>
    internal int QuantifiedCount { get; init; }

    /// <summary>Whether it is a question about a circuit, whose answer is the move.</summary>
    internal bool AsksForMove { get; init; }

    /// <summary>Whether it was read from a DIMACS file without a quantifier line.</summary>
    internal bool IsPlainCnf { get; init; }

    /// <summary>In a QCIR file, how many variables are declared free. They come first.</summary>
    internal int FreeCount { get; init; }

    /// <summary>The variables that its file or its question leaves without a quantifier.</summary>
    internal IEnumerable<Variable> Free { get; init; } = [];

    /// <summary>In a DIMACS file, the numbers on its <c>c p show</c> and <c>c ind</c> lines, if it has any.</summary>
    internal int[]? Shown { get; init; }

    /// <summary>For a circuit, the conjuncts and outputs that its file names.</summary>
    internal NamedParts? Parts { get => field ??= Words?.ToParts(); init; }

    /// <summary>How many variables came into the prefix from quantifiers inside the matrix. They come last.</summary>
    internal int GateBoundCount { get; init; }

    /// <summary>
    /// Reads QDIMACS, DQDIMACS, QCIR, DQCIR, QAIGER, SMT-LIB or a BLIF circuit with Yosys's holes, plain or compressed. The content
    /// decides, not the name.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read or is malformed.</exception>
    public static Formula Read(string path, ReadOptions? options = null)
    {
        using var source = Source.Open(path, options);
        return Read(source);
    }

    /// <summary>Reads a formula from its text.</summary>
    /// <exception cref="InputException">The text is malformed.</exception>
    public static Formula Parse(string text, ReadOptions? options = null)
    {
        using var source = Source.Of(text, options);
        return Read(source);
    }

    /// <summary>Writes .qdimacs, .dqdimacs, .qcir or .dqcir, by extension, whole or not at all.</summary>
    public void Save(string path) => OutputFile.Write(path, FormulaWriter.Writer(this, path));

    /// <summary>Whether the named variable is universally quantified.</summary>
    public bool IsUniversal(string name) => Prefix.IsUniversal(VariableNamed(name));

    internal static Formula Read(Source source)
    {
        if (source.Options.Question is { } question)
        {
            return question.Ask(source);
        }

        if (source.IsSmtLib)
        {
            return SmtLibReader.ReadFormula(source);
        }

        var game = source.FindGameMark();
        var formula = FileKinds.Of(source) switch
        {
            FileKind.Qcir => new QcirReader(source).Read(),
            FileKind.Dimacs or FileKind.RatProof => new DimacsReader(source).Read(),
            var kind when kind.IsNetlist() => new CircuitQuestion().Ask(source),
            _ => throw FileKinds.Mismatch(source, "a formula"),
        };
        formula.Game = game;
        return formula;
    }

    /// <summary>Whether this answer's winner plays the outermost block, and has functions that give its move.</summary>
    internal bool HasFirstMove(Answer answer) => answer == Answers.ForLevel(Prefix.OutermostLevel) && Prefix.HasFunctions(answer);

    internal bool IsGateBound(Variable variable) => variable.Index >= Prefix.VariableCount - GateBoundCount;

    internal Variable VariableNamed(string name) =>
        Names.Find(name) ?? throw new ArgumentException($"The formula has no variable '{name}'.", nameof(name));

    /// <summary>The gate of <see cref="Circuit"/> that an extra variable of <see cref="Cnf"/> stands for.</summary>
    internal Signal GateOf(Variable extra) => encoding.Value.Gates[extra.Index - Prefix.VariableCount];

    /// <summary>The negation of a circuit that stands for this formula, each variable named as its source is here.</summary>
    internal Formula NegationOf(Circuit equivalent, Variable[] sources) =>
        new(equivalent.Negated(), new Names([.. sources.Select(variable => Names[variable])]));
}

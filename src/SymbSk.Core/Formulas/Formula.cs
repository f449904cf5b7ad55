using System.Text;

namespace SymbSk;

/// <summary>A closed QBF or DQBF, as clauses or as a circuit. It never changes, so threads may share it.</summary>
public sealed class Formula
{
    private readonly Lazy<Cnf> cnf;
    private readonly Lazy<Circuit> circuit;

    internal Formula(Cnf cnf, Names names)
    {
        (this.cnf, circuit) = (new(cnf), new(cnf.ToCircuit));
        (Prefix, Names) = (cnf.Prefix, names);
        Header = (names.MaxNumber, cnf.Clauses.Count);
    }

    internal Formula(Circuit circuit, Names names)
    {
        (cnf, this.circuit) = (new(circuit.ToCnf), new(circuit));
        (Prefix, Names, IsCircuit) = (circuit.Prefix, names, true);
        Header = (names.Count, circuit.Aig.GateCount);
    }

    /// <summary>The variables' names, outermost first.</summary>
    public IReadOnlyList<string> Variables => [.. Prefix.Variables.Select(variable => Names[variable])];

    /// <summary>The variables of the block that is played first.</summary>
    public IReadOnlyList<string> OutermostBlock => [.. Prefix.Blocks[Prefix.OutermostLevel].Select(variable => Names[variable])];

    internal Prefix Prefix { get; }

    internal Names Names { get; }

    internal bool IsCircuit { get; }

    /// <summary>The clauses as read, or the circuit's encoding, whose extra variables have no name.</summary>
    internal Cnf Cnf => cnf.Value;

    /// <summary>The circuit as read, or the conjunction of the clauses. Its AIG must not be added to.</summary>
    internal Circuit Circuit => circuit.Value;

    /// <summary>The counts that the answer line repeats: variables, and clauses or gates.</summary>
    internal (long Variables, long Clauses) Header { get; init; }

    /// <summary>Reads QDIMACS, DQDIMACS or QCIR, plain or compressed. The content decides, not the name.</summary>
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
        using var source = new Source("text", new MemoryStream(Encoding.UTF8.GetBytes(text)), options);
        return Read(source);
    }

    /// <summary>Writes .qdimacs, .dqdimacs or .qcir, by extension, whole or not at all.</summary>
    public void Save(string path) => FormulaWriter.Save(this, path);

    /// <summary>Whether the named variable is universally quantified.</summary>
    public bool IsUniversal(string name) => Prefix.IsUniversal(VariableNamed(name));

    internal static Formula Read(Source source) => FileKinds.Of(source) switch
    {
        FileKind.Qcir => new QcirReader(source).Read(),
        FileKind.Dimacs => new DimacsReader(source).Read(),
        var kind => throw source.Fault($"this is {kind.Describe()}, not a formula"),
    };

    internal Variable VariableNamed(string name) =>
        Names.Find(name) ?? throw new ArgumentException($"The formula has no variable '{name}'.", nameof(name));

    /// <summary>The negation, as a circuit over the same variables.</summary>
    internal Formula Negated() => new(Circuit.Negated(), Names);
}

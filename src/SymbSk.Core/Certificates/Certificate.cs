namespace SymbSk;

/// <summary>Anything that a checker can hold against a formula: a certificate, a proof or an inference log.</summary>
public abstract class Evidence
{
    private protected Evidence()
    {
    }

    /// <summary>What the evidence claims. Some tools' files do not say; the checker then works it out.</summary>
    public abstract Answer Answer { get; }

    /// <summary>Whether its answer rests on a file's word alone, as a picture must then say.</summary>
    internal bool IsClaim { get; set; }

    /// <summary>Reads any certificate, proof or log. The content decides the format.</summary>
    /// <exception cref="InputException">The file cannot be read or is malformed.</exception>
    public static Evidence Read(string path, ReadOptions? options = null)
    {
        using var source = Source.Open(path, options);
        return Read(source);
    }

    /// <summary>Writes the format that the extension names, whole or not at all.</summary>
    public abstract void Save(string path);

    internal static Evidence Read(Source source)
    {
        var evidence = ReadAnyKind(source);
        evidence.IsClaim = true;
        return evidence;
    }

    /// <summary>What writes the format that the path names.</summary>
    internal abstract Action<Stream> Writer(string path);

    private static Evidence ReadAnyKind(Source source) => FileKinds.Of(source) switch
    {
        var kind when kind.IsNetlist() => Netlist.Read(source).AsCertificate(source),
        FileKind.SmtLib => SmtLib.SmtLibReader.ReadCertificate(source),
        FileKind.Dddmp => ForestFile.Read(source),
        FileKind.Log => LogFile.Read(source),
        FileKind.Refutation => RefutationFile.Read(source),
        FileKind.QuestionEvidence => new QuestionFile(source).Read(),
        FileKind.ResolutionProof => new QrpReader(source).Read(),
        FileKind.RatProof or FileKind.Empty => RatProof.ReadSteps(source),
        FileKind.BinaryDrat => RatProof.ReadBinarySteps(source),
        _ => throw FileKinds.Mismatch(source, "a certificate, proof or log"),
    };
}

/// <summary>What a certificate replies to some of the opponent's values.</summary>
/// <param name="Values">The functions that those values decide.</param>
/// <param name="Needed">The inputs that the other functions still read.</param>
public sealed record Reply(IReadOnlyDictionary<string, bool> Values, IReadOnlyList<string> Needed)
{
    /// <summary>The variables that a partial forest leaves free after those values: either value wins, whatever else is played.</summary>
    public IReadOnlyList<string> Free { get; internal init; } = [];
}

/// <summary>A winning strategy: for each of the winner's variables, a function of the opponent's earlier ones.</summary>
public abstract class Certificate : Evidence
{
    private protected Certificate(Answer answer, IReadOnlyList<string> inputs, string[] outputs) =>
        (Answer, Inputs, Outputs) = (answer, inputs, outputs);

    /// <inheritdoc/>
    public override Answer Answer { get; }

    /// <summary>The opponent's variables.</summary>
    public IReadOnlyList<string> Inputs { get; }

    /// <summary>The winner's variables.</summary>
    public IReadOnlyList<string> Outputs { get; }

    /// <summary>Reads a DDDMP forest, an AIGER, BLIF or Verilog circuit, or functions in SMT-LIB.</summary>
    /// <exception cref="InputException">The file cannot be read, is malformed, or is no certificate.</exception>
    public static new Certificate Read(string path, ReadOptions? options = null) => Evidence.Read(path, options) as Certificate
        ?? throw new InputException(path, 0, "this is a log or a proof; 'certify' makes a certificate from it");

    /// <summary>The replies to these values. Values of the winner's own variables are ignored.</summary>
    /// <exception cref="ArgumentException">A name is not in the certificate.</exception>
    public Reply Query(IReadOnlyDictionary<string, bool> values)
    {
        if (values.Keys.Except(Inputs).Except(Outputs).FirstOrDefault() is { } stranger)
        {
            throw new ArgumentException($"The certificate has no variable '{stranger}'.", nameof(values));
        }

        var (needed, free) = (new bool[Inputs.Count], new bool[Outputs.Count]);
        var replies = Decide([.. Inputs.Select(name => values.TryGetValue(name, out var value) ? value : (bool?)null)], needed, free);
        return new Reply(
            Outputs.Zip(replies).Where(pair => pair.Second is not null).ToDictionary(pair => pair.First, pair => pair.Second!.Value),
            [.. Inputs.Where((_, index) => needed[index])])
        {
            Free = [.. Outputs.Where((_, index) => free[index])],
        };
    }

    /// <summary>One output's value, given a value for each of <see cref="Inputs"/>; null where a partial certificate has none.</summary>
    public abstract bool? Evaluate(int output, ReadOnlySpan<bool> inputs);

    /// <summary>Evaluates many plays at once. Each input and each output has a row of words, with one bit per play.</summary>
    public ulong[][] EvaluateBatch(IReadOnlyList<ulong[]> inputs)
    {
        var words = inputs.Count > 0 ? inputs[0].Length : 1;
        if (inputs.Count != Inputs.Count || inputs.Any(row => row.Length != words))
        {
            throw new ArgumentException("There must be one row per input, all of one length.", nameof(inputs));
        }

        var circuit = ToCircuit();
        var simulator = new Simulator(circuit.Aig, Math.Clamp(words, 1, Simulator.WordsFor(circuit.Aig)));
        var outputs = Array.ConvertAll(circuit.Functions, _ => new ulong[words]);
        for (var start = 0; start < words; start += simulator.Words)
        {
            var count = Math.Min(simulator.Words, words - start);
            simulator.Run((variable, row) => inputs[variable.Index].AsSpan(start, count).CopyTo(row));
            foreach (var (output, function) in circuit.Functions.Index())
            {
                for (var word = 0; word < count; word++)
                {
                    outputs[output][start + word] = simulator.Word(function, word);
                }
            }
        }

        return outputs;
    }

    /// <summary>
    /// Writes .dddmp, .aag, .aig, .blif, .v or .smt2, whole or not at all. With the package SymbSk.Pictures it also draws .dot, .svg
    /// and .html.
    /// </summary>
    public override void Save(string path) => OutputFile.Write(path, Writer(path));

    internal override Action<Stream> Writer(string path) => Writer(path, Budget.Unlimited);

    internal Action<Stream> Writer(string path, Budget budget) =>
        CertificateFiles.Writer(this, path, new DrawingOptions { IsForLibrary = true, IsClaim = IsClaim }, budget);

    /// <summary>The same strategy as gates. Where a partial certificate has no value, the gates give false.</summary>
    internal abstract CircuitCertificate ToCircuit();

    internal virtual Rails ToRails() => Rails.Of(ToCircuit());

    /// <summary>The same strategy as diagrams: flat if that is small, and else layered.</summary>
    internal Forest ToForest(Budget budget) => ForestBuilder.Build(this, ForestShape.Default, budget);

    /// <summary>The same strategy with its answer stated, which other tools' files may lack.</summary>
    internal Certificate For(Answer answer) => answer == Answer ? this : this switch
    {
        Forest forest =>
            new Forest(answer, [.. Inputs], [.. Outputs], forest.Manager, forest.Positive, forest.Negative) { Shared = forest.Shared },
        _ => new CircuitCertificate(answer, Inputs, [.. Outputs], ToCircuit().Aig, ToCircuit().Functions)
        {
            WordSteps = ToCircuit().WordSteps,
        },
    };

    /// <summary>The certificate with only these outputs, by index.</summary>
    internal abstract Certificate Only(int[] outputs);

    internal Certificate Only(IReadOnlyCollection<string> names)
    {
        var indices = Outputs.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        return Only(names.Distinct().Select(name => indices.TryGetValue(name, out var index)
            ? index
            : throw new UsageException($"the certificate has no function for {Source.Quote(name)}")).ToArray());
    }

    /// <summary>Each output's value if the given inputs decide it, marking the free ones and the inputs that the rest read.</summary>
    private protected abstract bool?[] Decide(bool?[] inputs, bool[] needed, bool[] free);
}

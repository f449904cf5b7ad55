namespace SymbSk;

/// <summary>A part of a circuit that is still to be designed.</summary>
/// <param name="Model">All boxes of one model are to hold the same function.</param>
/// <param name="Reads">The input pins that are wired, with their nets and the signals of those.</param>
/// <param name="Drives">The output pins that are wired, with their nets.</param>
internal sealed record BlackBox(string Model, (string Pin, string Net, Signal Signal)[] Reads, (string Pin, string Net)[] Drives);

/// <summary>
/// A combinational circuit, and what its file says beyond the gates. The nets that black boxes, holes and <c>$allconst</c>
/// cells drive are inputs of <see cref="Circuit"/>, after the real ones. All signals are of its AIG.
/// </summary>
internal sealed record Netlist(CircuitCertificate Circuit)
{
    /// <summary>That of its model or module.</summary>
    public string? Name { get; init; }

    public List<BlackBox> Boxes { get; init; } = [];

    /// <summary>The inputs that Yosys's <c>$anyconst</c> leaves to be chosen.</summary>
    public string[] Holes { get; init; } = [];

    /// <summary>The inputs that Yosys's <c>$allconst</c> gives to the opponent.</summary>
    public string[] Universals { get; init; } = [];

    /// <summary>What must be true. If there are any, they take the place of the outputs as the goal.</summary>
    public Signal[] Assertions { get; init; } = [];

    /// <summary>Where one of these is false, nothing is required.</summary>
    public Signal[] Constraints { get; init; } = [];

    /// <summary>For each output that has any, where its value does not matter.</summary>
    public Dictionary<string, Signal> DontCares { get; init; } = [];

    /// <summary>Only AIGER's ports go by a table, which may leave some out or give two the same symbol.</summary>
    public AigerSymbols? Symbols { get; init; }

    public static Netlist Read(Source source)
    {
        var netlist = FileKinds.Of(source) switch
        {
            FileKind.Aiger => new AigerReader(source).Read(),
            FileKind.Blif => new BlifReader(source).Read(),
            FileKind.Verilog => new VerilogReader(source).Read(),
            FileKind.Bench => new BenchReader(source).Read(),
            _ => throw FileKinds.Mismatch(source, "a circuit as AIGER, BLIF, Verilog or ISCAS"),
        };
        return source.Options is { Top: { } top, MayLackTop: false } && netlist.Name != top
            ? throw source.Fault(0, $"--top: the file has no model {Source.Quote(top)}")
            : netlist;
    }

    /// <summary>CADET and QuAbS name their ports by numbers, and state the answer in a last, constant output <c>result</c>.</summary>
    public CircuitCertificate Strategy()
    {
        if (Symbols is null
            || Circuit is not { Answer: Answer.Unknown, Outputs: [.., "result"], Functions: [.., { IsConstant: true } result] })
        {
            return Circuit;
        }

        string[] outputs = [.. Circuit.Outputs.SkipLast(1)];
        return Symbols.Inputs.Values.Concat(outputs).All(name => Names.TryNumber(name, out _))
            ? new CircuitCertificate(Answers.Of(result == Signal.True), Circuit.Inputs, outputs, Circuit.Aig, Circuit.Functions[..^1])
            : Circuit;
    }

    /// <summary>A certificate is gates alone, so a file that says more is refused as one.</summary>
    public CircuitCertificate AsCertificate(Source source)
    {
        RefuseBoxes(source, "a certificate has no black boxes");
        RefuseProperties(source, "a certificate");
        RefuseDontCares(source, "a certificate");
        if (Symbols?.Repeated is { } twice)
        {
            throw source.Fault(0, $"two ports are named {Source.Quote(twice)}");
        }

        if (Symbols?.Gap(Circuit, ofInputs: true) is { } gap)
        {
            source.Warn(0, $"{gap}; the others are named by their index");
        }

        return Strategy();
    }

    public void RefuseBoxes(Source source, string cause)
    {
        if (Boxes.Count > 0)
        {
            throw source.Fault(0, cause);
        }
    }

    public void RefuseProperties(Source source, string role)
    {
        if (Holes.Length + Universals.Length + Assertions.Length + Constraints.Length > 0)
        {
            throw source.Fault(0, $"the circuit has holes, properties or constraints, which {role} cannot have");
        }
    }

    public void RefuseDontCares(Source source, string role)
    {
        if (DontCares.Count > 0)
        {
            source.RefuseOrAssume(0, $"the circuit has don't-cares (.exdc), which {role} cannot have", "that they can be dropped");
        }
    }

    /// <summary>Whatever is asked of a circuit without outputs is true.</summary>
    public void RequireGoal(Source source)
    {
        if (Circuit.Outputs.Count + Assertions.Length == 0)
        {
            source.RefuseOrAssume(0, "the circuit has no output", "that nothing is required of it");
        }
    }

    /// <summary>A pattern cannot find a port that has lost its symbol, as it does when the file is cut.</summary>
    public void RequireSymbols(Source source, IEnumerable<string> patterns, bool ofInputs)
    {
        if (Symbols?.Gap(Circuit, ofInputs) is { } gap
            && patterns.Except(ofInputs ? Circuit.Inputs : Circuit.Outputs).FirstOrDefault(pattern => pattern != "*") is { } pattern)
        {
            source.RefuseOrAssume(
                0, $"{gap}, so the file may be cut short, and {Source.Quote(pattern)} may miss some", "that it means none of the others");
        }
    }

    public void WarnOfSharedSymbols(Source source)
    {
        if (Symbols?.Repeated is { } twice)
        {
            source.Warn(
                0, $"several ports have the symbol {Source.Quote(twice)}; they are read as a bus, from {Source.Quote($"{twice}[0]")} on");
        }
    }

    /// <summary>What the circuit is to satisfy without any goal, as a signal that is added to its AIG.</summary>
    public Signal Requirement(Source source) => Requirement(Goals(source, new Dictionary<string, bool>()));

    public static Signal Requirement(NamedParts parts) =>
        parts.Aig.Or(parts.Aig.All([.. parts.Conjuncts.Select(conjunct => conjunct.Signal)]), parts.Waiver);

    /// <summary>What the circuit is to satisfy, part by part.</summary>
    /// <param name="source">Its file.</param>
    /// <param name="goals">Patterns for outputs, with their values. Without these or assertions, every output must be true.</param>
    public NamedParts Goals(Source source, IReadOnlyDictionary<string, bool> goals)
    {
        RequireGoal(source);
        RequireSymbols(source, goals.Keys, ofInputs: false);
        var aig = Circuit.Aig;
        var functions = Circuit.Outputs.Zip(Circuit.Functions).ToDictionary();
        var conditions = Assertions.Select((assertion, index) => ($"property {index + 1}", assertion)).ToList();
        void Require(string output, bool value) =>
            conditions.Add((output, aig.Or(functions[output] ^ !value, DontCares.GetValueOrDefault(output, Signal.False))));

        foreach (var (output, value) in NamePatterns.Assign(Circuit.Outputs, goals, "the circuit has no output"))
        {
            Require(output, value);
        }

        var hasDefaultGoal = goals.Count == 0 && Assertions.Length == 0;
        if (hasDefaultGoal)
        {
            foreach (var output in Circuit.Outputs)
            {
                Require(output, true);
            }
        }
        else if (goals.Count == 0 && Circuit.Outputs.Count > 0)
        {
            source.Note(0, "the circuit's properties are the goal, and its outputs count only if --goal names them");
        }

        // The numbering of stored proofs has the conjunction's gates before those of the constraints.
        aig.All([.. conditions.Select(condition => condition.Item2)]);
        var waiver = ~aig.All(Constraints);
        return new NamedParts(aig, [.. conditions]) { Outputs = functions, HasDefaultGoal = hasDefaultGoal, Waiver = waiver };
    }
}

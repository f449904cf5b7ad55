namespace SymbSk;

/// <summary>The inputs of one quantifier block.</summary>
/// <param name="isUniversal">Whether the opponent chooses them.</param>
/// <param name="patterns">Names, in which <c>*</c> matches any text. A lone <c>*</c> takes the inputs that no other pattern does.</param>
public sealed class InputBlock(bool isUniversal, params string[] patterns)
{
    internal bool IsUniversal => isUniversal;

    internal string[] Patterns => patterns;
}

/// <summary>A question about a circuit: can the existential inputs make the goals hold, whatever the universal ones are?</summary>
public sealed class CircuitQuestion
{
    private const string Rest = "*";
    private const int MostNamesShown = 8;

    /// <summary>From the outside in. After a single block, the other inputs are its opponent's.</summary>
    public IReadOnlyList<InputBlock> Blocks { get; init; } = [];

    /// <summary>Patterns for outputs, with the values that they must have. By default every output must be true.</summary>
    public IReadOnlyDictionary<string, bool> Goals { get; init; } = new Dictionary<string, bool>();

    /// <summary>Patterns for inputs that are constants, with their values.</summary>
    public IReadOnlyDictionary<string, bool> Given { get; init; } = new Dictionary<string, bool>();

    /// <summary>
    /// The formula, whose variables are the inputs under their own names. Without blocks, the file must ask its own question,
    /// with holes or as QAIGER.
    /// </summary>
    internal Formula Ask(Source source)
    {
        if (FileKinds.Of(source).IsFormula())
        {
            throw source.Fault(0, "--exists, --forall and --goal are for a circuit, and this is a formula");
        }

        var netlist = Netlist.Read(source);
        netlist.RefuseBoxes(source, "the circuit has black boxes; 'synthesize --partial' fills those");
        if (Blocks.Count + netlist.Holes.Length + netlist.Universals.Length > 0)
        {
            return Quantify(netlist, source);
        }

        if (Goals.Count + Given.Count == 0 && Qaiger.FormulaOf(netlist, source) is { } formula)
        {
            return formula;
        }

        return source.Options.Kept is not null ? Quantify(netlist, source)
            : Goals.Count > 0 ? throw new UsageException("--goal needs --exists or --forall")
            : throw source.Fault(0, "this is a circuit, not a formula; --exists or --forall asks a question of it");
    }

    private static string Listed(List<string> names) => string.Join(", ", names.Take(MostNamesShown).Select(Source.Quote))
        + (names.Count > MostNamesShown ? $" and {names.Count - MostNamesShown} more" : "");

    private static NamedParts Moved(NamedParts parts, Aig target, AigCopier copier) => parts with
    {
        Aig = target,
        Conjuncts = [.. parts.Conjuncts.Select(conjunct => (conjunct.Name, copier.Copy(conjunct.Signal)))],
        Outputs = parts.Outputs.ToDictionary(output => output.Key, output => copier.Copy(output.Value)),
        Waiver = copier.Copy(parts.Waiver),
    };

    private Formula Quantify(Netlist netlist, Source source)
    {
        var circuit = netlist.Circuit;
        netlist.RequireSymbols(source, Blocks.SelectMany(block => block.Patterns).Concat(Given.Keys), ofInputs: true);
        netlist.WarnOfSharedSymbols(source);
        var pinned = NamePatterns.Assign(circuit.Inputs, Given, "--given: the circuit has no input");
        string[] variables = [.. circuit.Inputs.Where(name => !pinned.ContainsKey(name))];
        var (levels, rest) = Levels(netlist, variables, source);
        var prefix = new Prefix([.. variables.Select(name => levels[name])]);
        var aig = circuit.Aig;
        var parts = netlist.Goals(source, Goals);
        var matrix = Netlist.Requirement(parts);
        if (pinned.Count > 0)
        {
            var indices = variables.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index));
            aig = new Aig();
            AigCopier CopierTo(Aig target) => new(circuit.Aig, target, input =>
                pinned.TryGetValue(circuit.Inputs[input.Index], out var value)
                    ? Signal.Of(value)
                    : target.Input(indices[circuit.Inputs[input.Index]]));
            matrix = CopierTo(aig).Copy(matrix);
            var apart = new Aig();
            parts = Moved(parts, apart, CopierTo(apart));
        }

        var names = new Names(variables);
        return new Formula(new Circuit(prefix, aig, matrix), names)
        {
            AsksForMove = true,
            Parts = parts,
            Free = Blocks.Count > 0 || netlist.Holes.Length == 0 ? rest.Select(name => names.Find(name)!.Value) : [],
        };
    }

    /// <summary>Unless a block names them, holes are outermost, and the inputs of <c>$allconst</c> universal and innermost.</summary>
    /// <returns>The level of each input, and the inputs that nothing names.</returns>
    private (Dictionary<string, int> Levels, List<string> Unnamed) Levels(Netlist netlist, string[] variables, Source source)
    {
        var levels = new Dictionary<string, int>();
        var used = new HashSet<int>();
        var level = 0;
        int? levelOfRest = null;
        foreach (var block in Blocks)
        {
            level += (level % 2 == 1) == block.IsUniversal ? 0 : 1;
            used.Add(level);
            if (block.Patterns.Contains(Rest))
            {
                levelOfRest =
                    (levelOfRest ?? level) == level ? level : throw new UsageException("only one block can take the rest with '*'");
            }

            foreach (var name in NamePatterns.Select(netlist.Circuit.Inputs, block.Patterns.Except([Rest]), "the circuit has no input"))
            {
                if (levels.GetOrAdd(name, () => level) != level)
                {
                    throw new UsageException($"the input {Source.Quote(name)} is quantified twice");
                }
            }
        }

        Array.ForEach(netlist.Holes, hole => levels.TryAdd(hole, 0));
        Array.ForEach(netlist.Universals, universal => levels.TryAdd(universal, level | 1));
        var kept = source.Options.Kept;
        foreach (var name in NamePatterns.Select(variables, kept ?? [], "the circuit has no input"))
        {
            levels.TryAdd(name, 0);
        }

        var rest = variables.Where(name => !levels.ContainsKey(name)).ToList();
        if (rest.Count > 0 && levelOfRest is null && used.Count > 1 && kept is not [])
        {
            source.RefuseOrAssume(
                0,
                $"no block names the input{(rest.Count > 1 ? "s" : "")} {Listed(rest)}; a '*' in a block takes the rest",
                $"that the rest is {(level % 2 == 0 ? "universal" : "existential")} and innermost");
        }

        // With no block at all, a condition is about some values of the other inputs.
        var hasOpponent = Blocks.Count + netlist.Holes.Length + netlist.Universals.Length > 0;
        rest.ForEach(name => levels[name] = levelOfRest ?? (hasOpponent ? level + 1 : 0));
        return (levels, levelOfRest is null ? rest : []);
    }
}

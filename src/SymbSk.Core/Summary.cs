namespace SymbSk;

/// <summary>The facts that describe a file's content, as names with numbers or text.</summary>
internal static class Summary
{
    private const int MaxListed = 12;

    public static List<(string Name, object Value)> Of(Formula formula)
    {
        var prefix = formula.Prefix;
        var blocks = prefix.Blocks.Where(block => block.Length > 0)
            .Select(block => $"{(prefix.IsUniversal(block[0]) ? 'a' : 'e')}{block.Length}").ToList();
        return
        [
            ("kind", prefix.HasDependencySets ? "DQBF"
                : formula.Words is not null ? "QBF over words"
                : formula.IsCircuit ? "QBF circuit" : "QBF"),
            ("variables", prefix.VariableCount),
            ("existential", prefix.Existentials.Count()),
            ("universal", prefix.Universals.Count()),
            formula.Words is { } words
                ? ("words", Abridged([.. words.Words.Select(word => word.IsBoolean ? word.Name : $"{word.Name}:{word.Width}")]))
                : formula.IsCircuit ? ("gates", (int)formula.Header.Clauses)
                : ("clauses", formula.Cnf.Clauses.Count),
            .. prefix.HasDependencySets
                ? [("sets", prefix.Existentials.Select(prefix.Dependencies).Distinct().Count())]
                : new (string, object)[] { ("blocks", blocks.Count), ("prefix", Abridged(blocks)) },
        ];
    }

    public static List<(string Name, object Value)> Of(Netlist netlist)
    {
        (string Name, int Count)[] extras =
        [
            ("boxes", netlist.Boxes.Count), ("holes", netlist.Holes.Length), ("properties", netlist.Assertions.Length),
            ("constraints", netlist.Constraints.Length), ("dontcares", netlist.DontCares.Count),
        ];
        return [.. Of(netlist.Strategy()), .. extras.Where(extra => extra.Count > 0).Select(extra => (extra.Name, (object)extra.Count))];
    }

    public static List<(string Name, object Value)> Of(Evidence evidence) => evidence switch
    {
        Forest forest =>
        [
            ("kind", $"{(forest.IsTotal ? "total" : "partial")} {(forest.IsLayered ? "layered " : "")}forest"),
            .. Ports(forest),
            ("nodes", forest.NodeCount),
            ("order", string.Join(' ', forest.InputOrder.Select(input => forest.Inputs[input]))),
            .. forest.IsLayered ? [("shared", forest.Shared.Length)] : Array.Empty<(string, object)>(),
        ],
        CircuitCertificate circuit => [("kind", "circuit"), .. Ports(circuit), ("gates", circuit.Gates.Count), ("depth", circuit.Depth)],
        InferenceLog log =>
        [
            ("kind", "inference log"),
            ("answer", log.Answer.Word()),
            ("steps", log.Count),
            .. Enumerable.Range(0, log.Count).CountBy(index => log[index].Rule).OrderBy(pair => pair.Key)
            .Select(pair => ($"{pair.Key}".ToLowerInvariant(), (object)pair.Value)),
        ],
        QProof proof =>
        [
            ("kind", $"resolution proof {(proof.IsOnCubes ? "on cubes" : proof.RefutesNegation ? "of the negation" : "on clauses")}"),
            ("answer", proof.Answer.Word()),
            ("steps", proof.Steps.Count),
            ("leaves", Enumerable.Range(0, proof.Steps.Count).Count(step => proof.Steps.Antecedents(step).IsEmpty)),
        ],
        Refutation refutation =>
        [
            ("kind", "refutation"),
            ("steps", refutation.Script.Count),
            ("copies", refutation.Copies.Count),
            ("gates", refutation.Aig.GateCount),
        ],
        RatProof proof =>
        [
            ("kind", "QRAT or DQRAT proof"),
            ("steps", proof.Count),
            .. CountKinds(proof).Select(pair => ($"{pair.Key}".ToLowerInvariant(), (object)pair.Value)),
        ],
        ConditionEvidence condition =>
        [
            ("kind", condition.Count is { } count ? $"evidence for a count of {count}" : "evidence for a condition"),
            ("kept", ClaimText.Variables(condition.Condition.Inputs)),
            ("cases", condition.Cases.Count),
        ],
        OptimumEvidence optimum =>
        [
            ("kind", $"evidence for a {(optimum.Objective.Maximizes ? "maximum" : "minimum")} of {optimum.Value}"),
            ("objective", ClaimText.Sum(optimum.Objective.Terms)),
        ],
        CoreEvidence core => [("kind", "evidence for a core"), ("members", core.Members.Length)],
        _ => [("kind", "evidence")],
    };

    private static SortedDictionary<RatStep, long> CountKinds(RatProof proof)
    {
        var counts = new SortedDictionary<RatStep, long>();
        foreach (var step in proof)
        {
            counts[step.Kind] = counts.GetValueOrDefault(step.Kind) + 1;
        }

        return counts;
    }

    private static (string, object)[] Ports(Certificate certificate) =>
    [
        ("answer", certificate.Answer.Word()),
        ("inputs", certificate.Inputs.Count),
        ("outputs", certificate.Outputs.Count),
        ("reads", Abridged(certificate.Inputs)),
        ("decides", Abridged(certificate.Outputs)),
    ];

    private static string Abridged(IReadOnlyCollection<string> words) =>
        string.Join(' ', words.Take(MaxListed)) + (words.Count > MaxListed ? " ..." : "");
}

namespace SymbSk.Solving.Reconstruction;

/// <summary>
/// Plays straight from a proof (Algorithm 1 of Goultiaeva, Van Gelder and Bacchus): restrict it by the opponent's move,
/// and falsify the first clause that has none of the opponent's literals left. No function is ever built.
/// </summary>
internal sealed class ProofStrategy : Certificate
{
    private readonly Derivation derivation;
    private readonly Variable[] opposing;
    private readonly Variable[] own;
    private readonly Formula? subject;
    private readonly Func<CircuitCertificate> extract;

    /// <param name="answer">What the proof shows.</param>
    /// <param name="derivation">The proof.</param>
    /// <param name="names">The names of the variables that take part in the play.</param>
    /// <param name="subject">The formula whose gates the variables beyond those are.</param>
    /// <param name="extract">Builds functions, for the uses that need them.</param>
    public ProofStrategy(Answer answer, Derivation derivation, Names names, Formula? subject, Func<CircuitCertificate> extract)
        : base(
            answer,
            [.. Side(derivation, names, false).Select(variable => names[variable])],
            [.. Side(derivation, names, true).Select(variable => names[variable])])
    {
        (this.derivation, this.subject, this.extract) = (derivation, subject, extract);
        (opposing, own) = (Side(derivation, names, false), Side(derivation, names, true));
    }

    public override bool? Evaluate(int output, ReadOnlySpan<bool> inputs) =>
        Decide([.. inputs.ToArray().Cast<bool?>()], new bool[opposing.Length], [])[output];

    internal override CircuitCertificate ToCircuit() => extract();

    internal override Certificate Only(int[] outputs) => extract().Only([.. outputs.Select(index => Outputs[index])]);

    private protected override bool?[] Decide(bool?[] inputs, bool[] needed, bool[] free)
    {
        var (prefix, proof) = (derivation.Prefix, derivation);
        var values = new bool?[prefix.VariableCount];
        var gates = subject?.IsCircuit == true
            ? new AigCopier(subject.Circuit.Aig, new Aig(), variable => Signal.Of(values[variable.Index] == true))
            : null;
        var given = opposing.Index().ToLookup(pair => prefix.Level(pair.Item));
        foreach (var (level, block) in prefix.Blocks.Index())
        {
            if (Answers.ForLevel(level) == Answers.Of(derivation.IsOnCubes))
            {
                proof = proof.Restrict(variable => values[variable.Index]);
                var last = Array.ConvertAll(proof.Nodes[^1].Full, proof.Unranked).Where(literal => prefix.Level(literal) == level).ToList();
                Array.ForEach(block, variable => values[variable.Index] = false);
                last.ForEach(literal => values[literal.Index] = literal.IsNegative);
                if (last.Any(literal => values[literal.Index] != literal.IsNegative))
                {
                    throw new UsageException("an LQU+ proof cannot be played by restriction; 'certify' builds its functions");
                }

                continue;
            }

            foreach (var (index, variable) in given[level])
            {
                (values[variable.Index], needed[index]) = (inputs[index], inputs[index] is null && level < prefix.Blocks.Length - 1);
            }

            if (given[level].Any(pair => needed[pair.Index]))
            {
                break;
            }

            foreach (var gate in block.Where(variable => variable.Index >= subject?.Prefix.VariableCount))
            {
                values[gate.Index] = gates!.Copy(subject!.GateOf(gate)) == Signal.True;
            }
        }

        return Array.ConvertAll(own, variable => values[variable.Index]);
    }

    private static Variable[] Side(Derivation derivation, Names names, bool isWinner) =>
        [.. derivation.Prefix.Owned(Answers.Of(derivation.IsOnCubes == isWinner)).Where(variable => variable.Index < names.Count)];
}

using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Proofs;

/// <summary>
/// Refutes clauses in the way that a certificate is checked, and keeps a proof from those very clauses. Defined variables
/// become gates of one AIG, where hashing merges the copies. Two steps show each such variable equal to its gate, and one
/// more carries each other clause over to the gates. The lemmas and the SAT core do the rest.
/// </summary>
/// <remarks>
/// Take x = a and b, y = a and b, and the clauses (x) and (not y). Both variables become one gate g, so the steps are
/// (not x, g), (y, not g), (g), (not g) and the empty clause.
/// </remarks>
internal sealed class Refuter
{
    private readonly ClauseList clauses;
    private readonly Budget budget;
    private readonly Aig aig = new();
    private readonly GateDefinition?[] definitions;
    private readonly Signal?[] values;
    private readonly Signal?[] replacements;

    /// <summary>The defined variables in the order in which they were built, each with its range of <see cref="met"/>.</summary>
    private readonly List<(Variable Variable, Range Met)> built = [];

    /// <summary>The gates whose clauses show that hashing gave the right signal.</summary>
    private readonly List<Signal> met = [];
    private readonly List<int> hints = [];
    private readonly List<Signal> signals = [];

    /// <summary>For each literal of a defined variable, the step by which it implies its gate.</summary>
    private readonly int[] implications;

    /// <param name="variableCount">Of the clauses.</param>
    /// <param name="clauses">To be refuted.</param>
    /// <param name="gates">Stated by those clauses, without a cycle.</param>
    /// <param name="budget">Charged for all work.</param>
    public Refuter(int variableCount, ClauseList clauses, IEnumerable<GateDefinition> gates, Budget budget)
    {
        (this.clauses, this.budget, Proof) = (clauses, budget, new HintedProof(aig, LooseHints));
        (definitions, values, replacements) = (new GateDefinition?[variableCount], new Signal?[variableCount], new Signal?[variableCount]);
        implications = new int[2 * variableCount];
        foreach (var gate in gates)
        {
            definitions[gate.Output.Index] = gate;
        }
    }

    /// <summary>Input i of its AIG is variable i, and its first steps are the clauses.</summary>
    public HintedProof Proof { get; }

    /// <summary>Takes the clauses with this signal in place of a variable that nothing has read yet.</summary>
    public void Replace(Variable variable, Signal function) => values[variable.Index] = replacements[variable.Index] = function;

    /// <summary>The variable's gate, or else what the clauses hold for it.</summary>
    public Signal Value(Variable variable) =>
        values[variable.Index] ??= definitions[variable.Index] is { } gate ? Build(gate) : aig.Input(variable);

    /// <summary>The one obligation that the clauses do not all hold, with gates for the defined variables.</summary>
    public Disjunctions Refuted()
    {
        var all = Signal.True;
        for (var index = 0; index < clauses.Count; index++)
        {
            all = aig.And(all, aig.Any(Image(index).ToArray()));
        }

        return Disjunctions.Each([~all]);
    }

    /// <summary>Whether a few passes of unit propagation refute the clauses as they are, which spares the proof all gates.</summary>
    public bool RefuteByUnits()
    {
        Give();
        var reasons = new Propagation(aig.Count).Refute(Proof.Clauses, [], budget[Tunables.PlainPasses], budget);
        if (reasons is not null)
        {
            Proof.Derive([], reasons.ConvertAll(place => ~place).AsSpan());
        }

        return reasons is not null;
    }

    /// <summary>Whether the clauses are unsatisfiable. Then the proof ends with the empty clause.</summary>
    /// <param name="moves">The variables that play a strategy.</param>
    /// <param name="lemmas">Over the proof's AIG.</param>
    public bool Refute(IEnumerable<Variable> moves, Lemmas lemmas)
    {
        Give();
        for (var index = 0; index < values.Length; index++)
        {
            Value(new Variable(index));
        }

        var isBuiltIn = new bool[clauses.Count];
        for (var place = 0; place < built.Count; place++)
        {
            Equate(place, isBuiltIn);
        }

        var prover = new LemmaProver(Proof, lemmas, [.. moves.Select(Value)], budget);
        for (var index = 0; index < clauses.Count; index++)
        {
            if (!isBuiltIn[index] && Image(index) is var image && !image.Contains(Signal.True))
            {
                prover.Know(image, image.SequenceEqual(Proof.Clauses[index]) ? ~index : Proof.Defer(image, index));
            }
        }

        prover.ProveAll();
        var last = prover.TryProve();
        if (last is not null)
        {
            Proof.Derive([], [last.Value]);
        }

        return last is not null;
    }

    private void Give()
    {
        if (Proof.GivenCount < clauses.Count)
        {
            Proof.Give(Disjunctions.Of(clauses, Name, budget, room: 2 * clauses.LiteralCount));
        }
    }

    private Signal Name(Variable variable) => replacements[variable.Index] ?? aig.Input(variable);

    private Signal Name(Literal literal) => Name(literal.Variable) ^ literal.IsNegative;

    private Signal Value(Literal literal) => Value(literal.Variable) ^ literal.IsNegative;

    private ReadOnlySpan<Signal> Image(int index)
    {
        budget.Spend(clauses[index].Length);
        signals.Clear();
        foreach (var literal in clauses[index])
        {
            signals.Add(Value(literal));
        }

        return signals.AsSpan();
    }

    private Signal Build(GateDefinition gate)
    {
        Bdd.DeepStack.Guard();
        var (operands, start) = (Array.ConvertAll(gate.Operands, Value), met.Count);
        budget.Spend(8 * operands.Length);
        aig.MetGates = met;
        var value = gate.Build(aig, operands);
        aig.MetGates = null;
        built.Add((gate.Output.Variable, start..met.Count));
        return value;
    }

    /// <summary>Unit propagation shows a conjunction equal to its gate. A choice needs a step for one case of its test first.</summary>
    private void Equate(int place, bool[] isBuiltIn)
    {
        var gate = definitions[built[place].Variable.Index]!.Value;
        foreach (var output in (ReadOnlySpan<Literal>)[gate.Output.Variable.Positive, gate.Output.Variable.Negative])
        {
            var key = clauses.Count + (3 * place);
            if (gate.IsChoice)
            {
                Proof.Defer([~Name(output), Value(output), Name(gate.Operands[0])], key + 2);
            }

            implications[output.Code] = Proof.Defer([~Name(output), Value(output)], key + (output.IsNegative ? 1 : 0));
        }

        foreach (var index in gate.Clauses)
        {
            isBuiltIn[index] = true;
        }
    }

    /// <summary>A clause's index is the key of its image. Then each definition has three: for its two literals, and for a case.</summary>
    private List<int> LooseHints(int key)
    {
        hints.Clear();
        if (key < clauses.Count)
        {
            CiteEquations(clauses[key], bothWays: false);
            hints.Add(~key);
            return hints;
        }

        var ((variable, range), kind) = (built[(key - clauses.Count) / 3], (key - clauses.Count) % 3);
        var gate = definitions[variable.Index]!.Value;
        CiteEquations(gate.Operands, bothWays: true);
        hints.AddRange(gate.IsChoice && kind < 2 ? [implications[variable.Is(kind == 0).Code] + 1] : ReadOnlySpan<int>.Empty);
        foreach (var index in gate.Clauses)
        {
            hints.Add(~index);
        }

        foreach (var node in met.AsSpan()[range])
        {
            hints.Add(GateClauses.Left(node));
            hints.Add(GateClauses.Right(node));
            hints.Add(GateClauses.Both(node));
        }

        return hints;
    }

    private void CiteEquations(ReadOnlySpan<Literal> literals, bool bothWays)
    {
        foreach (var literal in literals)
        {
            for (var side = 0; side < (bothWays ? 2 : 1) && implications[literal.Code] != 0; side++)
            {
                hints.Add(implications[literal.Code ^ side]);
            }
        }
    }
}

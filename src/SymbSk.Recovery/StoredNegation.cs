namespace SymbSk.Recovery;

/// <summary>
/// The circuit whose negation a stored resolution proof of a true CNF refutes. The proof refers to that circuit's clauses, so this
/// recovery of gates is frozen, and a test holds its output. The solvers' own <see cref="GateRecovery"/> is free to improve.
/// </summary>
/// <remarks>
/// An existential becomes a gate if clauses define it as a conjunction or a choice of variables that are no deeper. Variables
/// become inputs from the outside in, those without any such definition first. A gate is accepted as soon as all that it reads
/// is settled, so no cycle forms.
/// </remarks>
internal sealed class StoredNegation(Cnf cnf)
{
    private const int MaxTernaries = 200;

    private readonly OccurrenceIndex occurrences = new(cnf);
    private readonly Aig aig = new();
    private readonly Signal?[] signals = new Signal?[cnf.Prefix.VariableCount];
    private readonly int[] depths = new int[cnf.Prefix.VariableCount];
    private readonly List<GateDefinition> accepted = [];

    /// <summary>The circuit of a QBF's clauses.</summary>
    public RecoveredCircuit Recover(Budget budget)
    {
        var prefix = cnf.Prefix;
        GateDefinition[] candidates = [.. prefix.Existentials.SelectMany(variable => Candidates(variable, budget))];
        var hasCandidate = candidates.Select(gate => gate.Output.Variable).ToHashSet();
        var unsettledOperands = Array.ConvertAll(candidates, gate => gate.Operands.Length);
        var readers = candidates.SelectMany((gate, index) => gate.Operands.Select(operand => (operand.Variable, index)))
            .ToLookup(pair => pair.Variable, pair => pair.index);
        var inputs = new List<Variable>();
        var ordered = prefix.Variables.OrderBy(variable => (prefix.Level(variable), hasCandidate.Contains(variable)));
        foreach (var input in ordered.Where(variable => signals[variable.Index] is null))
        {
            (signals[input.Index], depths[input.Index]) = (aig.Input(new Variable(inputs.Count)), prefix.Level(input));
            inputs.Add(input);
            var settled = new Queue<Variable>([input]);
            while (settled.TryDequeue(out var variable))
            {
                foreach (var index in readers[variable])
                {
                    if (--unsettledOperands[index] == 0 && TryAccept(candidates[index]))
                    {
                        settled.Enqueue(candidates[index].Output.Variable);
                    }
                }
            }
        }

        var consumed = accepted.SelectMany(gate => gate.Clauses).ToHashSet();
        Signal[] conjuncts = [.. Enumerable.Range(0, cnf.Clauses.Count).Select(index => consumed.Contains(index)
            ? Signal.True
            : ~Conjoin(Array.ConvertAll(cnf.Clauses[index].ToArray(), literal => ~literal).OrderBy(Rank)))];
        var circuit = new Circuit(prefix.Only(inputs), aig, aig.All(conjuncts));
        return new RecoveredCircuit(circuit, [.. inputs], Array.ConvertAll(signals, signal => signal!.Value), conjuncts, accepted);
    }

    private IEnumerable<GateDefinition> Candidates(Variable variable, Budget budget)
    {
        budget.Spend(16 + (8 * occurrences[variable].Length));
        return [.. Conjunctions(variable.Positive), .. Conjunctions(variable.Negative), .. Choices(variable)];
    }

    /// <summary>The output is "a and b" by the clauses (output, not a, not b), (not output, a) and (not output, b).</summary>
    private List<GateDefinition> Conjunctions(Literal output)
    {
        var (gates, implied) = (new List<GateDefinition>(), new Dictionary<Literal, int>());
        foreach (var index in occurrences[~output])
        {
            if (cnf.Clauses[index] is [var first, var second] && first.Index != second.Index)
            {
                implied[first == ~output ? second : first] = index;
            }
        }

        foreach (var index in occurrences[output])
        {
            if (OperandsIn(cnf.Clauses[index], output, implied) is [_, ..] operands)
            {
                gates.Add(new GateDefinition(output, operands, IsChoice: false, [index, .. operands.Select(operand => implied[operand])]));
            }
        }

        return gates;
    }

    /// <summary>The complements of the clause's other literals, if the output implies each. Most clauses fail at the first.</summary>
    private static Literal[] OperandsIn(ReadOnlySpan<Literal> clause, Literal output, Dictionary<Literal, int> implied)
    {
        foreach (var literal in clause)
        {
            if (literal != output && !implied.ContainsKey(~literal))
            {
                return [];
            }
        }

        return [.. clause.ToArray().Where(literal => literal != output).Select(literal => ~literal)];
    }

    /// <summary>Two clauses make the variable equal a literal where a condition is false, and two more where it is true.</summary>
    private IEnumerable<GateDefinition> Choices(Variable variable)
    {
        var negatives = Ternaries(variable.Negative);
        if (occurrences[variable].Length < 4 || negatives.Count > MaxTernaries)
        {
            yield break;
        }

        var halves = new Dictionary<Literal, (Literal Value, int[] Clauses)>();
        foreach (var ((condition, other), index) in Ternaries(variable.Positive))
        {
            if (negatives.TryGetValue((condition, ~other), out var mirror))
            {
                halves[condition] = (~other, [index, mirror]);
                if (halves.TryGetValue(~condition, out var half))
                {
                    yield return new GateDefinition(
                        variable.Positive, [condition, half.Value, ~other], IsChoice: true, [index, mirror, .. half.Clauses]);
                }
            }
        }
    }

    /// <summary>The ternary clauses of a literal, by their other two literals in either order.</summary>
    private OrderedDictionary<(Literal, Literal), int> Ternaries(Literal literal)
    {
        var found = new OrderedDictionary<(Literal, Literal), int>();
        foreach (var index in occurrences[literal])
        {
            if (cnf.Clauses[index] is [var a, var b, var c] && a.Index != b.Index && b.Index != c.Index && a.Index != c.Index)
            {
                (a, b) = (a == literal ? c : a, b == literal ? c : b);
                found[(a, b)] = found[(b, a)] = index;
            }
        }

        return found;
    }

    private bool TryAccept(GateDefinition gate)
    {
        var depth = gate.Operands.Max(operand => depths[operand.Index]);
        if (signals[gate.Output.Index] is not null || depth > cnf.Prefix.Level(gate.Output))
        {
            return false;
        }

        var value = gate.IsChoice
            ? aig.Ite(Of(gate.Operands[0]), Of(gate.Operands[1]), Of(gate.Operands[2]))
            : Conjoin(gate.Operands.OrderBy(Rank));
        (signals[gate.Output.Index], depths[gate.Output.Index]) = (value ^ gate.Output.IsNegative, depth);
        accepted.Add(gate);
        return true;
    }

    private Signal Of(Literal literal) => signals[literal.Index]!.Value ^ literal.IsNegative;

    /// <summary>Outer operands are joined first.</summary>
    private (int Depth, int Code) Rank(Literal literal) => (depths[literal.Index], Of(literal).Code);

    private Signal Conjoin(IEnumerable<Literal> literals) => literals.Select(Of).Aggregate(Signal.True, aig.And);
}

namespace SymbSk.Recovery;

/// <summary>
/// Gets the circuit back from its clauses. Variables that an and, or, xor or ite gate defines from variables no deeper
/// than themselves leave the prefix, and the gate is their function. Definitions are taken from the inputs upwards, so
/// that no cycle forms; where that gets stuck, the outermost open variable becomes an input.
/// </summary>
internal sealed class GateRecovery
{
    private const int MaxTernaries = 200;

    private readonly Cnf cnf;
    private readonly OccurrenceIndex occurrences;
    private readonly Aig aig = new();
    private readonly Signal?[] signals;
    private readonly int[] depths;
    private readonly List<Candidate>?[] readers;
    private readonly bool[] hasCandidate;
    private readonly bool[] isConsumed;
    private readonly (int Stamp, int Clause)[] binaries;
    private readonly Queue<Variable> settled = new();
    private readonly List<Variable> inputs = [];
    private readonly Dictionary<Variable, Variable[]> supports = [];
    private readonly List<GateDefinition> proposed = [];
    private readonly List<GateDefinition> definitions = [];

    // These serve one variable after another. New ones for each would be most of what a large formula allocates.
    private readonly Dictionary<(Literal, Literal), int> negatives = [];
    private readonly Dictionary<(Literal, Literal), int> positives = [];
    private readonly Dictionary<Literal, (Literal Value, int Positive, int Negative)> halves = [];

    private GateRecovery(Cnf cnf)
    {
        this.cnf = cnf;
        var count = cnf.Prefix.VariableCount;
        occurrences = new OccurrenceIndex(cnf);
        (signals, depths, readers, hasCandidate) = (new Signal?[count], new int[count], new List<Candidate>?[count], new bool[count]);
        (isConsumed, binaries) = (new bool[cnf.Clauses.Count], new (int, int)[2 * count]);
    }

    public static RecoveredCircuit Recover(Cnf cnf, Budget budget) => new GateRecovery(cnf).Run(budget);

    /// <summary>Every gate that the clauses spell out. Some share clauses, and some form cycles.</summary>
    public static List<GateDefinition> Candidates(Cnf cnf, Budget budget)
    {
        var recovery = new GateRecovery(cnf);
        recovery.FindCandidates(budget);
        return recovery.proposed;
    }

    private void FindCandidates(Budget budget)
    {
        foreach (var variable in cnf.Prefix.Existentials)
        {
            budget.Spend(16 + (8 * occurrences[variable].Length));
            FindConjunctions(variable.Positive);
            FindConjunctions(variable.Negative);
            FindChoices(variable);
        }
    }

    private RecoveredCircuit Run(Budget budget)
    {
        var prefix = cnf.Prefix;
        FindCandidates(budget);
        var ordered = prefix.Variables.OrderBy(variable => (prefix.Level(variable), hasCandidate[variable.Index], Width(variable)));
        foreach (var variable in ordered)
        {
            Settle(variable);
        }

        var conjuncts = new Signal[cnf.Clauses.Count];
        for (var index = 0; index < conjuncts.Length; index++)
        {
            conjuncts[index] = isConsumed[index] ? Signal.True : Disjoin(cnf.Clauses[index]);
        }

        var circuit = new Circuit(prefix.Only(inputs), aig, aig.All(conjuncts));
        return new RecoveredCircuit(circuit, [.. inputs], Array.ConvertAll(signals, signal => signal!.Value), conjuncts, definitions)
        {
            HasGuessed = inputs.Exists(input => hasCandidate[input.Index]),
        };
    }

    private int Width(Variable variable) =>
        cnf.Prefix.HasDependencySets && !cnf.Prefix.IsUniversal(variable) ? cnf.Prefix.Dependencies(variable).Length : 0;

    private void FindConjunctions(Literal output)
    {
        var stamp = output.Code + 1;
        foreach (var index in occurrences[~output])
        {
            if (cnf.Clauses[index] is [var first, var second] && first.Index != second.Index)
            {
                binaries[(~(first == ~output ? second : first)).Code] = (stamp, index);
            }
        }

        foreach (var index in occurrences[output])
        {
            var clause = cnf.Clauses[index];
            var matched = 0;
            while (matched < clause.Length && (clause[matched] == output || binaries[clause[matched].Code].Stamp == stamp))
            {
                matched++;
            }

            if (matched == clause.Length && clause.ToArray().Where(literal => literal != output).ToArray() is { Length: > 0 } others)
            {
                Propose(new GateDefinition(
                    output,
                    Array.ConvertAll(others, literal => ~literal),
                    false,
                    [index, .. others.Select(literal => binaries[literal.Code].Clause)]));
            }
        }
    }

    private void FindChoices(Variable variable)
    {
        if (occurrences[variable].Length < 4 || Ternaries(variable.Negative, negatives).Count is < 2 or > MaxTernaries)
        {
            return;
        }

        halves.Clear();
        foreach (var ((condition, other), index) in Ternaries(variable.Positive, positives))
        {
            if (!negatives.TryGetValue((condition, ~other), out var mirror))
            {
                continue;
            }

            // Where the condition is false, the variable equals the other literal's complement.
            halves[condition] = (~other, index, mirror);
            if (halves.TryGetValue(~condition, out var half))
            {
                Propose(new GateDefinition(
                    variable.Positive, [condition, half.Value, ~other], true, [index, mirror, half.Positive, half.Negative]));
            }
        }
    }

    /// <summary>The ternary clauses of a literal, by their other two literals in either order.</summary>
    private Dictionary<(Literal, Literal), int> Ternaries(Literal literal, Dictionary<(Literal, Literal), int> found)
    {
        // Clearing takes as long as the table is large, and one busy literal must not slow all that follow.
        found.Clear();
        if (found.Capacity > MaxTernaries)
        {
            found.TrimExcess();
        }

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

    private void Propose(GateDefinition gate)
    {
        hasCandidate[gate.Output.Index] = true;
        proposed.Add(gate);
        var candidate = new Candidate(gate);
        Array.ForEach(gate.Operands, operand => (readers[operand.Index] ??= []).Add(candidate));
    }

    private void Settle(Variable variable)
    {
        if (signals[variable.Index] is not null)
        {
            return;
        }

        (signals[variable.Index], depths[variable.Index]) = (aig.Input(new Variable(inputs.Count)), cnf.Prefix.Level(variable));
        inputs.Add(variable);
        settled.Enqueue(variable);
        while (settled.TryDequeue(out var known))
        {
            foreach (var candidate in readers[known.Index] ?? [])
            {
                if (--candidate.Missing == 0 && signals[candidate.Gate.Output.Index] is null)
                {
                    Accept(candidate.Gate);
                }
            }
        }
    }

    private void Accept(GateDefinition gate)
    {
        var depth = gate.Operands.Max(operand => depths[operand.Index]);
        if (depth <= cnf.Prefix.Level(gate.Output) && (!cnf.Prefix.HasDependencySets || FitsDependencies(gate)))
        {
            if (!gate.IsChoice)
            {
                gate.Operands.AsSpan().Sort(gate.Clauses.AsSpan(1), (a, b) => Rank(a).CompareTo(Rank(b)));
            }

            (signals[gate.Output.Index], depths[gate.Output.Index]) = (gate.Build(aig, Array.ConvertAll(gate.Operands, Of)), depth);
            Array.ForEach(gate.Clauses, index => isConsumed[index] = true);
            definitions.Add(gate);
            settled.Enqueue(gate.Output.Variable);
        }
    }

    private bool FitsDependencies(GateDefinition gate)
    {
        Variable[] Reads(Variable variable) => supports.GetValueOrDefault(variable)
            ?? (cnf.Prefix.IsUniversal(variable) ? [variable] : cnf.Prefix.Dependencies(variable));
        Variable[] support = [.. gate.Operands.SelectMany(operand => Reads(operand.Variable)).Distinct()];
        return support.All(universal => cnf.Prefix.Sees(gate.Output.Variable, universal)) && supports.TryAdd(gate.Output.Variable, support);
    }

    private Signal Of(Literal literal) => signals[literal.Index]!.Value ^ literal.IsNegative;

    private long Rank(Literal literal) => ((long)depths[literal.Index] << 32) | (uint)Of(literal).Code;

    private Signal Disjoin(ReadOnlySpan<Literal> clause) =>
        ~clause.ToArray().Select(literal => ~literal).OrderBy(Rank).Aggregate(Signal.True, (all, literal) => aig.And(all, Of(literal)));

    private sealed record Candidate(GateDefinition Gate)
    {
        public int Missing { get; set; } = Gate.Operands.Length;
    }
}

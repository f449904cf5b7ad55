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
    private readonly int[] firstLinks;
    private readonly List<(int Candidate, int Next)> links = [default];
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
    private long[] ranks = [];

    /// <summary>For each proposed gate, its operands that have no signal yet.</summary>
    private int[] missing = [];

    private GateRecovery(Cnf cnf)
    {
        this.cnf = cnf;
        var count = cnf.Prefix.VariableCount;
        occurrences = new OccurrenceIndex(cnf);
        (signals, depths, firstLinks, hasCandidate) = (new Signal?[count], new int[count], new int[count], new bool[count]);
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
        LinkReaders();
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

            if (matched == clause.Length && clause.Count(output) < clause.Length)
            {
                ProposeConjunction(output, index);
            }
        }
    }

    private void ProposeConjunction(Literal output, int index)
    {
        var clause = cnf.Clauses[index];
        var operands = new Literal[clause.Length - clause.Count(output)];
        var (cited, count) = (new int[1 + operands.Length], 0);
        cited[0] = index;
        foreach (var literal in clause)
        {
            if (literal != output)
            {
                operands[count++] = ~literal;
                cited[count] = binaries[literal.Code].Clause;
            }
        }

        Propose(new GateDefinition(output, operands, false, cited));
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
    }

    /// <summary>The readers of each variable form a chain of links, in the order in which they were proposed.</summary>
    private void LinkReaders()
    {
        missing = new int[proposed.Count];
        for (var candidate = proposed.Count - 1; candidate >= 0; candidate--)
        {
            missing[candidate] = proposed[candidate].Operands.Length;
            foreach (var operand in proposed[candidate].Operands)
            {
                links.Add((candidate, firstLinks[operand.Index]));
                firstLinks[operand.Index] = links.Count - 1;
            }
        }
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
            for (var link = firstLinks[known.Index]; link != 0; link = links[link].Next)
            {
                var candidate = links[link].Candidate;
                if (--missing[candidate] == 0 && signals[proposed[candidate].Output.Index] is null)
                {
                    Accept(proposed[candidate]);
                }
            }
        }
    }

    private void Accept(GateDefinition gate)
    {
        var depth = 0;
        foreach (var operand in gate.Operands)
        {
            depth = Math.Max(depth, depths[operand.Index]);
        }

        if (depth <= cnf.Prefix.Level(gate.Output) && (!cnf.Prefix.HasDependencySets || FitsDependencies(gate)))
        {
            if (!gate.IsChoice)
            {
                gate.Operands.AsSpan().Sort(gate.Clauses.AsSpan(1), (a, b) => Rank(a).CompareTo(Rank(b)));
            }

            (signals[gate.Output.Index], depths[gate.Output.Index]) = (gate.Build(aig, Array.ConvertAll(gate.Operands, Of)), depth);
            foreach (var index in gate.Clauses)
            {
                isConsumed[index] = true;
            }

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

    private Signal Disjoin(ReadOnlySpan<Literal> clause)
    {
        Spans.Reach(ref ranks, clause.Length);
        for (var at = 0; at < clause.Length; at++)
        {
            ranks[at] = Rank(~clause[at]);
        }

        Array.Sort(ranks, 0, clause.Length);
        var none = Signal.True;
        foreach (var rank in ranks.AsSpan(0, clause.Length))
        {
            // The lower half of a rank is the signal.
            none = aig.And(none, new Signal((int)rank));
        }

        return ~none;
    }
}

namespace SymbSk.Solving.Forests;

/// <summary>
/// Opens gaps in a winning circuit whose diagrams are too large for <see cref="Freedom"/>. It builds gates only, and finds
/// fewer gaps. In each play, a true conjunction needs all of its operands, and a false one only its first false operand. The
/// values that are needed in the end win whatever the others are. A variable keeps its value wherever it might be needed.
/// </summary>
/// <remarks>
/// The clause (u, e, f) needs f only where u and e are false. If f cannot see u, "might" leaves: where e is false.
/// </remarks>
internal sealed class Justification
{
    private readonly Formula formula;
    private readonly CircuitCertificate circuit;
    private readonly Budget budget;
    private readonly Aig matrix;

    /// <summary>Its first inputs are the certificate's, and the later ones stand for variables that no function can read.</summary>
    private readonly Aig aig = new();
    private readonly Signal[] functions;
    private readonly AigCopier values;

    /// <summary>For each signal of the matrix, by its code: where the win rests on its being true.</summary>
    private readonly Signal[] needs;

    public Justification(Formula formula, CircuitCertificate circuit, Budget budget)
    {
        (this.formula, this.circuit, this.budget, matrix) = (formula, circuit, budget, formula.Circuit.Aig);
        functions = Array.ConvertAll(circuit.Functions, new AigCopier(circuit.Aig, aig, aig.Input).Copy);
        var ports = circuit.Outputs.Zip(functions).ToDictionary();
        foreach (var (index, name) in circuit.Inputs.Index())
        {
            ports.TryAdd(name, aig.Input(new Variable(index)));
        }

        values = new AigCopier(matrix, aig, variable => ports.TryGetValue(formula.Names[variable], out var value)
            ? value
            : aig.Input(new Variable(circuit.Inputs.Count + variable.Index)));
        needs = new Signal[2 * matrix.Count];
    }

    public Rails Open()
    {
        Justify(formula.Circuit.Matrix ^ (circuit.Answer == Answer.False));
        Signal[] total = [.. functions, .. functions.Select(function => ~function)];
        var (roots, prefix, start) = (total.ToArray(), formula.Prefix, budget.Spent);
        var outputs = circuit.Outputs.Index().Where(output => formula.Names.Find(output.Item) is not null)
            .Select(output => (output.Index, Variable: formula.VariableNamed(output.Item)));
        var scopes = outputs.GroupBy(output =>
            prefix.HasDependencySets ? prefix.Dependencies(output.Variable) : prefix.Blocks[prefix.Level(output.Variable)]);
        foreach (var scope in scopes.TakeWhile(_ => budget.Spent - start <= budget[Tunables.FreedomWork]))
        {
            var sides = scope.SelectMany(output => new[]
            {
                (Root: output.Index, Need: NeedOf(output.Variable.Positive)),
                (Root: functions.Length + output.Index, Need: NeedOf(output.Variable.Negative)),
            }).ToList();
            var might = Might(sides.Select(side => side.Need), scope.First().Variable);
            sides.ForEach(side => roots[side.Root] = aig.And(total[side.Root], might[side.Need.Code]));
        }

        CloseRareGaps(roots, total);
        CloseCostlyGaps(roots, total);
        return new Rails(circuit.Answer, circuit.Inputs, circuit.Outputs, aig, roots);
    }

    private Signal NeedOf(Literal literal) =>
        matrix.FindInput(literal.Variable) is { } input ? needs[(input ^ literal.IsNegative).Code] : Signal.False;

    private void Need(Signal signal, Signal where) => needs[signal.Code] = aig.Or(needs[signal.Code], where);

    private void Justify(Signal root)
    {
        var levels = new NodeLevels(matrix, formula.Prefix.Level);
        needs[root.Code] = Signal.True;
        foreach (var (output, operands, isIte) in Enumerable.Reverse(WideGate.Of(matrix, [root])))
        {
            budget.Spend(8 * operands.Length);
            if (isIte)
            {
                JustifyChoice(output, operands[0], operands[1], operands[2]);
                JustifyChoice(~output, operands[0], ~operands[1], ~operands[2]);
                continue;
            }

            var unexplained = needs[(~output).Code];
            foreach (var operand in operands.OrderBy(operand => Rank(operand, levels)))
            {
                var value = unexplained == Signal.False ? Signal.False : values.Copy(operand);
                Need(operand, needs[output.Code]);
                Need(~operand, aig.And(unexplained, ~value));
                unexplained = aig.And(unexplained, value);
            }
        }
    }

    private void JustifyChoice(Signal output, Signal test, Signal whenTrue, Signal whenFalse)
    {
        foreach (var (taken, branch) in new[] { (test, whenTrue), (~test, whenFalse) })
        {
            var where = aig.And(needs[output.Code], values.Copy(taken));
            Need(taken, where);
            Need(branch, where);
        }
    }

    /// <summary>Blame goes first to what is known earliest, and to an opponent's literal before all, since that costs no freedom.</summary>
    private int Rank(Signal operand, NodeLevels levels) =>
        matrix.IsInput(operand) && formula.Prefix.Owner(matrix.VariableOf(operand)) != circuit.Answer ? -1 : levels[operand];

    /// <summary>For each signal below these, by its code: where it might be true, for all that the observer can tell.</summary>
    private Signal[] Might(IEnumerable<Signal> signals, Variable observer)
    {
        bool IsSeen(int input) => input < circuit.Inputs.Count && formula.Names.Find(circuit.Inputs[input]) is { } variable
            && formula.Prefix.Owner(variable) != circuit.Answer && formula.Prefix.Sees(observer, variable);
        var (might, cone) = (new Signal[2 * aig.Count], aig.Cone(signals));
        budget.Spend((aig.Count / 4) + (8L * cone.Count));
        might[Signal.True.Code] = Signal.True;
        foreach (var signal in cone)
        {
            var (left, right) = (aig.Left(signal), aig.Right(signal));
            (might[signal.Code], might[(~signal).Code]) =
                aig.IsGate(signal) ? (aig.And(might[left.Code], might[right.Code]), aig.Or(might[(~left).Code], might[(~right).Code]))
                : IsSeen(aig.VariableOf(signal).Index) ? (signal, ~signal)
                : (Signal.True, Signal.True);
        }

        return might;
    }

    /// <summary>A function that no random play finds open stays total, since its two conditions would only hide that.</summary>
    private void CloseRareGaps(Signal[] roots, Signal[] total)
    {
        var simulator = new Simulator(aig, Simulator.WordsFor(aig));
        simulator.RunRandom(new Random(1));
        for (var (output, other) = (0, functions.Length); output < functions.Length; output++, other++)
        {
            var (whereTrue, whereFalse) = (roots[output], roots[other]);
            if (Enumerable.Range(0, simulator.Words).All(word => simulator.Word(whereTrue, word) == simulator.Word(~whereFalse, word)))
            {
                (roots[output], roots[other]) = (total[output], total[other]);
            }
        }
    }

    /// <summary>A gap is charged the gates that neither the circuit nor an earlier gap has.</summary>
    private void CloseCostlyGaps(Signal[] roots, Signal[] total)
    {
        var isPaid = aig.Cone(total).Select(signal => signal.Node).ToHashSet();
        for (var (output, other) = (0, functions.Length); output < functions.Length; output++, other++)
        {
            var (added, pending) = (new HashSet<int>(), new Stack<Signal>([roots[output], roots[other]]));
            while (added.Count <= budget[Tunables.GapGates] && pending.TryPop(out var signal))
            {
                if (aig.IsGate(signal) && !isPaid.Contains(signal.Node) && added.Add(signal.Node))
                {
                    pending.Push(aig.Left(signal));
                    pending.Push(aig.Right(signal));
                }
            }

            if (added.Count <= budget[Tunables.GapGates])
            {
                isPaid.UnionWith(added);
            }
            else
            {
                (roots[output], roots[other]) = (total[output], total[other]);
            }
        }
    }
}

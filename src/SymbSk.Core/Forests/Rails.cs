namespace SymbSk;

/// <summary>A strategy as gates that may leave values open: per variable, where it is true and where it is false, in one AIG.</summary>
internal sealed class Rails(Answer answer, IReadOnlyList<string> inputs, IReadOnlyList<string> outputs, Aig aig, Signal[] roots)
{
    public Answer Answer => answer;

    public IReadOnlyList<string> Inputs => inputs;

    public IReadOnlyList<string> Outputs => outputs;

    /// <summary>Its input i is the strategy's input i.</summary>
    public Aig Aig => aig;

    /// <summary>Where each output is true, and then where each is false.</summary>
    public Signal[] Roots => roots;

    public CircuitCertificate WhereTrue => new(answer, inputs, [.. outputs], aig, roots[..outputs.Count]);

    public CircuitCertificate WhereFalse => new(answer, inputs, [.. outputs], aig, roots[outputs.Count..]);

    public bool IsTotal => outputs.Index().All(output => roots[output.Index] == ~roots[outputs.Count + output.Index]);

    public static Rails Of(CircuitCertificate circuit) => new(
        circuit.Answer, circuit.Inputs, circuit.Outputs, circuit.Aig, [.. circuit.Functions, .. circuit.Functions.Select(root => ~root)]);

    public Rails Only(int[] chosen) => new(
        answer, inputs, [.. chosen.Select(index => outputs[index])], aig,
        [.. chosen.Select(index => roots[index]), .. chosen.Select(index => roots[outputs.Count + index])]);

    /// <summary>These functions, and for every other output the other strategy's. Ports are matched by name.</summary>
    public Rails CompletedBy(Rails other)
    {
        var (joined, names) = (new Aig(), new OrderedDictionary<string, Signal>());
        var all = new OrderedDictionary<string, (Signal WhereTrue, Signal WhereFalse)>();
        foreach (var part in new[] { this, other })
        {
            var copier = new AigCopier(part.Aig, joined, input =>
            {
                names.TryAdd(part.Inputs[input.Index], joined.Input(new Variable(names.Count)));
                return names[part.Inputs[input.Index]];
            });
            foreach (var (index, name) in part.Outputs.Index().Where(output => !all.ContainsKey(output.Item)))
            {
                all[name] = (copier.Copy(part.Roots[index]), copier.Copy(part.Roots[part.Outputs.Count + index]));
            }
        }

        Signal[] joinedRoots = [.. all.Values.Select(pair => pair.WhereTrue), .. all.Values.Select(pair => pair.WhereFalse)];
        return new Rails(answer, [.. names.Keys], [.. all.Keys], joined, joinedRoots);
    }

    /// <summary>What is left of the strategy after these moves of the opponent's.</summary>
    public Rails Given(IReadOnlyDictionary<string, bool> moves)
    {
        var rest = new Aig();
        var copier = new AigCopier(aig, rest, input =>
            moves.TryGetValue(inputs[input.Index], out var value) ? Signal.Of(value) : rest.Input(input));
        return new Rails(answer, inputs, outputs, rest, Array.ConvertAll(roots, copier.Copy));
    }

    /// <summary>
    /// The inputs that are read, so that those that meet in a gate are near one another, which is a fair start for sifting.
    /// </summary>
    public int[] InputsByFirstUse()
    {
        var order = new List<int>();
        var (seen, pending) = (new bool[aig.Count], new Stack<Signal>(roots.Reverse()));
        while (pending.TryPop(out var signal))
        {
            if (!seen[signal.Node] && aig.IsGate(signal))
            {
                pending.Push(aig.Right(signal));
                pending.Push(aig.Left(signal));
            }
            else if (!seen[signal.Node] && aig.IsInput(signal))
            {
                order.Add(aig.VariableOf(signal).Index);
            }

            seen[signal.Node] = true;
        }

        return [.. order];
    }
}

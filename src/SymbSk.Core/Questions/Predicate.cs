namespace SymbSk;

/// <summary>A Boolean function of a formula's variables. Input i of the AIG is variable i.</summary>
internal sealed record Predicate(Aig Aig, Signal Root)
{
    public int GateCount => Aig.Cone([Root]).Count(Aig.IsGate);

    public static Predicate Cube(IEnumerable<Literal> literals)
    {
        var aig = new Aig();
        return new Predicate(aig, aig.All([.. literals.Select(aig.Input)]));
    }

    public static Predicate Any(IEnumerable<Predicate> predicates)
    {
        var aig = new Aig();
        return new Predicate(aig, aig.Any([.. predicates.Select(predicate => predicate.In(aig))]));
    }

    public static Predicate operator ~(Predicate predicate) => predicate with { Root = ~predicate.Root };

    /// <summary>The function as a signal of another AIG, whose input i is variable i too.</summary>
    public Signal In(Aig target) => In(target, target.Input);

    /// <summary>The same with a signal in place of each variable.</summary>
    public Signal In(Aig target, Func<Variable, Signal> value) => new AigCopier(Aig, target, value).Copy(Root);

    /// <summary>The function as a circuit with one output. It must read no other variables than these inputs.</summary>
    public CircuitCertificate ToCircuit(Formula formula, IReadOnlyList<Variable> inputs, string output)
    {
        var aig = new Aig();
        var signals = inputs.Index().ToDictionary(pair => pair.Item, pair => aig.Input(new Variable(pair.Index)));
        string[] names = [.. inputs.Select(variable => formula.Names[variable])];
        return new CircuitCertificate(Answer.Unknown, names, [output], aig, [In(aig, variable => signals[variable])]);
    }
}

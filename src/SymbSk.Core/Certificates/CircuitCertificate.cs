using SymbSk.Words;

namespace SymbSk;

/// <summary>A strategy as gates. Input i of the AIG is the certificate's input i.</summary>
internal sealed class CircuitCertificate(Answer answer, IReadOnlyList<string> inputs, string[] outputs, Aig aig, Signal[] functions)
    : Certificate(answer, inputs, outputs)
{
    private const int QueryConflicts = 10_000;

    public Aig Aig => aig;

    public Signal[] Functions => functions;

    /// <summary>Over <see cref="Aig"/>, as <see cref="Strategy.Lemmas"/> are. No checker takes them on trust.</summary>
    public Lemmas Lemmas { get; init; } = new();

    /// <summary>For a formula over words: rounds of steps that say the functions as terms, and that shorten their check.</summary>
    public IReadOnlyList<WordStep[]>? WordSteps { get; init; }

    /// <summary>The sizes of the prefix's blocks, from an existential one on, if they are known. They say who moves when.</summary>
    public int[]? Blocks { get; init; }

    /// <summary>The certificate that these functions were chosen from, if they were.</summary>
    public CircuitCertificate? Whole { get; private init; }

    /// <summary>The same functions with their lemmas. Those have gates of their own, which only a file or a check has use for.</summary>
    public CircuitCertificate? Explained { get; private init; }

    public List<Signal> Gates => [.. aig.Cone(functions).Where(aig.IsGate)];

    public int Depth => aig.Depth(functions);

    /// <summary>The certificate of a closed strategy, in the formula's names and without dead gates.</summary>
    public static CircuitCertificate Of(Formula formula, Strategy strategy)
    {
        var (own, opposing) = (formula.Prefix.Owned(strategy.Answer).ToArray(), formula.Prefix.Owned(strategy.Answer.Opposite()).ToArray());
        var aig = new Aig();
        var inputs = new Signal[formula.Prefix.VariableCount];
        foreach (var (index, variable) in opposing.Index())
        {
            inputs[variable.Index] = aig.Input(new Variable(index));
        }

        var copier = new AigCopier(strategy.Aig, aig, variable => variable.Index < inputs.Length && !inputs[variable.Index].IsConstant
            ? inputs[variable.Index]
            : throw new StepOrderException("A function reads a variable that is not the opponent's."));
        string[] NamesOf(Variable[] variables) => Array.ConvertAll(variables, variable => formula.Names[variable]);
        var functions = Array.ConvertAll(own, variable => copier.Copy(strategy[variable]));
        var lemmas = new Strategy(strategy.Answer, aig);
        lemmas.AddLemmas(strategy.Lemmas, copier.Copy);
        return new CircuitCertificate(strategy.Answer, NamesOf(opposing), NamesOf(own), aig, functions)
        {
            Lemmas = lemmas.Lemmas,
            WordSteps = formula.Words is null ? null : strategy.WordSteps,
            Blocks = formula.Prefix.BlockSizes,
        }.Bare();
    }

    /// <summary>The functions in an AIG of their own, with this as their <see cref="Explained"/> form.</summary>
    public CircuitCertificate Bare()
    {
        var bare = new Aig();
        return Lemmas.IsEmpty
            ? this
            : new(Answer, Inputs, [.. Outputs], bare, Array.ConvertAll(functions, new AigCopier(aig, bare, bare.Input).Copy))
            {
                Explained = this,
                WordSteps = WordSteps,
                Blocks = Blocks,
            };
    }

    /// <summary>The functions in the variables of a formula, which must have all of the ports.</summary>
    public Strategy ToStrategy(Formula formula)
    {
        Variable Find(string name) => formula.Names.Find(name)
            ?? throw new UsageException($"the certificate's {Source.Quote(name)} is not in the formula");
        var strategy = new Strategy(Answer);
        var copier = new AigCopier(aig, strategy.Aig, input => strategy.Aig.Input(Find(Inputs[input.Index])));
        Outputs.Zip(functions).ToList().ForEach(pair => strategy[Find(pair.First)] = copier.Copy(pair.Second));
        return strategy;
    }

    /// <summary>The lemmas in another AIG, which has a signal for each variable of a formula.</summary>
    public Lemmas LemmasIn(Aig target, Formula formula, Func<Variable, Signal> value) => Lemmas.Images(
        new AigCopier(aig, target, input => formula.Names.Find(Inputs[input.Index]) is { } read ? value(read) : Signal.False).Copy);

    public override bool? Evaluate(int output, ReadOnlySpan<bool> inputs)
    {
        var values = inputs.ToArray();
        return new AigCopier(aig, new Aig(), variable => Signal.Of(values[variable.Index])).Copy(functions[output]) == Signal.True;
    }

    internal override CircuitCertificate ToCircuit() => this;

    internal override Certificate Only(int[] outputs) =>
        new CircuitCertificate(
            Answer, Inputs, [.. outputs.Select(index => Outputs[index])], aig,
            [.. outputs.Select(index => functions[index])])
        {
            WordSteps = WordSteps,
            Whole = Whole ?? this,
        };

    /// <summary>The value of each function that these inputs make constant, marking the inputs that the others still read.</summary>
    public bool?[] Constants(bool?[] inputs, bool[] needed)
    {
        var rest = new Aig();
        var copier = new AigCopier(aig, rest, variable => inputs[variable.Index] is { } value ? Signal.Of(value) : rest.Input(variable));
        var remainders = Array.ConvertAll(functions, copier.Copy);
        if (remainders.All(signal => signal.IsConstant))
        {
            return Array.ConvertAll(remainders, signal => (bool?)(signal == Signal.True));
        }

        var simulator = new Simulator(rest, Simulator.WordsFor(rest));
        simulator.RunRandom(new Random(1));
        var solver = Budget.Unlimited.NewSolver();
        var encoder = new Tseitin(rest, new SatSink(solver), bothPolarities: true);

        // A function can be constant without folding to one: simulation finds the candidates, and SAT settles them.
        bool? Value(Signal signal)
        {
            var guess = simulator.Word(signal, 0) != 0;
            var looksConstant = Enumerable.Range(0, simulator.Words).All(word => simulator.Word(signal ^ guess, word) == 0);
            return signal.IsConstant || (looksConstant && solver.SolveWithin(QueryConflicts, [encoder.Encode(signal ^ guess)]) == false)
                ? guess
                : null;
        }

        var values = Array.ConvertAll(remainders, Value);
        foreach (var input in rest.Cone(remainders.Where((_, index) => values[index] is null)).Where(rest.IsInput))
        {
            needed[rest.VariableOf(input).Index] = true;
        }

        return values;
    }

    private protected override bool?[] Decide(bool?[] inputs, bool[] needed, bool[] free) => Constants(inputs, needed);
}

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>A diagram that a script spells out node by node: the step of its root, and that node's gate.</summary>
internal readonly record struct Spelled(Operand Operand, Signal Signal)
{
    public static Spelled Of(bool value) => new(Operand.True ^ !value, Signal.Of(value));

    public static Spelled operator ~(Spelled spelled) => new(~spelled.Operand, ~spelled.Signal);
}

/// <summary>
/// Copies the steps of a trace that some results need into a script. Where the winner must choose, the engine only quantified, so
/// the caller replaces those steps by its own. It says first what is needed and what is replaced, and then calls <see cref="Write"/>.
/// </summary>
/// <param name="trace">It may have gone on past the results that are needed.</param>
/// <param name="aig">Holds the trace's signals, and receives the gates of the diagrams that are spelled out.</param>
/// <param name="script">Receives the steps.</param>
/// <param name="budget">Pays for the work.</param>
internal sealed class ScriptWriter(DiagramTrace trace, Aig aig, Script script, Budget budget)
{
    private readonly bool[] isNeeded = new bool[trace.Steps.Count + 1];
    private readonly Operand?[] images = new Operand?[trace.Steps.Count + 1];
    private readonly Dictionary<int, Operand> replacedUses = [];
    private readonly List<(Moment Moment, Action Action)> actions = [];
    private int epoch;
    private int writtenEpoch = -1;

    /// <summary>Whether universals are reduced as the trace says, which only a refutation may do.</summary>
    public bool Reduces { get; init; }

    public Aig Aig => aig;

    /// <summary>What a result of the trace is in the script.</summary>
    public Operand this[Operand traced]
    {
        get
        {
            if (traced.Step > 0 && trace.Steps.RuleOf(traced.Step) == ScriptRule.Variable)
            {
                images[traced.Step] ??= script.Add(ScriptRule.Variable, [], trace.Steps.SignalsOf(traced.Step));
            }

            return traced.Step == 0 ? traced : images[traced.Step]!.Value ^ traced.IsNegated;
        }

        set => images[traced.Step] = value ^ traced.IsNegated;
    }

    public void Need(Operand traced) => isNeeded[traced.Step] = true;

    /// <summary>Only known once writing has begun.</summary>
    public bool IsNeeded(Operand traced) => isNeeded[traced.Step];

    /// <summary>Says that an action gives this result, and makes it from that earlier one alone.</summary>
    public void Replace(Operand result, Operand use) => replacedUses[result.Step] = use;

    /// <summary>The action adds its steps at that point, and so in the order that the variables had then.</summary>
    public void At(Moment moment, Action action) => actions.Add((moment, action));

    /// <summary>Concludes from a result that is true, as soon as it is there.</summary>
    public void Conclude(Operand traced)
    {
        Need(traced);
        At(new Moment(traced.Step, 0), () => Add(ScriptRule.Conclude, [this[traced]]));
    }

    public void Write()
    {
        MarkNeeded();
        var due = new Queue<(Moment Moment, Action Action)>(actions.OrderBy(entry => (entry.Moment.Steps, entry.Moment.Epoch)));
        for (var step = 0; step <= trace.Steps.Count; step++)
        {
            while (trace.IsAfter(step, epoch))
            {
                epoch++;
            }

            if (step > 0 && isNeeded[step] && !replacedUses.ContainsKey(step) && trace.Steps.RuleOf(step) != ScriptRule.Variable)
            {
                Copy(step);
            }

            while (due.TryPeek(out var next) && next.Moment.Steps == step)
            {
                epoch = Math.Max(epoch, next.Moment.Epoch);
                due.Dequeue().Action();
            }
        }
    }

    public Operand Add(ScriptRule rule, ReadOnlySpan<Operand> operands, params ReadOnlySpan<Signal> signals)
    {
        budget.Spend(8 + operands.Length);
        if (writtenEpoch != epoch)
        {
            writtenEpoch = epoch;
            Operand[] order = [.. trace.OrderIn(epoch).Select(variable => this[variable])];
            script.Add(ScriptRule.Order, order);
        }

        return script.Add(rule, operands, signals);
    }

    /// <summary>Shows that the first diagram implies the second, and so its lower bound the second's upper one.</summary>
    public void Imply(Operand premise, Operand conclusion) => Add(ScriptRule.Conclude, [~Add(ScriptRule.And, [premise, ~conclusion])]);

    /// <summary>
    /// The diagram with a value for a variable of the script. Its lower bound holds only where the variable has that value.
    /// </summary>
    public Operand Cofactor(Operand diagram, Operand variable, bool value) =>
        Add(ScriptRule.Exists, [diagram, variable ^ !value, variable]);

    public Spelled Spell(Test test) => new(this[test.Variable], test.Signal);

    public Spelled Spell(FrozenDiagram diagram) => Spell(diagram, Spell);

    /// <summary>One step and one multiplexer for each node, with something in place of each test.</summary>
    public Spelled Spell(FrozenDiagram diagram, Func<Test, Spelled> image)
    {
        var tests = diagram.Tests.ToDictionary(pair => pair.Key, pair => image(pair.Value));
        return diagram.Fold(Spelled.Of(true), spelled => ~spelled, (level, low, high) =>
        {
            var gate = aig.Ite(tests[level].Signal, high.Signal, low.Signal);
            return new Spelled(Add(ScriptRule.Ite, [tests[level].Operand, high.Operand, low.Operand], gate), gate);
        });
    }

    private void MarkNeeded()
    {
        for (var step = trace.Steps.Count; step > 0; step--)
        {
            if (!isNeeded[step])
            {
                continue;
            }

            foreach (var use in replacedUses.TryGetValue(step, out var only) ? [only] : trace.Steps.OperandsOf(step))
            {
                Need(use);
            }
        }
    }

    private void Copy(int step)
    {
        var rule = trace.Steps.RuleOf(step);
        var operands = Array.ConvertAll(trace.Steps.OperandsOf(step).ToArray(), operand => this[operand]);
        var keepsSignals = Reduces || rule is not (ScriptRule.Exists or ScriptRule.Substitute);
        images[step] = Add(rule, operands, keepsSignals ? trace.Steps.SignalsOf(step) : []);
    }
}

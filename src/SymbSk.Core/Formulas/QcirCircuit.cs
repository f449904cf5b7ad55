namespace SymbSk;

/// <summary>
/// Gives the statements of a QCIR file their meaning. A quantifier gate goes into the prefix after the quantifiers around it. Its
/// later instances, like any name that it binds a second time, get the names <c>x_2</c>, <c>x_3</c> and so on.
/// </summary>
internal sealed class QcirCircuit(Source source, List<string> names, Dictionary<int, QcirGate> gates) : Prenexer(new Aig())
{
    private const int MaxInstances = 1 << 26;

    private readonly List<string> variableNames = [];
    private readonly List<int> levels = [];
    private readonly HashSet<string> taken = [.. names];
    private readonly int[] instances = new int[names.Count];

    public Formula Build(List<QcirGate> blocks, QcirGate output)
    {
        var declaredSets = new Dictionary<int, int[]>();
        var level = 0;
        foreach (var block in blocks.Where(block => block.Bound.Length > 0))
        {
            if (block.Operator == "depend")
            {
                // DQBDD writes a 0 for "none", as in DQDIMACS.
                var seen = block.Operands.Where(operand => names[operand.Name] != "0" || instances[operand.Name] > 0);
                declaredSets[levels.Count] = [.. seen.Select(operand => Universal(operand.Name, block.Line)).Distinct().Order()];
                Declare(block, level: 0);
            }
            else
            {
                level = Declare(block, LevelFrom(level, isUniversal: block.Operator == "forall"));
            }
        }

        var prefixCount = levels.Count;
        var matrix = Build(output.Operands[0], level, output.Line);
        var freeCount = blocks.Where(block => block.Operator == "free").Sum(block => block.Bound.Length);
        return new Formula(new Circuit(Prefix.Declared(levels, declaredSets), Aig, matrix), new Names([.. variableNames]))
        {
            Header = (levels.Count, gates.Count),
            FreeCount = freeCount,
            Free = Variable.Range(freeCount),
            Parts = new NamedParts(Aig, NamedConjuncts(output, level)),
            GateBoundCount = levels.Count - prefixCount,
        };
    }

    protected override QcirGate? GateOf(int name) => gates.GetValueOrDefault(name);

    protected override Signal Unbound(int name, long line) =>
        throw source.Fault(line, $"{Source.Quote(names[name])} is neither a gate nor a variable in scope");

    protected override int Instantiate(int name, QcirGate quantifier, bool isUniversal, int enclosingLevel) =>
        Declare(quantifier, LevelFrom(enclosingLevel, isUniversal));

    protected override void OnEnter(int name, QcirGate gate, bool isInCycle)
    {
        source.Cancellation.ThrowIfCancellationRequested();
        if (isInCycle || InstanceCount > MaxInstances)
        {
            throw source.Fault(gate.Line, isInCycle
                ? $"gate {Source.Quote(names[name])} depends on itself"
                : $"the prenex form has more than the limit of {MaxInstances} gates");
        }
    }

    /// <summary>
    /// The operands of the output's conjunction, which are built already. One that has a name is the user's own unit, and stays whole.
    /// One that has only a number is opened too, if it is a conjunction.
    /// </summary>
    private (string Name, Signal Signal)[] NamedConjuncts(QcirGate output, int level)
    {
        var conjuncts = new List<(string, Signal)>();
        var isSeen = new bool[names.Count, 2];
        var pending = new Stack<QcirLiteral>(output.Operands);
        while (pending.TryPop(out var literal))
        {
            ref var wasSeen = ref isSeen[literal.Name, literal.IsNegative ? 1 : 0];
            if (wasSeen)
            {
                continue;
            }

            wasSeen = true;
            var mayOpen = literal == output.Operands[0] || Names.TryNumber(names[literal.Name], out _);
            if (mayOpen && GateOf(literal.Name) is { } gate && gate.Operator == (literal.IsNegative ? "or" : "and"))
            {
                foreach (var operand in Enumerable.Reverse(gate.Operands))
                {
                    pending.Push(operand with { IsNegative = operand.IsNegative != literal.IsNegative });
                }
            }
            else
            {
                conjuncts.Add((literal.IsNegative ? $"-{names[literal.Name]}" : names[literal.Name], Build(literal, level, output.Line)));
            }
        }

        return [.. conjuncts];
    }

    private int Universal(int name, long line) =>
        BindingOf(name) is { } binding && Aig.VariableOf(binding).Index is var index && levels[index] % 2 == 1
            ? index
            : throw source.Fault(line, $"the dependency {Source.Quote(names[name])} is not a universal declared above");

    /// <summary>Makes a new variable on this level for each name that the quantifier binds, and returns the level.</summary>
    private int Declare(QcirGate quantifier, int level)
    {
        foreach (var name in quantifier.Bound)
        {
            if (gates.ContainsKey(name))
            {
                throw source.Fault(quantifier.Line, $"{Source.Quote(names[name])} is both a variable and a gate");
            }

            var fresh = names[name];
            if (++instances[name] > 1)
            {
                while (!taken.Add(fresh = $"{names[name]}_{instances[name]}"))
                {
                    instances[name]++;
                }
            }

            Bind(name, new Variable(levels.Count));
            variableNames.Add(fresh);
            levels.Add(level);
        }

        return level;
    }
}

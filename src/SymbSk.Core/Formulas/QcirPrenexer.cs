namespace SymbSk;

/// <summary>
/// Builds the AIG of a QCIR file and pulls its quantifier gates into the prefix, each as far out as its context allows.
/// A quantifier gate is instantiated once per polarity and context. Its later instances, like any name that it binds
/// a second time, get the names <c>x_2</c>, <c>x_3</c> and so on.
/// </summary>
internal sealed class QcirPrenexer(Source source, List<string> names, Dictionary<int, QcirGate> gates)
{
    public const int MaxInstances = 1 << 26;

    private readonly Aig aig = new();
    private readonly List<string> variableNames = [];
    private readonly List<int> levels = [];
    private readonly Dictionary<int, int[]> declaredSets = [];
    private readonly HashSet<string> taken = [.. names];
    private readonly int[] instances = new int[names.Count];
    private readonly Stack<Signal>?[] bindings = new Stack<Signal>?[names.Count];
    private readonly Dictionary<(int Name, int Context, bool IsNegative), Signal> built = [];
    private readonly bool[] isOpen = new bool[names.Count];
    private readonly bool[] isQuantified = new bool[names.Count];
    private readonly Stack<Visit> visits = new();
    private readonly List<Signal> results = [];
    private int contexts;

    public Formula Build(List<QcirGate> blocks, QcirGate output)
    {
        var level = 0;
        foreach (var block in blocks.Where(block => block.Bound.Length > 0))
        {
            if (block.Operator == "depend")
            {
                // DQBDD writes a 0 for "none", as in DQDIMACS.
                var seen = block.Operands.Where(operand => names[operand.Name] != "0" || instances[operand.Name] > 0);
                declaredSets[levels.Count] = [.. seen.Select(operand => Universal(operand.Name, block.Line)).Distinct().Order()];
                Bind(block, level: 0);
                continue;
            }

            level += (level % 2 == 1) == (block.Operator == "forall") ? 0 : 1;
            Bind(block, level);
        }

        var prefixCount = levels.Count;
        Enter(output.Operands[0], new Context(0, level), false, output.Line);
        while (visits.TryPeek(out var visit))
        {
            if (visit.Next < visit.Gate.Operands.Length * (visit.NeedsBothPolarities ? 2 : 1))
            {
                var (round, index) = Math.DivRem(visit.Next++, visit.Gate.Operands.Length);
                Enter(visit.Gate.Operands[index], visit.Inner, visit.IsNegative ^ (round == 1), visit.Gate.Line);
            }
            else
            {
                Leave(visits.Pop());
            }
        }

        return new Formula(new Circuit(Prefix.Declared(levels, declaredSets), aig, results[0]), new Names([.. variableNames]))
        {
            Header = (levels.Count, gates.Count),
            FreeCount = blocks.Where(block => block.Operator == "free").Sum(block => block.Bound.Length),
            GateBoundCount = levels.Count - prefixCount,
        };
    }

    private int Universal(int name, long line) =>
        bindings[name] is { Count: > 0 } stack && aig.VariableOf(stack.Peek()).Index is var index && levels[index] % 2 == 1
            ? index
            : throw source.Fault(line, $"the dependency {Source.Quote(names[name])} is not a universal declared above");

    private void Enter(QcirLiteral literal, Context context, bool isNegative, long line)
    {
        var name = literal.Name;
        isNegative ^= literal.IsNegative;
        if (!gates.TryGetValue(name, out var gate))
        {
            var variable = bindings[name] is { Count: > 0 } stack
                ? stack.Peek()
                : throw source.Fault(line, $"{Source.Quote(names[name])} is neither a gate nor a variable in scope");
            results.Add(variable ^ literal.IsNegative);
        }
        else if (built.TryGetValue((name, context.Id, isNegative && isQuantified[name]), out var signal))
        {
            results.Add(signal ^ literal.IsNegative);
            NoteQuantifier(name);
        }
        else if (isOpen[name])
        {
            throw source.Fault(gate.Line, $"gate {Source.Quote(names[name])} depends on itself");
        }
        else
        {
            var inner = context;
            if (gate.Operator is "exists" or "forall")
            {
                var isUniversal = gate.Operator == "forall" != isNegative;
                inner = new Context(++contexts, context.Level + ((context.Level % 2 == 1) == isUniversal ? 0 : 1));
                isQuantified[name] = true;
                Bind(gate, inner.Level);
            }

            isOpen[name] = true;
            visits.Push(new Visit(literal, gate, context, inner, isNegative));
        }
    }

    private void Leave(Visit visit)
    {
        var name = visit.Literal.Name;
        var operands = results.AsSpan()[^visit.Next..];
        var signal = visit.Gate.Operator switch
        {
            "and" => aig.All(operands),
            "or" => aig.Any(operands),

            // The second half of the operands was built for the opposite polarity, and serves where they are negated.
            "xor" => operands[0] == operands[2] && operands[1] == operands[3]
                ? aig.Xor(operands[0], operands[1])
                : aig.Or(aig.And(operands[0], ~operands[3]), aig.And(~operands[2], operands[1])),
            "ite" => operands[0] == operands[3]
                ? aig.Ite(operands[0], operands[1], operands[2])
                : aig.Or(aig.And(operands[0], operands[1]), aig.And(~operands[3], operands[2])),
            _ => operands[0],
        };
        Array.ForEach(visit.Gate.Bound, bound => bindings[bound]!.Pop());
        results.Truncate(results.Count - visit.Next);
        results.Add(signal ^ visit.Literal.IsNegative);
        built[(name, visit.Outer.Id, visit.IsNegative && isQuantified[name])] = signal;
        isOpen[name] = false;
        NoteQuantifier(name);
        source.Cancellation.ThrowIfCancellationRequested();
        if (built.Count > MaxInstances)
        {
            throw source.Fault(visit.Gate.Line, $"the prenex form has more than the limit of {MaxInstances} gates");
        }
    }

    private void NoteQuantifier(int name)
    {
        if (isQuantified[name] && visits.TryPeek(out var parent))
        {
            isQuantified[parent.Literal.Name] = true;
        }
    }

    private void Bind(QcirGate quantifier, int level)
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

            (bindings[name] ??= []).Push(aig.Input(new Variable(levels.Count)));
            variableNames.Add(fresh);
            levels.Add(level);
        }
    }

    /// <summary>A chain of enclosing quantifier gates, and the deepest level that they use.</summary>
    private readonly record struct Context(int Id, int Level);

    private sealed record Visit(QcirLiteral Literal, QcirGate Gate, Context Outer, Context Inner, bool IsNegative)
    {
        public int Next { get; set; }

        public bool NeedsBothPolarities => Gate.Operator is "xor" or "ite";
    }
}

using SymbSk.Bdd;
using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Proofs;

/// <summary>Unfolds a valid script into steps of unit propagation, for checkers that know nothing of diagrams.</summary>
/// <remarks>
/// The checker's invariant becomes two clauses for each step: its lower bound implies its diagram's gate, and that implies its upper
/// bound. Each costs as much as the operation did, and mostly only one is needed. So they are proved on demand.
/// </remarks>
internal sealed class ScriptProof
{
    private static readonly Lazy<int> Plain = new(GateClauses.Constant);

    private readonly Script script;
    private readonly HintedProof proof;
    private readonly LemmaProver prover;
    private readonly Budget budget;
    private readonly DiagramProof diagrams;
    private readonly List<(Operand Variable, Signal Meaning)> variableAt = [];
    private readonly Register?[] registers;
    private readonly int[] lemmaSteps;
    private readonly bool[] isCited;
    private DiagramOrder order;

    public ScriptProof(Script script, HintedProof proof, LemmaProver prover, Budget budget)
    {
        this.script = script;
        this.proof = proof;
        this.prover = prover;
        this.budget = budget;
        diagrams = new DiagramProof(proof, budget);
        order = new DiagramOrder(diagrams, variableAt);
        registers = new Register?[script.Count + 1];
        lemmaSteps = new int[script.Count + 1];
        isCited = new bool[script.Count + 1];
        for (var step = 1; step <= script.Count; step++)
        {
            foreach (var operand in script.OperandsOf(step))
            {
                isCited[operand.Step] = true;
            }
        }
    }

    /// <summary>For the script of a refutation.</summary>
    public InstanceProof? Instances { get; init; }

    private Aig Aig => proof.Aig;

    private Kernel Kernel => diagrams.Kernel;

    public void Write()
    {
        for (var step = 1; step <= script.Count; step++)
        {
            Unfold(step, script.OperandsOf(step).ToArray(), script.SignalsOf(step).ToArray());
        }
    }

    private static Lazy<int> OnDemand(Func<int> prove) => new(
        () =>
        {
            DeepStack.Guard();
            return prove();
        },
        LazyThreadSafetyMode.None);

    private void Unfold(int step, Operand[] operands, Signal[] signals)
    {
        switch (script.RuleOf(step))
        {
            case ScriptRule.Order:
                order = new DiagramOrder(diagrams, variableAt);
                Array.ForEach(operands, variable => LevelOf(variable));
                break;
            case ScriptRule.And:
                var both = And(Read(operands[0]), Read(operands[1]));
                registers[step] = signals is [var gate] ? Named(both, gate) : both;
                break;
            case ScriptRule.Ite:
                registers[step] = Ite(Read(operands[0]), Read(operands[1]), Read(operands[2]), signals[0]);
                break;
            case ScriptRule.Exists:
                registers[step] = Exists(Read(operands[0]), Read(operands[1]), Array.ConvertAll(operands[2..], LevelOf), signals);
                break;
            case ScriptRule.Compose:
                registers[step] = Compose(Read(operands[0]), LevelOf(operands[1]), Read(operands[2]));
                break;
            case ScriptRule.Substitute:
                var equations = operands[1..].Chunk(2).Select(pair => (LevelOf(pair[0]), Read(pair[1])));
                registers[step] = Substitute(Read(operands[0]), [.. equations], signals);
                break;
            case ScriptRule.Conclude:
                var proved = Read(operands[0]);
                prover.Know([proved.Upper], proof.Derive([proved.Upper], [proved.ToUpper.Value]));
                break;
            case ScriptRule.Hold:
                prover.Establish(Stored(operands[0]).Upper);
                break;
            case ScriptRule.Lemma:
                lemmaSteps[step] = prover.Establish(signals);
                break;
            case ScriptRule.Resolve:
                lemmaSteps[step] = proof.Derive(signals, Array.ConvertAll(operands, operand => lemmaSteps[operand.Step]));
                if (!isCited[step])
                {
                    prover.Know(signals, lemmaSteps[step]);
                }

                break;
            case ScriptRule.Instance or ScriptRule.Play:
                var lemmas = operands.Select(lemma => (script.SignalsOf(lemma.Step).ToArray(), lemmaSteps[lemma.Step])).ToList();
                var (all, number) = script.RuleOf(step) == ScriptRule.Play
                    ? Instances!.Play(lemmas, signals)
                    : Instances!.Instantiate(lemmas, signals);
                prover.Know([all], number);
                break;
            case ScriptRule.Walk when prover.PlanOf(step) is { } plan:
                var (claim, walked) = new WalkProof(plan.Moves, proof, budget).Prove();
                prover.Know([claim], walked);
                break;
        }
    }

    private int LevelOf(Operand variable) => order.LevelOf(variable, script.SignalsOf(variable.Step)[0]);

    private Signal Gate(Register register) => diagrams.Gate(register.Edge);

    private Register Exactly(Edge edge, Signal gate) => new(edge, order, gate, gate, Plain, Plain);

    private Register Stored(Operand operand)
    {
        var positive = Operand.OfStep(operand.Step);
        var register = operand.Step == 0 ? Exactly(Edge.True, Signal.True)
            : registers[operand.Step] ?? Exactly(Kernel.Literal(LevelOf(positive), true), script.SignalsOf(operand.Step)[0]);
        return operand.IsNegated ? ~register : register;
    }

    /// <summary>The operand's register in the current order.</summary>
    private Register Read(Operand operand)
    {
        if (registers[operand.Step] is { } old && old.Order != order)
        {
            var (now, image) = (order.Moved, order.Moved.Image(old.Edge));
            registers[operand.Step] = Result(
                image,
                old.Lower,
                old.Upper,
                () => [old.FromLower.Value, now.ToImage(old.Edge)],
                () => [now.ToImage(~old.Edge), old.ToUpper.Value]);
        }

        return Stored(operand);
    }

    /// <summary>A register whose two clauses follow from these hints.</summary>
    private Register Result(Edge edge, Signal lower, Signal upper, Func<int[]> fromLower, Func<int[]> toUpper) => new(
        edge,
        order,
        lower,
        upper,
        OnDemand(() => lower == diagrams.Gate(edge) ? GateClauses.Constant : proof.Derive([~lower, diagrams.Gate(edge)], fromLower())),
        OnDemand(() => upper == diagrams.Gate(edge) ? GateClauses.Constant : proof.Derive([~diagrams.Gate(edge), upper], toUpper())));

    private Register And(Register first, Register second)
    {
        var edge = Kernel.And(first.Edge, second.Edge);
        var lower = proof.Build(() => Aig.And(first.Lower, second.Lower), out var lowerGates);
        var upper = proof.Build(() => Aig.And(first.Upper, second.Upper), out var upperGates);
        return Result(
            edge,
            lower,
            upper,
            () => [.. lowerGates, first.FromLower.Value, second.FromLower.Value, diagrams.OneOf(~first.Edge, ~second.Edge, edge)],
            () =>
            [
                diagrams.Implies(edge, first.Edge), diagrams.Implies(edge, second.Edge),
                first.ToUpper.Value, second.ToUpper.Value, .. upperGates,
            ]);
    }

    /// <summary>The register with another gate for its bounds, which is equal to them.</summary>
    private Register Named(Register register, Signal gate)
    {
        if (gate == register.Lower)
        {
            return register;
        }

        var (into, from) = (prover.Require(~gate, register.Lower), prover.Require(~register.Upper, gate));
        return Result(register.Edge, gate, gate, () => [into, register.FromLower.Value], () => [register.ToUpper.Value, from]);
    }

    private Register Ite(Register test, Register then, Register otherwise, Signal gate)
    {
        var edge = Kernel.Ite(test.Edge, then.Edge, otherwise.Edge);
        int Prove(bool negate) => diagrams.ByCases([~gate ^ negate, diagrams.Gate(edge) ^ negate], test.Lower, value =>
        {
            var (condition, branch) = (value ? test : ~test, value ? then : otherwise);
            branch = negate ? ~branch : branch;
            var defining = prover.Require(~condition.Lower, ~gate ^ negate, branch.Lower);
            var chosen = diagrams.OneOf(~condition.Edge, ~branch.Edge, edge ^ negate);
            return [defining, condition.FromLower.Value, branch.FromLower.Value, chosen];
        });

        // A node that a script spells out is its own gate, and there may be millions.
        var isNode = Kernel.Table.Level(edge) == Kernel.Table.Level(test.Edge) && diagrams.Gate(edge) == gate;
        return isNode ? Exactly(edge, gate) : Result(edge, gate, gate, () => [Prove(negate: false)], () => [Prove(negate: true)]);
    }

    private Register Exists(Register first, Register second, int[] levels, Signal[] reducedTo)
    {
        var edge = Kernel.AndExists(first.Edge, second.Edge, Kernel.PositiveCube(levels));
        var lower = proof.Build(() => Aig.And(first.Lower, second.Lower), out var gates);
        int[] FromLower() => [.. gates, first.FromLower.Value, second.FromLower.Value, diagrams.OneOf(~first.Edge, ~second.Edge, edge)];
        if (reducedTo is not [var rest])
        {
            return Result(edge, lower, Signal.True, FromLower, () => []);
        }

        var condition = prover.Require(~first.Upper, ~second.Upper, rest);
        return Result(edge, lower, rest, FromLower, () =>
        {
            var implied = Conjoined(first.Edge, second.Edge, [rest], [first.ToUpper.Value, second.ToUpper.Value, condition]);
            return [levels.OrderDescending().Aggregate(implied, (known, level) => Reduced(known, level, [rest])).Step];
        });
    }

    /// <summary>The variable and its replacement are equal, so the equation between their diagrams is true.</summary>
    private Register Compose(Register function, int level, Register value)
    {
        var variable = Kernel.Literal(level, true);
        var equation = ~Kernel.Xor(variable, value.Edge);
        var holds = OnDemand(() => diagrams.ByCases([diagrams.Gate(equation)], value.Lower, isTrue =>
            [(isTrue ? value.FromLower : value.ToUpper).Value, diagrams.OneOf(variable ^ isTrue, value.Edge ^ isTrue, equation)]));
        return Substitute(function, [(level, new Register(equation, order, Signal.True, Signal.True, holds, Plain))], []);
    }

    /// <summary>All variables are replaced at once, under the guard that the gates of all equations are true.</summary>
    private Register Substitute(Register function, (int Level, Register Equation)[] equations, Signal[] reducedTo)
    {
        var guard = proof.Build(() => Aig.All([.. equations.Select(entry => Gate(entry.Equation))]), out var guardGates);
        var (image, toImage) = equations is [var (level, equation)]
            ? ReplaceOne(function.Edge, level, equation.Edge)
            : ReplaceAll(function.Edge, equations.ToDictionary(entry => entry.Level, entry => entry.Equation.Edge), guard, guardGates);
        var holds = proof.Build(() => equations.Aggregate(Signal.True, (all, entry) => Aig.And(all, entry.Equation.Lower)), out var gates);
        int[] ToGuard() => [.. gates, .. equations.Select(entry => entry.Equation.FromLower.Value), .. guardGates];
        int[] Back() => [toImage(true), function.ToUpper.Value];
        var lower = proof.Build(() => Aig.And(function.Lower, holds), out var lowerGates);
        int[] FromLower() => [.. lowerGates, .. ToGuard(), function.FromLower.Value, toImage(false)];
        if (reducedTo is not [var rest])
        {
            var upper = proof.Build(() => Aig.Or(function.Upper, ~holds), out var upperGates);
            return Result(image, lower, upper, FromLower, () => [.. upperGates, .. ToGuard(), .. Back()]);
        }

        var condition = prover.Require([~function.Upper, .. equations.Select(entry => ~entry.Equation.Upper), rest]);
        return Result(image, lower, rest, FromLower, () =>
        {
            // The image and all equations imply the rest. Some value of its universal makes each equation true, so one by one they go.
            Signal[] clause = [.. equations.Select(entry => ~Gate(entry.Equation)), ~diagrams.Gate(image), rest];
            var toUppers = equations.Select(entry => entry.Equation.ToUpper.Value);
            var step = proof.Derive(clause, [.. guardGates, .. Back(), .. toUppers, condition]);
            for (var index = 0; index < equations.Length; index++)
            {
                step = Reduced(new Implied(equations[index].Equation.Edge, step), equations[index].Level, clause[(index + 1)..]).Step;
            }

            return [step];
        });
    }

    /// <summary>Going through the function and the equation together is far cheaper where their variables are interleaved.</summary>
    private Replaced ReplaceOne(Edge function, int level, Edge equation)
    {
        var image = Kernel.AndExists(function, equation, Kernel.PositiveCube([level]));
        return new Replaced(image, negate => diagrams.OneOf(~function ^ negate, ~equation, image ^ negate));
    }

    /// <summary>One after another, the replacements would pass through far larger diagrams.</summary>
    /// <param name="function">Where they are made.</param>
    /// <param name="equations">By the level that each defines.</param>
    /// <param name="guard">It implies the gate of each equation.</param>
    /// <param name="guardGates">The hints for that.</param>
    private Replaced ReplaceAll(Edge function, Dictionary<int, Edge> equations, Signal guard, int[] guardGates)
    {
        var values = equations.ToDictionary(entry => entry.Key, entry => Kernel.Cofactor(entry.Value, entry.Key, true));
        var ties = new Dictionary<(int Level, bool Value), int>();
        int ProveTie(int level, bool value)
        {
            var image = values[level] ^ !value;
            var defining = diagrams.OneOf(~equations[level], Kernel.Literal(level, !value), image);
            return proof.Derive([~guard, diagrams.TestAt(level) ^ value, diagrams.Gate(image)], [.. guardGates, defining]);
        }

        int Tie(int level, bool value) =>
            values.ContainsKey(level) ? ties.GetOrAdd((level, value), () => ProveTie(level, value)) : GateClauses.Constant;
        Edge ImageOf(int level) => values.TryGetValue(level, out var image) ? image : Kernel.Literal(level, true);
        var images = new DiagramImages(diagrams, ImageOf, guard, Tie) { LastLevel = equations.Keys.DefaultIfEmpty(-1).Max() };
        return new Replaced(images.Image(function), negate => images.ToImage(function ^ negate));
    }

    /// <summary>The conjunction of two diagrams implies the rest, by hints that show the two to imply it.</summary>
    private Implied Conjoined(Edge first, Edge second, Signal[] rest, int[] hints)
    {
        var both = Kernel.And(first, second);
        int[] all = [diagrams.Implies(both, first), diagrams.Implies(both, second), .. hints];
        return new Implied(both, proof.Derive([~diagrams.Gate(both), .. rest], all));
    }

    /// <summary>Each cofactor implies the rest where the universal has its value, and so, by reduction, everywhere.</summary>
    private Implied Reduced(Implied known, int level, Signal[] rest)
    {
        var (low, high) = (Kernel.Cofactor(known.Premise, level, false), Kernel.Cofactor(known.Premise, level, true));
        int From(Edge cofactor, bool value)
        {
            Signal[] clause = [~diagrams.Gate(cofactor), .. rest];
            var implied = diagrams.OneOf(Kernel.Literal(level, !value), ~cofactor, known.Premise);
            return Instances!.Reduce([diagrams.TestAt(level) ^ value], clause, [implied, known.Step]);
        }

        if (low == high)
        {
            return known;
        }

        var either = Kernel.Or(low, high);
        int[] hints = [From(low, false), From(high, true), diagrams.OneOf(~either, low, high)];
        return new Implied(either, proof.Derive([~diagrams.Gate(either), .. rest], hints));
    }

    /// <summary>A function's image, and the step by which under the guard it implies that, or its negation the image's.</summary>
    private readonly record struct Replaced(Edge Image, Func<bool, int> ToImage);

    /// <summary>A diagram, and the step by which its gate implies some clause.</summary>
    private readonly record struct Implied(Edge Premise, int Step);

    /// <summary>
    /// A step's diagram with its bounds, and the steps by which the lower bound implies its gate, and that the upper bound.
    /// </summary>
    private sealed record Register(Edge Edge, DiagramOrder Order, Signal Lower, Signal Upper, Lazy<int> FromLower, Lazy<int> ToUpper)
    {
        public static Register operator ~(Register own) => new(~own.Edge, own.Order, ~own.Upper, ~own.Lower, own.ToUpper, own.FromLower);
    }
}

using SymbSk.Bdd;
using SymbSk.Recovery.Positions;
using SymbSk.Recovery.Proving;
using static SymbSk.Checking.RejectionException;

namespace SymbSk.Checking;

/// <summary>Repeats a script on the checker's own diagrams, and lists what that shows about the gates.</summary>
/// <remarks>
/// Each variable of the diagrams stands for a signal, so in a play each diagram has a value. A step's diagram comes with two signals,
/// its bounds: where the lower one is true so is the diagram, and where the diagram is true so is the upper one. Every rule keeps
/// that so. A diagram that comes out as true therefore proves its upper bound.
///
/// Take gates f = x xor y and g = not f, with diagrams whose bounds are just those gates. Their conjunction has the bounds
/// "f and g". Its diagram is false, so the negation of that is true, and proves "not (f and g)".
/// </remarks>
/// <param name="aig">Holds the script's signals, and receives the gates of the bounds.</param>
/// <param name="script">It may be wrong in any way.</param>
/// <param name="statements">Receives what the steps show, and what they need.</param>
/// <param name="budget">Pays for the work.</param>
internal sealed class ScriptChecker(Aig aig, Script script, Statements statements, Budget budget)
{
    private readonly Registers registers = new(script, budget);

    /// <summary>Null for a step without a diagram.</summary>
    private readonly Bounds?[] bounds = new Bounds?[script.Count + 1];

    /// <summary>The number in <see cref="replay"/> of each step's clause, or 0 if it has none there yet.</summary>
    private readonly int[] clauseNumbers = new int[script.Count + 1];
    private readonly List<int> hints = [];
    private Replay? replay;

    /// <summary>The rules about universals. Only a refutation may use them.</summary>
    public UniversalRules? Universals { get; init; }

    /// <summary>Those that were walked.</summary>
    public long Positions { get; private set; }

    private Diagrams Diagrams => registers.Diagrams;

    /// <summary>Rejects the first step that is malformed, or whose diagrams are not as it says.</summary>
    public void Run()
    {
        bounds[0] = Bounds.Exactly(Signal.True);
        for (var step = 1; step <= script.Count; step++)
        {
            try
            {
                budget.Spend(8);
                statements.Step = step;
                Apply(step, script.OperandsOf(step), script.SignalsOf(step));
            }
            catch (RejectionException rejection)
            {
                throw new RejectionException($"step {step} ({script.RuleOf(step)}): {rejection.Message}");
            }
        }

        statements.Step = 0;
        statements.Opaque.AddRange(SpelledDiagrams.In(script, aig));
    }

    private void Apply(int step, ReadOnlySpan<Operand> operands, ReadOnlySpan<Signal> signals)
    {
        switch (script.RuleOf(step))
        {
            case ScriptRule.Variable when operands.IsEmpty && signals is [var meaning]:
                bounds[step] = Bounds.Exactly(meaning);
                break;
            case ScriptRule.Order when signals.IsEmpty:
                registers.Reorder(step, operands);
                break;
            case ScriptRule.And when operands is [var first, var second] && signals.Length <= 1:
                And(step, first, second, signals);
                break;
            case ScriptRule.Ite when operands is [var test, var then, var otherwise] && signals is [var gate]:
                Ite(step, test, then, otherwise, gate);
                break;
            case ScriptRule.Exists when operands.Length >= 2 && signals.Length <= 1:
                Exists(step, [operands[0], operands[1]], [.. operands[2..]], signals);
                break;
            case ScriptRule.Compose when operands is [var function, var variable, var value] && signals.IsEmpty:
                Compose(step, function, variable, value);
                break;
            case ScriptRule.Substitute when operands.Length % 2 == 1 && signals.Length <= 1:
                Substitute(step, operands, signals);
                break;
            case ScriptRule.Conclude when operands is [var proved] && signals.IsEmpty:
                Unless(registers[proved].IsTrue, "the diagram is not true");
                statements.Add(Role.Granted, BoundsOf(proved).Upper);
                break;
            case ScriptRule.Hold when operands is [var held] && signals.IsEmpty:
                statements.Add(Role.Lemma, BoundsOf(held).Upper);
                break;
            case ScriptRule.Lemma when operands.IsEmpty:
                statements.Add(Role.Lemma, signals);
                break;
            case ScriptRule.Instance:
                RulesOfRefutations().Instantiate(LemmasOf(operands), signals);
                break;
            case ScriptRule.Play:
                RulesOfRefutations().Play(LemmasOf(operands), signals);
                break;
            case ScriptRule.Move when operands.IsEmpty && signals.Length >= 2:
                break;
            case ScriptRule.Walk when !operands.IsEmpty && signals.IsEmpty:
                Walk(operands);
                break;
            case ScriptRule.Resolve:
                Resolve(step, operands, signals);
                break;
            default:
                throw new RejectionException("it is malformed");
        }
    }

    private UniversalRules RulesOfRefutations() => Universals ?? throw new RejectionException("only a refutation has this rule");

    private Bounds BoundsOf(Operand operand)
    {
        var own = bounds[operand.Step] ?? throw new RejectionException("an operand has no diagram");
        return operand.IsNegated ? new Bounds(~own.Upper, ~own.Lower) : own;
    }

    /// <summary>The signal that the operand's diagram equals.</summary>
    private Signal SignalOf(Operand operand)
    {
        var (lower, upper) = BoundsOf(operand);
        Unless(lower == upper, "an operand does not stand for one signal");
        return lower;
    }

    private Disjunctions LemmasOf(ReadOnlySpan<Operand> operands)
    {
        var lemmas = new Disjunctions();
        foreach (var operand in operands)
        {
            Unless(operand.Step > 0 && !operand.IsNegated && script.RuleOf(operand.Step) == ScriptRule.Lemma, "an operand is no lemma");
            lemmas.Add(script.SignalsOf(operand.Step));
        }

        return lemmas;
    }

    /// <summary>A lemma may be cited before it is proved, since its statement comes before any that rests on this step.</summary>
    private void Resolve(int step, ReadOnlySpan<Operand> operands, ReadOnlySpan<Signal> clause)
    {
        replay ??= new Replay(aig, budget);
        hints.Clear();
        foreach (var operand in operands)
        {
            Unless(operand.Step > 0 && !operand.IsNegated, "an operand has no clause");
            if (clauseNumbers[operand.Step] == 0)
            {
                Unless(script.RuleOf(operand.Step) == ScriptRule.Lemma, "an operand has no clause");
                clauseNumbers[operand.Step] = replay.Grant(script.SignalsOf(operand.Step));
            }

            hints.Add(clauseNumbers[operand.Step]);
        }

        Unless(replay.Follows(clause, hints.AsSpan()), "unit propagation finds no conflict");
        clauseNumbers[step] = replay.Grant(clause);

        // The SAT solver is spared the clauses that only lead to others.
        if (!registers.IsUsedLater(step))
        {
            statements.Add(Role.Granted, clause);
        }
    }

    /// <summary>The walk grants what it has shown about the moves that it was given, so the plan of those need not be trusted.</summary>
    private void Walk(ReadOnlySpan<Operand> operands)
    {
        var moves = new List<PlayedMove>();
        foreach (var operand in operands)
        {
            Unless(operand.Step > 0 && script.RuleOf(operand.Step) == ScriptRule.Move, "an operand is no move");
            moves.Add(PlayedMove.Of(script.SignalsOf(operand.Step)));
        }

        var plan = WalkPlan.Of(aig, [.. moves], budget) ?? throw new RejectionException("the moves have no positions between them");
        var walk = new PositionWalk(aig, plan.Moves, budget);
        Unless(walk.Proves(), "a play is lost, or the positions are too many");
        Positions += walk.Positions;
        statements.Add(Role.Granted, walk.Claim);
        statements.Opaque.AddRange(plan.Tables);
    }

    /// <summary>
    /// If the step names its gate, that is both bounds. The gate may be built in another way, and must then be proved equal.
    /// </summary>
    private void And(int step, Operand first, Operand second, ReadOnlySpan<Signal> named)
    {
        if (named is [var gate])
        {
            var (left, right) = (SignalOf(first), SignalOf(second));
            if (aig.And(left, right) != gate)
            {
                statements.Add(Role.Condition, ~gate, left);
                statements.Add(Role.Condition, ~gate, right);
                statements.Add(Role.Condition, gate, ~left, ~right);
            }

            bounds[step] = Bounds.Exactly(gate);
        }
        else
        {
            var (left, right) = (BoundsOf(first), BoundsOf(second));
            bounds[step] = new Bounds(aig.And(left.Lower, right.Lower), aig.And(left.Upper, right.Upper));
        }

        registers.Set(step, Diagrams.And(registers[first], registers[second]));
    }

    private void Ite(int step, Operand test, Operand then, Operand otherwise, Signal gate)
    {
        var (condition, high, low) = (SignalOf(test), SignalOf(then), SignalOf(otherwise));
        if (aig.Ite(condition, high, low) != gate)
        {
            statements.Add(Role.Condition, ~condition, ~high, gate);
            statements.Add(Role.Condition, ~condition, high, ~gate);
            statements.Add(Role.Condition, condition, ~low, gate);
            statements.Add(Role.Condition, condition, low, ~gate);
        }

        bounds[step] = Bounds.Exactly(gate);
        registers.Set(step, Diagrams.Ite(registers[test], registers[then], registers[otherwise]));
    }

    /// <summary>Quantifying only makes a diagram larger, so the lower bound stays and the upper one is lost.</summary>
    private void Exists(int step, Operand[] conjuncts, Operand[] variables, ReadOnlySpan<Signal> reducedTo)
    {
        var lower = aig.And(BoundsOf(conjuncts[0]).Lower, BoundsOf(conjuncts[1]).Lower);
        var levels = Array.ConvertAll(variables, registers.LevelOf);
        bounds[step] = new Bounds(lower, reducedTo is [var rest] ? Reduce(conjuncts, variables, rest) : Signal.True);
        registers.Set(step, Diagrams.AndExists(registers[conjuncts[0]], registers[conjuncts[1]], levels));
    }

    /// <summary>The variable and its replacement have the same value in every play, so the diagram's value and bounds stay.</summary>
    private void Compose(int step, Operand function, Operand variable, Operand value)
    {
        Unless(SignalOf(variable) == SignalOf(value), "the variable and its replacement stand for different signals");
        bounds[step] = BoundsOf(function);
        registers.Set(step, Diagrams.Compose(registers[function], registers.LevelOf(variable), registers[value]));
    }

    /// <summary>
    /// Where all equations hold, the diagram's value stays. This is their conjunction with it, with the variables quantified.
    /// </summary>
    private void Substitute(int step, ReadOnlySpan<Operand> operands, ReadOnlySpan<Signal> reducedTo)
    {
        List<Operand> conjuncts = [operands[0]];
        List<Operand> variables = [];
        var values = new Dictionary<int, Edge>();
        var holds = Signal.True;
        for (var at = 1; at < operands.Length; at += 2)
        {
            var (level, equation) = (registers.LevelOf(operands[at]), operands[at + 1]);
            var value = Diagrams.Cofactor(registers[equation], level, true);
            Unless(Diagrams.Cofactor(registers[equation], level, false) == ~value, "an equation does not define its variable");
            Unless(values.TryAdd(level, value), "a variable is replaced twice");
            variables.Add(operands[at]);
            conjuncts.Add(equation);
            holds = aig.And(holds, BoundsOf(equation).Lower);
        }

        Unless(!values.Values.Any(value => Diagrams.Support(value).Overlaps(values.Keys)), "an equation reads another's variable");
        var own = BoundsOf(operands[0]);
        var upper = reducedTo is [var rest] ? Reduce([.. conjuncts], [.. variables], rest) : aig.Or(own.Upper, ~holds);
        bounds[step] = new Bounds(aig.And(own.Lower, holds), upper);
        Edge Image(int level) => values.TryGetValue(level, out var value) ? value : Diagrams.Literal(level, true);
        registers.Set(step, values.Count == 1
            ? Diagrams.Compose(registers[operands[0]], values.Keys.Single(), values.Values.Single())
            : Diagrams.Copy(Diagrams, registers[operands[0]], Image, []));
    }

    /// <summary>
    /// Universal reduction, which gives a quantified diagram an upper bound. The conjuncts imply the rest in every play. If other
    /// values of the universals would make them true, the rest is true in that play, and so in this one, since it cannot tell.
    /// </summary>
    private Signal Reduce(Operand[] conjuncts, Operand[] variables, Signal rest)
    {
        List<Signal> clause = [rest];
        var read = new HashSet<Operand>();
        foreach (var conjunct in conjuncts)
        {
            clause.Add(~BoundsOf(conjunct).Upper);
            read.UnionWith(Diagrams.Support(registers[conjunct]).Select(registers.VariableAt));
        }

        read.ExceptWith(variables);
        RulesOfRefutations().RequireUnseen([.. variables.Select(SignalOf)], [rest, .. read.Select(SignalOf)]);
        statements.Add(Role.Condition, clause.AsSpan());
        return rest;
    }

    private readonly record struct Bounds(Signal Lower, Signal Upper)
    {
        public static Bounds Exactly(Signal signal) => new(signal, signal);
    }
}

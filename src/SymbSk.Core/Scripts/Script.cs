using System.Diagnostics;

namespace SymbSk;

/// <summary>The kinds of step in a <see cref="Script"/>. docs/scripts.md gives each one's operands, signals and conditions.</summary>
internal enum ScriptRule : byte
{
    /// <summary>A variable of the diagrams, which stands for the step's signal.</summary>
    Variable,

    /// <summary>The operands are the variables in their order from here on, from the top down.</summary>
    Order,

    And,

    /// <summary>If the first operand then the second, else the third.</summary>
    Ite,

    /// <summary>The conjunction of two operands, with the variables that follow them quantified existentially.</summary>
    Exists,

    /// <summary>The first operand with the third in place of the second, a variable. Those two stand for one signal.</summary>
    Compose,

    /// <summary>The first operand, with each variable that follows replaced by what the equation after it says.</summary>
    Substitute,

    /// <summary>The operand's diagram is true, so its upper bound holds.</summary>
    Conclude,

    /// <summary>The operand's upper bound follows from the steps so far.</summary>
    Hold,

    /// <summary>The clause of the step's signals follows from the steps so far.</summary>
    Lemma,

    /// <summary>The operands are lemmas, which also hold with the step's universal literals made true.</summary>
    Instance,

    /// <summary>The same for one play, in which each universal among the signals is the function that follows it.</summary>
    Play,

    /// <summary>A move of a game. The signals say where it wins, where it loses, and the values of its variables.</summary>
    Move,

    /// <summary>The operands are the moves of a game, and every play of it is won.</summary>
    Walk,

    /// <summary>Unit propagation through the clauses of the operands, in their order, proves the clause of the step's signals.</summary>
    Resolve,
}

/// <summary>The result of a step, with negation in the low bit. Steps count from 1, and step 0 is the constant true.</summary>
internal readonly record struct Operand(int Code)
{
    public static Operand True => new(0);

    public static Operand False => new(1);

    public int Step => Code >> 1;

    public bool IsNegated => (Code & 1) != 0;

    public static Operand operator ~(Operand operand) => new(operand.Code ^ 1);

    public static Operand operator ^(Operand operand, bool negate) => new(operand.Code ^ (negate ? 1 : 0));

    public static Operand OfStep(int step) => new(step << 1);
}

/// <summary>A computation on diagrams or positions, for a checker to repeat. Its signals tie that to the gates of some AIG.</summary>
/// <remarks>
/// The script holds the operations and the variable orders, and none of their results. So it stays small where the diagrams
/// are huge, and repeating it costs what the engine's own operations did, without the search for an order.
/// </remarks>
internal sealed class Script
{
    private readonly List<ScriptRule> rules = [];
    private readonly OperandRows operands = new();
    private readonly Disjunctions signals = new();

    /// <summary>Also the number of the last step.</summary>
    public int Count => rules.Count;

    /// <summary>Those of all steps, with repeats.</summary>
    public List<Signal> Signals => signals.Signals;

    public ScriptRule RuleOf(int step) => rules[step - 1];

    public bool Has(ScriptRule rule) => rules.Contains(rule);

    public ReadOnlySpan<Operand> OperandsOf(int step) => operands[step - 1];

    public ReadOnlySpan<Signal> SignalsOf(int step) => signals[step - 1];

    public Operand Add(ScriptRule rule, ReadOnlySpan<Operand> uses, params ReadOnlySpan<Signal> stated)
    {
        rules.Add(rule);
        operands.Add(uses);
        signals.Add(stated);
        return Operand.OfStep(Count);
    }

    public Operand AddLemma(params ReadOnlySpan<Signal> clause) => Add(ScriptRule.Lemma, [], clause);

    /// <summary>Appends the steps of another script, with an image for each signal.</summary>
    public Script AddImages(Script other, Func<Signal, Signal> image)
    {
        Debug.Assert(other != this, "A script is not appended to itself.");
        var shift = 2 * Count;
        var uses = new List<Operand>();
        var stated = new List<Signal>();
        for (var step = 1; step <= other.Count; step++)
        {
            uses.Clear();
            foreach (var operand in other.OperandsOf(step))
            {
                uses.Add(operand.Step == 0 ? operand : new Operand(operand.Code + shift));
            }

            stated.Clear();
            foreach (var signal in other.SignalsOf(step))
            {
                stated.Add(image(signal));
            }

            Add(other.RuleOf(step), uses.AsSpan(), stated.AsSpan());
        }

        return this;
    }

    private sealed class OperandRows() : Rows<Operand>(0);
}

namespace SymbSk;

/// <summary>What stands between a push and its pop.</summary>
internal sealed class Frame(Frame? outer, Assertion? before)
{
    public Frame? Outer => outer;

    /// <summary>The assertion stack's last assertion at the push.</summary>
    public Assertion? Before => before;

    public bool IsClosed { get; set; }
}

/// <summary>A clause, or else a signal of the assertion stack's AIG. Each links to the one before, so the last stands for all.</summary>
internal sealed class Assertion(Assertion? previous, Frame? frame)
{
    public Assertion? Previous => previous;

    /// <summary>Null if it holds for good.</summary>
    public Frame? Frame => frame;

    public Literal[]? Clause { get; init; }

    public Signal Signal { get; init; }

    /// <summary>The assertions after a known one up to another, oldest first. Null stands for the start.</summary>
    public static List<Assertion> Between(Assertion? known, Assertion? last)
    {
        var entries = new List<Assertion>();
        for (var entry = last; entry != known; entry = entry!.Previous)
        {
            entries.Add(entry!);
        }

        entries.Reverse();
        return entries;
    }
}

/// <summary>
/// A prenex formula while it is being written, as a stack of assertions. A pop takes back the assertions since its push, but
/// no variable. Levels are the user's own: even ones are existential, they may have gaps, and any can get more variables.
/// </summary>
internal sealed class AssertionStack
{
    private readonly List<int> levels = [];
    private readonly List<string> names = [];
    private Frame? frame;

    /// <summary>Input i is variable i.</summary>
    public Aig Aig { get; } = new();

    public Assertion? Last { get; private set; }

    public int VariableCount => levels.Count;

    public bool HasOpenFrame => frame is not null;

    /// <summary>The prefix, if it has dependency sets. Levels do not describe such a prefix, and it gets no more variables.</summary>
    public Prefix? HenkinPrefix { get; private init; }

    /// <summary>A stack that starts as this formula, whose variables keep their indices.</summary>
    public static AssertionStack Of(Formula formula)
    {
        var stack = new AssertionStack { HenkinPrefix = formula.Prefix.HasDependencySets ? formula.Prefix : null };
        for (var index = 0; index < formula.Prefix.VariableCount; index++)
        {
            stack.Declare(formula.Names[new Variable(index)], formula.Prefix.Level(new Variable(index)));
        }

        if (formula.IsCircuit)
        {
            stack.Require(new AigCopier(formula.Circuit.Aig, stack.Aig, stack.Aig.Input).Copy(formula.Circuit.Matrix));
            return stack;
        }

        foreach (var clause in formula.Cnf.Clauses)
        {
            stack.Require(clause.ToArray());
        }

        return stack;
    }

    public int Level(Variable variable) => levels[variable.Index];

    public bool IsUniversal(Variable variable) => levels[variable.Index] % 2 == 1;

    public string Name(Variable variable) => names[variable.Index];

    /// <summary>The caller sees to it that names differ.</summary>
    public Variable Declare(string name, int level)
    {
        names.Add(name);
        levels.Add(level);
        return new Variable(levels.Count - 1);
    }

    public void Require(Literal[] clause) => Last = new Assertion(Last, frame) { Clause = clause };

    public void Require(Signal signal) => Last = new Assertion(Last, frame) { Signal = signal };

    public void Push() => frame = new Frame(frame, Last);

    public void Pop()
    {
        var closed = frame ?? throw new InvalidOperationException("There is no push to pop.");
        (closed.IsClosed, Last, frame) = (true, closed.Before, closed.Outer);
    }

    /// <summary>The variables that come before all of the other player's, if they are those of this answer's winner.</summary>
    public Variable[] OpeningOf(Answer winner)
    {
        var parity = winner == Answer.True ? 0 : 1;
        var opposed = levels.Where(level => level % 2 != parity).Select(level => (long)level).DefaultIfEmpty(long.MaxValue).Min();
        return [.. Enumerable.Range(0, levels.Count).Where(index => levels[index] < opposed).Select(index => new Variable(index))];
    }
}

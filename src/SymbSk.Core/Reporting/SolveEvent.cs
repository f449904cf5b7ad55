namespace SymbSk.Solving.Reporting;

/// <summary>What a run spends its time on. Phases follow one another, and never nest.</summary>
public enum Phase
{
    /// <summary>Reading the input.</summary>
    Reading,

    /// <summary>The engines take turns.</summary>
    Solving,

    /// <summary>Building a piece of evidence.</summary>
    Building,

    /// <summary>Turning a formula or evidence into an equivalent one.</summary>
    Rewriting,

    /// <summary>Writing a file.</summary>
    Writing,

    /// <summary>Checking evidence.</summary>
    Checking,

    /// <summary>Querying a strategy, or playing against it.</summary>
    Playing,
}

/// <summary>Why an engine's turn ended. After any reason but the first it takes no more turns.</summary>
public enum TurnEnd
{
    /// <summary>It has used up the turn's work.</summary>
    Paused,

    /// <summary>It found the answer.</summary>
    Answered,

    /// <summary>It had only a view to make for the others.</summary>
    Finished,

    /// <summary>Another engine answered, or the run was ended.</summary>
    Stopped,

    /// <summary>It ran out of memory or stack, and left the race to the others.</summary>
    Exhausted,

    /// <summary>It made no progress for a long time, and left the race to the others.</summary>
    Dropped,
}

/// <summary>Something that a run reports. Later versions may add kinds, and change the names of engines, views and counters.</summary>
public abstract class SolveEvent
{
    private protected SolveEvent()
    {
    }

    /// <summary>The time since the run began.</summary>
    public TimeSpan Time { get; internal set; }
}

/// <summary>A phase begins, and so the one before it ends.</summary>
public sealed class PhaseBegan : SolveEvent
{
    internal PhaseBegan(Phase phase, string? subject) => (Phase, Subject) = (phase, subject);

    /// <summary>The new phase.</summary>
    public Phase Phase { get; }

    /// <summary>What it works on, such as "the certificate" or a file.</summary>
    public string? Subject { get; }

    internal string Word => Phase.ToString().ToLowerInvariant();

    /// <summary>The phase in words, such as "building the certificate".</summary>
    public override string ToString() => Subject is null ? Word : $"{Word} {Subject}";
}

/// <summary>A form of the formula is handed to the engines.</summary>
public sealed class ViewMade : SolveEvent
{
    internal ViewMade(string view, Formula formula)
    {
        View = view;
        Variables = formula.Prefix.VariableCount;
        Universals = formula.Prefix.Universals.Count();
        IsCircuit = formula.IsCircuit;
        Size = IsCircuit ? formula.Circuit.Aig.GateCount : formula.Cnf.Clauses.Count;
    }

    /// <summary>The view's name, such as "as read" or "simplified".</summary>
    public string View { get; }

    /// <summary>How many variables it has.</summary>
    public int Variables { get; }

    /// <summary>How many of those are universal.</summary>
    public int Universals { get; }

    /// <summary>Its clauses, or for a circuit its gates.</summary>
    public int Size { get; }

    internal bool IsCircuit { get; }

    /// <summary>The view and its size in words.</summary>
    public override string ToString() =>
        $"{View}: {Variables} variables, {Universals} universal, {Size} {(IsCircuit ? "gates" : "clauses")}";
}

/// <summary>An engine starts to run, or goes on.</summary>
public sealed class TurnBegan : SolveEvent
{
    internal TurnBegan(string engine) => Engine = engine;

    /// <summary>The engine's name in the portfolio.</summary>
    public string Engine { get; }
}

/// <summary>An engine stops running, for now or for good.</summary>
public sealed class TurnEnded : SolveEvent
{
    internal TurnEnded(string engine, TurnEnd reason) => (Engine, Reason) = (engine, reason);

    /// <summary>The engine's name in the portfolio.</summary>
    public string Engine { get; }

    /// <summary>Why it stops.</summary>
    public TurnEnd Reason { get; }
}

/// <summary>What was done since the last such event. Add these up for totals.</summary>
public sealed class Counted : SolveEvent
{
    internal Counted(string? engine, IReadOnlyDictionary<string, long> counters) => (Engine, Counters) = (engine, counters);

    /// <summary>The engine that did it, or null for the current phase.</summary>
    public string? Engine { get; }

    /// <summary>Amounts by name. "work" is the measure of turns, and repeats exactly on one thread.</summary>
    public IReadOnlyDictionary<string, long> Counters { get; }
}

/// <summary>The answer is known. No evidence exists yet.</summary>
public sealed class AnswerFound : SolveEvent
{
    internal AnswerFound(Answer answer, string engine) => (Answer, Engine) = (answer, engine);

    /// <summary>True or false.</summary>
    public Answer Answer { get; }

    /// <summary>The engine that found it.</summary>
    public string Engine { get; }
}

/// <summary>More of a relation's outputs have their functions.</summary>
public sealed class OutputsSettled : SolveEvent
{
    internal OutputsSettled(int settled, int total) => (Settled, Total) = (settled, total);

    /// <summary>How many have them.</summary>
    public int Settled { get; }

    /// <summary>How many are to be found. Those that only help to state the relation count too.</summary>
    public int Total { get; }

    /// <summary>The count in words.</summary>
    public override string ToString() => $"{Settled} of {Total} outputs settled";
}

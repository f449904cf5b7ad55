namespace SymbSk.Checking;

/// <summary>What a check found.</summary>
public enum Validity
{
    /// <summary>A limit was reached, or the evidence uses a rule that is not supported. This is never "valid".</summary>
    Undecided,

    /// <summary>The evidence proves its answer.</summary>
    Valid,

    /// <summary>It does not.</summary>
    Invalid,
}

/// <summary>What the check of a strategy has used.</summary>
internal enum CheckMethod
{
    Sat,
    Lemmas,
    Diagrams,
    EveryPlay,
}

/// <summary>The outcome of a check.</summary>
public sealed record CheckResult
{
    private CheckResult(Validity validity, string message) => (Validity, Message) = (validity, message);

    /// <summary>Whether the evidence holds.</summary>
    public Validity Validity { get; }

    /// <summary>What was verified, or the clause or step that fails and why.</summary>
    public string Message { get; internal init; }

    /// <summary>The answer that valid evidence proves; otherwise unknown.</summary>
    public Answer Answer { get; private init; }

    /// <summary>For a certificate that loses: the opponent's values that beat it.</summary>
    public IReadOnlyDictionary<string, bool>? LosingPlay { get; private init; }

    /// <summary>The words of that play, if the formula is over words.</summary>
    internal List<Words.Word>? LosingWords { get; init; }

    /// <summary>The equivalent formula that the evidence is about, if it is not the one given.</summary>
    internal Formula? Subject { get; init; }

    /// <summary>How a valid circuit was proved to win, which is how its export goes too.</summary>
    internal CheckMethod? Method { get; init; }

    /// <summary>Whether the check was cut short, as opposed to unable to judge this evidence.</summary>
    internal bool IsAtLimit => Validity == Validity.Undecided && Message is Limits.MemoryReason or Limits.StackReason or Limits.Interrupted;

    internal static CheckResult Valid(Answer answer, string message) => new(Validity.Valid, message) { Answer = answer };

    internal static CheckResult Invalid(string message, IReadOnlyDictionary<string, bool>? play = null) =>
        new(Validity.Invalid, message) { LosingPlay = play };

    internal static CheckResult Undecided(string message) => new(Validity.Undecided, message);
}

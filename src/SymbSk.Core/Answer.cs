namespace SymbSk;

/// <summary>The truth value of a formula, if known.</summary>
public enum Answer
{
    /// <summary>Not decided, or not stated.</summary>
    Unknown,

    /// <summary>The existential player has a winning strategy.</summary>
    True,

    /// <summary>The existential player has none.</summary>
    False,
}

internal static class Answers
{
    public static Answer Of(bool value) => value ? Answer.True : Answer.False;

    /// <summary>The answer if the player of this prefix level wins.</summary>
    public static Answer ForLevel(int level) => Of(level % 2 == 0);

    /// <summary>The number by which SAT and QBF solvers tell it, as an exit code and in C.</summary>
    public static int Code(this Answer answer) => answer switch { Answer.True => 10, Answer.False => 20, _ => 0 };

    public static Answer Opposite(this Answer answer) => answer == Answer.Unknown ? answer : Of(answer == Answer.False);

    public static string Word(this Answer answer) => answer switch
    {
        Answer.True => "true",
        Answer.False => "false",
        _ => "unknown",
    };
}

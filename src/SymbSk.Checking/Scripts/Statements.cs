namespace SymbSk.Checking;

/// <summary>Why a clause is among the <see cref="Statements"/>.</summary>
internal enum Role : byte
{
    /// <summary>A rule of the checker gives it, provided that the statements before it hold.</summary>
    Granted,

    /// <summary>A rule needs it. It must be proved, and later proofs are not expected to use it.</summary>
    Condition,

    /// <summary>It must be proved, and then helps with what follows.</summary>
    Lemma,
}

/// <summary>Clauses over the signals of an AIG, each of which may rest on those before it. A <see cref="Prover"/> takes them.</summary>
internal sealed class Statements
{
    public Disjunctions Clauses { get; } = new();

    public List<Role> Roles { get; } = [];

    /// <summary>For each clause, the number of the step or the lemma that it comes from.</summary>
    public List<int> Steps { get; } = [];

    /// <summary>The functions that the clauses are about, as a hint.</summary>
    public List<Signal> Moves { get; } = [];

    /// <summary>The gates whose insides are not expected to matter, as a hint.</summary>
    public List<Signal> Opaque { get; } = [];

    /// <summary>What the clauses that are added now come from.</summary>
    public int Step { get; set; }

    /// <summary>A clause that is plainly true is left out.</summary>
    public void Add(Role role, params ReadOnlySpan<Signal> clause)
    {
        if (!clause.Contains(Signal.True) && (clause is not [var first, var second] || first != ~second))
        {
            Clauses.Add(clause);
            Roles.Add(role);
            Steps.Add(Step);
        }
    }
}

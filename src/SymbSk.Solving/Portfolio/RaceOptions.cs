namespace SymbSk.Solving.Portfolio;

/// <summary>What the engines are told: who takes part, and which evidence may be asked of the winner.</summary>
internal sealed record RaceOptions
{
    public IReadOnlyList<Entrant> Lineup { get; init; } = Portfolio.Lineup.Default;

    /// <summary>Only the rows of this family may answer.</summary>
    public Engine Engine { get; init; }

    public bool Simplify { get; init; } = true;

    public int Threads { get; init; } = 1;

    public int Seed { get; init; }

    public Tuning Tuning { get; init; } = Tuning.Default;

    public bool Certificate { get; init; } = true;

    /// <summary>Whether a strategy that only copies is looked for, to take the place of the winner's.</summary>
    public bool PrefersCopying { get; init; }

    public bool Log { get; init; }

    public ProofKind Proof { get; init; }

    /// <summary>Whether a resolution proof may have long-distance steps.</summary>
    public bool LongDistance { get; init; }

    /// <summary>Whether a resolution proof of a true CNF refutes its negation.</summary>
    public bool Dual { get; init; }

    /// <summary>Whether a QRAT or DQRAT refutation has a line for each resolution.</summary>
    public bool Stepwise { get; init; }
}

using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Reporting;

namespace SymbSk.Solving;

/// <summary>The ways of deciding a formula.</summary>
public enum Engine
{
    /// <summary>All of the others, taking turns.</summary>
    Auto,

    /// <summary>Symbolic Skolemization with elimination and grounding.</summary>
    Symbolic,

    /// <summary>Search with clause and cube learning.</summary>
    Search,

    /// <summary>Clausal abstraction.</summary>
    Abstraction,

    /// <summary>Counterexample-guided expansion.</summary>
    Expansion,

    /// <summary>Quantifier elimination on binary decision diagrams.</summary>
    Bdd,

    /// <summary>Search over the positions of a game, each decided once.</summary>
    Positions,
}

/// <summary>The kinds of proof that other tools can check.</summary>
public enum ProofKind
{
    /// <summary>No proof.</summary>
    None,

    /// <summary>Q-resolution, from the search engine on the formula as read.</summary>
    Resolution,

    /// <summary>QRAT, for a QBF with either answer, from any engine.</summary>
    Qrat,

    /// <summary>DQRAT, for a false DQBF or QBF. A true formula gets no proof.</summary>
    Dqrat,
}

/// <summary>What to run, within which limits, and what evidence to return.</summary>
public sealed record SolveOptions
{
    /// <summary>The engine.</summary>
    public Engine Engine { get; init; }

    /// <summary>Whether the symbolic engine simplifies the formula for the others.</summary>
    public bool Simplify { get; init; } = true;

    /// <summary>Whether to build the winner's strategy.</summary>
    public bool Certificate { get; init; } = true;

    /// <summary>Whether to return the inference log, from which a certificate can be built later.</summary>
    public bool Log { get; init; }

    /// <summary>The proof to return.</summary>
    public ProofKind Proof { get; init; }

    /// <summary>Whether a resolution proof may have long-distance steps, which make it shorter but which QRPcheck rejects.</summary>
    public bool LongDistance { get; init; }

    /// <summary>Whether a true CNF is proved as a circuit is, by refuting its negation, instead of by cubes.</summary>
    public bool Dual { get; init; }

    /// <summary>How many engines run at once. With one, a run with the same seed repeats exactly.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Varies the choices that are otherwise arbitrary.</summary>
    public int Seed { get; init; }

    /// <summary>After this time the answer is unknown.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Once the process's managed heap holds more bytes than this, the answer is unknown.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Told what the solver is doing, in a few words, from the solver's own threads.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>Told of every event and count, one at a time, from the solver's own threads. The solver waits for it.</summary>
    public Action<SolveEvent>? OnEvent { get; init; }

    /// <summary>Whether a QRAT or DQRAT refutation has a line for each resolution.</summary>
    internal bool Stepwise { get; init; }

    internal Tuning Tuning { get; init; } = Tuning.Default;

    internal IReadOnlyList<Entrant> Lineup { get; init; } = Portfolio.Lineup.Default;
}

/// <summary>An answer with its evidence, or unknown with the reason.</summary>
public sealed record SolveResult
{
    internal SolveResult(Answer answer) => Answer = answer;

    /// <summary>The formula's value, if it was found and all the evidence that was asked for is here.</summary>
    public Answer Answer { get; }

    /// <summary>The formula's value if it was found, also where a limit then struck while the evidence was being built.</summary>
    public Answer KnownAnswer { get; internal init; }

    /// <summary>
    /// Once the answer is known, one outcome for each piece of evidence that was asked for. If a limit cost one piece, the
    /// others are found here alone.
    /// </summary>
    public IReadOnlyList<EvidenceOutcome> Outcomes { get; internal init; } = [];

    /// <summary>Why the answer is unknown.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The winner's strategy, if it was asked for. A false DQBF need not have one, and gets none.</summary>
    public Certificate? Certificate { get; internal init; }

    /// <summary>The inference log, if it was asked for.</summary>
    public Evidence? Log { get; internal init; }

    /// <summary>The proof, if one was asked for.</summary>
    public Evidence? Proof { get; internal init; }

    /// <summary>The winning values of the outermost block, if there is a certificate and that block's player wins.</summary>
    public IReadOnlyDictionary<string, bool>? FirstMove { get; internal init; }
}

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

    /// <summary>For a formula over words: instantiation with terms.</summary>
    Terms,
}

/// <summary>The kinds of proof.</summary>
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

    /// <summary>Our own refutation of a false DQBF or QBF, which is far smaller than DQRAT. A true formula gets no proof.</summary>
    Refutation,
}

internal static class ProofKinds
{
    public static bool OnlyRefutes(this ProofKind kind) => kind is ProofKind.Dqrat or ProofKind.Refutation;
}

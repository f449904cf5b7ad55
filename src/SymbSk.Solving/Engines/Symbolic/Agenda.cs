using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>What has changed since each rule last looked. The rules work from these and never rescan the formula.</summary>
internal sealed class Agenda
{
    public Queue<SymbolicClause> Units { get; } = new();

    /// <summary>Longer clauses that were not yet compared with the others.</summary>
    public Queue<SymbolicClause> NewClauses { get; } = new();

    /// <summary>Codes of literals in new binary clauses that hold in every scenario.</summary>
    public WorkQueue Implications { get; } = new();

    /// <summary>Variables of new binary clauses that hold in some scenarios only.</summary>
    public WorkQueue Pairs { get; } = new();

    /// <summary>Codes of literals whose complement lost a clause, so that they may be pure.</summary>
    public WorkQueue MaybePure { get; } = new();

    /// <summary>Codes of literals on which some clause may have become blocked.</summary>
    public WorkQueue MaybeBlocking { get; } = new();

    /// <summary>Variables whose elimination has a new cost.</summary>
    public WorkQueue Changed { get; } = new();

    /// <summary>Variables of new short clauses, from which propagation may reach further than before.</summary>
    public WorkQueue Probes { get; } = new();

    /// <summary>BDD levels of universals that lost a clause.</summary>
    public WorkQueue Universals { get; } = new();
}

namespace SymbSk;

/// <summary>A closed formula in clause form. Clauses may repeat literals and may be tautologies.</summary>
internal sealed record Cnf(Prefix Prefix, ClauseList Clauses);

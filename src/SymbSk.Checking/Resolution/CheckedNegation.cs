using SymbSk.Recovery;
using static SymbSk.Checking.RejectionException;

namespace SymbSk.Checking;

/// <summary>The negation of a formula, which a resolution proof refutes to show that the formula is true.</summary>
/// <remarks>
/// Clauses are first turned back into a circuit, since negating a circuit is cheap. That circuit is only proposed, so a strategy
/// that wins it must be shown to give one for the clauses. It does if every variable that has left the prefix is an existential
/// whose gate reads nothing deeper, and if the circuit's matrix implies every clause.
/// </remarks>
internal static class CheckedNegation
{
    public static Formula Of(Formula formula, Budget budget) => formula.IsCircuit
        ? new Formula(formula.Circuit.Negated(), formula.Names)
        : Of(formula, new StoredNegation(formula.Cnf).Recover(budget), budget);

    public static Formula Of(Formula formula, RecoveredCircuit proposal, Budget budget)
    {
        var (aig, sources) = (proposal.Circuit.Aig, proposal.Sources);
        RequirePlayable(formula.Prefix, proposal);
        RequireImplied(formula.Cnf.Clauses, proposal, budget);
        return formula.NegationOf(new Circuit(formula.Prefix.Only(sources), aig, aig.All(proposal.Conjuncts)), sources);
    }

    private static void RequirePlayable(Prefix prefix, RecoveredCircuit proposal)
    {
        var (aig, sources) = (proposal.Circuit.Aig, proposal.Sources);
        var levels = new NodeLevels(aig, input => prefix.Level(sources[input.Index]));
        foreach (var variable in prefix.Variables)
        {
            var signal = proposal.Signals[variable.Index];
            var isOwnInput = aig.IsInput(signal) && !signal.IsNegated && sources[aig.VariableOf(signal).Index] == variable;
            Unless(isOwnInput || !prefix.IsUniversal(variable), "the recovered circuit defines a universal");
            Unless(levels[signal] <= prefix.Level(variable), "a recovered gate reads a deeper variable");
        }
    }

    private static void RequireImplied(ClauseList clauses, RecoveredCircuit proposal, Budget budget)
    {
        Signal Value(Literal literal) => proposal.Signals[literal.Index] ^ literal.IsNegative;
        var obligations = new Disjunctions(clauses.LiteralCount + clauses.Count);
        for (var index = 0; index < clauses.Count; index++)
        {
            obligations.Add([~proposal.Conjuncts[index], .. Array.ConvertAll(clauses[index].ToArray(), Value)]);
        }

        Unless(new Prover(proposal.Circuit.Aig, obligations, budget).Prove() is Proved, "the recovered circuit loses a clause");
    }
}

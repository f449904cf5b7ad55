using SymbSk.Recovery;

namespace SymbSk.Solving.Rewriting.Circuits;

/// <summary>
/// Recovers the universal player's gates. "No run of this circuit ends in that state" is often written as "for all values of its
/// signals, one of its clauses fails". The matrix is then the negation of clauses, in which gates are found as in any others.
/// </summary>
internal sealed class NegatedClauses(Circuit circuit, Substitution substitution, Budget budget)
{
    private static readonly Counter Found = new("negatedGates");

    private readonly Aig aig = circuit.Aig;
    private readonly NodeLevels levels = new(circuit.Aig, circuit.Prefix.Level);

    /// <summary>The clauses have a variable for each input, and for each gate that stands in them as a literal.</summary>
    private readonly Dictionary<int, Variable> variables = [];
    private readonly List<Signal> nodes = [];

    public void Find()
    {
        if (substitution.Conjoiner != Answer.False || circuit.Prefix.HasDependencySets)
        {
            return;
        }

        var (conjuncts, clauses) = (substitution.Conjuncts, new ClauseList());
        foreach (var conjunct in conjuncts)
        {
            var literals = aig.Disjuncts(conjunct);
            budget.Spend(16 + (4 * literals.Count));
            clauses.Add([.. literals.Select(LiteralOf)]);
        }

        var cnf = new Cnf(new Prefix([.. nodes.Select(LevelInNegation)]), clauses);
        foreach (var gate in GateRecovery.Recover(cnf, budget).Definitions)
        {
            var function = gate.Build(aig, Array.ConvertAll(gate.Operands, operand => nodes[operand.Index] ^ operand.IsNegative));
            var satisfied = Array.ConvertAll(gate.Clauses, index => conjuncts[index]);
            substitution.Propose(aig.VariableOf(nodes[gate.Output.Index]).Positive, function, satisfied);
            budget.Count(Found);
        }
    }

    private Literal LiteralOf(Signal signal)
    {
        if (variables.TryAdd(signal.Node, new Variable(nodes.Count)))
        {
            nodes.Add(signal.Regular);
        }

        return variables[signal.Node].Is(!signal.IsNegated);
    }

    /// <summary>The players change places. A gate gets an odd level, so that nothing defines it again.</summary>
    private int LevelInNegation(Signal node) => aig.IsInput(node) ? levels[node] + 1 : levels[node] | 1;
}

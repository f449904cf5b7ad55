namespace SymbSk.Solving.Proofs;

/// <summary>
/// Writes Skolem functions as a QRAT satisfaction proof. Additions are free, so it adds the functions' gates, ties each
/// existential to its function, and adds the lemmas by which a SAT solver derives the matrix from those. Then everything
/// is deleted in reverse: the matrix and the lemmas are implied, and the ties and the gates are blocked.
/// </summary>
internal sealed class RatSatisfaction(Formula formula, Budget budget)
{
    private readonly SatSolver solver = budget.NewSolver(new ResolutionProof());
    private readonly List<Literal[]> added = [];

    public RatProof Write(CircuitCertificate certificate)
    {
        var (count, proof) = (formula.Cnf.Prefix.VariableCount, new RatProof(Answer.True));
        solver.EnsureVariables(count);
        Define(certificate);
        var (matrix, conclusions) = (new List<Literal[]>(), new List<int>());
        foreach (var clause in formula.Cnf.Clauses)
        {
            if (Literal.Normalize(clause.ToArray()) >= 0)
            {
                matrix.Add([.. clause.ToArray().Distinct()]);
                conclusions.Add(solver.Solve(Array.ConvertAll(matrix[^1], literal => ~literal))
                    ? throw new InvalidOperationException("The functions do not satisfy the matrix.")
                    : solver.Proof!.Conclusion);
            }
        }

        added.AddRange(solver.Proof!.Core(conclusions).Where(id => !solver.Proof.Chain(id).IsEmpty)
            .Select(id => solver.Proof.Literals(id).ToArray()));
        var offset = formula.LastNumber + 1 - count;
        int[] Numbers(Literal[] clause) => Array.ConvertAll(clause, literal =>
            literal.Index < count ? formula.Numbers.Number(literal) : (literal.Index + offset) * (literal.IsNegative ? -1 : 1));

        // qrat-trim has room for each unit once. A clause that is there already serves in place of its copy, and goes as late.
        var present = matrix.Select(Sorted).ToHashSet(LiteralsComparer.Instance);
        var needed = new HashSet<Literal[]>(LiteralsComparer.Instance);
        var distinct = added.FindAll(clause => needed.Add(Sorted(clause)));
        distinct.FindAll(clause => !present.Contains(Sorted(clause))).ForEach(clause => proof.Add(RatStep.Add, Numbers(clause)));
        foreach (var clause in matrix.Where(clause => !needed.Remove(Sorted(clause))).Concat(Enumerable.Reverse(distinct)))
        {
            proof.Add(RatStep.Delete, Numbers(clause));
        }

        return proof;
    }

    private static Literal[] Sorted(Literal[] clause) => [.. clause.Order()];

    private void Add(params Literal[] clause)
    {
        budget.Spend(16);
        added.Add(clause);
        solver.Add(clause);
    }

    private void Define(CircuitCertificate certificate)
    {
        var (prefix, strategy) = (formula.Cnf.Prefix, certificate.ToStrategy(formula));
        var aig = strategy.Aig;
        var gates = formula.IsCircuit
            ? new AigCopier(
                formula.Circuit.Aig, aig, variable => prefix.IsUniversal(variable) ? aig.Input(variable) : strategy[variable])
            : null;
        foreach (var extra in prefix.Existentials.Where(variable => variable.Index >= formula.Prefix.VariableCount))
        {
            strategy[extra] = gates!.Copy(formula.GateOf(extra));
        }

        var literals = new Literal[aig.Count];
        Literal Of(Signal signal) => literals[signal.Node] ^ signal.IsNegated;
        foreach (var node in aig.Cone(prefix.Existentials.Select(variable => strategy[variable])))
        {
            literals[node.Node] = (aig.IsInput(node) ? aig.VariableOf(node) : solver.NewVariable()).Positive;
            if (aig.IsGate(node))
            {
                Array.ForEach(GateClauses.Of(aig, node), clause => Add(Array.ConvertAll(clause, Of)));
            }
        }

        foreach (var literal in prefix.Existentials.SelectMany(variable => new[] { variable.Positive, variable.Negative })
            .Where(literal => strategy[literal] != Signal.False))
        {
            Add(strategy[literal] == Signal.True ? [literal] : [literal, ~Of(strategy[literal])]);
        }
    }
}

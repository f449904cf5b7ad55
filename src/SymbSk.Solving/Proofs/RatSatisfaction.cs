using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Proofs;

/// <summary>
/// Writes Skolem functions as a QRAT satisfaction proof. Additions are free, so it adds the functions' gates, ties each
/// existential to its function, and adds the steps by which the matrix follows from those: the strategy's lemmas, and SAT for the
/// rest. Then everything is deleted in reverse: the matrix and the steps are implied, and the ties and the gates are blocked.
/// </summary>
internal sealed class RatSatisfaction(Formula formula, Budget budget)
{
    private readonly Cnf cnf = formula.Cnf;
    private readonly HintedProof proof = new(new Aig());
    private readonly List<Literal[]> added = [];
    private ClauseNumbers numbers = null!;

    private Aig Aig => proof.Aig;

    public RatProof Write(Strategy strategy)
    {
        var copier = new AigCopier(strategy.Aig, Aig, Aig.Input);
        var values = Values(variable => copier.Copy(strategy[variable]));
        ProveMatrix(Disjunctions.Of(cnf.Clauses, variable => values[variable.Index], budget), strategy.Lemmas.Images(copier.Copy), values);
        var (lastUses, gates) = proof.Trim();
        numbers = new ClauseNumbers(Aig, formula.Numbers.Number, gates, formula.LastNumber);
        foreach (var clause in gates.SelectMany(gate => GateClauses.Of(Aig, gate)))
        {
            Add(clause);
        }

        foreach (var existential in cnf.Prefix.Existentials)
        {
            Add(Aig.Input(existential), ~values[existential.Index]);
            Add(~Aig.Input(existential), values[existential.Index]);
        }

        for (var step = 0; step < lastUses.Length - 1; step++)
        {
            if (lastUses[step] > 0)
            {
                Add(proof.Clauses[step]);
            }
        }

        return AddAndDelete();
    }

    private static Literal[] Sorted(Literal[] clause) => [.. clause.Order()];

    private static int[] NumbersOf(Literal[] clause) =>
        Array.ConvertAll(clause, literal => literal.IsNegative ? -literal.Index : literal.Index);

    /// <summary>The signal of each variable of the clauses. One that stands for a circuit's gate gets that gate.</summary>
    private Signal[] Values(Func<Variable, Signal> function)
    {
        var values = new Signal[cnf.Prefix.VariableCount];
        var gates = new AigCopier(formula.IsCircuit ? formula.Circuit.Aig : Aig, Aig, variable => values[variable.Index]);
        foreach (var variable in Variable.Range(values.Length))
        {
            var input = Aig.Input(variable);
            values[variable.Index] = variable.Index >= formula.Prefix.VariableCount ? gates.Copy(formula.GateOf(variable))
                : cnf.Prefix.IsUniversal(variable) ? input
                : function(variable);
        }

        return values;
    }

    /// <summary>The last step is no part of the proof. It only names what is needed: the clauses' steps and the functions.</summary>
    private void ProveMatrix(Disjunctions clauses, Lemmas lemmas, Signal[] values)
    {
        var prover = new LemmaProver(proof, lemmas, [], budget);
        prover.ProveAll();
        var steps = new List<int>();
        int? LastNode(int index) => clauses[index].ToArray().Max(signal => (int?)signal.Node);
        foreach (var index in Enumerable.Range(0, clauses.Count).OrderBy(LastNode))
        {
            steps.Add(prover.Require(clauses[index]));
        }

        proof.Derive(values, steps.AsSpan());
    }

    private void Add(params ReadOnlySpan<Signal> clause)
    {
        budget.Spend(8 + clause.Length);
        if (numbers.Spell(clause))
        {
            added.Add(Spelled());
        }
    }

    /// <summary>From here on a literal's index is its number in the file.</summary>
    private Literal[] Spelled() => [.. numbers.Clause.Select(number => new Variable(Math.Abs(number)).Is(number > 0))];

    private RatProof AddAndDelete()
    {
        var matrix = new List<Literal[]>();
        foreach (var clause in Disjunctions.Of(cnf.Clauses, Aig.Input, budget))
        {
            if (numbers.Spell(clause))
            {
                matrix.Add(Spelled());
            }
        }

        // qrat-trim has room for each unit once. A clause that is there already serves in place of its copy, and goes as late.
        var lines = new RatProof(Answer.True);
        var present = matrix.Select(Sorted).ToHashSet(LiteralsComparer.Instance);
        var needed = new HashSet<Literal[]>(LiteralsComparer.Instance);
        var distinct = added.FindAll(clause => needed.Add(Sorted(clause)));
        distinct.FindAll(clause => !present.Contains(Sorted(clause))).ForEach(clause => lines.Add(RatStep.Add, NumbersOf(clause)));
        foreach (var clause in matrix.Where(clause => !needed.Remove(Sorted(clause))).Concat(Enumerable.Reverse(distinct)))
        {
            lines.Add(RatStep.Delete, NumbersOf(clause));
        }

        return lines;
    }
}

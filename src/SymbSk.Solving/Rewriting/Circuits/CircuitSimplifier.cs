using SymbSk.Solving.Rewriting.Clauses;

namespace SymbSk.Solving.Rewriting.Circuits;

/// <summary>Takes variables and gates out of a circuit, and keeps the rounds of <see cref="Substitution"/> that lead back.</summary>
internal sealed class CircuitSimplifier(Circuit circuit, Budget budget)
{
    private static readonly Counter Replaced = new("replacedVariables");

    /// <summary>Over the same prefix as at the start.</summary>
    public Circuit Circuit { get; private set; } = Substitution.Compacted(circuit);

    public List<Substitution> Rounds { get; } = [];

    public List<Merger> Mergers { get; } = [];

    /// <summary>Whether only existentials are replaced, so that the circuit can be satisfied on the same universal moves.</summary>
    public bool KeepsUniversals { get; init; }

    /// <summary>The rules that only read the structure, in time about linear in it.</summary>
    public void ReadStructure()
    {
        var rounds = budget[Tunables.SubstitutionRounds];
        while (rounds-- > 0 && (Try(FindNegatedClauses) || Try(FindEquations) || Try(FindClauseGates) || Try(FindHalfGates)))
        {
        }
    }

    /// <summary>This and the other costlier rules say whether they have changed anything.</summary>
    public bool MergeEqualGates()
    {
        var (swept, merger) = Sweeper.Sweep(Circuit, budget, budget[Tunables.MatrixSweepingWork]);
        Circuit = Substitution.Compacted(swept);
        if (merger.Pairs.Count > 0)
        {
            Mergers.Add(merger);
        }

        return merger.Pairs.Count > 0;
    }

    /// <summary>Interpolants can be far larger than what they define, and then the circuit stays as it is.</summary>
    public bool ExtractDefinitions(Tunable work) => Try(
        round => new UniqueDefinitions(Circuit, budget).Find(round, budget[work]),
        (2 * Circuit.Aig.GateCount) + budget[Tunables.DefinitionGates]);

    /// <summary>Replaces the existentials that have one value, or that of another variable, wherever the matrix holds.</summary>
    public bool FindImpliedEqualities() => Try(round =>
    {
        round.IsImplied = true;
        var cnf = new Formula(Circuit, Names.Counting(Circuit.Prefix.VariableCount)).Cnf;
        var inputs = Circuit.Prefix.Variables.Where(variable => Circuit.Aig.FindInput(variable) is not null);
        var equalities = new ImpliedEqualities(cnf, budget).Find(inputs);
        foreach (var (literal, equal) in equalities.Where(pair => !Circuit.Prefix.IsUniversal(pair.Literal)))
        {
            round.Propose(literal, equal.IsNone ? Signal.True : Circuit.Aig.Input(equal));
        }
    });

    /// <summary>Round after round, while the circuit grows little.</summary>
    public bool EliminateVariables()
    {
        var (before, mostGates) = (Rounds.Count, Circuit.Aig.GateCount + (Circuit.Aig.GateCount / 2));
        while (Rounds.Count - before < budget[Tunables.SubstitutionRounds] && Try(FindCofactors, mostGates))
        {
        }

        return Rounds.Count > before;
    }

    public bool FixUnates() => Try(round => new Unates(Circuit, budget).Find(round));

    /// <summary>Adds to Skolem functions for what is left those of the replaced variables, and the gates of the defined ones.</summary>
    /// <param name="strategy">It is changed.</param>
    /// <param name="gates">The AIG of the circuit at the start.</param>
    /// <param name="signals">For each variable, its gate or its own input there.</param>
    /// <returns>It gives any other signal of that AIG under the functions.</returns>
    public AigCopier Complete(Strategy strategy, Aig gates, Signal[] signals)
    {
        var prefix = Circuit.Prefix;
        Enumerable.Reverse(Rounds).ToList().ForEach(round => round.Undo(strategy));
        var copier = new AigCopier(gates, strategy.Aig, input => prefix.IsUniversal(input) ? strategy.Aig.Input(input) : strategy[input]);
        foreach (var variable in prefix.Existentials)
        {
            strategy[variable] = copier.Copy(signals[variable.Index]);
        }

        return copier;
    }

    private void FindEquations(Substitution round) => new Equations(Circuit, round, budget).Find();

    private void FindNegatedClauses(Substitution round) => new NegatedClauses(Circuit, round, budget).Find();

    private void FindClauseGates(Substitution round) => new ClauseGates(Circuit, round, budget).Find();

    private void FindCofactors(Substitution round) => new Cofactoring(Circuit, round, budget).Find();

    private void FindHalfGates(Substitution round) => new HalfGates(Circuit, round, budget).Find();

    private bool Try(Action<Substitution> rule, int mostGates = int.MaxValue)
    {
        var (round, nodes) = (new Substitution(Circuit) { KeepsUniversals = KeepsUniversals }, Circuit.Aig.Count);
        if (!Circuit.Matrix.IsConstant)
        {
            rule(round);
        }

        var result = round.Proposed == 0 ? Circuit : round.Apply(budget);
        if (round.Count == 0 || result.Aig.GateCount > mostGates)
        {
            // A rule's dead gates would count as readers for the next.
            Circuit = Circuit.Aig.Count > nodes ? Substitution.Compacted(Circuit) : Circuit;
            return false;
        }

        budget.Count(Replaced, round.Count);
        Rounds.Add(round);
        Circuit = result;
        return true;
    }
}

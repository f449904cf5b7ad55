namespace SymbSk.Recovery.Proving;

/// <summary>
/// Proves clauses about an AIG by incremental SAT, and states the steps of each proof.
/// Nothing here is trusted: a checker replays the steps, and a writer prints them.
/// </summary>
internal sealed class GateProver
{
    /// <summary>Between such runs, the chains are replayed and freed if they have piled up.</summary>
    private const int ConflictsAtOnce = 10_000;

    private readonly Aig aig;
    private readonly IInferences inferences;
    private readonly Budget budget;
    private readonly SatSolver solver;
    private readonly GateEncoder encoder;
    private readonly ChainTeller chains;
    private readonly List<Literal> assumptions = [];
    private readonly HashSet<(Signal Excuse, int Moves)> merged = [];
    private Congruence? congruence;

    /// <param name="aig">Only read. It may grow between calls.</param>
    /// <param name="lemmas">Clauses that will be proved or known later.</param>
    /// <param name="inferences">Receives the steps.</param>
    /// <param name="budget">Charged for all work.</param>
    public GateProver(Aig aig, Disjunctions lemmas, IInferences inferences, Budget budget)
    {
        var isNamed = new bool[aig.Count];
        lemmas.Signals.ForEach(signal => isNamed[signal.Node] = true);
        (this.aig, this.inferences, this.budget, solver) = (aig, inferences, budget, budget.NewSolver(new ResolutionProof()));
        solver.AssumesAtOnce = true;
        encoder = new GateEncoder(aig, isNamed, solver, inferences);
        chains = new ChainTeller(solver.Proof!, encoder.SignalOf, solver.Proof!.Tag, inferences);
    }

    /// <summary>The functions of the strategy that the lemmas are about.</summary>
    public IEnumerable<Signal> Moves { get; init; } = [];

    /// <summary>Whether a lemma was neither proved nor falsified.</summary>
    public bool HasGivenUp { get; private set; }

    /// <summary>Leaves out what lies below these gates, until some clause cannot be proved without it.</summary>
    public void Hide(List<Signal> gates) => gates.ForEach(encoder.Hide);

    /// <summary>Takes in a clause that holds, with the number to cite it by.</summary>
    public void Know(ReadOnlySpan<Signal> clause, int number)
    {
        budget.Spend(8 + clause.Length);
        if (clause is [var unit])
        {
            encoder.Assert(unit, number);
        }
        else
        {
            encoder.Add(clause, number);
        }
    }

    /// <summary>The number of a clause within this one, or null if <see cref="Play"/> falsifies it.</summary>
    public int? Prove(ReadOnlySpan<Signal> clause)
    {
        solver.EliminatesFrom = 0;
        return Conclude(clause, Solve(clause, long.MaxValue));
    }

    /// <summary>
    /// The same for a clause that should be easy. If it is not, it is likely about the plays in which its first signal is
    /// false, and in which the strategy's moves are fixed. Past so many conflicts it is given up.
    /// </summary>
    public int? ProveLemma(ReadOnlySpan<Signal> clause, long mostConflicts = long.MaxValue)
    {
        var (start, patience) = (budget.Spent, (long)budget[Tunables.MergingDelay] * aig.Count);
        solver.EliminatesFrom = solver.Conflicts + budget[Tunables.SmallQuery];
        for (var conflicts = 8L; ; conflicts *= 2)
        {
            if (Solve(clause, conflicts) is { } isSatisfiable)
            {
                return Conclude(clause, isSatisfiable);
            }

            if (budget.Spent - start >= patience)
            {
                Merge(clause.IsEmpty ? Signal.False : clause[0]);
                var outcome = Solve(clause, mostConflicts);
                HasGivenUp |= outcome is null;
                return Conclude(clause, outcome);
            }
        }
    }

    public bool Play(Variable variable) =>
        aig.FindInput(variable) is { } input && encoder.Find(input) is { IsNone: false } literal && solver.IsTrue(literal);

    private bool? Solve(ReadOnlySpan<Signal> clause, long conflicts)
    {
        assumptions.Clear();
        foreach (var signal in clause)
        {
            assumptions.Add(encoder.Encode(~signal));
        }

        for (; conflicts > 0; conflicts -= ConflictsAtOnce)
        {
            if (inferences is not HintedProof && solver.Proof!.LinkCount > budget[Tunables.KeptLinks])
            {
                chains.TellAll();
            }

            if (solver.SolveWithin(Math.Min(conflicts, ConflictsAtOnce), assumptions.AsSpan()) is { } isSatisfiable)
            {
                return isSatisfiable && encoder.Reveal() ? Solve(clause, conflicts) : isSatisfiable;
            }
        }

        return null;
    }

    private int? Conclude(ReadOnlySpan<Signal> clause, bool? isSatisfiable)
    {
        var proof = solver.Proof!;
        if (isSatisfiable != false || proof.Conclusion < 0)
        {
            return isSatisfiable != false ? null : inferences.Derive(clause, []);
        }

        var number = chains.Tell(proof.Conclusion);
        if (proof.Literals(proof.Conclusion) is var found && found.Length < clause.Length)
        {
            solver.AddTagged(found.ToArray(), number);
        }

        return number;
    }

    /// <summary>An excuse that fixes no more moves than are fixed anyway is done without, so that all lemmas gain.</summary>
    private void Merge(Signal excuse)
    {
        var literals = Moves.Where(move => !move.IsConstant).Select(encoder.Find).Where(literal => !literal.IsNone)
            .SelectMany(literal => new[] { literal, ~literal }).Distinct().ToList();
        var (anyway, implied) = (solver.Implied(encoder.Encode(Signal.True), literals), solver.Implied(encoder.Encode(~excuse), literals));
        excuse = implied.Count > anyway.Count ? excuse : Signal.False;
        if (implied.Count == 0 || !merged.Add((excuse, implied.Count)))
        {
            return;
        }

        var moves = new List<(Signal Move, int Step)>();
        foreach (var move in implied.Select(encoder.SignalOf))
        {
            if (Conclude([excuse, move], Solve([excuse, move], long.MaxValue)) is { } step)
            {
                moves.Add((move, inferences.Derive([excuse, move], [step])));
            }
        }

        congruence = congruence?.NodeCount == aig.Count ? congruence : new Congruence(aig, inferences, budget);
        congruence.Merge(excuse, moves, (premise, conclusion, step) =>
        {
            if (encoder.MayNeed(premise) && conclusion != Signal.True)
            {
                encoder.Add([excuse, ~premise, conclusion], step);
            }
        });
    }
}

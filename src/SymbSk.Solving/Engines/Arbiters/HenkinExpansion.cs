using SymbSk.Solving.Refuting;

namespace SymbSk.Solving.Engines.Arbiters;

/// <summary>
/// Counterexample-guided expansion, after Pedant (Reichl, Slivovsky and Szeider). A candidate function is given by its forcing
/// clauses, and where none applies, by its default function. A play that beats the candidates gets arbiter variables for the
/// functions' values there, and its instance of the matrix blocks every choice of them that loses it. If no choice is left, the
/// plays are an expansion refutation.
/// </summary>
internal sealed class HenkinExpansion
{
    private static readonly Counter Counterexamples = new("counterexamples");
    private static readonly Counter NewArbiters = new("arbiters");

    private readonly Formula formula;
    private readonly Prefix prefix;
    private readonly Budget budget;
    private readonly Strategy strategy = new(Answer.True);
    private readonly Signal matrix;
    private readonly List<Candidate> candidates = [];
    private readonly List<Literal[]> plays = [];
    private readonly Signal[] images;
    private readonly Aig instances = new();
    private readonly AigCopier instantiator;
    private readonly (SatSolver Solver, Tseitin Encoder) arbitration;
    private readonly (SatSolver Solver, Tseitin Encoder) forcing;
    private (SatSolver Solver, Tseitin Encoder) verifier;
    private int arbiterCount;
    private int verifierLimit;

    public HenkinExpansion(Formula formula, Budget budget)
    {
        var circuit = formula.Circuit;
        this.formula = formula;
        (prefix, this.budget) = (circuit.Prefix, budget);
        matrix = new AigCopier(circuit.Aig, Aig, Aig.Input).Copy(circuit.Matrix);
        foreach (var variable in prefix.Existentials)
        {
            candidates.Add(new Candidate(variable, prefix.Dependencies(variable), budget));
            budget.Spend(8 + (2 * candidates[^1].Set.Length));
        }

        images = new Signal[prefix.VariableCount];
        instantiator = new AigCopier(Aig, instances, variable => images[variable.Index]);
        (arbitration, forcing) = (NewSolver(instances, Signal.True), NewSolver(Aig, matrix));
    }

    private Aig Aig => strategy.Aig;

    public Verdict Solve()
    {
        for (var round = 0; FindCounterexample(); round++)
        {
            budget.Count(Counterexamples);
            AddInstance(universal => ValueOf(verifier, Aig.Input(universal)) == true);
            if (round == budget[Tunables.SamplingDelay])
            {
                Sample();
            }

            if (!arbitration.Solver.Solve())
            {
                return new Verdict(Answer.False) { Refutation = later => RefutationBuilder.FromPlays(formula, plays, later) };
            }

            candidates.ForEach(Repair);
        }

        return new Verdict(Answer.True) { Strategy = _ => strategy };
    }

    private static bool? ValueOf((SatSolver Solver, Tseitin Encoder) side, Signal signal) =>
        side.Encoder.Find(signal) is { IsNone: false } literal ? side.Solver.IsTrue(literal) : null;

    private (SatSolver, Tseitin) NewSolver(Aig aig, Signal asserted)
    {
        var solver = budget.NewSolver();
        var encoder = new Tseitin(aig, new SatSink(solver), bothPolarities: true);
        encoder.Assert(asserted);
        return (solver, encoder);
    }

    private bool FindCounterexample()
    {
        // Gates of discarded candidates pile up in the solver, so now and then it starts afresh.
        var isFresh = verifier.Solver is null || verifier.Solver.VariableCount > verifierLimit;
        if (isFresh)
        {
            verifier = NewSolver(Aig, ~matrix);
            budget.Spend(16L * verifier.Solver.VariableCount);
            candidates.ForEach(candidate => candidate.Tie = Literal.None);
        }

        foreach (var candidate in candidates.Where(candidate => candidate.Tie.IsNone))
        {
            candidate.Tie = verifier.Encoder.Encode(~Aig.Xor(Aig.Input(candidate.Variable), strategy[candidate.Variable]));
        }

        verifierLimit = isFresh ? (2 * verifier.Solver!.VariableCount) + budget[Tunables.VerifierSlack] : verifierLimit;
        return verifier.Solver!.Solve([.. candidates.Select(candidate => candidate.Tie)]);
    }

    /// <summary>Counterexamples lie close together. Random plays show the default functions the rest, and cost no search.</summary>
    private void Sample()
    {
        var (random, limit) = (new Random(1), budget.Spent + budget[Tunables.SamplingWork]);
        for (var count = 0; count < budget[Tunables.Samples] && budget.Spent < limit; count++)
        {
            AddInstance(_ => random.Next(2) == 0);
        }
    }

    private void AddInstance(Func<Variable, bool> play)
    {
        plays.Add([.. prefix.Universals.Select(universal => universal.Is(play(universal)))]);
        Array.ForEach(plays[^1], literal => images[literal.Index] = Signal.Of(!literal.IsNegative));
        var current = candidates.ConvertAll(candidate =>
        {
            var point = Array.ConvertAll(candidate.Set, universal => universal.Is(images[universal.Index] == Signal.True));
            budget.Spend(8 + point.Length);
            var arbiter = candidate.Arbiters.GetOrAdd(point, () =>
            {
                budget.Count(NewArbiters);
                candidate.Default.Add(new Arbiter(point, new Variable(arbiterCount++)) { Value = candidate.Default.Predict(point) });
                return candidate.Default.Arbiters[^1];
            });
            images[candidate.Variable.Index] = instances.Input(arbiter.Input);
            return arbiter;
        });
        instantiator.Reset();
        arbitration.Encoder.Assert(instantiator.Copy(matrix));
        budget.Spend(8 * instantiator.Work);
        foreach (var arbiter in current)
        {
            if (arbitration.Encoder.Find(instances.Input(arbiter.Input)) is { IsNone: false } literal)
            {
                arbitration.Solver.Prefer(literal ^ !arbiter.Value);
            }
        }
    }

    private void Repair(Candidate candidate)
    {
        budget.Spend(candidate.Default.Arbiters.Count);
        var changed = candidate.Default.Arbiters.FindAll(arbiter => ValueOf(arbitration, instances.Input(arbiter.Input)) == !arbiter.Value);
        if (changed.Count == 0)
        {
            return;
        }

        changed.ForEach(arbiter => arbiter.Value = !arbiter.Value);
        candidate.Default.Refit(changed);
        TryForce(candidate, changed[^1]);
        strategy[candidate.Variable] = Aig.Or(candidate.Forced[1], Aig.And(~candidate.Forced[0], candidate.Default.Build(Aig)));
        candidate.Tie = Literal.None;
    }

    /// <summary>If the matrix leaves the variable no choice at this point, the core says where else it has none.</summary>
    private void TryForce(Candidate candidate, Arbiter arbiter)
    {
        var inputs = arbiter.Point.Select(Aig.Input).ToDictionary(forcing.Encoder.Encode);
        var other = forcing.Encoder.Encode(Aig.Input(candidate.Variable.Is(!arbiter.Value)));
        List<Literal>? Core(IEnumerable<Literal> point) =>
            forcing.Solver.SolveWithin(budget[Tunables.ForcingConflicts], [other, .. point]) == false
                ? [.. forcing.Solver.Core.ToArray().Where(inputs.ContainsKey).Order()]
                : null;
        if (Core(inputs.Keys) is not { } core)
        {
            return;
        }

        // Each literal that the core can do without doubles the points that it settles.
        foreach (var literal in core.Take(budget[Tunables.CoreReductions]).ToList())
        {
            core = core.Contains(literal) ? Core(core.Where(kept => kept != literal)) ?? core : core;
        }

        ref var forced = ref candidate.Forced[arbiter.Value ? 1 : 0];
        forced = Aig.Or(forced, Aig.All([.. core.Select(literal => inputs[literal])]));
    }

    private sealed class Candidate(Variable variable, Variable[] set, Budget budget)
    {
        public Variable Variable => variable;

        public Variable[] Set { get; } = set;

        public DefaultFunction Default { get; } = new(set, budget);

        public Dictionary<Literal[], Arbiter> Arbiters { get; } = new(LiteralsComparer.Instance);

        /// <summary>Where the variable must be false, and where it must be true.</summary>
        public Signal[] Forced { get; } = new Signal[2];

        /// <summary>In the verifier: the variable equals its current function.</summary>
        public Literal Tie { get; set; }
    }
}

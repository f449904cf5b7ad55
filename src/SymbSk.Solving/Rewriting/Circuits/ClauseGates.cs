using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Rewriting.Circuits;

/// <summary>
/// Recovers gates that are written as clauses of any shape, such as "g holds if exactly one of these does". A variable is such a
/// gate if, of the conjuncts that have it as a literal, those of exactly one sign force it at every point. Then it moves out to its
/// operands' level, and the conjuncts go. Simulation rules most variables out, and SAT settles the rest.
/// </summary>
internal sealed class ClauseGates(Circuit circuit, Substitution substitution, Budget budget)
{
    private readonly Aig aig = circuit.Aig;

    /// <summary>For each literal of an existential, the conjuncts that may force it.</summary>
    private readonly Dictionary<Signal, Forcing> forcing = [];
    private readonly HashSet<Signal> consumed = [];
    private readonly HashSet<Signal> defined = [];

    public void Find()
    {
        var (conjuncts, simulator) = (aig.Conjuncts(circuit.Matrix), new Simulator(aig, 1));
        simulator.RunRandom(new Random(1));
        budget.Spend(aig.Count);
        conjuncts.ForEach(conjunct => Index(conjunct, simulator));
        var limit = budget.Spent + budget[Tunables.ClauseGateWork];
        foreach (var (literal, own) in forcing)
        {
            if (budget.Spent < limit && !literal.IsNegated && forcing.TryGetValue(~literal, out var other) && own.Plays == ~other.Plays)
            {
                TryDefine(literal, own.Conjuncts, other.Conjuncts);
            }
        }

        substitution.Matrix = aig.All([.. conjuncts.Where(conjunct => !consumed.Contains(conjunct))]);
    }

    private List<Signal> Literals(Signal conjunct) => [.. aig.Conjuncts(~conjunct).Select(part => ~part).Distinct()];

    private void Index(Signal conjunct, Simulator simulator)
    {
        var (literals, once, twice) = (Literals(conjunct), 0UL, 0UL);
        budget.Spend(16 + (4 * literals.Count));
        foreach (var literal in literals)
        {
            twice |= once & simulator.Word(literal, 0);
            once |= simulator.Word(literal, 0);
        }

        foreach (var literal in literals.Where(aig.IsInput))
        {
            if (!circuit.Prefix.IsUniversal(aig.VariableOf(literal)) && substitution.Sight.Allows(aig.VariableOf(literal), conjunct))
            {
                var entry = forcing.GetOrAdd(literal, () => new Forcing());
                entry.Conjuncts.Add(conjunct);
                entry.Plays |= ~once | (simulator.Word(literal, 0) & ~twice);
            }
        }
    }

    private void TryDefine(Signal input, List<Signal> positive, List<Signal> negative)
    {
        if (positive.Exists(consumed.Contains) || negative.Exists(consumed.Contains))
        {
            return;
        }

        // A function that reads a variable of this round, or its own, might close a cycle.
        var (mustHold, mustFail) = (Forced(input, positive), Forced(~input, negative));
        var cone = aig.Between([], [mustHold, mustFail]);
        budget.Spend((16 * cone.Count) + (aig.Count / 16));
        if (cone.Contains(input) || cone.Exists(defined.Contains))
        {
            return;
        }

        var solver = new GateSolver(aig, budget, bothPolarities: true);
        if (solver.SolveWithin(budget[Tunables.DefinitionConflicts], [mustHold, mustFail]) == false
            && solver.SolveWithin(budget[Tunables.DefinitionConflicts], [~mustHold, ~mustFail]) == false)
        {
            substitution.Propose(aig.LiteralOf(input), positive.Count <= negative.Count ? mustHold : ~mustFail);
            defined.Add(input);
            consumed.UnionWith([.. positive, .. negative]);
        }
    }

    /// <summary>Where one of the conjuncts has no other true literal.</summary>
    private Signal Forced(Signal literal, List<Signal> conjuncts) =>
        aig.Any([.. conjuncts.Select(conjunct => ~aig.Without(conjunct, literal))]);

    private sealed class Forcing
    {
        public List<Signal> Conjuncts { get; } = [];

        /// <summary>The simulated plays in which some of them force the literal.</summary>
        public ulong Plays { get; set; }
    }
}

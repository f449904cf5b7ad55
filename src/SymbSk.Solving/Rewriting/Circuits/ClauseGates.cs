using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Rewriting.Circuits;

/// <summary>
/// Recovers gates that are written as clauses of any shape, such as "g holds if exactly one of these does". A variable is such a
/// gate if, of the conjuncts that have it as a literal, those of exactly one sign force it at every point. Then it moves out to its
/// operands' level, and the conjuncts go, which may leave an operand with only its own. Simulation rules most variables out, and
/// SAT settles the rest.
/// </summary>
internal sealed class ClauseGates(Circuit circuit, Substitution substitution, Budget budget)
{
    private static readonly Counter Found = new("clauseGates");

    private readonly Aig aig = circuit.Aig;

    /// <summary>For each literal that may be a gate, the conjuncts that may force it, and the simulated plays in which they do.</summary>
    private readonly Dictionary<Signal, List<(Signal Conjunct, ulong Plays)>> forcing = [];
    private readonly HashSet<Signal> consumed = [];
    private readonly WorkQueue pending = new();

    public void Find()
    {
        var simulator = new Simulator(aig, 1);
        simulator.RunRandom(new Random(1));
        budget.Spend(aig.Count);
        foreach (var conjunct in substitution.Conjuncts)
        {
            Index(conjunct, simulator);
        }

        var limit = budget.Spent + budget[Tunables.ClauseGateWork];
        while (budget.Spent < limit && pending.TryTake(out var node))
        {
            var input = Signal.OfNode(node);
            var ((positive, holding), (negative, failing)) = (Open(input), Open(~input));
            if (positive.Count > 0 && negative.Count > 0 && holding == ~failing && IsGate(input, positive, negative))
            {
                Define(input, positive, negative);
            }
        }
    }

    private void Index(Signal conjunct, Simulator simulator)
    {
        var (literals, once, twice) = (aig.Disjuncts(conjunct), 0UL, 0UL);
        budget.Spend(16 + (4 * literals.Count));
        foreach (var literal in literals)
        {
            twice |= once & simulator.Word(literal, 0);
            once |= simulator.Word(literal, 0);
        }

        foreach (var literal in literals.Where(aig.IsInput))
        {
            var variable = aig.VariableOf(literal);
            if (circuit.Prefix.Owner(variable) == substitution.Conjoiner && substitution.Sight.Allows(variable, conjunct))
            {
                forcing.GetOrAdd(literal, () => []).Add((conjunct, ~once | (simulator.Word(literal, 0) & ~twice)));
                pending.Add(literal.Node);
            }
        }
    }

    /// <summary>The literal's conjuncts that no gate has taken, and the plays in which some of them force it.</summary>
    private (List<Signal> Conjuncts, ulong Plays) Open(Signal literal)
    {
        var entries = forcing.GetValueOrDefault(literal, []);
        budget.Spend(4 + entries.Count);
        entries.RemoveAll(entry => consumed.Contains(entry.Conjunct));
        return (entries.ConvertAll(entry => entry.Conjunct), entries.Aggregate(0UL, (plays, entry) => plays | entry.Plays));
    }

    /// <summary>The other literals count as free, which keeps the question small.</summary>
    private bool IsGate(Signal input, List<Signal> positive, List<Signal> negative)
    {
        var (small, images) = (new Aig(), new Dictionary<int, Signal>());
        var rests = positive.Union(negative).ToDictionary(conjunct => conjunct, aig.Disjuncts);
        var nodes = rests.Values.SelectMany(literals => literals).Select(literal => literal.Regular).ToHashSet();

        // A gate that one conjunct has as a literal may be spelled out in another.
        Signal Image(Signal signal) => images.GetOrAdd(signal.Node, () => NewImage(signal.Regular)) ^ signal.IsNegated;
        Signal NewImage(Signal node)
        {
            Bdd.DeepStack.Guard();
            var parts = aig.Disjuncts(~node);
            var isSpelledOut = parts.TrueForAll(part => part.Node != node.Node && nodes.Contains(part.Regular));
            return isSpelledOut ? ~small.Any([.. parts.Select(Image)]) : small.Input(new Variable(small.Count));
        }

        Signal Forced(Signal literal, List<Signal> conjuncts) =>
            ~small.All([.. conjuncts.Select(conjunct => small.Any([.. rests[conjunct].Where(other => other != literal).Select(Image)]))]);
        var (mustHold, mustFail) = (Forced(input, positive), Forced(~input, negative));
        budget.Spend(64 + (16 * small.Count));
        var solver = new GateSolver(small, budget, bothPolarities: true);
        return solver.SolveWithin(budget[Tunables.DefinitionConflicts], [mustHold, mustFail]) == false
            && solver.SolveWithin(budget[Tunables.DefinitionConflicts], [~mustHold, ~mustFail]) == false;
    }

    private void Define(Signal input, List<Signal> positive, List<Signal> negative)
    {
        var (literal, causes) = positive.Count <= negative.Count ? (input, positive) : (~input, negative);
        var isForced = ~aig.All([.. causes.Select(cause => aig.Without(cause, literal))]);
        substitution.Propose(aig.LiteralOf(literal), isForced, [.. positive, .. negative]);
        budget.Count(Found);
        foreach (var conjunct in positive.Concat(negative))
        {
            consumed.Add(conjunct);
            aig.Disjuncts(conjunct).FindAll(aig.IsInput).ForEach(operand => pending.Add(operand.Node));
        }
    }
}

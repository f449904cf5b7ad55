using SymbSk.Bdd;

namespace SymbSk.Solving.Reconstruction;

/// <summary>
/// The backward steps for a false formula. Functions read outer universals as inputs until the end. Only steps that
/// the final contradiction rests on are undone, which keeps the certificate small.
/// </summary>
internal sealed class HerbrandReconstructor : Reconstructor
{
    private readonly bool[] isNeeded;
    private readonly List<Variable> splitUniversals = [];
    private readonly HashSet<int> neededNow = [];

    public HerbrandReconstructor(Cnf cnf, InferenceLog log, Budget budget)
        : base(cnf, log, budget)
    {
        isNeeded = new bool[log.Sets.Count];
        log.RefutedClauses().ForEach(Need);
    }

    protected override void Undo(LogStep step)
    {
        if (step.Rule == Rule.Fix)
        {
            Strategy[step.Literal] = Signal.True;
        }
        else if (step.Rule == Rule.Split)
        {
            Strategy[step.Literal] = Interpolate(step);
            splitUniversals.Add(step.Literal.Variable);
        }

        for (var id = step.FirstMade; id < step.EndMade && step.Rule != Rule.Skolemize; id++)
        {
            if (!isNeeded[id])
            {
                continue;
            }

            neededNow.Remove(id);
            foreach (var premise in step.PremisesOf(id))
            {
                Need(premise);
            }

            if (step.Rule == Rule.Project)
            {
                Witness(Log.Clauses[id], Log.Sets[step.Premises[0]]);
            }
        }
    }

    // The function of a split universal may read others of its block, but only those that were split after it or never.
    protected override Strategy Finish() =>
        Strategy.Closed(Prefix.Universals.Except(splitUniversals).Concat(splitUniversals).OrderBy(Prefix.Level));

    private void Need(int id)
    {
        isNeeded[id] = true;
        neededNow.Add(id);
    }

    /// <summary>Where the literals are false and the outer universals allow, steers the deeper ones into the set.</summary>
    private void Witness(ReadOnlySpan<Literal> literals, Edge set)
    {
        var (falsified, deepest) = (Signal.True, 0);
        foreach (var literal in literals)
        {
            // Only copies lie beyond the prefix, and no universal that is still alive is deeper than they are.
            deepest = Math.Max(deepest, Prefix.Level(literal));
            falsified = Aig.And(falsified, ~Aig.Input(literal));
        }

        // Children are older than their parents, so the newest node waiting has heard from all its parents.
        var reached = new SortedDictionary<int, Signal> { [-set.Code] = falsified };
        while (reached.Count > 0)
        {
            var (key, where) = reached.First();
            reached.Remove(key);
            var (edge, node) = (new Edge(-key), Log.Nodes[new Edge(-key).Node]);
            if (edge.IsConstant || Prefix.Level(Log.Order[node.Level]) > deepest)
            {
                Steer(edge, where);
                continue;
            }

            foreach (var (child, value) in (ReadOnlySpan<(Edge, bool)>)[(node.Low.Below(edge), false), (node.High.Below(edge), true)])
            {
                reached[-child.Code] =
                    Aig.Or(reached.GetValueOrDefault(-child.Code), Aig.And(where, Aig.Input(Log.Order[node.Level].Is(value))));
            }
        }
    }

    private void Steer(Edge edge, Signal where)
    {
        while (!edge.IsConstant)
        {
            var node = Log.Nodes[edge.Node];
            var (low, high) = (node.Low.Below(edge), node.High.Below(edge));
            var value = low.IsFalse || high.IsTrue;
            var literal = Log.Order[node.Level].Is(value);
            Strategy[literal] = Aig.Or(Strategy[literal], where);
            edge = value ? high : low;
        }
    }

    /// <summary>
    /// Against the strategy so far the two halves cannot both be satisfied. An interpolant is true wherever the low half
    /// can be, so the universal takes its value.
    /// </summary>
    private Signal Interpolate(LogStep step)
    {
        var (first, end) = (step.FirstMade, step.EndMade);
        bool IsLow(int id) => id >= first && id < end && (id - first) % 2 == 0;
        var (usesLow, usesHigh) = (neededNow.Any(IsLow), neededNow.Any(id => IsLow(id - 1)));
        if (!usesLow || !usesHigh)
        {
            return Signal.Of(usesHigh);
        }

        var sides = new TwoSidedSolver(Aig, Budget, step.Extras.ToArray().Select(index => new Variable(index)).ToHashSet().Contains);
        foreach (var id in neededNow.Order())
        {
            sides.Assert(
                IsLow(id),
                Log.Clauses[id].ToArray().Aggregate(~Gates(Log.Sets[id]), (any, literal) => Aig.Or(any, Aig.Input(literal))));
        }

        foreach (var universal in Prefix.Universals.Except([step.Literal.Variable]))
        {
            sides.Assert(false, ~Aig.Xor(Aig.Input(universal), Strategy[universal]));
        }

        return sides.Interpolant() ?? throw new InvalidOperationException("The strategy does not win after a split.");
    }
}

using SymbSk.Bdd;

namespace SymbSk.Solving.Reconstruction;

/// <summary>
/// The backward steps for a false formula. Functions read outer universals as inputs until the end. Only steps that
/// the final contradiction rests on are undone, which keeps the certificate small.
/// </summary>
internal sealed class HerbrandSteps<T> : BackwardSteps<T>
{
    private readonly Prefix prefix;
    private readonly bool[] isNeeded;
    private readonly List<Variable> splitUniversals = [];
    private readonly HashSet<int> neededNow = [];

    public HerbrandSteps(Prefix prefix, InferenceLog log, IAlgebra<T> algebra)
        : base(log, algebra)
    {
        this.prefix = prefix;
        isNeeded = new bool[log.Sets.Count];
        log.RefutedClauses().ForEach(Need);
    }

    public override void Undo(LogStep step)
    {
        if (step.Rule == Rule.Fix)
        {
            this[step.Literal] = Algebra.Constant(true);
        }
        else if (step.Rule == Rule.Split)
        {
            this[step.Literal] = ChooseHalf(step);
            splitUniversals.Add(step.Literal.Variable);
        }

        for (var id = step.FirstMade; id < step.EndMade && step.Rule != Rule.Skolemize; id++)
        {
            if (!isNeeded[id])
            {
                continue;
            }

            neededNow.Remove(id);
            Algebra.Recall(id);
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
    public override void Finish() =>
        Algebra.Close(prefix.Universals.Except(splitUniversals).Concat(splitUniversals).OrderBy(prefix.Level));

    private void Need(int id)
    {
        isNeeded[id] = true;
        neededNow.Add(id);
    }

    /// <summary>Where the literals are false and the outer universals allow, steers the deeper ones into the set.</summary>
    private void Witness(ReadOnlySpan<Literal> literals, Edge set)
    {
        var (falsified, deepest) = (Algebra.Constant(true), 0);
        foreach (var literal in literals)
        {
            // The engine splits the innermost universal, so it has no deeper one to project from a clause that holds a copy.
            if (literal.Index >= prefix.VariableCount)
            {
                throw new StepOrderException("A clause that holds a copy is projected.");
            }

            deepest = Math.Max(deepest, prefix.Level(literal));
            falsified = Algebra.And(falsified, Input(~literal));
        }

        // Children are older than their parents, so the newest node waiting has heard from all its parents.
        var reached = new SortedDictionary<int, T> { [-set.Code] = falsified };
        while (reached.Count > 0)
        {
            var (key, where) = reached.First();
            reached.Remove(key);
            var (edge, node) = (new Edge(-key), Log.Nodes[new Edge(-key).Node]);
            if (edge.IsConstant || prefix.Level(Log.Order[node.Level]) > deepest)
            {
                Steer(edge, where);
                continue;
            }

            foreach (var (child, value) in (ReadOnlySpan<(Edge, bool)>)[(node.Low.Below(edge), false), (node.High.Below(edge), true)])
            {
                var arrives = Algebra.And(where, Input(Log.Order[node.Level].Is(value)));
                reached[-child.Code] = reached.TryGetValue(-child.Code, out var others) ? Or(others, arrives) : arrives;
            }
        }
    }

    private void Steer(Edge edge, T where)
    {
        while (!edge.IsConstant)
        {
            var node = Log.Nodes[edge.Node];
            var (low, high) = (node.Low.Below(edge), node.High.Below(edge));
            var value = low.IsFalse || high.IsTrue;
            var literal = Log.Order[node.Level].Is(value);
            this[literal] = Or(this[literal], where);
            edge = value ? high : low;
        }
    }

    /// <summary>
    /// Against the strategy so far the two halves cannot both be satisfied. So the universal is true wherever the low half
    /// can be.
    /// </summary>
    private T ChooseHalf(LogStep step)
    {
        var (first, end) = (step.FirstMade, step.EndMade);
        bool IsLow(int id) => id >= first && id < end && (id - first) % 2 == 0;
        var (usesLow, usesHigh) = (neededNow.Any(IsLow), neededNow.Any(id => IsLow(id - 1)));
        if (!usesLow || !usesHigh)
        {
            return Algebra.Constant(usesHigh);
        }

        T Clause(int id) =>
            Log.Clauses[id].ToArray().Aggregate(Algebra.Scenarios(~Log.Sets[id]), (any, literal) => Or(any, Input(literal)));
        HashSet<Variable> copied = [.. step.Extras.ToArray().Select(index => new Variable(index))];
        return Algebra.Separate(new Halves<T>(step.Literal.Variable, copied, neededNow.Order().Select(id => (Clause(id), IsLow(id)))));
    }
}

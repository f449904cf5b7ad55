using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>Failed literals and hyper-binary resolution (Bacchus and Winter, 2003), on symbolic clauses.</summary>
/// <remarks>
/// It assumes a literal and propagates, carrying with each consequence the scenarios in which it follows. A conflict gives a unit.
/// Each consequence is also a binary clause, but there are too many to keep. So one is added only if it subsumes its own reason, or
/// if it makes a unit or an equivalence together with a consequence of the opposite assumption.
/// </remarks>
internal sealed class HyperBinaryResolution(SymbolicFormula formula)
{
    private static readonly Counter Probed = new("probedVariables");

    private readonly Probe first = new(formula);
    private readonly Probe second = new(formula);

    public bool Step()
    {
        if (!formula.Agenda.Probes.TryTake(out var index))
        {
            return false;
        }

        formula.Budget.Count(Probed);
        var literal = new Variable(index).Positive;
        if (first.Run(literal) && second.Run(~literal))
        {
            foreach (var implied in first.Trail.Skip(1).Where(implied => first.HoldsEverywhere(implied)))
            {
                if (second.HoldsEverywhere(implied) || second.HoldsEverywhere(~implied))
                {
                    first.DeriveBinary(implied);
                    second.DeriveBinary(implied ^ !second.HoldsEverywhere(implied));
                }
            }
        }

        formula.Commit();
        return true;
    }

    private sealed class Probe(SymbolicFormula formula)
    {
        private readonly int maxTrail = formula.Budget[Tunables.ProbeTrail];
        private readonly List<int> hints = [];
        private readonly HashSet<int> needed = [];
        private readonly List<Literal> subsuming = [];
        private (long Stamp, Edge Set, SymbolicClause? Reason)[] facts = [];
        private long stamp;

        public List<Literal> Trail { get; } = [];

        public bool HoldsEverywhere(Literal literal) => Holds(literal) && facts[literal.Code].Set.IsTrue;

        /// <summary>Returns false if the literal failed in some scenarios.</summary>
        public bool Run(Literal assumption)
        {
            Spans.Reach(ref facts, 2 * formula.Scopes.VariableCount);
            stamp++;
            Trail.Clear();
            subsuming.Clear();
            Assign(assumption, Edge.True, null);
            for (var next = 0; next < Math.Min(Trail.Count, maxTrail); next++)
            {
                formula.Budget.Spend(2 + (2 * formula[~Trail[next]].Count));
                foreach (var (clause, _) in formula[~Trail[next]].Live)
                {
                    if (!Propagate(clause))
                    {
                        return false;
                    }
                }
            }

            subsuming.ForEach(DeriveBinary);
            return true;
        }

        public void DeriveBinary(Literal implied)
        {
            Literal[] literals = implied.Index < Trail[0].Index ? [implied, ~Trail[0]] : [~Trail[0], implied];
            Derive(literals, facts[implied.Code].Set, facts[implied.Code].Reason!);
        }

        private bool Holds(Literal literal) => facts[literal.Code].Stamp == stamp;

        private void Assign(Literal literal, Edge set, SymbolicClause? reason)
        {
            facts[literal.Code] = (stamp, set, reason);
            Trail.Add(literal);
        }

        private bool Propagate(SymbolicClause clause)
        {
            var open = Literal.None;
            foreach (var literal in clause.Literals)
            {
                if (!Holds(~literal))
                {
                    if (!open.IsNone || Holds(literal))
                    {
                        return true;
                    }

                    open = literal;
                }
            }

            var set = clause.Set;
            foreach (var literal in clause.Literals)
            {
                set = literal == open ? set : formula.Kernel.And(set, facts[(~literal).Code].Set);
            }

            if (set.IsFalse || (!set.IsTrue && formula.Walker.Size(set) > formula.Effort.MaxMergedSet / 8))
            {
                return true;
            }

            if (open.IsNone)
            {
                // A partial unit only adds to the formula, unless projection makes it total or units may carve sets.
                var isUseful = formula.Effort.IsPartial || formula.Scopes.Project(set, Trail[0]).IsTrue;
                return !(isUseful && Derive([~Trail[0]], set, clause));
            }

            Assign(open, set, clause);
            if (set == clause.Set && clause.Literals.Length > 2 && clause.Literals.Contains(~Trail[0]))
            {
                subsuming.Add(open);
            }

            return true;
        }

        private bool Derive(Literal[] literals, Edge set, SymbolicClause last)
        {
            if (formula.Find(literals) is { } known && formula.Kernel.Implies(set, known.Set))
            {
                return false;
            }

            hints.Clear();
            needed.Clear();
            Need(last);
            for (var i = Trail.Count - 1; i > 0; i--)
            {
                if (needed.Contains(Trail[i].Code))
                {
                    Need(facts[Trail[i].Code].Reason!);
                }
            }

            hints.Reverse();
            formula.Budget.Spend(Trail.Count);
            formula.Stage(formula.Journal.Derive(literals, set, hints.AsSpan()));
            return true;
        }

        private void Need(SymbolicClause clause)
        {
            hints.Add(clause.Id);
            Array.ForEach(clause.Literals, literal => needed.Add((~literal).Code));
        }
    }
}

using SymbSk.Bdd;
using static SymbSk.Checking.RejectionException;

namespace SymbSk.Checking;

/// <summary>The side conditions of the steps of an inference log, as docs/rules.md states them.</summary>
/// <remarks>
/// A scenario is one value for each universal. A symbolic clause has existential literals only, and a set of scenarios, given as a
/// diagram, in which one of them must be true. A step names its premises and the clauses that it makes by their ids.
/// </remarks>
internal sealed class LogRules(Cnf cnf, InferenceLog log, LogState state, Budget budget)
{
    /// <summary>During propagation, the scenarios in which each literal is known to be true.</summary>
    private readonly Dictionary<Literal, Edge> whereTrue = [];

    /// <summary>What was derived from each pair of clauses since the last other step. An elimination finds its resolvents here.</summary>
    private readonly Dictionary<(int, int), int> recentResolvents = [];

    private Diagrams Diagrams => state.Diagrams;

    /// <summary>Rejects the step unless it is justified. It uses up its premises, unless it only derives a clause.</summary>
    public void Apply(LogStep step)
    {
        budget.Spend(8 + step.Premises.Length);
        state.CollectIfDue();
        state.RequireLive(step.Premises);
        Unless(
            step.Rule is not (Rule.Assign or Rule.Block or Rule.Eliminate) || state.IsExistential(step.Literal),
            "its literal is not existential");
        switch (step.Rule)
        {
            case Rule.Skolemize:
                Skolemize(step);
                break;
            case Rule.Derive:
                Unless(IsImplied(step.FirstMade, step.Premises), "the premises do not imply the clause");
                if (step.Premises is [var first, var second])
                {
                    recentResolvents[(first, second)] = step.FirstMade;
                }

                break;
            case Rule.Delete:
                state.Remove(step.Premises[0]);
                state.RequireLive(step.Extras);
                Unless(IsImplied(step.Premises[0], step.Extras), "the other clauses do not imply the deleted one");
                break;
            case Rule.Project:
                Project(step);
                break;
            case Rule.Fix:
                Fix(step);
                break;
            case Rule.Assign or Rule.Block:
                Block(step);
                break;
            case Rule.Eliminate:
                Eliminate(step);
                break;
            default:
                Split(step);
                break;
        }

        if (step.Rule != Rule.Derive)
        {
            ForgetResolvents();
            Array.ForEach(step.Premises.ToArray(), state.Remove);
        }

        for (var id = step.FirstMade; id < step.EndMade; id++)
        {
            state.Add(id);
        }
    }

    // Clearing costs the dictionary's capacity, which one large elimination would leave high for good.
    private void ForgetResolvents()
    {
        if (recentResolvents.Count > 0)
        {
            recentResolvents.Clear();
            recentResolvents.TrimExcess(64);
        }
    }

    private void RequireMade(int id, ReadOnlySpan<Literal> literals, Edge set)
    {
        Unless(state.Set(id) == set, "it makes another clause than the rule gives: the scenarios differ");
        Unless(
            set.IsFalse || LiteralsComparer.Same(log.Clauses[id], literals),
            "it makes another clause than the rule gives: the literals differ");
    }

    /// <summary>Each clause of the formula gives its existential literals, for the scenarios that falsify its universal ones.</summary>
    private void Skolemize(LogStep step)
    {
        var (prefix, clauses) = cnf;
        var levels = log.Order.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        Unless(step.EndMade == clauses.Count, "the formula has another number of clauses");
        for (var id = 0; id < clauses.Count; id++)
        {
            var clause = clauses[id].ToArray();
            budget.Spend(clause.Length);
            var existentials = Literal.Normalized(Array.FindAll(clause, literal => !prefix.IsUniversal(literal)));
            var set = existentials is null ? Edge.False : Edge.True;
            foreach (var literal in clause.Where(prefix.IsUniversal).OrderByDescending(literal => levels[literal.Variable]))
            {
                set = Diagrams.And(set, Diagrams.Literal(levels[literal.Variable], literal.IsNegative));
            }

            RequireMade(id, existentials, set);
        }
    }

    private Edge WhereTrue(Literal literal) => whereTrue.GetValueOrDefault(literal, Edge.False);

    /// <summary>Falsifies the clause and propagates through the hints in order, in all its scenarios at once.</summary>
    private bool IsImplied(int id, ReadOnlySpan<int> hints)
    {
        var withoutConflict = state.Set(id);
        whereTrue.Clear();
        foreach (var literal in log.Clauses[id])
        {
            whereTrue[~literal] = Edge.True;
        }

        foreach (var hint in hints)
        {
            // A literal is true where all those before it and all those after it are false.
            var literals = state.Literals(hint);
            var whereFalse = Array.ConvertAll(literals, literal => WhereTrue(~literal));
            var falseFrom = new Edge[literals.Length + 1];
            falseFrom[^1] = Edge.True;
            for (var i = literals.Length - 1; i >= 0; i--)
            {
                falseFrom[i] = Diagrams.And(whereFalse[i], falseFrom[i + 1]);
            }

            var falseSoFar = Diagrams.And(withoutConflict, state.Set(hint));
            for (var i = 0; i < literals.Length && !falseSoFar.IsFalse; i++)
            {
                whereTrue[literals[i]] = Diagrams.Or(WhereTrue(literals[i]), Diagrams.And(falseSoFar, falseFrom[i + 1]));
                falseSoFar = Diagrams.And(falseSoFar, whereFalse[i]);
            }

            withoutConflict = Diagrams.And(withoutConflict, ~falseSoFar);
        }

        return withoutConflict.IsFalse;
    }

    /// <summary>Universal reduction: a clause holds whatever the universals are that none of its literals sees.</summary>
    private void Project(LogStep step)
    {
        var (literals, set) = (state.Literals(step.Premises[0]), state.Set(step.Premises[0]));
        var unseen = state.Support(set).Where(level => !literals.Any(literal => state.Sees(literal, level)));
        RequireMade(step.FirstMade, literals, Diagrams.Exists(set, [.. unseen]));
    }

    /// <summary>A universal takes the value that is at least as hard for every clause.</summary>
    private void Fix(LogStep step)
    {
        var (level, value) = (state.Retire(step.Literal.Variable), !step.Literal.IsNegative);
        Unless(!state.WithUniversal(level).Except(step.Premises.ToArray()).Any(), "a clause that reads the universal is left out");
        for (var i = 0; i < step.Premises.Length; i++)
        {
            var set = state.Set(step.Premises[i]);
            Unless(
                Diagrams.Implies(Diagrams.Cofactor(set, level, !value), Diagrams.Cofactor(set, level, value)),
                "the other value is harder for some clause");
            RequireMade(step.FirstMade + i, log.Clauses[step.Premises[i]], Diagrams.Cofactor(set, level, value));
        }
    }

    /// <summary>
    /// Makes a literal true in some scenarios, which its clauses then lose. A clause with the complement must not count in those
    /// scenarios, or else must be true there by the negation of one of the clashing literals.
    /// </summary>
    private void Block(LogStep step)
    {
        var (literal, set) = (step.Literal, state.Import(step.Set));
        var clashing = Array.ConvertAll(step.Extras.ToArray(), code => new Literal(code));
        Unless(state.Support(set).All(level => state.Sees(literal, level)), "the literal cannot see its scenarios");
        Unless(step.Rule == Rule.Block || clashing.Length == 0, "an assignment has no clashing literals");
        for (var i = 0; i < step.Premises.Length; i++)
        {
            var clause = state.Literals(step.Premises[i]);
            Unless(clause.Contains(literal), "the literal is not in the clause");
            Unless(!clashing.Contains(literal), "the literal is among its own clashing literals");
            Unless(clashing.All(clause.Contains), "a clashing literal is not in the clause");
            Unless(clashing.All(other => state.IsWithin(other, literal)), "a clashing literal is deeper than the literal");
            RequireMade(step.FirstMade + i, clause, Diagrams.And(state.Set(step.Premises[i]), ~set));
        }

        foreach (var partner in state.With(~literal))
        {
            budget.Spend(4);
            Unless(
                state.Literals(partner).Any(other => clashing.Contains(~other)) || Diagrams.Implies(set, ~state.Set(partner)),
                "the complement is needed in one of the scenarios");
        }
    }

    /// <summary>
    /// Removes a variable with all its clauses, once their resolvents were derived. If some of them define the variable as a gate,
    /// two clauses from outside the gate need no resolvent (Eén and Biere, 2005).
    /// </summary>
    private void Eliminate(LogStep step)
    {
        var pivot = step.Literal;
        var (defining, opposing) = (step.Premises.ToArray().ToHashSet(), step.Extras.ToArray().ToHashSet());
        var (positives, negatives) = (state.With(pivot).ToArray(), state.With(~pivot).ToArray());
        Unless(defining.IsSubsetOf(positives), "a defining clause does not hold the literal");
        Unless(opposing.IsSubsetOf(negatives), "an opposing clause does not hold the complement");
        Unless(step.EndMade == step.FirstMade, "an elimination makes no clause");

        // The variable's function is built from its defining clauses, so it must see their literals and their scenarios.
        Unless(
            defining.All(id => state.Literals(id).All(literal => state.IsWithin(literal, pivot))),
            "a defining clause holds a deeper variable");
        Unless(
            defining.All(id => state.Support(state.Set(id)).All(level => state.Sees(pivot, level))),
            "a defining clause reads a universal that the variable does not see");
        Unless(defining.Count == positives.Length || Defines([.. defining, .. opposing], pivot), "the gate does not define the variable");
        foreach (var positive in positives)
        {
            IEnumerable<int> partners = defining.Contains(positive) ? negatives : opposing;
            RequireResolvents(positive, partners, pivot);
        }

        Array.ForEach([.. positives, .. negatives], state.Remove);
    }

    private void RequireResolvents(int positive, IEnumerable<int> partners, Literal pivot)
    {
        var own = state.Literals(positive).Where(literal => literal != pivot).ToHashSet();
        foreach (var negative in partners)
        {
            budget.Spend(8);
            var other = Array.FindAll(state.Literals(negative), literal => literal != ~pivot);
            var isTautology = other.Any(literal => own.Contains(~literal));
            var set = isTautology ? Edge.False : Diagrams.And(state.Set(positive), state.Set(negative));
            if (!set.IsFalse)
            {
                Unless(recentResolvents.TryGetValue((positive, negative), out var id), "a resolvent is missing");
                Unless(Diagrams.Implies(set, state.Set(id)), "a resolvent lacks some of its scenarios");
                Unless(
                    state.Literals(id).All(literal => own.Contains(literal) || other.Contains(literal)),
                    "a resolvent holds a literal that is in neither parent");
            }
        }
    }

    /// <summary>Whether the clauses without the variable are unsatisfiable in every scenario.</summary>
    private bool Defines(int[] gate, Literal pivot)
    {
        // For this test the existentials get levels too, far below those of the universals.
        var levels = new Dictionary<Variable, int>();
        var all = Edge.True;
        foreach (var id in gate.OrderBy(id => log.Clauses[id].Length))
        {
            var any = ~state.Set(id);
            foreach (var literal in state.Literals(id).Where(literal => literal.Variable != pivot.Variable))
            {
                var level = levels.GetOrAdd(literal.Variable, () => (int.MaxValue / 4) - levels.Count);
                any = Diagrams.Or(any, Diagrams.Literal(level, !literal.IsNegative));
            }

            all = Diagrams.And(all, any);
        }

        return all.IsFalse;
    }

    /// <summary>Expands a universal: each clause is written for both its values, the second time over copies of the variables.</summary>
    private void Split(LogStep step)
    {
        var level = state.Retire(step.Literal.Variable);
        var (premises, copies) = (step.Premises.ToArray().ToHashSet(), new Dictionary<Variable, Variable>());
        Unless(!step.Literal.IsNegative, "a split names its universal by the positive literal");
        Unless(premises.IsSupersetOf(state.WithUniversal(level)), "a clause that reads the universal is left out");
        foreach (var index in step.Extras)
        {
            var variable = new Variable(index);
            Unless(index <= Source.MaxVariable && state.IsExistential(variable.Positive), "a copied variable is not existential");
            Unless(state.Sees(variable.Positive, level), "a copied variable does not see the universal");
            Unless(
                premises.IsSupersetOf(state.With(variable.Positive).Concat(state.With(variable.Negative))),
                "a clause with a copied variable is left out");
            Unless(copies.TryAdd(variable, state.AddCopy(variable)), "a variable is copied twice");
        }

        for (var i = 0; i < step.Premises.Length; i++)
        {
            var (clause, set) = (state.Literals(step.Premises[i]), state.Set(step.Premises[i]));
            Unless(
                clause.All(literal => copies.ContainsKey(literal.Variable) || !state.Sees(literal, level)),
                "a variable that sees the universal has no copy");
            RequireMade(step.FirstMade + (2 * i), clause, Diagrams.Cofactor(set, level, false));
            Literal[] renamed = [.. clause.Select(literal => copies.GetValueOrDefault(literal.Variable, literal.Variable)
                .Is(!literal.IsNegative)).Order()];
            RequireMade(step.FirstMade + (2 * i) + 1, renamed, Diagrams.Cofactor(set, level, true));
        }
    }
}

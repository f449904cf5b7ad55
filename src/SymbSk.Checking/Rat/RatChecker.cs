using static SymbSk.Checking.RejectionException;

namespace SymbSk.Checking;

/// <summary>Checks QRAT and DQRAT proofs, from the first line to the last.</summary>
/// <remarks>
/// The formats are those of Heule, Seidl and Biere (2014) and of Blinkhorn (2020). A proof adds, shortens and deletes clauses. A
/// refutation must keep a true formula true, so its additions and reductions need a reason, and it ends in a contradiction.
/// A satisfaction proof must keep a false formula false, so its deletions need one, and it ends with no clause left.
///
/// The reason is that unit propagation implies the clause, or else that the clause is a QRAT on its first literal, the pivot. It is
/// if propagation implies each outer resolvent: the clause together with those literals of a clause with the pivot's complement
/// that are known before the pivot is played.
/// </remarks>
internal sealed class RatChecker
{
    private readonly RatProof proof;
    private readonly Budget budget;
    private readonly RatPrefix prefix;
    private readonly ClauseStore store;

    /// <summary>
    /// The literals that resolution paths reach from a universal literal's clauses: by pure paths, which avoid its complement,
    /// and by any. Only a new clause or a new dependency can make these too small.
    /// </summary>
    private readonly Dictionary<Literal, HashSet<Literal>> reachedPurely = [];
    private readonly Dictionary<Literal, HashSet<Literal>> reached = [];

    /// <summary>Whether there was a clause without an existential literal. Bloqqer stops at one, without reducing it.</summary>
    private bool hasLostClause;

    private RatChecker(Formula formula, RatProof proof, Budget budget)
    {
        (this.proof, this.budget, prefix) = (proof, budget, new RatPrefix(formula, proof));
        store = new ClauseStore(prefix.Count, budget);
        foreach (var clause in formula.Cnf.Clauses)
        {
            // A tautology is never stored.
            if (Literal.Normalized(clause) is { } literals)
            {
                Add(literals);
            }
        }
    }

    public static CheckResult Check(Formula formula, RatProof proof, Budget budget)
    {
        // The file does not state its answer. Each reading is sound, so the likelier is tried first and then the other.
        var likely = proof.Answer != Answer.Unknown ? proof.Answer : Answers.Of(proof.EndsByDeleting);
        var result = CheckAs(likely, formula, proof, budget);
        return result.Validity != Validity.Valid && CheckAs(likely.Opposite(), formula, proof, budget) is { Validity: Validity.Valid } other
            ? other
            : result;
    }

    public static CheckResult CheckAs(Answer claim, Formula formula, RatProof proof, Budget budget) =>
        new RatChecker(formula, proof, budget).Check(claim);

    private CheckResult Check(Answer claim)
    {
        var (name, isRefutation) = (prefix.HasSets ? "DQRAT" : "QRAT", claim == Answer.False);
        if (prefix.HasSets && !isRefutation)
        {
            return CheckResult.Undecided("DQRAT satisfaction proofs are not supported");
        }

        foreach (var step in proof)
        {
            if (isRefutation && store.Contains([]))
            {
                break;
            }

            try
            {
                budget.Spend(8);
                Apply(step.Kind, Array.ConvertAll(step.Numbers.ToArray(), number => prefix[number]), isRefutation);
            }
            catch (RejectionException rejection)
            {
                return CheckResult.Invalid($"line {step.Line}: {rejection.Message}");
            }
        }

        var isComplete = isRefutation ? hasLostClause || store.Implies([]) : store.Count == 0;
        if (isComplete)
        {
            return CheckResult.Valid(claim, $"{name} {(isRefutation ? "refutation" : "satisfaction proof")}, {proof.Count} steps");
        }

        return CheckResult.Invalid(proof.Count == 0 ? "the file holds no step and no function"
            : isRefutation ? "the proof ends without a contradiction"
            : $"the proof ends with {store.Count} clauses left");
    }

    private void Apply(RatStep kind, Literal[] literals, bool isRefutation)
    {
        if (kind == RatStep.Existential)
        {
            Redeclare(literals);
            return;
        }

        Array.ForEach(literals, kind == RatStep.Universal ? prefix.DeclareUniversal : prefix.Mention);
        if (kind == RatStep.Universal || Literal.Normalized(literals) is not { } clause)
        {
            return;
        }

        if (kind == RatStep.Add)
        {
            ForgetPaths();
            Unless(!isRefutation || IsRedundant(clause, literals), "the added clause is neither implied nor a QRAT on its first literal");
            Add(clause);
        }
        else if (kind == RatStep.Delete)
        {
            var wasLastCopy = store.Remove(clause) && !store.Contains(clause);
            Unless(
                isRefutation || !wasLastCopy || IsRedundant(clause, literals),
                "the deleted clause is neither implied nor a QRAT on its first literal");
        }
        else
        {
            Unless(literals.Length > 0 && prefix.IsUniversal(literals[0]), "the first literal is not universal");
            Unless(store.Contains(clause), "the clause to reduce is not in the formula");
            var shorter = Array.FindAll(clause, literal => literal != literals[0]);
            Unless(
                !isRefutation || IsReducible(shorter, literals[0]),
                "the literal can be removed neither by extended reduction nor as a QRAT");
            Add(shorter);
            store.Remove(clause);
        }
    }

    private void Add(Literal[] clause)
    {
        store.Add(clause);
        hasLostClause |= clause.All(prefix.IsUniversal);
    }

    private void ForgetPaths()
    {
        reachedPurely.Clear();
        reached.Clear();
    }

    private bool IsRedundant(Literal[] clause, Literal[] asWritten) =>
        store.Implies(clause) || (asWritten is [var pivot, ..] && !prefix.IsUniversal(pivot) && HasImpliedOuterResolvents(clause, pivot));

    private bool HasImpliedOuterResolvents(Literal[] clause, Literal pivot)
    {
        Literal[] OuterPart(Literal[] partner) => Array.FindAll(partner, other => other != ~pivot && prefix.IsOuter(other, pivot));
        return store.ImpliesEach(clause, store.With(~pivot).ToList().Select(OuterPart));
    }

    /// <summary>Whether the universal literal may be dropped from the clause that it forms with the rest.</summary>
    private bool IsReducible(Literal[] rest, Literal universal)
    {
        var inner = Array.FindAll(rest, literal => prefix.Sees(literal, universal));
        if (inner.Length == 0 || prefix.HasSets)
        {
            return inner.Length == 0;
        }

        // With one partner or none, trying the outer resolvents is cheaper than any search for paths.
        if (!store.With(~universal).Skip(1).Any() && HasImpliedOuterResolvents(rest, universal))
        {
            return true;
        }

        // Extended reduction: no resolution path may lead to the complement. Paths are symmetric, so one search from the
        // complement's clauses serves a whole run of reductions.
        var complement = reached.GetOrAdd(~universal, () => Reach(store.With(~universal), universal, barrier: Literal.None));
        return !inner.Any(literal => complement.Contains(~literal))
            || !Reach([rest], universal, barrier: Literal.None).Contains(~universal)
            || HasImpliedOuterResolvents(rest, universal);
    }

    /// <summary>
    /// The line names an existential, and then the dependencies to add, and negated those to remove. One may go if no pair of pure
    /// resolution paths joins the universal's two values to the existential's.
    /// </summary>
    private void Redeclare(Literal[] literals)
    {
        Unless(literals is [{ IsNegative: false }, ..], "the line names no existential");
        var (existential, added) = (literals[0], Array.FindAll(literals[1..], literal => !literal.IsNegative));
        prefix.Widen(existential, added);
        if (added.Length > 0)
        {
            ForgetPaths();
        }

        HashSet<Literal> From(Literal universal) =>
            reachedPurely.GetOrAdd(universal, () => Reach(store.With(universal), universal, barrier: ~universal));
        foreach (var universal in literals.Where(literal => literal.IsNegative && prefix.Sees(existential, literal)))
        {
            const string Needed = "resolution paths need the dependency that the line removes";
            Unless(!(From(universal).Contains(existential) && From(~universal).Contains(~existential)), Needed);
            Unless(!(From(universal).Contains(~existential) && From(~universal).Contains(existential)), Needed);
            prefix.Narrow(existential, universal);
        }
    }

    /// <summary>
    /// The literals of the clauses that resolution paths lead to. A path enters a clause by one literal and leaves it by another,
    /// whose variable must see the universal. It never enters a clause that holds the barrier.
    /// </summary>
    private HashSet<Literal> Reach(IEnumerable<Literal[]> starts, Literal universal, Literal barrier)
    {
        var found = new HashSet<Literal>();
        var pending = new Stack<(Literal[] Clause, Literal Entry)>(starts.Select(clause => (clause, Literal.None)));
        while (pending.TryPop(out var next))
        {
            budget.Spend(next.Clause.Length);
            if (next.Clause.Contains(barrier))
            {
                continue;
            }

            foreach (var literal in next.Clause)
            {
                if (literal != next.Entry && found.Add(literal) && prefix.Sees(literal, universal))
                {
                    foreach (var clause in store.With(~literal))
                    {
                        pending.Push((clause, ~literal));
                    }
                }
            }
        }

        return found;
    }
}

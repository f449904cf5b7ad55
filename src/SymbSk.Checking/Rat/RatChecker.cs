using static SymbSk.Checking.RejectionException;

namespace SymbSk.Checking;

/// <summary>
/// Checks QRAT and DQRAT proofs forwards (Heule, Seidl and Biere; Blinkhorn). In a refutation every addition and
/// reduction must keep a true formula true. In a satisfaction proof every deletion must keep a false formula false.
/// </summary>
internal sealed class RatChecker
{
    private readonly RatProof proof;
    private readonly Budget budget;
    private readonly RatPrefix prefix;
    private readonly ClauseStore store;

    /// <summary>What pure paths reach from a universal literal. Reducing and narrowing leave these large enough.</summary>
    private readonly Dictionary<Literal, HashSet<Literal>> reached = [];
    private readonly Dictionary<Literal, HashSet<Literal>> isolated = [];

    /// <summary>Whether there was a clause without an existential literal. Bloqqer stops at one, without reducing it.</summary>
    private bool hasLostClause;

    private RatChecker(Formula formula, RatProof proof, Budget budget)
    {
        (this.proof, this.budget, prefix) = (proof, budget, new RatPrefix(formula, proof));
        store = new ClauseStore(prefix.Count, budget);
        foreach (var clause in formula.Cnf.Clauses)
        {
            if (Sorted(clause.ToArray()) is { } literals)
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

    /// <summary>Null for a tautology, which is never stored.</summary>
    private static Literal[]? Sorted(Literal[] literals) =>
        Literal.Normalize(literals = [.. literals]) is >= 0 and var length ? literals[..length] : null;

    private CheckResult Check(Answer claim)
    {
        var (name, isRefutation) = (prefix.HasSets ? "DQRAT" : "QRAT", claim == Answer.False);
        if (prefix.HasSets && !isRefutation)
        {
            return CheckResult.Undecided("DQRAT satisfaction proofs are not supported");
        }

        for (var steps = proof.GetEnumerator(); !(isRefutation && store.Contains([])) && steps.MoveNext();)
        {
            var step = steps.Current;
            try
            {
                budget.Spend(8);
                Apply(step.Kind, step.Numbers.ToArray(), isRefutation);
            }
            catch (RejectionException rejection)
            {
                return CheckResult.Invalid($"line {step.Line}: {rejection.Message}");
            }
        }

        return (isRefutation ? hasLostClause || store.Implies([]) : store.Count == 0)
            ? CheckResult.Valid(claim, $"{name} {(isRefutation ? "refutation" : "satisfaction proof")}, {proof.Count} steps")
            : CheckResult.Invalid(proof.Count == 0 ? "the file holds no step and no function"
                : isRefutation ? "the proof ends without a contradiction" : $"the proof ends with {store.Count} clauses left");
    }

    private void Apply(RatStep kind, int[] numbers, bool isRefutation)
    {
        var literals = Array.ConvertAll(numbers, number => prefix[number]);
        if (kind == RatStep.Existential)
        {
            Redeclare(literals);
            return;
        }

        Array.ForEach(literals, kind == RatStep.Universal ? prefix.DeclareUniversal : prefix.Mention);
        if (kind == RatStep.Universal || Sorted(literals) is not { } clause)
        {
            return;
        }

        if (kind == RatStep.Add)
        {
            Forget();
            Unless(!isRefutation || IsRedundant(clause, literals), "the added clause is neither implied nor a QRAT on its first literal");
            Add(clause);
        }
        else if (kind == RatStep.Delete)
        {
            Unless(
                !store.Remove(clause) || isRefutation || store.Contains(clause) || IsRedundant(clause, literals),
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

    private void Forget()
    {
        reached.Clear();
        isolated.Clear();
    }

    private bool IsRedundant(Literal[] clause, Literal[] asWritten) =>
        store.Implies(clause) || (asWritten is [var pivot, ..] && !prefix.IsUniversal(pivot) && HasImpliedOuterResolvents(clause, pivot));

    private bool HasImpliedOuterResolvents(Literal[] clause, Literal pivot) =>
        store.ImpliesEach(
            clause,
            store.With(~pivot).ToList().Select(partner => partner.Where(other => other != ~pivot && prefix.IsOuter(other, pivot))));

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
        var complement = isolated.GetOrAdd(universal, () => Reach(store.With(~universal), universal, Literal.None));
        return !inner.Any(literal => complement.Contains(~literal))
            || !Reach([rest], universal, Literal.None).Contains(~universal)
            || HasImpliedOuterResolvents(rest, universal);
    }

    /// <summary>A dependency may go if no pair of pure resolution paths joins the universal's two values to the existential's.</summary>
    private void Redeclare(Literal[] literals)
    {
        Unless(literals is [{ IsNegative: false }, ..], "the line names no existential");
        var (existential, added) = (literals[0], Array.FindAll(literals[1..], literal => !literal.IsNegative));
        prefix.Widen(existential, added);
        if (added.Length > 0)
        {
            Forget();
        }

        HashSet<Literal> From(Literal universal) => reached.GetOrAdd(universal, () => Reach(store.With(universal), universal, ~universal));
        foreach (var universal in literals.Where(literal => literal.IsNegative && prefix.Sees(existential, literal)))
        {
            const string Needed = "resolution paths need the dependency that the line removes";
            Unless(!(From(universal).Contains(existential) && From(~universal).Contains(~existential)), Needed);
            Unless(!(From(universal).Contains(~existential) && From(~universal).Contains(existential)), Needed);
            prefix.Narrow(existential, universal);
        }
    }

    /// <summary>
    /// The literals of the clauses that resolution on variables that see the universal leads to, never entering one with
    /// the barrier.
    /// </summary>
    private HashSet<Literal> Reach(IEnumerable<Literal[]> starts, Literal universal, Literal barrier)
    {
        var (found, pending) =
            (new HashSet<Literal>(), new Stack<(Literal[] Clause, Literal Entry)>(starts.Select(clause => (clause, Literal.None))));
        while (pending.TryPop(out var next))
        {
            budget.Spend(next.Clause.Length);
            foreach (var literal in next.Clause.Contains(barrier) ? [] : next.Clause)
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

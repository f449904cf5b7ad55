using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>All that one clause can do to a longer one: unit propagation, subsumption and strengthening.</summary>
/// <remarks>
/// These are the rules of SatELite (Eén and Biere, 2005), in the scenarios that two clauses share. If (a) holds where u is true, then
/// (a, b) is needed only where u is false, and (not a, c) gives (c) where u is true. Each new clause is compared with the clauses of
/// its rarest variable, and a derived one also with those that might subsume it.
/// </remarks>
internal sealed class Subsumption(SymbolicFormula formula)
{
    private const int CreditPerClause = 100;

    private static readonly Counter Subsumed = new("subsumedClauses");
    private static readonly Counter Strengthened = new("strengthenedClauses");

    private readonly int maxScan = formula.Budget[Tunables.SubsumptionScan];
    private readonly List<SymbolicClause> candidates = [];
    private readonly Kernel kernel = formula.Kernel;

    /// <summary>The occurrences that may still be read. This rule comes before all others, and long lists would starve them.</summary>
    private long credit = 100L * formula.Budget[Tunables.SubsumptionScan];

    public bool Step()
    {
        if (!formula.Agenda.Units.TryDequeue(out var clause) && !formula.Agenda.NewClauses.TryDequeue(out clause))
        {
            return false;
        }

        if (!clause.IsRemoved && !clause.IsInput)
        {
            Forward(clause);
        }

        if (!clause.IsRemoved)
        {
            Backward(clause);
        }

        formula.Commit();
        return true;
    }

    /// <summary>Whether the first clause's literals are among the second's, but for at most one, which is negated there.</summary>
    private static bool Fits(ReadOnlySpan<Literal> small, ReadOnlySpan<Literal> large, out Literal negated)
    {
        negated = Literal.None;
        var at = 0;
        foreach (var literal in small)
        {
            // Strides keep a short clause from reading the whole of a very long one.
            for (var stride = (large.Length - at) / 2; stride >= 8; stride /= 2)
            {
                at += at + stride < large.Length && large[at + stride].Index < literal.Index ? stride : 0;
            }

            while (at < large.Length && large[at].Index < literal.Index)
            {
                at++;
            }

            if (at == large.Length || large[at].Index != literal.Index || (large[at] != literal && !negated.IsNone))
            {
                return false;
            }

            negated = large[at] != literal ? large[at] : negated;
        }

        return true;
    }

    private int Frequency(Literal literal) => formula[literal].Count + formula[~literal].Count;

    private Literal Rarest(SymbolicClause clause)
    {
        var rarest = clause.Literals[0];
        foreach (var literal in clause.Literals)
        {
            rarest = Frequency(literal) < Frequency(rarest) ? literal : rarest;
        }

        return rarest;
    }

    private void Backward(SymbolicClause clause)
    {
        var (rarest, signature) = (Rarest(clause), clause.Signature);
        credit += CreditPerClause;
        if (clause.Literals.Length > 1)
        {
            if (Frequency(rarest) > Math.Min(maxScan, credit))
            {
                return;
            }

            credit -= Frequency(rarest);
        }

        candidates.Clear();
        foreach (var literal in (ReadOnlySpan<Literal>)[rarest, ~rarest])
        {
            foreach (var (other, otherSignature) in formula[literal].Raw)
            {
                if ((signature & ~otherSignature) == 0 && other != clause)
                {
                    candidates.Add(other);
                }
            }
        }

        formula.Budget.Spend(8 + (Frequency(rarest) / 4) + (2 * candidates.Count));
        foreach (var other in candidates)
        {
            Apply(clause, other);
        }
    }

    // A subsumer need not hold the rarest literal, so every literal's list is read, as far as that is affordable.
    private void Forward(SymbolicClause clause)
    {
        var signature = clause.Signature;
        candidates.Clear();
        foreach (var own in clause.Literals)
        {
            var isShort = formula[own].Count <= maxScan / 4;
            if (isShort)
            {
                foreach (var (other, otherSignature) in formula[own].Raw)
                {
                    if ((otherSignature & ~signature) == 0 && other != clause)
                    {
                        candidates.Add(other);
                    }
                }
            }

            formula.Budget.Spend(2 + (isShort ? formula[own].Count / 4 : 0));
            foreach (var unit in (ReadOnlySpan<Literal>)(isShort ? [~own] : [own, ~own]))
            {
                if (formula.Find([unit]) is { } found && found != clause)
                {
                    candidates.Add(found);
                }
            }
        }

        formula.Budget.Spend(2 * candidates.Count);
        foreach (var other in candidates)
        {
            Apply(other, clause);
        }
    }

    private void Apply(SymbolicClause small, SymbolicClause large)
    {
        formula.Budget.Spend(Math.Min(small.Literals.Length, large.Literals.Length) / 16);
        if (small.IsRemoved || large.IsRemoved || small.Literals.Length > large.Literals.Length
            || !Fits(small.Literals, large.Literals, out var negated))
        {
            return;
        }

        if (negated.IsNone)
        {
            Subsume(small, large);
        }
        else
        {
            Strengthen(small, large, negated);
        }
    }

    private void Subsume(SymbolicClause small, SymbolicClause large)
    {
        if (kernel.Implies(large.Set, small.Set))
        {
            formula.Budget.Count(Subsumed);
            formula.Delete(large, small.Id);
            return;
        }

        // Where the short clause holds, the long one's set is free. Only changes that shrink something are made, so this ends.
        var set = formula.Effort.IsPartial ? kernel.And(large.Set, ~small.Set) : kernel.Restrict(large.Set, ~small.Set);
        var limit = formula.Effort.IsPartial ? formula.Effort.MaxMergedSet : large.SetSize - 1;
        if (set != large.Set && small.Literals.Length < large.Literals.Length && formula.Walker.Size(set) <= limit)
        {
            var rest = formula.Journal.Derive(large.Literals, set, small.Id, large.Id);
            formula.Delete(large, small.Id, rest.Id);
            formula.Stage(rest);
        }
    }

    private void Strengthen(SymbolicClause small, SymbolicClause large, Literal negated)
    {
        var isTotal = kernel.Implies(large.Set, small.Set);
        if (!isTotal && !(formula.Effort.IsPartial && small.Literals.Length == 1 && kernel.Intersects(large.Set, small.Set)))
        {
            return;
        }

        formula.Budget.Count(Strengthened);
        var shorter = formula.Journal.Derive(large.Without(negated), kernel.And(large.Set, small.Set), small.Id, large.Id);
        formula.Stage(shorter);
        if (isTotal)
        {
            formula.Delete(large, shorter.Id);
            return;
        }

        var rest = formula.Journal.Derive(large.Literals, kernel.And(large.Set, ~small.Set), large.Id);
        formula.Delete(large, shorter.Id, rest.Id);
        formula.Stage(rest);
    }
}

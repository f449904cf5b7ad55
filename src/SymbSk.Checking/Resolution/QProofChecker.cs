using SymbSk.Recovery;
using static SymbSk.Checking.RejectionException;

namespace SymbSk.Checking;

/// <summary>Checks a proof by Q, QU, LQ, LQU or LQU+ resolution, on clauses or on cubes.</summary>
/// <remarks>
/// Q-resolution (Kleine Büning, Karpinski and Flögel, 1995) resolves on a variable of the loser, and reduces: it drops the winner's
/// literals that are deeper than all of the loser's. QU-resolution may also resolve on the winner's variables. Long-distance
/// resolution lets a winner's variable that comes after the pivot stay with both signs, as a merged literal. Balabanov, Widl and
/// Jiang (2014) combine the two as LQU and LQU+. On clauses the loser is the existential player, and on cubes the universal one.
///
/// The check goes by the formula's prefix and never by the proof's. It notes which of the extended steps the proof uses.
/// </remarks>
internal sealed class QProofChecker(Formula target, bool isOnCubes, Calculus allowed, Budget budget)
{
    private readonly Prefix prefix = target.Cnf.Prefix;

    /// <summary>The variables of the resolvent that is being built, and the signs of each variable in it.</summary>
    private readonly List<Variable> present = [];
    private readonly Signs[] derived = new Signs[target.Cnf.Prefix.VariableCount];

    /// <summary>The signs of each variable in the clause that the proof states for that resolvent.</summary>
    private readonly Signs[] stated = new Signs[target.Cnf.Prefix.VariableCount];
    private Calculus used;

    [Flags]
    private enum Signs : byte
    {
        None = 0,
        Positive = 1,
        Negative = 2,
        Merged = Positive | Negative,
    }

    public static CheckResult Check(Formula formula, QProof proof, Calculus allowed, Budget budget)
    {
        if (formula.Prefix.HasDependencySets)
        {
            return CheckResult.Undecided("resolution proofs are checked for QBF only");
        }

        CheckResult Against(Formula target, Answer answer, string subject) =>
            new QProofChecker(target, proof.IsOnCubes, allowed, budget).Check(proof, answer, subject);
        if (!proof.RefutesNegation)
        {
            return Against(formula, proof.Answer, "");
        }

        // The formula at hand may itself be the negation, as 'convert --negate' writes it.
        var result = Against(CheckedNegation.Of(formula, budget), Answer.True, " of the negation");
        return result.Validity != Validity.Valid && Against(formula, Answer.False, "") is { Validity: Validity.Valid } direct
            ? direct
            : result;
    }

    private CheckResult Check(QProof proof, Answer answer, string subject)
    {
        var (steps, clauses) = (proof.Steps, new Literal[proof.Steps.Count][]);
        var leaves = new LeafChecker(target.Cnf, isOnCubes, new LeafCompleter(target.Cnf, isOnCubes, budget).Complete, budget);
        var variables = Variable.Range(proof.Numbers.Count).Select(own => target.Numbers.Find(proof.Numbers.Number(own))).ToArray();
        Literal InFormula(Literal literal) => variables[literal.Index]?.Is(!literal.IsNegative)
            ?? throw new RejectionException($"the formula has no variable {proof.Numbers[literal.Variable]}");
        for (var step = 0; step < steps.Count; step++)
        {
            try
            {
                clauses[step] = Array.ConvertAll(steps.Clauses[step].ToArray(), InFormula);
                if (steps.Antecedents(step).IsEmpty)
                {
                    Unless(
                        leaves.Follows(clauses[step]),
                        isOnCubes ? "the initial cube does not satisfy the matrix" : "the leaf is not a clause of the formula");
                }
                else
                {
                    Derive(steps.Antecedents(step), clauses, clauses[step]);
                }
            }
            catch (RejectionException rejection)
            {
                return CheckResult.Invalid($"step {steps.Ids[step]}: {rejection.Message}");
            }
        }

        return clauses is not [.., []]
            ? CheckResult.Invalid($"no step derives the empty {(isOnCubes ? "cube" : "clause")}")
            : CheckResult.Valid(answer, $"{used.Name()}-resolution{(isOnCubes ? " on cubes" : subject)}, {steps.Count} steps");
    }

    private static Signs SignOf(Literal literal) => literal.IsNegative ? Signs.Negative : Signs.Positive;

    private bool IsDerived(Literal literal) => (derived[literal.Index] & SignOf(literal)) != Signs.None;

    private bool IsLosers(Variable variable) => prefix.IsUniversal(variable) == isOnCubes;

    private bool ComesBefore(Literal first, Literal second) =>
        (prefix.Level(first), first.Index).CompareTo((prefix.Level(second), second.Index)) < 0;

    /// <summary>Resolves the antecedents from left to right, and requires that the result reduces to the stated clause.</summary>
    private void Derive(ReadOnlySpan<int> antecedents, Literal[][] clauses, Literal[] result)
    {
        Include(clauses[antecedents[0]]);
        for (var link = 1; link < antecedents.Length; link++)
        {
            budget.Spend(present.Count);
            Resolve(clauses[antecedents[link]]);
            if (link < antecedents.Length - 1)
            {
                Reduce();
            }
        }

        foreach (var literal in result)
        {
            Unless(IsDerived(literal), "it holds a literal that its antecedents do not give");
            stated[literal.Index] |= SignOf(literal);
        }

        var deepest = DeepestOfLoser();
        foreach (var variable in present)
        {
            var isKept = stated[variable.Index] == derived[variable.Index];
            Unless(isKept || prefix.Level(variable) > deepest, "it drops a literal that cannot be reduced");
            Unless(isKept || stated[variable.Index] == Signs.None, "it drops half of a merged literal");
            derived[variable.Index] = stated[variable.Index] = Signs.None;
        }

        present.Clear();
    }

    private void Reduce()
    {
        var deepest = DeepestOfLoser();
        foreach (var variable in present)
        {
            if (prefix.Level(variable) > deepest)
            {
                derived[variable.Index] = Signs.None;
            }
        }

        present.RemoveAll(variable => derived[variable.Index] == Signs.None);
    }

    private int DeepestOfLoser()
    {
        var deepest = -1;
        foreach (var variable in present)
        {
            if (IsLosers(variable))
            {
                deepest = Math.Max(deepest, prefix.Level(variable));
            }
        }

        return deepest;
    }

    private void Include(Literal[] clause)
    {
        foreach (var literal in clause)
        {
            if (derived[literal.Index] == Signs.None)
            {
                present.Add(literal.Variable);
            }

            derived[literal.Index] |= SignOf(literal);
        }
    }

    /// <summary>The pivot is the clash that comes first in the prefix. So all other clashes come after it, as merging requires.</summary>
    private void Resolve(Literal[] other)
    {
        var pivot = Literal.None;
        foreach (var literal in other)
        {
            if (IsDerived(~literal) && (pivot.IsNone || ComesBefore(literal, pivot)))
            {
                pivot = literal;
            }
        }

        Unless(!pivot.IsNone, "its antecedents have no pivot");
        Unless(derived[pivot.Index] != Signs.Merged && !other.Contains(~pivot), "its outermost clash is on a merged literal");
        var merges = false;
        foreach (var literal in other)
        {
            if (literal != pivot && IsDerived(~literal))
            {
                Unless(!IsLosers(literal.Variable), "its resolvent is a tautology, or merges a literal that comes before the pivot");
                merges = true;
            }
        }

        used |= (IsLosers(pivot.Variable), merges) switch
        {
            (true, false) => Calculus.Q,
            (true, true) => Calculus.Lq,
            (false, false) => Calculus.Qu,
            (false, true) => Calculus.LquPlus,
        };
        if (!allowed.HasFlag(used))
        {
            throw new RejectionException($"it needs {used.Name()}-resolution, and only {allowed.Name()} is allowed");
        }

        Include(other);
        derived[pivot.Index] = Signs.None;
        present.Remove(pivot.Variable);
    }
}

using SymbSk.Recovery;
using static SymbSk.Checking.RejectionException;

namespace SymbSk.Checking;

/// <summary>
/// One checker for Q, QU, LQ, LQU and LQU+ resolution and their duals on cubes. It goes by the formula's prefix, never
/// the proof's, compares every leaf with the formula, and notes which of the extended steps the proof uses.
/// </summary>
internal sealed class QProofChecker(Formula target, bool isOnCubes, Calculus allowed, Budget budget)
{
    private readonly Prefix prefix = target.Cnf.Prefix;

    /// <summary>Per variable of the clause at hand: 1 if it is positive there, 2 if negative, 3 if merged.</summary>
    private readonly byte[] signs = new byte[target.Cnf.Prefix.VariableCount];
    private readonly List<Variable> present = [];
    private Calculus used;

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
        var variables = Enumerable.Range(0, proof.Numbers.Count)
            .Select(index => target.Numbers.Find(proof.Numbers.Number(new Variable(index)))).ToArray();
        for (var step = 0; step < steps.Count; step++)
        {
            try
            {
                clauses[step] = Array.ConvertAll(steps.Clauses[step].ToArray(), literal =>
                    (variables[literal.Index] ?? throw new RejectionException(
                        $"the formula has no variable {proof.Numbers[literal.Variable]}")).Is(!literal.IsNegative));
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

    private static byte Sign(Literal literal) => (byte)(literal.IsNegative ? 2 : 1);

    private bool IsLosers(Variable variable) => prefix.IsUniversal(variable) == isOnCubes;

    private long Place(Variable variable) => ((long)prefix.Level(variable) << 32) | (uint)variable.Index;

    private void Derive(ReadOnlySpan<int> antecedents, Literal[][] clauses, Literal[] stated)
    {
        Include(clauses[antecedents[0]]);
        for (var link = 1; link < antecedents.Length; link++)
        {
            budget.Spend(present.Count);
            Resolve(clauses[antecedents[link]]);
            if (link < antecedents.Length - 1)
            {
                var deepest = DeepestOfLoser();
                present.ForEach(variable => signs[variable.Index] = prefix.Level(variable) > deepest ? (byte)0 : signs[variable.Index]);
                present.RemoveAll(variable => signs[variable.Index] == 0);
            }
        }

        // What the stated clause keeps is marked in the next two bits.
        var limit = DeepestOfLoser();
        foreach (var literal in stated)
        {
            Unless((signs[literal.Index] & Sign(literal)) != 0, "it holds a literal that its antecedents do not give");
            signs[literal.Index] |= (byte)(Sign(literal) << 2);
        }

        foreach (var variable in present)
        {
            var (derived, kept) = (signs[variable.Index] & 3, signs[variable.Index] >> 2);
            Unless(kept == derived || prefix.Level(variable) > limit, "it drops a literal that cannot be reduced");
            Unless(kept == derived || kept == 0, "it drops half of a merged literal");
            signs[variable.Index] = 0;
        }

        present.Clear();
    }

    private int DeepestOfLoser()
    {
        var deepest = -1;
        foreach (var variable in present)
        {
            deepest = IsLosers(variable) ? Math.Max(deepest, prefix.Level(variable)) : deepest;
        }

        return deepest;
    }

    private void Include(Literal[] clause)
    {
        foreach (var literal in clause)
        {
            if (signs[literal.Index] == 0)
            {
                present.Add(literal.Variable);
            }

            signs[literal.Index] |= Sign(literal);
        }
    }

    // The pivot is the clash that is first in the prefix, which is the thesis's index restriction on all the others.
    private void Resolve(Literal[] other)
    {
        var (pivot, merges) = (Literal.None, false);
        foreach (var literal in other)
        {
            if ((signs[literal.Index] & Sign(~literal)) != 0 && (pivot.IsNone || Place(literal.Variable) < Place(pivot.Variable)))
            {
                pivot = literal;
            }
        }

        Unless(!pivot.IsNone, "its antecedents have no pivot");
        Unless(signs[pivot.Index] != 3, "its outermost clash is on a merged literal");
        Unless(!other.Contains(~pivot), "its outermost clash is on a merged literal");
        foreach (var literal in other)
        {
            if (literal != pivot && (signs[literal.Index] & Sign(~literal)) != 0)
            {
                Unless(!IsLosers(literal.Variable), "its resolvent is a tautology, or merges a literal that comes before the pivot");
                merges = true;
            }
        }

        used |= IsLosers(pivot.Variable) ? (merges ? Calculus.Lq : Calculus.Q) : (merges ? Calculus.LquPlus : Calculus.Qu);
        if (!allowed.HasFlag(used))
        {
            throw new RejectionException($"it needs {used.Name()}-resolution, and only {allowed.Name()} is allowed");
        }

        Include(other);
        signs[pivot.Index] = 0;
        present.Remove(pivot.Variable);
    }
}

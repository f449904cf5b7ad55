using System.Diagnostics;
using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>Eliminates a variable by replacing its clauses with their resolvents, as Davis and Putnam do.</summary>
/// <remarks>
/// A resolvent counts in the scenarios that both parents share. On the way back, the variable's function is read from the clauses of
/// one of its literals, so those clauses must hold nothing that the variable cannot see. If some clauses define the variable as a
/// gate, that is asked only of them, and two clauses from outside the gate need no resolvent.
/// </remarks>
internal sealed class Resolver(SymbolicFormula formula)
{
    private static readonly Counter Eliminated = new("eliminatedVariables");

    private readonly List<SymbolicClause> positives = [];
    private readonly List<SymbolicClause> negatives = [];
    private readonly List<(int Start, int Length, Edge Set, int First, int Second)> resolvents = [];
    private readonly List<Literal> literals = [];
    private readonly HashSet<int> hashes = [];
    private readonly List<int> ids = [];
    private long[] marks = [];
    private long stamp;

    /// <summary>Eliminates the variable unless that adds more weight or longer clauses than allowed.</summary>
    public bool TryEliminate(Literal pivot, HashSet<SymbolicClause>? gate, long growth, int maxLength)
    {
        Spans.Reach(ref marks, 2 * formula.Scopes.VariableCount);
        SymbolicFormula.Snapshot(ref formula[pivot], positives);
        SymbolicFormula.Snapshot(ref formula[~pivot], negatives);
        resolvents.Clear();
        literals.Clear();
        hashes.Clear();
        var room = growth + positives.Sum(clause => (long)clause.Weight) + negatives.Sum(clause => (long)clause.Weight);
        var gateNegatives = gate is null ? negatives : negatives.FindAll(gate.Contains);
        foreach (var positive in positives)
        {
            var partners = gate?.Contains(positive) == false ? gateNegatives : negatives;
            formula.Budget.Spend(4 + (2 * partners.Count));
            stamp++;
            foreach (var literal in positive.Literals)
            {
                marks[literal.Code] = literal == pivot ? 0 : stamp;
            }

            foreach (var negative in partners)
            {
                room -= Resolve(positive, negative, pivot, maxLength);
                if (room < 0)
                {
                    return false;
                }
            }
        }

        formula.Budget.Count(Eliminated);
        Replace(pivot, gate);
        return true;
    }

    /// <summary>Notes the resolvent and returns its weight.</summary>
    private long Resolve(SymbolicClause positive, SymbolicClause negative, Literal pivot, int maxLength)
    {
        foreach (var literal in negative.Literals)
        {
            if (marks[(~literal).Code] == stamp)
            {
                return 0;
            }
        }

        var set = formula.Kernel.And(positive.Set, negative.Set);
        if (set.IsFalse)
        {
            return 0;
        }

        var start = literals.Count;
        Merge(positive.Literals, negative.Literals, pivot.Index);
        var resolvent = literals.AsSpan()[start..];
        resolvents.Add((start, resolvent.Length, set, positive.Id, negative.Id));
        if (resolvent.Length > maxLength && resolvent.Length > Math.Max(positive.Literals.Length, negative.Literals.Length))
        {
            return long.MaxValue / 2;
        }

        var isCube = positive.IsCube && negative.IsCube;
        var size = isCube ? 0 : formula.Walker.Size(set);
        formula.Budget.Spend(4 + resolvent.Length + size);

        // A resolvent that will merge with another clause adds no clause.
        var merges = !hashes.Add(LiteralsComparer.Hash(resolvent)) || formula.Find(resolvent) is not null;
        return SymbolicClause.WeightOf(isCube, size) - (merges && (set.IsTrue || formula.Effort.IsPartial) ? 1 : 0);
    }

    private void Merge(Literal[] first, Literal[] second, int skipped)
    {
        var (i, j) = (0, 0);
        while (i < first.Length || j < second.Length)
        {
            var next = j == second.Length || (i < first.Length && first[i].Code <= second[j].Code) ? first[i++] : second[j];
            j += j < second.Length && second[j] == next ? 1 : 0;
            if (next.Index != skipped)
            {
                literals.Add(next);
            }
        }
    }

    private void Replace(Literal pivot, HashSet<SymbolicClause>? gate)
    {
        Debug.Assert(
            positives.TrueForAll(clause => gate?.Contains(clause) == false || formula.IsLocal(clause, pivot.Variable)),
            "The clauses that give a variable its function hold nothing deeper.");
        foreach (var (start, length, set, first, second) in resolvents)
        {
            formula.Stage(formula.Journal.Derive(literals.AsSpan().Slice(start, length).ToArray(), set, first, second));
        }

        ids.Clear();
        AddDefining(positives, gate);
        var defining = ids.Count;
        if (gate is not null)
        {
            AddDefining(negatives, gate);
        }

        formula.Journal.Step(Rule.Eliminate, pivot, Edge.True, ids.AsSpan()[..defining], ids.AsSpan()[defining..]);
        positives.ForEach(formula.Unlink);
        negatives.ForEach(formula.Unlink);
        formula.Commit();
    }

    private void AddDefining(List<SymbolicClause> clauses, HashSet<SymbolicClause>? gate)
    {
        foreach (var clause in clauses)
        {
            if (gate?.Contains(clause) != false)
            {
                ids.Add(clause.Id);
            }
        }
    }
}

using static SymbSk.Tests.Checking.Forgery.Scenarios;

namespace SymbSk.Tests.Checking.Forgery;

/// <summary>
/// Searches for a resolution proof of the wrong answer, on clauses or on cubes, with one condition of LQU+ lifted. Each
/// that it finds has an unjustified step. With nothing lifted it searches for the right answer, which must be accepted.
/// </summary>
internal sealed class ResolutionForger(Random random, Formula formula, bool isCondensed)
{
    private readonly Prefix prefix = formula.Prefix;
    private readonly Liberty liberty = random.Pick(Enum.GetValues<Liberty>());
    private readonly Answer answer = BruteForce.Solve(formula);
    private readonly ProofSteps steps = new();
    private readonly HashSet<Literal[]> known = new(LiteralsComparer.Instance);

    private enum Liberty
    {
        None,
        FalseLeaf,
        TautologicalLeaf,
        EarlyReduction,
        DroppedLiteral,
        HalfReduction,
        EarlyMerge,
        MergedPivot,
        TwoPivots,
    }

    private bool IsOnCubes => (answer == Answer.True) == (liberty == Liberty.None);

    public void Run(Tally tally)
    {
        foreach (var leaf in Leaves())
        {
            Keep(liberty == Liberty.FalseLeaf && random.OneIn(3) ? [.. leaf.Where(_ => !random.OneIn(3))] : leaf, []);
        }

        var universal = random.Pick(prefix.Universals.ToArray());
        if (liberty == Liberty.TautologicalLeaf)
        {
            Keep([universal.Positive, universal.Negative], []);
        }

        for (var attempt = 0; attempt < 150 && steps.Count > 0 && !known.Contains([]); attempt++)
        {
            Derive();
        }

        if (known.Contains([]))
        {
            Judge(tally);
        }
    }

    private void Judge(Tally tally)
    {
        var root = Enumerable.Range(0, steps.Count).First(step => steps.Clauses[step].IsEmpty);
        var proof = new QProof(prefix, formula.Numbers, steps.Core(root, literal => literal), IsOnCubes, refutesNegation: false);
        var result = QProofChecker.Check(formula, proof, Calculus.LquPlus, Budget.Unlimited);
        if (result.Validity != (liberty == Liberty.None ? Validity.Valid : Validity.Invalid))
        {
            Assert.Fail($"{liberty}: {result.Message}\n{RandomFormulas.Text(formula)}");
        }

        tally.Accepted += liberty == Liberty.None ? 1 : 0;
        tally.Unjustified += liberty == Liberty.None ? 0 : 1;
    }

    /// <summary>The clauses, or for cubes the negations of the matrix's models.</summary>
    private IEnumerable<Literal[]> Leaves() => !IsOnCubes ? Clauses(formula) : Enumerable.Range(0, 1 << prefix.VariableCount)
        .Select(play => Enumerable.Range(0, prefix.VariableCount).Select(bit => Has(play, bit)).ToArray())
        .Where(values => BruteForce.Matrix(formula, values))
        .Select(values => values.Select((value, index) => new Variable(index).Is(!value)).ToArray());

    private bool IsLosers(Literal literal) => prefix.IsUniversal(literal) == IsOnCubes;

    private void Keep(Literal[] clause, int[] antecedents)
    {
        if (known.Add(clause = [.. clause.Distinct().Order()]))
        {
            steps.Add(clause, antecedents);
            Keep(Reduced(clause), [steps.Count - 1]);
        }
    }

    private Literal[] Reduced(Literal[] clause)
    {
        var deepest = clause.Where(IsLosers).Select(prefix.Level).DefaultIfEmpty(-1).Max();
        return Array.FindAll(clause, literal => prefix.Level(literal) <= deepest);
    }

    private int Short() => Enumerable.Range(0, 3).Select(_ => random.Next(steps.Count)).MinBy(step => steps.Clauses[step].Length);

    private void Derive()
    {
        List<int> chain = [Short()];
        var clause = steps.Clauses[chain[0]].ToArray();
        for (var tries = 0; tries < 6 && chain.Count < (isCondensed ? 4 : 2); tries++)
        {
            var other = Short();
            if (Resolve(clause, steps.Clauses[other].ToArray()) is { } resolvent)
            {
                chain.Add(other);
                clause = Reduced(resolvent);
            }
        }

        if (clause.Length > 0 && random.OneIn(2) && random.Pick(clause) is var victim)
        {
            clause = liberty switch
            {
                Liberty.EarlyReduction when !IsLosers(victim) => Array.FindAll(clause, literal => literal.Index != victim.Index),
                Liberty.DroppedLiteral when IsLosers(victim) => Array.FindAll(clause, literal => literal != victim),
                Liberty.HalfReduction when clause.Contains(~victim) => Array.FindAll(clause, literal => literal != victim),
                _ => clause,
            };
        }

        Keep(clause, [.. chain]);
    }

    private Literal[] Resolve(Literal[] one, Literal[] other)
    {
        Literal[] clashes = [.. one.Where(literal => other.Contains(~literal)).OrderBy(literal => (prefix.Level(literal), literal.Index))];
        if (clashes.Length == 0)
        {
            return null;
        }

        var pivot = liberty == Liberty.EarlyMerge ? random.Pick(clashes) : clashes[0];
        var isMerged = one.Contains(~pivot) || other.Contains(pivot);
        var isTautology = clashes.Any(literal => literal.Index != pivot.Index && IsLosers(literal));
        Literal[] gone = liberty == Liberty.TwoPivots ? clashes : [pivot];
        return (isMerged && liberty != Liberty.MergedPivot) || (isTautology && liberty != Liberty.TwoPivots)
            ? null
            : [.. one.Union(other).Where(literal => !gone.Contains(literal) && !gone.Contains(~literal))];
    }
}

using static SymbSk.Tests.Checking.Forgery.Scenarios;

namespace SymbSk.Tests.Checking.Forgery;

/// <summary>
/// Writes random QRAT or DQRAT lines towards the wrong answer: a refutation of a true formula, or a satisfaction proof
/// of a false one. Lines that the checker accepts stay. A new variable is judged as if it saw everything.
/// </summary>
internal sealed class RatForger
{
    private readonly Random random;
    private readonly bool isDqrat;
    private readonly Formula formula;
    private readonly List<Variable> universals;
    private readonly List<(RatStep Kind, Literal[] Literals)> lines = [];
    private List<Literal[]> clauses;
    private int[] sights;

    public RatForger(Random random, bool isDqrat)
    {
        (this.random, this.isDqrat) = (random, isDqrat);
        do
        {
            formula = Tiny(random, isDqbf: isDqrat);
        }
        while (isDqrat && BruteForce.Solve(formula) == Answer.False);

        (universals, clauses) = ([.. formula.Prefix.Universals], [.. Clauses(formula)]);
        sights = [.. Enumerable.Range(0, formula.Prefix.VariableCount).Select(index => Sight(formula.Prefix, new Variable(index)))];
        if (Value())
        {
            sights = [.. sights, Count - 1];
        }

        // A line of this kind makes the checker go by sets, also where they happen to be nested.
        lines.AddRange(isDqrat ? [(RatStep.Universal, [])] : []);
    }

    public void Run(Tally tally)
    {
        var isTrue = Value();
        for (var attempt = 0; attempt < 40 && clauses.Count > 0; attempt++)
        {
            var before = (Clauses: clauses.ToList(), Sights: sights.ToArray());
            random.Pick<Action>(isDqrat ? [Add, Add, Delete, Reduce, Redeclare, Redeclare]
                : isTrue ? [Add, Add, Add, Reduce, Reduce, Delete]
                : [Delete, Delete, Delete, Delete, Add, Reduce])();
            var changes = Value() != isTrue;
            tally.Unjustified += changes ? 1 : 0;
            if ((changes || random.OneIn(2)) && IsAccepted(Answers.Of(!isTrue)))
            {
                var proof = string.Join('\n', lines.Select(line => $"{line.Kind} {string.Join(' ', line.Literals.Select(Number))}"));
                Assert.IsFalse(changes, $"The last line changes the answer.\n{RandomFormulas.Text(formula)}{proof}");
                tally.Accepted++;
                continue;
            }

            lines.RemoveAt(lines.Count - 1);
            (clauses, sights) = before;
        }
    }

    private static int Number(Literal literal) => (literal.Index + 1) * (literal.IsNegative ? -1 : 1);

    private bool IsAccepted(Answer claim)
    {
        var proof = new RatProof(claim);
        lines.ForEach(line => proof.Add(line.Kind, Array.ConvertAll(line.Literals, Number)));
        return !RatChecker.CheckAs(claim, formula, proof, Budget.Unlimited).Message.StartsWith("line ", StringComparison.Ordinal);
    }

    private bool Value() => IsTrue(
        clauses.Select(clause =>
            (Array.FindAll(clause, literal => !universals.Contains(literal.Variable)), Falsifying(clause, universals))),
        index => sights[index]);

    private Literal AnyLiteral() => new(random.Next(2 * sights.Length));

    private Literal[] Shuffled(IEnumerable<Literal> literals) => [.. literals.OrderBy(_ => random.Next())];

    private void Add()
    {
        var start = random.OneIn(2) ? random.Pick(clauses).Where(_ => random.OneIn(2)) : [AnyLiteral()];
        var clause = Shuffled(start.Append(AnyLiteral()).DistinctBy(literal => literal.Index));
        lines.Add((RatStep.Add, clause));
        clauses.Add(clause);
    }

    private void Delete()
    {
        var clause = random.Pick(clauses);
        lines.Add((RatStep.Delete, Shuffled(clause)));
        clauses.Remove(clause);
    }

    private void Reduce()
    {
        var clause = random.Pick(clauses);
        Literal[] written = [.. Shuffled(clause).OrderByDescending(literal => universals.Contains(literal.Variable) || random.OneIn(6))];
        written = random.OneIn(8) && written.Length > 1 ? written[..^1] : written;
        lines.Add((RatStep.Reduce, written));
        clauses.Remove(clause);
        clauses.Add([.. written.Skip(1)]);
    }

    private void Redeclare()
    {
        var (existential, bit) = (random.Next(universals.Count, formula.Prefix.VariableCount), random.Next(universals.Count));
        sights[existential] ^= 1 << bit;
        lines.Add((RatStep.Existential, [new Variable(existential).Positive, universals[bit].Is(Has(sights[existential], bit))]));
    }
}

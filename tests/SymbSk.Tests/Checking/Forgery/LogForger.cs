using static SymbSk.Tests.Checking.Forgery.Scenarios;

namespace SymbSk.Tests.Checking.Forgery;

/// <summary>
/// Takes random steps of the log's rules with the right forward effect and no regard for their conditions. A step that
/// the checker accepts stays, so later ones meet copies, retired universals and derived clauses.
/// </summary>
internal sealed class LogForger
{
    private readonly Random random;
    private readonly string text;
    private readonly Formula formula;
    private readonly LogDraft draft;
    private List<int> live;
    private List<Variable> origins;
    private int retired;

    public LogForger(Random random)
    {
        (this.random, text) = (random, RandomFormulas.Text(Tiny(random, isDqbf: random.OneIn(3))));
        formula = Formula.Parse(text);
        draft = new LogDraft(formula);
        live = [.. Enumerable.Range(0, draft.Clauses.Count)];
        origins = [.. Enumerable.Range(0, formula.Prefix.VariableCount).Select(index => new Variable(index))];
    }

    private bool IsRefuted => live.Exists(id => draft.Clauses[id].Literals.Length == 0);

    /// <summary>Walks on until the steps decide the formula, and if they do, requires a winning strategy from them.</summary>
    public bool Certify()
    {
        for (var round = 0; round < 20 && !IsRefuted; round++)
        {
            Run(new Tally());
        }

        draft.Log.Ending = new Strategy(Answers.Of(!IsRefuted));
        var hasFunctions = IsRefuted ? !formula.Prefix.HasDependencySets : live.Count == 0;
        if (hasFunctions)
        {
            using var scratch = new Scratch();
            scratch.Write("f", text);
            draft.Log.Save(scratch["log"]);
            var (exit, _, error) = scratch.Run("certify @f @log --certificate @c.aig");
            Assert.AreEqual(0, exit, error);
            Expect.Winning(formula, Certificate.Read(scratch["c.aig"]), draft.Log.Answer);
        }

        return hasFunctions;
    }

    public void Run(Tally tally)
    {
        var isTrue = Value();
        for (var attempt = 0; attempt < 40 && live.Count > 0; attempt++)
        {
            var before = (Steps: draft.Log.Count, Live: live.ToList(), Origins: origins.ToList(), Retired: retired);
            random.Pick<Action>([Derive, Delete, Project, Fix, Block, Block, Eliminate, Eliminate, Split])();
            var changes = Value() != isTrue;
            tally.Unjustified += changes ? 1 : 0;
            if ((changes || random.OneIn(5)) && new LogChecker(formula, draft.Log, Budget.Unlimited).CheckSteps() is null)
            {
                Assert.IsFalse(changes, $"{draft.Log[draft.Log.Count - 1].Rule} changes the answer of\n{text}");
                tally.Accepted++;
                continue;
            }

            draft.Truncate(before.Steps);
            (live, origins, retired) = (before.Live, before.Origins, before.Retired);
        }
    }

    private int SightOf(int index) => Sight(formula.Prefix, origins[index]) & ~retired;

    private bool Value() =>
        IsTrue(live.Select(id => draft.Clauses[id]), origins.Select((_, index) => SightOf(index)).ToArray().ElementAt);

    private int[] Most(IEnumerable<int> ids) => random.OneIn(3) ? [.. ids.Where(_ => !random.OneIn(3))] : [.. ids];

    private int[] With(Literal literal) => [.. live.Where(id => draft.Clauses[id].Literals.Contains(literal))];

    private int AnyUniversal() => random.Next(draft.Universals.Count);

    private int AnySet() => Enumerable.Range(0, MaxUniversals).Where(universal => universal >= draft.Universals.Count || random.OneIn(2))
        .Aggregate(random.Next(All + 1), (set, universal) => Cofactor(set, universal, true));

    private int[] Hints() => [.. Enumerable.Range(0, random.Next(5)).Select(_ => random.Pick(live))];

    private Literal AnyLiteral() => draft.Clauses[random.Pick(live)].Literals is [_, ..] literals
        ? random.Pick(literals)
        : formula.Prefix.Existentials.First().Positive;

    private void Take(Rule rule, Literal literal, int[] premises, int[] extras, (Literal[], int)[] made, int set = All)
    {
        var first = draft.Clauses.Count;
        draft.Step(rule, literal, premises, extras, made, set);
        live.RemoveAll(id => rule != Rule.Derive && premises.Contains(id));
        live.AddRange(Enumerable.Range(first, made.Length).Where(id => draft.Clauses[id].Set != 0));
    }

    private void Derive()
    {
        var (literals, set) = draft.Clauses[random.Pick(live)];
        Literal[] shorter = [.. literals.Where(_ => !random.OneIn(3)).Select(literal => literal ^ random.OneIn(6))];
        Take(Rule.Derive, Literal.None, Hints(), [], [(shorter, random.OneIn(2) ? set : set | AnySet())]);
    }

    private void Delete() => Take(Rule.Delete, Literal.None, [random.Pick(live)], Hints(), []);

    private void Project()
    {
        var (id, universal) = (random.Pick(live), AnyUniversal());
        var (literals, set) = draft.Clauses[id];
        var (low, high) = (Cofactor(set, universal, false), Cofactor(set, universal, true));
        Take(Rule.Project, Literal.None, [id], [],
            [(random.OneIn(8) ? [.. literals.Skip(1)] : literals, random.OneIn(8) ? low : low | high)]);
    }

    private void Fix()
    {
        var (universal, value) = (AnyUniversal(), random.OneIn(2));
        var premises = Most(live.Where(id => Reads(draft.Clauses[id].Set, universal)));
        retired |= 1 << universal;
        Take(Rule.Fix, draft.Universals[universal].Is(value), premises, [], [.. premises.Select(id =>
            (draft.Clauses[id].Literals, Cofactor(draft.Clauses[id].Set, universal, value)))]);
    }

    private void Block()
    {
        var (literal, rule) = (AnyLiteral() ^ random.OneIn(8), random.OneIn(3) ? Rule.Assign : Rule.Block);
        var holders = random.OneIn(8) || With(literal).Length == 0 ? [random.Pick(live)] : With(literal);
        var premises = rule == Rule.Block ? [random.Pick(holders)] : holders;
        var set = random.Pick([All, AnySet(), draft.Clauses[premises[0]].Set]);
        var others = draft.Clauses[premises[0]].Literals.Where(other => other != literal || random.OneIn(6));
        var clashing = rule == Rule.Block || random.OneIn(6) ? others.Concat(random.OneIn(6) ? [AnyLiteral()] : []) : [];
        Take(rule, literal, premises, Most(clashing.Select(other => other.Code)), [.. premises.Select(id =>
            (draft.Clauses[id].Literals, draft.Clauses[id].Set & ~set))], set);
    }

    private void Eliminate()
    {
        var pivot = AnyLiteral();
        var (positives, negatives) = (With(pivot), With(~pivot));
        var defining = Most(positives.Concat(random.OneIn(8) ? Hints() : []));
        var opposing = Most(negatives.Concat(random.OneIn(8) ? Hints() : []));
        foreach (var positive in positives)
        {
            foreach (var negative in Most(defining.Contains(positive) ? negatives : opposing))
            {
                var (one, other) = (draft.Clauses[positive], draft.Clauses[negative]);
                Literal[] resolvent = [.. one.Literals.Concat(other.Literals).Where(literal => literal.Index != pivot.Index)];
                resolvent = random.OneIn(10) ? [.. resolvent, AnyLiteral()] : resolvent;
                if (Literal.Normalize(resolvent) is >= 0 and var length)
                {
                    var set = one.Set & other.Set & (random.OneIn(10) ? AnySet() : All);
                    Take(Rule.Derive, Literal.None, [positive, negative], [], [(resolvent[..length], set)]);
                }
            }
        }

        live.RemoveAll(With(pivot).Concat(With(~pivot)).ToHashSet().Contains);
        Take(Rule.Eliminate, pivot, defining, opposing, []);
    }

    private void Split()
    {
        var universal = AnyUniversal();
        var copied = Most(Enumerable.Range(0, origins.Count).Where(index =>
            !formula.Prefix.IsUniversal(origins[index]) && (Has(SightOf(index), universal) || random.OneIn(4))));
        var premises = Most(live.Where(id =>
            Reads(draft.Clauses[id].Set, universal) || draft.Clauses[id].Literals.Any(literal => copied.Contains(literal.Index))));
        var first = origins.Count;
        origins.AddRange(Array.ConvertAll(copied, index => origins[index]));
        retired |= 1 << universal;
        Literal Rename(Literal literal) =>
            Array.IndexOf(copied, literal.Index) is >= 0 and var at ? new Variable(first + at).Is(!literal.IsNegative) : literal;
        Take(Rule.Split, draft.Universals[universal].Positive, premises, copied, [.. premises.Select(id => draft.Clauses[id])
            .SelectMany(clause => new[]
            {
                (clause.Literals, Cofactor(clause.Set, universal, false)),
                ([.. clause.Literals.Select(Rename).Order()], Cofactor(clause.Set, universal, true)),
            })]);
    }
}

using SymbSk.Solving.Engines;
using SymbSk.Solving.Rewriting.Circuits;
using SymbSk.Solving.Rewriting.Words;
using SymbSk.Solving.Structure;
using SymbSk.Solving.Views;
using SymbSk.Words;

namespace SymbSk.Tests.Solving;

[TestClass]
public class ViewTests
{
    [TestMethod]
    public void Any_engine_on_any_stack_of_views_gives_evidence_for_the_input()
    {
        var (kinds, engines, proofs) = (new HashSet<ViewKind>(), new HashSet<string>(), 0);
        var deciding = Lineup.Default.Select(row => row.Engine).Where(engine => engine.Gives != Yields.Nothing).ToList();
        Seeds.ForEach(6000, 60_000, random =>
        {
            var (formula, answer) = random.Next(10) == 0 ? RandomScripts.Small(random) : AnyFormula(random);
            var turn = Tunings.Turn(Tunings.Budget(random));
            Verdict Solve(View view, int depth)
            {
                kinds.Add(view.Kind);
                if (depth == 0)
                {
                    // Few views are over words, so the engines for those are drawn more often.
                    var (engine, own) = deciding.Where(candidate => candidate.Accepts(view, Tuning.Default))
                        .OrderBy(candidate => candidate.Family == Engine.Terms ? random.Next() / 8 : random.Next())
                        .Select(candidate => (candidate, Verdict: candidate.Solve(view, turn))).First(run => run.Verdict is not null);
                    engines.Add(engine.Name);
                    return own;
                }

                if (random.Next(2) == 0 && PartView.Of(view) is { Count: > 0 } parts)
                {
                    return PartView.SolveAll(parts, part => Solve(part, depth - 1));
                }

                if (random.Next(6) == 0 && HalfView.Of(view) is [var low, var high])
                {
                    var (first, second) = (Solve(low, depth - 1), Solve(high, depth - 1));
                    return low.DecidesWhole(first) ? low.Lift(first)
                        : high.DecidesWhole(second) ? high.Lift(second)
                        : low.Join(first, second);
                }

                var next = AnyView(view, random);
                return next.Lift(Solve(next, depth - 1));
            }

            var input = View.AsRead(formula);
            var verdict = input.LiftToInput(Solve(input, random.Next(1, 4)));
            Assert.AreEqual(answer, verdict.Answer);
            ExpectStrategy(formula, verdict);
            if (verdict.Refutation is not null)
            {
                Expect.Refuting(formula, verdict.Refutation(Budget.Unlimited), random);
                proofs++;
            }
        });

        // The other two views are made by engines in the middle of their work, and are tested with those.
        ViewKind[] absent = [ViewKind.None, ViewKind.Grounded, ViewKind.Eliminated];
        CollectionAssert.AreEquivalent(Enum.GetValues<ViewKind>().Except(absent).ToArray(), kinds.ToArray());
        Assert.AreEqual("", string.Join(", ", deciding.Select(engine => engine.Name).Except(engines)));
        Assert.IsGreaterThan(2000, proofs);
    }

    [TestMethod]
    public void A_refutation_by_the_rules_alone_comes_back_through_the_log() => Seeds.ForEach(1500, 20_000, random =>
    {
        var (formula, answer) = AnyFormula(random);
        var rules = Scrambled.Rules(formula, random);
        while (rules.Answer == Answer.Unknown)
        {
            rules.Deepen();
        }

        if (answer == Answer.False)
        {
            var verdict = new LoggedSteps(formula, rules.Formula.Log).Undo(new Verdict(answer) { Refutation = _ => new Refutation(0) });
            Expect.Refuting(formula, verdict.Refutation(Budget.Unlimited), random);
        }
    });

    private static (Formula, Answer) AnyFormula(Random random) => random.Next(6) switch
    {
        0 => RandomFormulas.Qcir(random, prenex: true) is var (text, value) ? (Formula.Parse(text), value) : default,
        1 or 2 => RandomFormulas.Dqbf(random),
        3 => SideBySide(RandomFormulas.Qbf(random, 5), RandomFormulas.Qbf(random, 5)),
        _ => RandomFormulas.Qbf(random),
    };

    /// <summary>Two formulas on variables of their own, with their prefixes interleaved.</summary>
    private static (Formula, Answer) SideBySide(params (Formula Formula, Answer Answer)[] halves)
    {
        var (levels, clauses) = (new List<int>(), new ClauseList());
        foreach (var (prefix, own) in halves.Select(half => half.Formula.Cnf))
        {
            foreach (var clause in own)
            {
                clauses.Add(Array.ConvertAll(clause.ToArray(), literal => new Literal(literal.Code + (2 * levels.Count))));
            }

            levels.AddRange(Enumerable.Range(0, prefix.VariableCount).Select(index => prefix.Level(new Variable(index))));
        }

        var both = new Formula(new Cnf(new Prefix([.. levels]), clauses), Names.Counting(levels.Count));
        return (both, Answers.Of(halves.All(half => half.Answer == Answer.True)));
    }

    private static View AnyView(View source, Random random) => random.Next(12) switch
    {
        5 when source.Formula.Words is not null => View.Words(source),
        > 5 when source.Formula.Words is { } words => Rewritten(source, words),
        0 => new GatesView(source, Budget.Unlimited),
        3 => Substituted(source, Tunings.Budget(random)),
        4 => PrunedView.WithoutBlocked(source, Tunings.Budget(random)),
        5 => PrunedView.WithoutCovered(source, Tunings.Budget(random)),
        6 => PrunedView.WithEqualities(source, Tunings.Budget(random)),
        8 => new RenumberedView(source, SignalFlow.Order(source.Formula.Cnf, Budget.Unlimited)),
        7 => NarrowedView.Of(source, Budget.Unlimited) is var narrowed && narrowed != source ? narrowed : View.Large(source),
        1 => source.Prefix.HasDependencySets ? ExpandedView.Of(source, long.MaxValue, Budget.Unlimited) : View.BothSides(source),
        2 => new SimplifiedView(source, Scrambled.Rules(source.Formula, random).Formula, ViewKind.Deepened),
        _ => new SimplifiedView(source, Scrambled.Rules(source.Formula, random).Formula),
    };

    private static RewrittenView Rewritten(View source, WordFormula words)
    {
        var reduction = new WordReduction(words, Budget.Unlimited);
        reduction.Apply(new WordEquations(reduction, Budget.Unlimited).Find(workUntil: long.MaxValue));
        reduction.Apply(new UnconstrainedTerms(reduction, Budget.Unlimited).Find(workUntil: long.MaxValue));
        return new RewrittenView(source, words.With(reduction.Matrix), reduction.Rounds);
    }

    private static SubstitutedView Substituted(View source, Budget budget)
    {
        var simplifier = new CircuitSimplifier(source.Formula.Circuit, budget);
        simplifier.ReadStructure();
        simplifier.ExtractDefinitions(Tunables.DefinitionWork);
        simplifier.MergeEqualGates();
        simplifier.FindImpliedEqualities();
        simplifier.EliminateVariables();
        simplifier.ReadStructure();
        return SubstitutedView.Of(source, simplifier);
    }

    private static void ExpectStrategy(Formula formula, Verdict verdict)
    {
        Assert.AreEqual(formula.Prefix.HasFunctions(verdict.Answer), verdict.Strategy is not null);
        if (verdict.Strategy is not null)
        {
            Expect.Winning(formula, CircuitCertificate.Of(formula, verdict.Strategy(Budget.Unlimited)), verdict.Answer);
        }

        if (verdict is { Log: not null, LogStopsShort: false })
        {
            Expect.SoundLog(formula, verdict.Log(Budget.Unlimited), verdict.Answer);
        }
    }
}

using SymbSk.Solving.Engines.Expansion;
using SymbSk.Solving.Engines.Symbolic;
using SymbSk.Solving.Views;

namespace SymbSk.Tests.Solving;

[TestClass]
public class EngineTests
{
    [TestMethod]
    public void Random_formulas_are_true_and_false_in_fair_shares()
    {
        var share = Enumerable.Range(0, 300).Count(seed => RandomFormulas.Qbf(new Random(seed)).Answer == Answer.True);
        Assert.IsInRange(110, 190, share);
    }

    [TestMethod]
    [DataRow(Engine.Symbolic, true)]
    [DataRow(Engine.Auto, true)]
    [DataRow(Engine.Auto, false)]
    [DataRow(Engine.Search, true)]
    [DataRow(Engine.Search, false)]
    [DataRow(Engine.Abstraction, true)]
    [DataRow(Engine.Abstraction, false)]
    [DataRow(Engine.Expansion, true)]
    [DataRow(Engine.Expansion, false)]
    [DataRow(Engine.Bdd, true)]
    [DataRow(Engine.Bdd, false)]
    [DataRow(Engine.Positions, true)]
    [DataRow(Engine.Positions, false)]
    public void Each_engine_agrees_with_brute_force(Engine engine, bool simplify) => Seeds.ForEach(300, 20_000, random =>
    {
        var (formula, answer) = RandomFormulas.Qbf(random);
        var options = OneThread with { Engine = engine, Simplify = simplify, Log = true, Tuning = Tunings.Draw(random) };
        var result = Solver.Solve(formula, options with { Threads = 1 + random.Next(2) });
        Assert.AreEqual(answer, result.Answer);
        Expect.Valid(formula, result.Certificate, answer);
        Expect.SoundLog(formula, result.Log, answer);
    });

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void Circuits_agree_with_direct_evaluation(bool prenex) => Seeds.ForEach(800, 10_000, random =>
    {
        var (text, answer) = RandomFormulas.Qcir(random, prenex);
        var formula = Formula.Parse(text);
        var options = OneThread with { Engine = (Engine)random.Next(7), Simplify = random.Next(2) == 0, Log = true };
        var result = Solver.Solve(formula, options with { Tuning = Tunings.Draw(random) });
        Assert.AreEqual(answer, result.Answer, text);
        Expect.SoundLog(formula, result.Log, answer);
        Assert.AreEqual(answer.Opposite(), Solver.Solve(Formula.Parse(RandomFormulas.Text(formula.Negated())), OneThread).Answer);
    });

    [TestMethod]
    public void The_rules_alone_decide_every_formula_in_any_mode() => Seeds.ForEach(1500, 20_000, random =>
    {
        var (formula, answer) = random.Next(4) == 0 ? RandomFormulas.Dqbf(random) : RandomFormulas.Qbf(random);
        var engine = Scrambled.Rules(formula, random);
        while (engine.Answer == Answer.Unknown)
        {
            engine.Deepen();
        }

        Assert.AreEqual(answer, engine.Answer);
        engine.Formula.Log.Ending = new Strategy(answer);
        Expect.SoundLog(formula, engine.Formula.Log, answer);
    });

    [TestMethod]
    public void Index_sets_without_a_short_cover_leave_as_defined_variables()
    {
        // Variable 8 is the parity of six universals, and with the last clauses it must also equal a seventh.
        var parity = Enumerable.Range(0, 64).Select(play =>
            $"{string.Join(' ', Enumerable.Range(1, 6).Select(u => (play >> (u - 1) & 1) == 1 ? -u : u))} {(int.PopCount(play) % 2 == 1 ? 8 : -8)} 0\n");
        foreach (var (ending, answer) in new[] { ("", Answer.True), ("9 -8 0\n-9 8 0\n7 -9 0\n-7 9 0\n", Answer.False) })
        {
            var formula = Dimacs.Parse($"a 1 2 3 4 5 6 0\ne 8 0\na 7 0\ne 9 0\n{string.Concat(parity)}{ending}");
            var view = new SimplifiedView(View.AsRead(formula), new Rules(formula.Cnf, keepLog: true, Budget.Unlimited).Formula);
            Assert.IsLessThan(40, view.Formula.Cnf.Clauses.Count);
            var verdict = view.LiftToInput(new ExpansionEngine().Solve(view, Tunings.Turn(Budget.Unlimited)));
            Expect.SoundLog(formula, verdict.Log(Budget.Unlimited), answer);
        }
    }

    [TestMethod]
    public void The_quantifier_tree_grounds_independent_parts_apart()
    {
        // Forty universals in one block, but each existential meets only one.
        var clauses = string.Concat(Enumerable.Range(1, 40).Select(u => $"{u} {u + 40} 81 0\n{-u} {-u - 40} 81 0\n"));
        var (universals, existentials) = (string.Join(' ', Enumerable.Range(1, 40)), string.Join(' ', Enumerable.Range(41, 40)));
        var formula = Formula.Parse($"p cnf 81 81\ne 81 0\na {universals} 0\ne {existentials} 0\n{clauses}-81 0\n");
        var grounding = new Grounding(formula.Cnf);
        Assert.IsLessThan(2000, grounding.Size);
        Expect.Valid(
            formula,
            CircuitCertificate.Of(formula, grounding.Solve(Tunings.Turn(Budget.Unlimited)).Strategy(Budget.Unlimited)),
            Answer.True);
    }

    [TestMethod]
    public void The_first_move_is_complete_and_keeps_the_answer() => Seeds.ForEach(300, 3000, random =>
    {
        var (formula, answer) = RandomFormulas.Qbf(random);
        var move = Solver.Solve(formula, OneThread).FirstMove;
        Assert.AreEqual(formula.IsUniversal(formula.OutermostBlock[0]) == (answer == Answer.False), move is not null);
        if (move is not null)
        {
            CollectionAssert.AreEquivalent(formula.OutermostBlock.ToArray(), move.Keys.ToArray());
            var lines = RandomFormulas.Text(formula).Split('\n');
            lines[1] = "e" + lines[1][1..];
            var played = string.Join('\n', lines) + string.Concat(move.Select(pair => $"{(pair.Value ? "" : "-")}{pair.Key} 0\n"));
            Assert.AreEqual(answer, BruteForce.Solve(Dimacs.ParseEdited(played)));
        }
    });
}

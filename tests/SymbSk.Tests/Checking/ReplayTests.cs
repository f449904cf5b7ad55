namespace SymbSk.Tests.Checking;

/// <summary>The SAT core only proposes. These tests make it, and its steps, wrong.</summary>
[TestClass]
public class ReplayTests
{
    [TestMethod]
    public void A_step_is_confirmed_only_if_its_clause_holds_in_every_play()
    {
        var (confirmed, refused) = (0, 0);
        Seeds.ForEach(2000, 100_000, random =>
        {
            var aig = new Aig();
            List<Signal> signals = [Signal.False, .. Enumerable.Range(0, 3).Select(index => aig.Input(new Variable(index)))];
            Signal Any() => signals[random.Next(signals.Count)] ^ (random.Next(2) == 0);
            Enumerable.Range(0, 5).ToList().ForEach(_ => signals.Add(aig.And(Any(), Any())));
            var (simulator, replay, known) = (new Simulator(aig, 1), new Replay(aig, Budget.Unlimited), 0);
            simulator.Run((input, row) => row[0] = new ulong[] { 0xAA, 0xCC, 0xF0 }[input.Index]);
            for (var round = 0; round < 20; round++)
            {
                Signal[] clause = [.. Enumerable.Range(0, random.Next(4)).Select(_ => Any())];
                int[] hints = [.. Enumerable.Range(0, random.Next(4)).Select(_ => random.Next(-known - 2, (3 * aig.Count) + 3))];
                if (!Confirms(() => known = -replay.Derive(clause, hints)))
                {
                    refused++;
                    continue;
                }

                Assert.AreEqual(0xFFUL, clause.Aggregate(0UL, (any, signal) => any | simulator.Word(signal, 0)) & 0xFF);
                confirmed++;
            }
        });
        Assert.IsGreaterThan(2000, Math.Min(confirmed, refused));
    }

    [TestMethod]
    public void A_true_step_with_a_hint_missing_or_out_of_turn_is_refused()
    {
        var aig = new Aig();
        var (a, b, c) = (aig.Input(new Variable(0)), aig.Input(new Variable(1)), aig.Input(new Variable(2)));
        var inner = aig.And(a, b);
        var outer = aig.And(inner, c);
        bool Follows(params int[] hints) => Confirms(() => new Replay(aig, Budget.Unlimited).Confirm([outer, ~a, ~b, ~c], hints));
        Assert.IsTrue(Follows(GateClauses.Both(inner), GateClauses.Both(outer)));
        Assert.IsFalse(Follows(GateClauses.Both(outer)));
        Assert.IsFalse(Follows(GateClauses.Left(outer), GateClauses.Both(inner), GateClauses.Both(outer)));
        Assert.IsFalse(Follows(GateClauses.Both(inner), -1));
    }

    [TestMethod]
    public void A_core_that_invents_clauses_cannot_make_a_losing_strategy_valid()
    {
        var (formula, certificate) = LosesOnePlay();
        Assert.AreEqual(Validity.Invalid, Checker.Check(formula, certificate).Validity);
        var caught = 0;
        Seeds.ForEach(100, 2000, random =>
        {
            var result = Checker.Check(new HasAnswer(formula), certificate, Lying(solver => new Inventor(solver, random)));
            Assert.AreNotEqual(Validity.Valid, result.Validity);
            caught += result.Message.Contains("not confirmed", StringComparison.Ordinal) ? 1 : 0;
        });
        Assert.IsGreaterThan(50, caught);
    }

    [TestMethod]
    public void A_core_that_spoils_its_model_is_not_believed()
    {
        var (formula, certificate) = LosesOnePlay();
        var result = Checker.Check(new HasAnswer(formula), certificate, Lying(solver => new Spoiler(solver)));
        Assert.AreEqual(Validity.Undecided, result.Validity);
        Assert.Contains("not confirmed", result.Message);
    }

    [TestMethod]
    public void Every_step_of_the_core_is_confirmed_however_it_is_tuned() => Seeds.ForEach(60, 2000, random =>
    {
        var aig = new Aig();
        Signal[] inputs = [.. Enumerable.Range(0, 11).Select(index => aig.Input(new Variable(index)))];
        Signal Parity() => inputs.OrderBy(_ => random.Next()).Aggregate(aig.Xor);
        Signal[] claims = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => ~aig.Xor(Parity(), Parity()))];
        Assert.IsInstanceOfType<Proved>(new Prover(aig, Disjunctions.Each(claims), Tunings.Budget(random)).Prove());
    });

    private static bool Confirms(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (UnconfirmedException)
        {
            return false;
        }
    }

    private static Budget Lying(Func<SatSolver, ISatObserver> liar) => new(new Tuning(tunable => tunable.Default, liar), default);

    /// <summary>The function is a conjunction, and loses just where all 30 universals are true. No random play finds that.</summary>
    private static (Formula, Evidence) LosesOnePlay()
    {
        var universals = Enumerable.Range(1, 30).ToList();
        var formula = Formula.Parse($"p cnf 31 2\na {string.Join(' ', universals)} 0\ne 31 0\n-31 0\n1 -31 0\n");
        var strategy = new Strategy(Answer.True);
        strategy[new Variable(30)] = strategy.Aig.All([.. formula.Prefix.Universals.Select(strategy.Aig.Input)]);
        return (formula, CircuitCertificate.Of(formula, strategy));
    }

    /// <summary>Slips in clauses that nobody gave it, each of which claims to be one that somebody did.</summary>
    private sealed class Inventor(SatSolver solver, Random random) : ISatObserver
    {
        private bool isLying;

        public void Added(ReadOnlySpan<Literal> clause)
        {
            if (!isLying && solver.VariableCount > 0)
            {
                isLying = true;
                solver.AddTagged([new Literal(random.Next(2 * solver.VariableCount))], random.Next(-1, 4));
                solver.AddTagged([new Literal(random.Next(2 * solver.VariableCount))], random.Next(-1, 4));
                isLying = false;
            }
        }

        public void Solved(ReadOnlySpan<Literal> assumptions, long conflicts, bool hasAnswer)
        {
        }
    }

    private sealed class Spoiler(SatSolver solver) : ISatObserver
    {
        public void Added(ReadOnlySpan<Literal> clause)
        {
        }

        public void Solved(ReadOnlySpan<Literal> assumptions, long conflicts, bool hasAnswer) => solver.Prefer(new Literal(0));
    }
}

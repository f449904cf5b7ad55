using System.Numerics;
using SymbSk.Solving.Problems;
using SymbSk.Solving.Reporting;

namespace SymbSk.Tests.Incremental;

[TestClass]
public class ProblemTests
{
    [TestMethod]
    public void Arithmetic_on_bit_vectors_is_that_of_numbers() => Seeds.ForEach(60, 2000, random =>
    {
        var (problem, left, right, shift) = (new Problem(), random.Next(1, 7), random.Next(1, 7), random.Next(8));
        var (a, b, mask) = (random.Next(1 << left), random.Next(1 << right), (1 << Math.Max(left, right)) - 1);
        var block = problem.Exists();
        var (x, y) = (block.Bits("x", left), block.Bits("y", right));
        (BitVector Built, int Value)[] results =
        [
            (x + y, (a + b) & mask), (x - y, (a - b) & mask), (x * y, (a * b) & mask), (x & y, a & b), (x | y, a | b), (x ^ y, a ^ b),
            (~x, ~a & ((1 << left) - 1)), (x << shift, (a << shift) & ((1 << left) - 1)), (x >> shift, a >> shift),
            (x.Resize(shift), a & ((1 << shift) - 1)), (x.Resize(8) + 200, (a + 200) & 255), ((x < y).Choose(x, y), Math.Min(a, b)),
            (new(x < y, x <= y, x > y, x >= y, x == y, x != y), a < b ? 0b100011 : a > b ? 0b101100 : 0b011010),
        ];
        foreach (var (index, (built, _)) in results.Index())
        {
            problem.Require(block.Bits($"r{index}", 9) == built);
        }

        var values = problem.Solve(x == a, y == b).Values;
        CollectionAssert.AreEqual(
            results.Select(result => (BigInteger)result.Value).ToArray(), results.Select((_, index) => values[$"r{index}"]).ToArray());
    });

    /// <summary>The expected answers come from evaluating each expression's meaning as it is built, quantifiers and all.</summary>
    [TestMethod]
    public void Sessions_with_nested_quantifiers_agree_with_direct_evaluation() => Seeds.ForEach(80, 5000, random =>
    {
        var problem = new Problem { Options = OneThread with { Tuning = Tunings.Draw(random), Threads = random.Next(1, 3) } };
        var (blocks, prefix, variables) = (new List<(Block Block, bool IsUniversal)>(), new List<(int Block, int Bit)>(), new List<Term>());
        var frames = new Stack<List<Term>>([[]]);
        bool Truth(Term[] terms, Dictionary<int, bool> played, int from = 0, int play = 0)
        {
            if (from == prefix.Count)
            {
                return terms.All(term => term.Value(play));
            }

            var (block, bit) = prefix.Order().ElementAt(from);
            bool With(bool value) => Truth(terms, played, from + 1, play | (value ? 1 << bit : 0));
            return played.TryGetValue(bit, out var given) ? With(given)
                : blocks[block].IsUniversal ? With(false) && With(true)
                : With(false) || With(true);
        }

        for (var step = 0; step < 8; step++)
        {
            while (prefix.Count < Math.Min(6, 2 + step))
            {
                if (blocks.Count == 0 || random.Next(2) == 0)
                {
                    blocks.Add(random.Next(5) < 2 ? (problem.ForAll(), true) : (problem.Exists(), false));
                }

                var (home, bit) = (random.Next(blocks.Count), prefix.Count);
                prefix.Add((home, bit));
                variables.Add(new Term(blocks[home].Block.Bit($"v{bit}"), play => (play >> bit & 1) == 1));
            }

            Term Draw() => Term.Draw(random, problem, variables, depth: 3);
            if (random.Next(3) == 0)
            {
                problem.Push();
                frames.Push([]);
            }

            var (first, second) = (Draw(), Draw());
            frames.Peek().Add(new Term(first.Bit | second.Bit, play => first.Value(play) || second.Value(play)));
            problem.Require(frames.Peek()[^1].Bit);
            Term[] required = [.. frames.SelectMany(frame => frame)];
            Term[] assumed = [.. Enumerable.Range(0, random.Next(4)).Select(_ => Draw())];
            var outcome = problem.Solve(assumed.Select(term => term.Bit));
            Assert.AreEqual(Answers.Of(Truth([.. required, .. assumed], [])), outcome.Answer);
            var move = outcome.Values.Where(pair => pair.Key[0] == 'v')
                .ToDictionary(pair => int.Parse(pair.Key[1..]), pair => pair.Value == 1);
            Assert.AreEqual(outcome.Answer, Answers.Of(Truth([.. required, .. assumed], move)));
            if (frames.Count > 1 && (outcome.Answer == Answer.False || random.Next(2) == 0))
            {
                problem.Pop();
                frames.Pop();
            }

            // The evidence is asked for after the problem has moved on.
            var core = assumed.Where(term => outcome.Core().Contains(term.Bit));
            Assert.AreEqual(outcome.Answer, Answers.Of(Truth([.. required, .. core], [])));
            Expect.Valid(outcome.Formula, outcome.Certificate(), outcome.Answer);
            Assert.IsEmpty(outcome.Values.Except(outcome.Reply()));
        }
    });

    [TestMethod]
    public void Results_and_replies_go_by_name()
    {
        var problem = new Problem();
        var (mask, x, y) = (problem.Exists().Bits("mask", 70), problem.ForAll().Bits("x", 4), problem.Exists().Bits("y", 4));
        problem.Require(mask == BigInteger.Pow(2, 69) + 5 & x + y == 9);
        var outcome = problem.Solve();
        Assert.AreEqual(("mask", BigInteger.Pow(2, 69) + 5), (outcome.Values.Single().Key, outcome.Values["mask"]));
        Assert.AreEqual(13, outcome.Reply(("x", 12))["y"]);
        Assert.IsFalse(outcome.Reply().ContainsKey("y"));
        Assert.Contains("y[3]", outcome.Certificate().Outputs);
        Assert.ThrowsExactly<ArgumentException>(() => outcome.Reply(("x", 16)));
        Assert.ThrowsExactly<ArgumentException>(() => outcome.Reply(("z", 1)));
    }

    [TestMethod]
    [DataRow(Engine.Auto)]
    [DataRow(Engine.Search)]
    public void A_core_leaves_out_what_played_no_part(Engine engine)
    {
        var problem = new Problem { Options = OneThread with { Engine = engine } };
        var (a, b, c, u) = (problem.Exists().Bit("a"), problem.Exists().Bit("b"), problem.Exists().Bit("c"), problem.ForAll().Bit("u"));
        problem.Require((a & c).Implies(u));
        Assert.AreEqual("a c", string.Join(' ', problem.Solve(a, b, c).Core()));
        Assert.IsEmpty(problem.Solve(a, b, !c).Core());
    }

    [TestMethod]
    public void A_second_call_does_not_repeat_the_work_of_the_first()
    {
        // With no head start and one thread, the race counts all of the kept engine's work.
        var (work, tuning) = (0L, Tuning.Parse("HeadStart=0,KeptShare=100,WorkBetweenChecks=1"));
        void Hear(SolveEvent happening) =>
            work += happening is Counted { Engine: "kept expansion" } counted ? counted.Counters.GetValueOrDefault("work") : 0;
        var problem = new Problem { Options = OneThread with { Engine = Engine.Expansion, Tuning = tuning, OnEvent = Hear } };
        var (flag, x, y) = (problem.Exists().Bit("flag"), problem.ForAll().Bits("x", 5), problem.ForAll().Bits("y", 5));
        problem.Require(x * y == y * x);
        Assert.AreEqual(Answer.True, problem.Solve(flag).Answer);
        (var first, work) = (work, 0);
        Assert.AreEqual(Answer.True, problem.Solve(!flag).Answer);
        Assert.IsLessThan(first / 20, work);
    }

    [TestMethod]
    public void After_a_limit_the_problem_goes_on()
    {
        var problem = new Problem { Options = OneThread with { Timeout = TimeSpan.FromMilliseconds(100) } };
        var (x, y) = (problem.Exists().Bits("x", 64), problem.Exists().Bits("y", 64));
        var stopped = problem.Solve(x * (y + 1) != (y * x) + x);
        Assert.AreEqual((Answer.Unknown, "time limit"), (stopped.Answer, stopped.Reason));
        Assert.ThrowsExactly<InvalidOperationException>(() => stopped.Certificate());
        Assert.AreEqual("interrupted", problem.Solve([], new CancellationToken(canceled: true)).Reason);
        problem.Options = OneThread;
        Assert.AreEqual(4, problem.Solve(x == 3, x + y == 7).Values["y"]);
    }

    [TestMethod]
    public void Misuse_is_refused()
    {
        var (problem, escaped) = (new Problem(), default(Bit));
        var x = problem.Exists().Bits("x", 2);
        _ = problem.ForAll("u", u => escaped = u);
        Assert.ThrowsExactly<ArgumentException>(() => problem.Require(escaped));
        Assert.ThrowsExactly<ArgumentException>(() => problem.ForAll().Bit("x"));
        Assert.ThrowsExactly<ArgumentException>(() => problem.ForAll().Bit("x[1]"));
        Assert.ThrowsExactly<ArgumentException>(() => problem.ForAll().Bit("two words"));
        Assert.ThrowsExactly<ArgumentException>(() => x[0] & new Problem().Exists().Bit("y"));
        Assert.ThrowsExactly<ArgumentException>(() => new Problem().Require(x[0]));
        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => x + -1);
        Assert.ThrowsExactly<InvalidOperationException>(problem.Pop);
        Assert.Throws<NotSupportedException>(() => problem.Options = OneThread with { Log = true });
        Assert.AreEqual(Answer.True, problem.Solve(x == 2).Answer);
    }

    /// <summary>An expression, and its value in a play. Bit i of the play is the i-th variable in scope.</summary>
    private sealed record Term(Bit Bit, Func<int, bool> Value)
    {
        public static Term Draw(Random random, Problem problem, List<Term> scope, int depth)
        {
            Term Next() => Draw(random, problem, scope, depth - 1);
            var kind = depth == 0 ? 0 : random.Next(7);
            if (kind == 6)
            {
                var (bit, isUniversal, body) = (10 + depth, random.Next(2) == 0, default(Term));
                Bit Body(Bit bound)
                {
                    var variable = new Term(bound, play => (play >> bit & 1) == 1);
                    return (body = Draw(random, problem, [.. scope, variable, variable, variable], depth - 1)).Bit;
                }

                return new(isUniversal ? problem.ForAll("q", Body) : problem.Exists("q", Body), play => isUniversal
                    ? body.Value(play) && body.Value(play | (1 << bit))
                    : body.Value(play) || body.Value(play | (1 << bit)));
            }

            if (kind == 0)
            {
                return scope[random.Next(scope.Count)];
            }

            var (a, b, c) = (Next(), Next(), Next());
            return kind switch
            {
                1 => new(!a.Bit, play => !a.Value(play)),
                2 => new(a.Bit & b.Bit, play => a.Value(play) && b.Value(play)),
                3 => new(a.Bit.Implies(b.Bit), play => !a.Value(play) || b.Value(play)),
                4 => new(a.Bit == b.Bit, play => a.Value(play) == b.Value(play)),
                _ => new(a.Bit.Choose(b.Bit, c.Bit), play => a.Value(play) ? b.Value(play) : c.Value(play)),
            };
        }
    }
}

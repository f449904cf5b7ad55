using SymbSk.Solving.Reporting;

namespace SymbSk.Tests.Solving;

[TestClass]
public class EventTests
{
    // Hard enough for every engine to get some turns.
    private static readonly Formula Hard = Formula.Read(Repository.Data("generated/random-180.qdimacs"));

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void Turns_pair_up_within_the_threads_and_the_answer_comes_before_the_evidence(int threads)
    {
        var events = new List<SolveEvent>();
        var result = Solver.Solve(Hard, OneThread with { Threads = threads, Log = true, OnEvent = events.Add });
        var running = new HashSet<string>();
        foreach (var happening in events)
        {
            Assert.IsTrue(happening is not TurnBegan began || running.Add(began.Engine));
            Assert.IsTrue(happening is not TurnEnded ended || running.Remove(ended.Engine));
            Assert.IsLessThanOrEqualTo(threads, running.Count);
        }

        Assert.IsEmpty(running);
        Assert.IsGreaterThan(5, events.OfType<TurnBegan>().Count());
        CollectionAssert.AreEqual(events.OrderBy(happening => happening.Time).ToArray(), events);
        CollectionAssert.AreEqual(
            new[] { "solving", $"{result.Answer}", "building the log", "building the certificate" },
            events.Select(happening => (happening as PhaseBegan)?.ToString() ?? (happening as AnswerFound)?.Answer.ToString())
                .OfType<string>().ToArray());
    }

    [TestMethod]
    public void On_one_thread_the_counters_repeat_exactly()
    {
        static string Counts()
        {
            var events = new List<SolveEvent>();
            Solver.Solve(Hard, OneThread with { OnEvent = events.Add });
            return string.Join('\n', events.OfType<Counted>().Select(counted =>
                $"{counted.Engine} {string.Join(' ', counted.Counters.OrderBy(pair => pair.Key))}"));
        }

        var first = Counts();
        Assert.Contains("satConflicts", first);
        Assert.Contains("eliminatedVariables", first);
        Assert.AreEqual(first, Counts());
    }

    [TestMethod]
    public void A_listener_that_throws_fails_the_call_and_not_the_process()
    {
        foreach (var kind in new[] { typeof(TurnBegan), typeof(TurnEnded), typeof(Counted), typeof(ViewMade), typeof(AnswerFound) })
        {
            var options = OneThread with
            {
                Threads = 2,
                OnEvent = happening => _ = happening.GetType() == kind ? throw new FormatException() : 0,
            };
            Assert.ThrowsExactly<FormatException>(() => Solver.Solve(Hard, options));
        }
    }

    [TestMethod]
    public void Statistics_count_overlapping_turns_once_and_leave_gaps_unaccounted()
    {
        var statistics = new Statistics();
        (int Second, SolveEvent Event)[] story =
        [
            (1, new PhaseBegan(Phase.Reading, null)),
            (2, new PhaseBegan(Phase.Solving, null)),
            (3, new TurnBegan("a")),
            (4, new TurnBegan("b")),
            (6, new Counted("a", new Dictionary<string, long> { ["work"] = 5 })),
            (6, new TurnEnded("a", TurnEnd.Paused)),
            (7, new TurnEnded("b", TurnEnd.Exhausted)),
            (9, new TurnBegan("a")),
            (9, new Counted("a", new Dictionary<string, long> { ["work"] = 2 })),
        ];
        foreach (var (second, happening) in story)
        {
            happening.Time = TimeSpan.FromSeconds(second);
            statistics.Add(happening);
        }

        var accounts = statistics.Read(() => TimeSpan.FromSeconds(10));
        Assert.AreEqual(1 + 4 + 1, accounts.Accounted.TotalSeconds);
        CollectionAssert.AreEqual(new[] { 1.0, 8 }, accounts.Phases.ConvertAll(entry => entry.Account.Time.TotalSeconds));
        CollectionAssert.AreEqual(new[] { 4.0, 3 }, accounts.Engines.ConvertAll(entry => entry.Account.Time.TotalSeconds));
        Assert.AreEqual((2, 7L), (accounts.Engines[0].Account.Turns, accounts.Engines[0].Account.Counters.Single().Value));
    }

    [TestMethod]
    public void Each_piece_of_evidence_has_an_outcome_of_its_own()
    {
        // The listener stands in for a heap that runs out while the log is built.
        var options = OneThread with
        {
            Log = true,
            Proof = ProofKind.Dqrat,
            OnEvent = happening => _ = happening is PhaseBegan { Subject: "the log" } ? throw new InsufficientMemoryException() : 0,
        };
        var formula = Formula.Read(Repository.Data("benedetti.qdimacs"));
        var result = Solver.Solve(formula, options);
        Assert.AreEqual((Answer.True, "memory limit"), (result.Answer, result.Reason));
        CollectionAssert.AreEqual(
            new[]
            {
                (PieceKind.Log, "memory limit", Shortfall.Limit),
                (PieceKind.Certificate, null, Shortfall.None),
                (PieceKind.Proof, "this kind of proof only refutes", Shortfall.Inapplicable),
            },
            result.Outcomes.Select(outcome => (outcome.Kind, outcome.Reason, outcome.Shortfall)).ToArray());
        Expect.Valid(formula, result.Certificate, Answer.True);

        var bare = OneThread with { Certificate = false };
        Assert.IsEmpty(Solver.Solve(formula, bare).Outcomes);
    }
}

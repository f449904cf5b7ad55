using System.Text.RegularExpressions;
using SymbSk.Games;
using SymbSk.Solving.Engines;
using SymbSk.Solving.Engines.Matching;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Views;

namespace SymbSk.Tests.Solving;

[TestClass]
public class PortfolioTests
{
    [TestMethod]
    public void One_class_and_one_row_add_an_engine_whose_certificates_are_lifted_and_checked()
    {
        var row = new Entrant(new BruteForceEngine(), ViewKind.Simplified, 2);
        var lifted = new List<Answer>();
        Seeds.ForEach(800, 5000, random =>
        {
            // The rules would decide formulas this small, so they are stopped early, and the new row goes first.
            var (formula, answer) = RandomFormulas.Qbf(random);
            var events = new List<SolveEvent>();
            var result = Solver.Solve(formula, OneThread with
            {
                Lineup = [row, .. Lineup.Default.Where(other => other.View == ViewKind.AsRead)],
                Tuning = Tuning.Parse($"SimplificationWork={random.Next(500, 5000)},FirstTurn=1,WorkBetweenChecks=1,TurnsPerDoubling=64"),
                Log = true,
                OnEvent = events.Add,
            });
            Expect.Winning(formula, result.Certificate, answer);
            Expect.SoundLog(formula, result.Log, answer);
            if (events.OfType<AnswerFound>().Single().Engine == "brute force" && ((InferenceLog)result.Log).Count > 5)
            {
                lifted.Add(answer);
            }
        });
        Assert.IsGreaterThan(10, lifted.Count(answer => answer == Answer.True));
        Assert.IsGreaterThan(10, lifted.Count(answer => answer == Answer.False));
    }

    [TestMethod]
    public void A_row_added_to_the_whole_portfolio_wins_where_its_share_lets_it()
    {
        var (formula, events) = (Families.Kbkf(3), new List<SolveEvent>());
        var result = Solver.Solve(formula, OneThread with
        {
            Lineup = [new Entrant(new BruteForceEngine(), ViewKind.Simplified, 1_000_000), .. Lineup.Default],
            Tuning = Tuning.Parse("SimplificationWork=400,FirstTurn=1,WorkBetweenChecks=1,TurnsPerDoubling=64,GatedShare=1"),
            OnEvent = events.Add,
        });
        Assert.AreEqual("brute force", events.OfType<AnswerFound>().Single().Engine);
        var simplified = events.OfType<ViewMade>().Single(made => made.View == "simplified");
        Assert.IsInRange(1, formula.Cnf.Clauses.Count - 1, simplified.Size);
        Expect.Valid(formula, result.Certificate, Answer.False);
    }

    [TestMethod]
    public void The_manual_has_the_table_of_the_portfolio()
    {
        static string Words(Trait trait) => Regex.Replace($"{trait}", @"\B[A-Z]", " $0").ToLowerInvariant();
        static string Describe(Entrant row)
        {
            var share = row.LaterShare == row.Share ? $"{row.Share}" : $"{row.Share}, later {row.LaterShare}";
            var when = row.Simplifying switch { true => "only when simplifying", false => "only when not simplifying", null => "" };
            var factors = string.Join(", ", row.Factors.Select(pair => $"{pair.Factor} if {Words(pair.Trait)}"));
            var notes = string.Join(", ", new[] { when, row.Stays ? "stays" : "" }.Where(note => note.Length > 0));
            return Regex.Replace($"| {row.Name} | {row.Engine.Name} | {row.View.Name()} | {share} | {factors} | {notes} |", " +", " ");
        }

        CollectionAssert.AreEqual(Lineup.Default.Select(Describe).ToArray(), ManualTable("| Entrant |"));
        Assert.HasCount(Lineup.Default.Count, Lineup.Default.DistinctBy(row => row.Name));
    }

    [TestMethod]
    public void The_manual_says_what_each_engine_gives()
    {
        var described = ManualTable("| Engine |").Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .SelectMany(cells => cells[1].Split(", ").Select(name => $"{name}: {cells[^2]}"));
        static string Words(Yields yields) => $"{yields & ~Yields.Answer}".ToLowerInvariant();
        var actual = Lineup.Default.Select(row => row.Engine).DistinctBy(engine => engine.Name).Select(engine =>
            $"{engine.Name}: {(engine.Gives == Yields.Nothing ? "views only" : Words(engine.Gives))}");
        CollectionAssert.AreEquivalent(actual.ToArray(), described.ToArray());
    }

    [TestMethod]
    public void Each_row_can_win_alone_with_checked_evidence()
    {
        foreach (var row in Lineup.Default.Where(row => row.Engine.Gives != Yields.Nothing))
        {
            var wins = 0;
            var needed = row.View.Whole() | ViewKind.AsRead | ViewKind.Gates | ViewKind.Simplified;
            var others = Lineup.Default.Where(other => other != row && (other.Engine.Offers & needed) != ViewKind.None);
            Seeds.ForEach(120, 1000, random =>
            {
                var (formula, answer) = row switch
                {
                    { View: ViewKind.Eliminated } => StructuredFormulas.Layered(random),
                    { Name: "terms" or "terms outside products" or "interleaved on gates" } => RandomScripts.Small(random),
                    { Engine: MatchingEngine } => StructuredFormulas.WithBlackBoxes(random),
                    _ => random.Next(2) == 0 ? RandomFormulas.Dqbf(random) : RandomFormulas.Qbf(random),
                };
                var result = Solver.Solve(formula, OneThread with
                {
                    Lineup = [row with { Share = 1_000_000 }, .. others.Select(other => other with { Simplifying = null, Factors = [] })],
                    Simplify = row.Simplifying ?? true,
                    Tuning = Tuning.Parse("SimplificationWork=0,FirstTurn=1,WorkBetweenChecks=1,TurnsPerDoubling=64"),
                    OnEvent = happening => wins += (happening as AnswerFound)?.Engine == row.Name ? 1 : 0,
                });
                Assert.AreEqual(answer, result.Answer);
                if (formula.Prefix.HasFunctions(answer))
                {
                    Expect.Winning(formula, result.Certificate, answer);
                }
            });
            Assert.IsGreaterThan(0, wins, row.Name);
        }
    }

    [TestMethod]
    public void Each_row_can_be_switched_off_by_name_and_the_others_still_answer()
    {
        var ran = new HashSet<string>();
        foreach (var row in Lineup.Default)
        {
            Seeds.ForEach(20, 200, random =>
            {
                var (formula, answer) = random.Next(2) == 0 ? RandomFormulas.Dqbf(random) : RandomFormulas.Qbf(random);
                var events = new List<SolveEvent>();
                var result = Solver.Solve(formula, OneThread with
                {
                    Without = [row.Name],
                    Simplify = row.Simplifying ?? true,
                    Tuning = Tuning.Parse("SimplificationWork=0,FirstTurn=1,WorkBetweenChecks=1,TurnsPerDoubling=64"),
                    OnEvent = events.Add,
                });
                var entrants = events.OfType<TurnBegan>().Select(turn => turn.Engine).ToList();
                Assert.AreEqual(answer, result.Answer, row.Name);
                Assert.DoesNotContain(row.Name, entrants);
                ran.UnionWith(entrants);
            });
        }

        // A row that never ran anyway would show nothing.
        Assert.IsGreaterThan(20, ran.Count(name => Lineup.Default.Any(row => row.Name == name)));
        var refusal = Assert.ThrowsExactly<UsageException>(() => Solver.Solve(Families.Kbkf(2), OneThread with { Without = ["oracle"] }));
        Assert.Contains("no entrant 'oracle'", refusal.Message);
    }

    [TestMethod]
    public void An_engine_without_strategies_may_answer_only_where_none_is_asked_for()
    {
        var row = new Entrant(new BruteForceEngine { Gives = Yields.Answer }, ViewKind.AsRead, 1);
        string Winner(bool certificate)
        {
            var events = new List<SolveEvent>();
            var options = OneThread with { Lineup = [row, .. Lineup.Default], Certificate = certificate, OnEvent = events.Add };
            Solver.Solve(Families.Kbkf(2), options);
            return events.OfType<AnswerFound>().Single().Engine;
        }

        Assert.AreEqual(("brute force", "symbolic"), (Winner(certificate: false), Winner(certificate: true)));
    }

    [TestMethod]
    public void Every_tunable_has_its_default_in_range_a_reason_and_a_use()
    {
        var sources = string.Concat(Directory.GetFiles(Path.Combine(Repository.Root, "src"), "*.cs", SearchOption.AllDirectories)
            .Select(File.ReadAllText));
        foreach (var tunable in Tunables.All)
        {
            Assert.IsInRange(tunable.Least, tunable.Most, tunable.Default, tunable.Name);
            Assert.EndsWith(".", tunable.Reason);
            Assert.Contains($"Tunables.{tunable.Name}", sources, tunable.Name);
        }

        Assert.AreEqual(7, Tuning.Parse("ProbeTrail=7")[Tunables.ProbeTrail]);
        Assert.Contains("from 1 to 10000", Assert.ThrowsExactly<UsageException>(() => Tuning.Parse("ProbeTrail=0")).Message);
        Assert.Contains("no tunable 'Probe'", Assert.ThrowsExactly<UsageException>(() => Tuning.Parse("Probe=1")).Message);
    }

    private static string[] ManualTable(string header) => [.. File.ReadLines(Path.Combine(Repository.Root, "docs", "architecture.md"))
        .SkipWhile(line => !line.StartsWith(header, StringComparison.Ordinal)).TakeWhile(line => line.StartsWith('|')).Skip(2)];
}

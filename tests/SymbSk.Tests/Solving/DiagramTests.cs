using SymbSk.Solving.Engines.Diagrams;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Structure;
using SymbSk.Solving.Views;

namespace SymbSk.Tests.Solving;

[TestClass]
public class DiagramTests
{
    [TestMethod]
    [DataRow("Layers")]
    [DataRow("Columns")]
    public void Many_blocks_with_shared_gates_agree_with_brute_force(string kind)
    {
        var answers = new List<Answer>();
        Seeds.ForEach(600, 20_000, random =>
        {
            var (formula, answer) = StructuredFormulas.Layered(random);
            ExpectAnswer(new DiagramEngine(Enum.Parse<DiagramKind>(kind)), formula, answer, Tunings.Budget(random), random);
            answers.Add(answer);
        });
        Assert.IsGreaterThan(100, answers.CountBy(answer => answer).Min(pair => pair.Value));
    }

    [TestMethod]
    public void A_DQBF_gets_its_evidence_through_expanded_universals()
    {
        var expanded = new List<Answer>();
        Seeds.ForEach(800, 20_000, random =>
        {
            var (formula, answer) = RandomFormulas.Dqbf(random);
            var budget = Tunings.Budget(random);
            ExpectAnswer(new DiagramEngine(), formula, answer, budget, random);
            expanded.AddRange(budget.TakeCounts().ContainsKey("expandedUniversals") ? [answer] : []);
        });
        Assert.IsGreaterThan(30,
            Math.Min(expanded.Count(answer => answer == Answer.True), expanded.Count(answer => answer == Answer.False)));
    }

    [TestMethod]
    public void The_outer_blocks_are_played_over_diagrams_of_the_inner_ones()
    {
        var wins = new List<(string Engine, Answer Answer)>();
        Seeds.ForEach(300, 10_000, random =>
        {
            var (formula, answer) = StructuredFormulas.Layered(random);
            var outer = Lineup.Default.Where(row => row.View == ViewKind.Eliminated).ElementAt(random.Next(2));
            var result = Solver.Solve(formula, OneThread with
            {
                Lineup = [new Entrant(new DiagramEngine(DiagramKind.Layers), ViewKind.AsRead, 1), outer with { Share = 1_000_000 }],
                Tuning = Tuning.Parse("FirstTurn=1,WorkBetweenChecks=1,TurnsPerDoubling=64"),
                OnEvent = happening => wins.AddRange(happening is AnswerFound found ? [(found.Engine, answer)] : []),
            });
            Expect.Winning(formula, result.Certificate, answer);
        });
        Assert.HasCount(4, wins.Where(win => win.Engine.StartsWith("layers under", StringComparison.Ordinal)).Distinct());
    }

    [TestMethod]
    public void Parity_equations_of_the_last_block_are_solved_for_their_variables()
    {
        var solved = new List<Answer>();
        Seeds.ForEach(400, 10_000, random =>
        {
            var (formula, answer) = StructuredFormulas.Parities(random);
            var budget = new Budget(Tuning.Parse("LastBlockHeadStart=0,LastBlockConflicts=1"), default);
            ExpectAnswer(new DiagramEngine(), formula, answer, budget, random);
            solved.AddRange(budget.TakeCounts().ContainsKey("solvedParities") ? [answer] : []);
        });
        Assert.HasCount(2, solved.Distinct());
    }

    [TestMethod]
    public void A_row_of_overlapping_signals_is_lined_up_in_whatever_order_it_comes()
    {
        var aig = new Aig();
        var inputs = Variable.Range(22).Select(aig.Input).ToArray();
        var random = new Random(1);
        int[] starts = [.. Enumerable.Range(0, 20).OrderBy(_ => random.Next())];
        var chain = new Affinity(aig, Budget.Unlimited).Chain([.. starts.Select(start => aig.All(inputs.AsSpan(start, 3)))]);
        Assert.IsTrue(chain.Zip(chain.Skip(1)).All(pair => Math.Abs(starts[pair.First] - starts[pair.Second]) == 1));
    }

    [TestMethod]
    public void The_copies_of_a_row_stand_in_columns_whatever_their_numbers_are()
    {
        const int Width = 10;
        var (aig, random, gates) = (new Aig(), new Random(1), new List<Signal>());
        int[] columns = [.. Enumerable.Range(0, 3).SelectMany(_ => Enumerable.Range(0, Width).OrderBy(_ => random.Next()))];
        Signal Cell(int row, int column) => aig.Input(new Variable(Array.IndexOf(columns, column, row * Width)));
        for (var cell = 0; cell < 3 * Width; cell++)
        {
            var (row, column) = Math.DivRem(cell, Width);
            gates.Add(column > 0 ? aig.Or(Cell(row, column), ~Cell(row, column - 1)) : Signal.True);
            gates.Add(row > 0 ? aig.Or(Cell(row, column), Cell(row - 1, column)) : Signal.True);
        }

        var prefix = new Prefix([.. Enumerable.Range(0, 3 * Width).Select(index => index / Width)]);
        var places = ColumnOrder.Of(new Circuit(prefix, aig, aig.All([.. gates])), Budget.Unlimited);
        var sorted = columns.Index().OrderBy(pair => places[pair.Index]).Select(pair => pair.Item).ToList();
        Assert.IsTrue(sorted.SequenceEqual(sorted.Order()) || sorted.SequenceEqual(sorted.OrderDescending()), string.Join(' ', sorted));
    }

    [TestMethod]
    public void A_cycle_has_width_two_and_a_clique_its_size_less_one()
    {
        static int? Width(IEnumerable<int[]> cliques, int most)
        {
            var graph = new TreeDecomposition(Budget.Unlimited);
            Enumerable.Range(0, 12).ToList().ForEach(_ => graph.AddVertex(level: 0));
            cliques.ToList().ForEach(clique => graph.Connect(clique));
            return graph.Width(most);
        }

        int[][] cycle = [.. Enumerable.Range(0, 12).Select(vertex => new[] { vertex, (vertex + 1) % 12 })];
        int[][] whole = [[.. Enumerable.Range(0, 12)]];
        Assert.AreEqual((2, 11, null), (Width(cycle, 11), Width(whole, 11), Width(whole, 10)));
    }

    private static void ExpectAnswer(DiagramEngine engine, Formula formula, Answer answer, Budget budget, Random random)
    {
        var verdict = engine.Solve(View.AsRead(formula), Tunings.Turn(budget));
        Assert.AreEqual(answer, verdict.Answer);
        Expect.Evident(formula, verdict, random);
    }
}

using SymbSk.Solving.Engines.Symbolic;
using SymbSk.Solving.Reporting;

namespace SymbSk.Tests.Solving;

/// <summary>Costs stay in proportion to the problem. They are counted in work and in bytes, which repeat where time does not.</summary>
[TestClass]
public class GrowthTests
{
    [TestMethod]
    public void The_engines_on_gates_wait_for_one_pass_of_the_symbolic_rules()
    {
        var engines = new HashSet<string>();
        var options = OneThread with { OnEvent = happening => engines.Add((happening as TurnBegan)?.Engine ?? "symbolic") };
        Assert.AreEqual(Answer.True, Solver.Solve(ManyBlocks(1000), options).Answer);
        Assert.AreEqual("positions symbolic", string.Join(' ', engines.Order()));
    }

    [TestMethod]
    [DataRow("expansion")]
    [DataRow("abstraction")]
    public void An_engine_pays_for_the_tables_that_it_sets_up_for_each_block(string name)
    {
        const int Work = 200_000;
        var engine = SymbSk.Solving.Portfolio.Lineup.Default.First(row => row.Name == name).Engine;
        var view = SymbSk.Solving.Views.View.AsRead(ManyBlocks(2000));
        var turn = Tunings.Turn(new CappedBudget(Work, CancellationToken.None));
        Assert.IsLessThan(60 * Work, Allocated(() => Assert.Throws<OperationCanceledException>(() => engine.Solve(view, turn))));
    }

    [TestMethod]
    public void Many_small_dependency_sets_take_memory_in_proportion()
    {
        static long Bytes(int size)
        {
            var builder = new FormulaBuilder().ForAll([.. Enumerable.Range(1, size)]);
            for (var u = 1; u <= size; u++)
            {
                builder.Depends(size + u, u, (u % size) + 1).Clause(u, (u % size) + 1, size + u).Clause(-u, -size - u);
            }

            var cnf = builder.Build().Cnf;
            return Allocated(() => new Rules(cnf, keepLog: false, Budget.Unlimited).Simplify());
        }

        Assert.IsLessThan(13 * Bytes(2000), Bytes(20_000));
    }

    [TestMethod]
    public void Rounds_of_push_solve_and_pop_cost_no_more_than_new_solvers_do()
    {
        long Bytes(bool isKept)
        {
            var random = new Random(1);
            Literal[] Clause() =>
                [.. Enumerable.Range(0, 4).Select(at => new Variable(random.Next(at < 2 ? 20 : 0, 30)).Is(random.Next(2) == 0))];
            var lasting = Enumerable.Range(0, 30).Select(_ => Clause()).ToList();
            (AssertionStack, IncrementalJob) Begin()
            {
                var stack = new AssertionStack();
                Enumerable.Range(0, 30).ToList().ForEach(index => stack.Declare($"{index + 1}", index / 10));
                lasting.ForEach(stack.Require);
                return (stack, new IncrementalJob(stack));
            }

            var kept = Begin();
            return Allocated(() =>
            {
                for (var round = 0; round < 1000; round++)
                {
                    var (stack, solver) = isKept ? kept : Begin();
                    stack.Push();
                    Enumerable.Range(0, 5).ToList().ForEach(_ => stack.Require(Clause()));
                    solver.Solve([], [], OneThread, CancellationToken.None);
                    stack.Pop();
                }
            });
        }

        Assert.IsLessThan(Bytes(isKept: false) / 2, Bytes(isKept: true));
    }

    [TestMethod]
    public void The_work_of_checking_a_chain_of_gates_grows_with_its_length()
    {
        static long Work(int gates)
        {
            var builder = new FormulaBuilder().ForAll([.. Enumerable.Range(1, 32)]).Exists([.. Enumerable.Range(33, gates)]);
            var aig = new Aig();
            List<Signal> chain = [aig.Input(new Variable(31))];
            for (var gate = 33; gate < 33 + gates; gate++)
            {
                var universal = 1 + (gate % 32);
                builder.Clause(-gate, gate - 1).Clause(-gate, universal).Clause(gate, 1 - gate, -universal);
                chain.Add(aig.And(chain[^1], aig.Input(new Variable(universal - 1))));
            }

            string[] Numbers(int first, int count) => [.. Enumerable.Range(first, count).Select(number => $"{number}")];
            var certificate = new CircuitCertificate(Answer.True, Numbers(1, 32), Numbers(33, gates), aig, [.. chain.Skip(1)]);
            var budget = Budget.Unlimited;
            Assert.AreEqual(Validity.Valid, new CertificateChecker(builder.Build(), certificate, budget).Check().Validity);
            return budget.Spent;
        }

        Assert.IsLessThan(11 * Work(1000), Work(10_000));
    }

    [TestMethod]
    public void A_limit_is_known_inside_another_exception()
    {
        var wrapped = Assert.ThrowsExactly<InvalidOperationException>(
            () => Array.Sort([1, 2], (int _, int _) => throw new InsufficientMemoryException()));
        Assert.AreEqual(Limits.MemoryReason, Limits.ReasonOf(wrapped));
        Assert.IsNull(Limits.ReasonOf(new InvalidOperationException("a fault", new FormatException())));
    }

    private static long Allocated(Action work)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>A chain of parities with one variable in each block.</summary>
    private static Formula ManyBlocks(int pairs)
    {
        var prefix = string.Concat(Enumerable.Range(0, pairs).Select(at => $"forall(u{at})\nexists(e{at})\n"));
        var gates = string.Concat(Enumerable.Range(1, pairs - 1)
            .Select(at => $"x{at} = xor(u{at}, e{at})\ny{at} = xor(x{at}, e{at - 1})\ns{at} = and(s{at - 1}, y{at})\n"));
        return Formula.Parse($"{prefix}output(s{pairs - 1})\ns0 = xor(u0, e0)\n{gates}");
    }
}

using SymbSk.Native;
using SymbSk.Solving.Incremental;
using static SymbSk.Tests.Incremental.CLibrary;

namespace SymbSk.Tests.Incremental;

/// <summary>Random sessions of declarations, clauses, gates, pushes, pops and assumptions, each answer held against brute force.</summary>
[TestClass]
public class SessionTests
{
    private interface ISubject
    {
        void Declare(int variable, int level);

        void Add(int[] clause);

        void Push();

        void Pop();

        /// <summary>The answer, the winner's outermost move, the core, and the answer that the certificate proves.</summary>
        (Answer Answer, int[] Move, int[] Core, Answer Proved) Solve(int[] assumptions, int variables);
    }

    [TestMethod]
    public void Sessions_through_the_C_library_agree_with_brute_force() => Seeds.ForEach(150, 5000, random =>
    {
        var solver = Pointer("qipasir_init");
        Run(random, new ThroughC(solver));
        Int("qipasir_release", solver);
    });

    /// <summary>Small formulas end in the head start, unless the limits are drawn too.</summary>
    [TestMethod]
    public void Sessions_agree_with_brute_force_whichever_engine_answers() => Seeds.ForEach(60, 5000, random =>
    {
        using var solver = new NativeSolver();
        var engine = random.GetItems([Engine.Auto, Engine.Auto, Engine.Auto, Engine.Expansion, Engine.Abstraction], 1)[0];
        solver.Calls.Options = OneThread with { Tuning = Tunings.Draw(random), Threads = random.Next(1, 3), Engine = engine };
        Run(random, new Direct(solver));
    });

    [TestMethod]
    public void The_kept_engine_goes_on_correctly_after_any_interruption() => Seeds.ForEach(200, 5000, random =>
    {
        var (formula, answer) = RandomFormulas.Qbf(random);
        var kept = new KeptExpansion(new GrowingCircuit(AssertionStack.Of(formula), []), Tuning.Parse("WorkBetweenChecks=1"));
        kept.Circuit.Update(Budget.Unlimited);
        kept.Aim([], []);
        var (budget, found, work) = (new Budget(Tuning.Parse("WorkBetweenChecks=1"), default), default(object), 0);
        while (found is null)
        {
            found = budget.Within<object>(work += random.Next(40), capped => kept.Solve(capped));
        }

        Assert.AreEqual(answer, found);
    });

    private static void Run(Random random, ISubject subject)
    {
        var (levels, frames, depth) = (new List<int> { -1 }, new Stack<List<int[]>>([[]]), random.Next(2, 7));
        var (least, stride) = (random.Next(4) == 0 ? 1 : 0, random.Next(4) == 0 ? 100_000_001 : 1);
        int Declare(int level)
        {
            subject.Declare(levels.Count, level);
            levels.Add(level);
            return levels.Count - 1;
        }

        int Literal() => random.Next(1, levels.Count) * (random.Next(2) == 0 ? 1 : -1);
        int[] Literals(int count) => [.. Enumerable.Range(0, count).Select(_ => Literal())];
        void Add(params int[][] clauses)
        {
            Array.ForEach(clauses, subject.Add);
            frames.Peek().AddRange(clauses);
        }

        for (var step = 0; step < 14; step++)
        {
            while (levels.Count < 4 || (levels.Count < 11 && random.Next(3) == 0))
            {
                Declare(random.Next(least, depth + 1) * stride);
            }

            if (random.Next(3) == 0)
            {
                subject.Push();
                frames.Push([]);
            }

            // A gate may be too far out to see its operands, and must then not be taken for their function.
            for (var gates = random.Next(3); gates > 0 && levels.Count < 12; gates--)
            {
                var (a, b) = (Literal(), Literal());
                var seen = Math.Max(levels[Math.Abs(a)], levels[Math.Abs(b)]);
                var g = Declare(random.Next(8) == 0 ? 0 : seen + (seen % 2));
                Add(random.Next(2) == 0 ? [[-g, a], [-g, b], [g, -a, -b]] : [[-g, a, b], [-g, -a, -b], [g, -a, b], [g, a, -b]]);
            }

            Add([.. Enumerable.Range(0, random.Next(3)).Select(_ => Literals(random.Next(3, 6)))]);
            int[] assumed =
                [.. Literals(random.Next(4)).DistinctBy(literal => levels[Math.Abs(literal)] % 2 == 1 ? Math.Abs(literal) : literal)];
            Answer Truth(int[] assumptions, int[] move) => Evaluate(levels, [.. frames.SelectMany(frame => frame)], assumptions, move);
            var (answer, move, core, proved) = subject.Solve(assumed, levels.Count - 1);
            Assert.AreEqual((Truth(assumed, []), answer, answer, answer), (answer, Truth(assumed, move), Truth(core, []), proved));
            var opposed = levels.Skip(1).Where(level => Answers.ForLevel(level) != answer).DefaultIfEmpty(int.MaxValue).Min();
            Assert.HasCount(levels.Skip(1).Count(level => level < opposed), move);
            Assert.IsEmpty(move.Intersect(assumed.Select(literal => -literal)));
            if (frames.Count > 1 && (answer == Answer.False || random.Next(3) == 0))
            {
                subject.Pop();
                frames.Pop();
            }
        }
    }

    /// <summary>An existential assumption is a unit clause. A universal one is played, as the move is.</summary>
    private static Answer Evaluate(List<int> levels, List<int[]> clauses, int[] assumptions, int[] move)
    {
        var byPlayer = assumptions.ToLookup(literal => levels[Math.Abs(literal)] % 2 == 1);
        int[] order = [.. Enumerable.Range(1, levels.Count - 1).OrderBy(variable => levels[variable])];
        var values = new int[levels.Count];
        int[] played = [.. move, .. byPlayer[true]];
        clauses.AddRange(byPlayer[false].Select(literal => new[] { literal }));
        bool From(int place)
        {
            if (place == order.Length)
            {
                return clauses.TrueForAll(clause => Array.Exists(clause, literal => values[Math.Abs(literal)] == literal));
            }

            bool With(int literal) => (values[order[place]] = literal) != 0 && From(place + 1);
            var variable = order[place];
            return Array.Find(played, literal => Math.Abs(literal) == variable) is not 0 and var given ? With(given)
                : levels[variable] % 2 == 1 ? With(variable) && With(-variable)
                : With(variable) || With(-variable);
        }

        return Answers.Of(From(0));
    }

    private sealed class ThroughC(nint solver) : ISubject
    {
        public void Declare(int variable, int level) => Int("qipasir_new_variable", solver, variable, level);

        public void Add(int[] clause) => CLibrary.Add(solver, clause);

        public void Push() => Assert.AreEqual(1, Int("symbsk_push", solver));

        public void Pop() => Assert.AreEqual(1, Int("symbsk_pop", solver));

        public (Answer, int[], int[], Answer) Solve(int[] assumptions, int variables)
        {
            static Answer Of(int code) =>
                code switch { 10 => Answer.True, 20 => Answer.False, _ => throw new AssertFailedException(Error) };
            Array.ForEach(assumptions, literal => Int("qipasir_assume", solver, literal));
            var answer = Of(Int("qipasir_solve", solver));
            int[] move = [.. Enumerable.Range(1, variables).Select(variable => Int("qipasir_val", solver, variable)).Except([0])];
            var core = Array.FindAll(assumptions, literal => Int("qipasir_failed", solver, literal) == 1);
            nint[] held = [Pointer("symbsk_get_formula", solver), Pointer("symbsk_get_certificate", solver)];
            var proved = Of(Int("symbsk_check", solver, held[0], held[1]));
            Array.ForEach(held, handle => Int("symbsk_free", handle));
            return (answer, move, core, proved);
        }
    }

    private sealed class Direct(NativeSolver solver) : ISubject
    {
        public void Declare(int variable, int level) => solver.Feed(0, (clauses, _) => clauses.Declare(variable, level));

        public void Add(int[] clause) => solver.Feed(0, (clauses, _) => Array.ForEach([.. clause, 0], clauses.Add));

        public void Push() => solver.Push();

        public void Pop() => solver.Pop();

        public (Answer, int[], int[], Answer) Solve(int[] assumptions, int variables)
        {
            solver.Feed(0, (clauses, _) => Array.ForEach(assumptions, clauses.Assume));
            return (
                solver.Solve(),
                [.. Enumerable.Range(1, variables).Select(solver.Value).Except([0])],
                Array.FindAll(assumptions, solver.HasFailed),
                Checker.Check(solver.Last.Formula(), solver.Calls.InRun(solver.Last.Evidence)).Answer);
        }
    }
}

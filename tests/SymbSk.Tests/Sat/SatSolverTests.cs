namespace SymbSk.Tests.Sat;

[TestClass]
public class SatSolverTests
{
    [TestMethod]
    public void Incremental_calls_agree_with_brute_force() => Seeds.ForEach(400, 10_000, random =>
    {
        var (count, clauses) = (random.Next(3, 16), new List<Literal[]>());
        var solver = Tunings.Budget(random).NewSolver(random.Next(2) == 0 ? new ResolutionProof() : null);
        solver.EnsureVariables(count);
        Literal[] Some(int length) => [.. Enumerable.Range(0, length).Select(_ => new Literal(random.Next(2 * count)))];
        bool Holds(IEnumerable<Literal> assumed) => BruteForce.IsSatisfiable(
            [.. clauses.Concat(assumed.Select(literal => new[] { literal }))
                .Select(clause => clause.Select(literal => (literal.Index + 1) * (literal.IsNegative ? -1 : 1)).Distinct().ToArray())]);
        for (var call = 0; call < 12; call++)
        {
            for (var added = 0; added < count / 2; added++)
            {
                clauses.Add(Some(random.Next(20) == 0 ? 1 : random.Next(3, 5)));
                solver.Add(clauses[^1]);
            }

            var assumptions = Some(random.Next(4)).DistinctBy(literal => literal.Index).ToArray();
            var satisfiable = solver.Solve(assumptions);
            Assert.AreEqual(Holds(assumptions), satisfiable);
            if (satisfiable)
            {
                Assert.IsTrue(assumptions.All(solver.IsTrue) && clauses.All(clause => clause.Any(solver.IsTrue)));
            }
            else
            {
                Assert.IsFalse(solver.Core.ToArray().Except(assumptions).Any() || Holds(solver.Core.ToArray()));
                VerifyProof(solver);
            }
        }
    });

    [TestMethod]
    public void Eliminated_variables_come_back_for_later_clauses_and_assumptions() => Seeds.ForEach(60, 2000, random =>
    {
        // Too large for brute force, so each answer is checked by its model or by its proof.
        var budget = new Budget(Tuning.Parse($"SatEliminationDelay=0,SatEliminationGrowth={random.Next(20)},SatFirstMode=10"), default);
        var (solver, clauses, count) = (budget.NewSolver(new ResolutionProof()), new List<Literal[]>(), 40);
        solver.EnsureVariables(count);
        Literal Any() => new(random.Next(2 * count));
        for (var call = 0; call < 25; call++)
        {
            for (var added = 0; added < 8; added++)
            {
                var (a, b, c, gate) = (Any(), Any(), Any(), solver.NewVariable().Positive);
                count++;
                Literal[][] more = random.Next(3) switch
                {
                    0 => [[gate, ~a, ~b], [~gate, a], [~gate, b]],
                    1 => [[~gate, ~a, b], [gate, ~a, ~b], [~gate, a, c], [gate, a, ~c]],
                    _ => [[a, b, c], [gate, Any(), Any()]],
                };
                clauses.AddRange(more);
                Array.ForEach(more, clause => solver.Add(clause));
            }

            var assumptions = Enumerable.Range(0, random.Next(8)).Select(_ => Any()).DistinctBy(literal => literal.Index).ToArray();
            if (solver.Solve(assumptions))
            {
                Assert.IsTrue(assumptions.All(solver.IsTrue) && clauses.All(clause => clause.Any(solver.IsTrue)));
                continue;
            }

            VerifyProof(solver);
            var leaves = solver.Proof.Core().Where(id => solver.Proof.Chain(id).IsEmpty).Select(id => solver.Proof.Literals(id).ToArray());
            Assert.IsTrue(leaves.All(leaf => clauses.Exists(clause => clause.ToHashSet().SetEquals(leaf))));
            Assert.IsEmpty(solver.Core.ToArray().Except(assumptions));
        }

        Assert.IsGreaterThan(0, solver.Eliminations);
    });

    [TestMethod]
    public void Chains_stay_exact_through_reduction_and_vivification()
    {
        var solver = Pigeons(8, new ResolutionProof());
        Assert.IsFalse(solver.Solve());
        Assert.IsGreaterThan(5000, solver.Conflicts);
        VerifyProof(solver);
    }

    [TestMethod]
    public void Planted_models_are_found_after_long_searches() => Seeds.ForEach(6, 60, random =>
    {
        var solver = Budget.Unlimited.NewSolver();
        solver.EnsureVariables(250);
        bool Planted(Literal literal) => (literal.Index % 3 == 0) != literal.IsNegative;
        var clauses = Enumerable.Range(0, 9999).Select(_ => Enumerable.Range(0, 3).Select(_ => new Literal(random.Next(500))).ToArray())
            .Where(clause => clause.Any(Planted) && !clause.All(Planted)).Take(1100).ToList();
        clauses.ForEach(clause => solver.Add(clause));
        Assert.IsTrue(solver.Solve() && clauses.All(clause => clause.Any(solver.IsTrue)));
    });

    [TestMethod]
    public void A_budget_ends_a_call_and_the_next_goes_on()
    {
        var solver = Pigeons(6, null);
        Assert.IsNull(solver.SolveWithin(10, []));
        Assert.IsFalse(solver.Solve());
    }

    private static SatSolver Pigeons(int holes, ResolutionProof proof)
    {
        var solver = Budget.Unlimited.NewSolver(proof);
        Literal[][] sits = [.. Enumerable.Range(0, holes + 1)
            .Select(_ => Enumerable.Range(0, holes).Select(_ => solver.NewVariable().Positive).ToArray())];
        foreach (var (pigeon, row) in sits.Index())
        {
            solver.Add(row);
            sits.Take(pigeon).SelectMany(other => row.Zip(other)).ToList().ForEach(pair => solver.Add(~pair.First, ~pair.Second));
        }

        return solver;
    }

    private static void VerifyProof(SatSolver solver)
    {
        if (solver.Proof is not { } proof)
        {
            return;
        }

        Assert.IsTrue(proof.Literals(proof.Conclusion).ToArray().All(literal => solver.Core.Contains(~literal)));
        foreach (var id in proof.Core().Where(id => !proof.Chain(id).IsEmpty))
        {
            var clause = proof.Literals(proof.Chain(id)[0].Clause).ToArray().ToHashSet();
            foreach (var (other, pivot) in proof.Chain(id)[1..])
            {
                clause.UnionWith(proof.Literals(other).ToArray());
                Assert.IsTrue(clause.Remove(pivot) && clause.Remove(~pivot));
            }

            Assert.IsTrue(clause.SetEquals(proof.Literals(id).ToArray()));
        }
    }
}

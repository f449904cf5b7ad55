namespace SymbSk.Tests.Cli;

/// <summary>The questions that <c>solve</c> takes beside "true or false": all moves, and those about a circuit.</summary>
[TestClass]
public class QuestionTests
{
    [TestMethod]
    public void All_moves_are_those_that_win_by_brute_force() => Seeds.ForEach(90, 2000, random =>
    {
        using var scratch = new Scratch();
        var text = random.Next(3) switch
        {
            0 => RandomFormulas.Text(RandomFormulas.Qbf(random, 8).Formula),
            1 => RandomFormulas.Qcir(random, prenex: true).Text,
            _ => RandomFormulas.Text(RandomFormulas.Dqbf(random).Formula),
        };
        var formula = Formula.Read(scratch.Write("f", text));
        var (block, winner) = (formula.OutermostBlock, Answers.ForLevel(formula.Prefix.OutermostLevel));
        var (exit, printed, _) = scratch.Run($"@f --all-moves{(random.Next(2) == 0 ? " --check" : "")}");
        if (formula.Prefix.HasDependencySets && winner == Answer.False)
        {
            Assert.AreEqual((1, ""), (exit, printed));
            return;
        }

        var expected = Enumerable.Range(0, 1 << block.Count)
            .Select(bits => block.Index().ToDictionary(pair => pair.Item, pair => (bits >> pair.Index & 1) == 1))
            .Where(move => BruteForce.Solve(formula.Assume(move)) == winner)
            .Select(move => $"V {string.Concat(move.Select(pair => pair.Value ? $"{pair.Key} " : $"-{pair.Key} "))}0");
        CollectionAssert.AreEquivalent(expected.ToArray(), printed.Split('\n').Where(line => line.StartsWith('V')).ToArray());
        Assert.AreEqual(BruteForce.Solve(formula) == Answer.True ? 10 : 20, exit);
    });

    [TestMethod]
    [DataRow("@unused-variables.cnf --all-moves --check", 8, "V -1 2 -3 4 0")]
    [DataRow("@inner-binding.qcir --all-moves --check", 1, "V a 0")]
    [DataRow("@inner-binding.qcir --qdo --check", 1, "V a 0")]
    [DataRow("@leftover.v --exists k --given b=1 --all-moves", 1, "V k 0")]
    [DataRow("@leftover.v --exists k --given a=1,b=1 --all-moves", 2, "V -k 0")]
    [DataRow("@leftover.v --exists k --forall * --all-moves", 0, "s cnf 0 3 2")]
    public void The_move_is_over_just_the_variables_that_the_file_and_the_question_give(string command, int count, string line)
    {
        using var scratch = Scratch.WithInputs();
        var lines = scratch.Run(command).Out.Split('\n');
        Assert.AreEqual(count, lines.Distinct().Count(printed => printed.StartsWith('V')));
        Assert.Contains(line, lines);
    }

    [TestMethod]
    public void In_the_libraries_too_a_bound_variable_is_no_part_of_the_move()
    {
        using var scratch = Scratch.WithInputs();
        var formula = Formula.Read(scratch["inner-binding.qcir"]);
        Assert.AreEqual("a", formula.WinningMoves().Single().Keys.Single());
        Assert.AreEqual("a", Solver.Solve(formula, OneThread).FirstMove.Keys.Single());
        var problem = new SymbSk.Solving.Problems.Problem();
        var a = problem.Exists().Bit("a");
        problem.Require(a & problem.Exists("h", h => a | h));
        Assert.AreEqual("a", problem.Solve().Values.Keys.Single());
    }

    [TestMethod]
    public void A_question_about_a_circuit_gets_the_answer_of_direct_evaluation() => Seeds.ForEach(90, 2000, random =>
    {
        using var scratch = new Scratch();
        var (aig, names) = (new Aig(), Enumerable.Range(0, 6).Select(index => $"{"pqr"[index / 2]}_{index % 2}").ToArray());
        var signals = names.Select((_, index) => aig.Input(new Variable(index))).ToList();
        Signal Pick() => signals[random.Next(signals.Count)] ^ (random.Next(2) == 0);
        while (signals.Count < 14)
        {
            signals.Add(random.Next(2) == 0 ? aig.Xor(Pick(), Pick()) : aig.Ite(Pick(), Pick(), Pick()));
        }

        var circuit = new CircuitCertificate(Answer.Unknown, names, ["f", "g"], aig, [signals[^1], Pick()]);
        var file = random.GetItems(["c.aig", "c.blif", "c.v"], 1)[0];
        circuit.Save(scratch[file]);
        int[] order = [0, 1, 2];
        random.Shuffle(order);
        var (opensUniversal, named, hasGoal) = (random.Next(2) == 0, random.Next(1, 3), random.Next(2) == 0);
        bool IsUniversal(int place) => opensUniversal ^ (Math.Min(place, named) % 2 == 1);
        bool Holds(int place, int play)
        {
            bool[] inputs = [.. names.Select((_, index) => (play >> index & 1) == 1)];
            var wins = Enumerable.Range(0, 4).Select(move => Holds(place + 1, play | (move << (2 * order[place]))));
            bool Output(int index) => circuit.Evaluate(index, inputs).Value;
            return place == 3 ? (hasGoal ? !Output(0) : Output(0) && Output(1))
                : IsUniversal(place) ? wins.All(win => win) : wins.Any(win => win);
        }

        var blocks = order.Take(named).Select((block, place) => $"--{(IsUniversal(place) ? "forall" : "exists")} {"pqr"[block]}_*")
            .Concat(named == 2 ? [$"--{(IsUniversal(2) ? "forall" : "exists")} *"] : []);
        var question = string.Join(' ', blocks) + (hasGoal ? " --goal f=0" : "");
        var (exit, printed, _) = scratch.Run($"@{file} {question} --certificate @s.aag");
        Assert.AreEqual(Holds(0, 0) ? 10 : 20, exit);
        string[] move = [.. printed.Split('\n').Where(line => line.StartsWith('V')).Select(line => line.Split(' ')[1])];
        Assert.HasCount(Holds(0, 0) != opensUniversal ? 2 : 0, move);
        var played = move.Sum(literal => literal[0] == '-' ? 0 : 1 << Array.IndexOf(names, literal));
        Assert.IsTrue(move.Length == 0 || Holds(1, played) == Holds(0, 0));
        Assert.AreEqual(0, scratch.Run($"check @{file} @s.aag {question}").Exit);
        Assert.AreEqual(0, scratch.Run($"convert @{file} @f.qcir {question}").Exit);
        Assert.AreEqual(0, scratch.Run("check @f.qcir @s.aag").Exit);
    });

    [TestMethod]
    [DataRow("data/lock.v", "--exists or --forall asks")]
    [DataRow("data/lock.v --exists keys", "the circuit has no input 'keys'")]
    [DataRow("data/lock.v --exists key* --forall k*", "'key[0]' is quantified twice")]
    [DataRow("data/lock.v --exists * --forall *", "only one block can take the rest")]
    [DataRow("data/lock.v --exists key --given key=1", "the circuit has no input 'key'")]
    [DataRow("data/lock.v --exists ,", "--exists is given an empty list")]
    [DataRow("data/lock.v --exists key* --goal sum=1", "the circuit has no output 'sum'")]
    [DataRow("data/lock.v --goal correct=1", "--goal needs")]
    [DataRow("data/benedetti.qcir --exists a", "are for a circuit")]
    [DataRow("solve", "name a formula's file")]
    public void A_question_that_does_not_fit_is_refused(string command, string cause)
    {
        using var scratch = new Scratch();
        var (exit, _, error) = scratch.Run(command);
        Assert.AreEqual(1, exit);
        Assert.Contains(cause, error);
    }
}

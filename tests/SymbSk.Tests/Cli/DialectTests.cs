namespace SymbSk.Tests.Cli;

[TestClass]
[OSCondition(OperatingSystems.Linux)]
public class DialectTests
{
    /// <summary>In each, the outermost block has one winning move, or its player loses.</summary>
    private static readonly (string Name, string Text)[] Formulas =
    [
        ("true.qdimacs", "p cnf 4 4\ne 1 2 0\na 3 0\ne 4 0\n1 3 4 0\n1 3 -4 0\n-2 -3 4 0\n-2 -4 0\n"),
        ("false.qdimacs", "p cnf 3 2\na 1 2 0\ne 3 0\n-1 3 0\n2 -3 0\n"),
        ("lost.qdimacs", "p cnf 3 3\ne 1 0\na 2 0\ne 3 0\n1 3 0\n-1 3 0\n2 -3 0\n"),
        ("true.qcir", "#QCIR-G14\nexists(1, 2)\nforall(3)\noutput(6)\n4 = or(1, 3)\n5 = or(-2, -3)\n6 = and(4, 5)\n"),
        ("false.qcir", "#QCIR-G14\nforall(1, 2)\nexists(3)\noutput(6)\n4 = or(-1, 3)\n5 = or(2, -3)\n6 = and(4, 5)\n"),
        ("won.qcir", "#QCIR-G14\nforall(1)\nexists(2)\noutput(3)\n3 = xor(1, 2)\n"),
    ];

    [TestMethod]
    [DataRow("depqbf true.qdimacs", "SAT|10", DisplayName = "Q-sage and SQval, for the answer")]
    [DataRow("depqbf < lost.qdimacs", "UNSAT|20", DisplayName = "Tweety, from standard input")]
    [DataRow("cat true.qdimacs | depqbf --qdo", "s cnf 1 4 4|V 1 0|V -2 0|10", DisplayName = "ersatz and TouIST, through a pipe")]
    [DataRow("depqbf --qdo --no-dynamic-nenofex false.qdimacs", "s cnf 0 3 2|V 1 0|V -2 0|20", DisplayName = "SQval, for a move")]
    [DataRow("depqbf --qdo --max-secs=60 lost.qdimacs", "s cnf 0 3 3|20")]
    [DataRow("depqbf --dep-man=simple --traditional-qcdcl --no-qbce-dynamic true.qdimacs 60", "SAT|10")]
    [DataRow("depqbf --version 2>&1 | grep -c SymbSk", "1|0")]
    [DataRow("caqe true.qdimacs", "c Satisfiable|10")]
    [DataRow("caqe --qdo true.qdimacs", "s cnf 1 4 4|V 1 0|V -2 0|c Satisfiable|10", DisplayName = "Q-Synth")]
    [DataRow("caqe --preprocessor=bloqqer --qdo false.qdimacs", "s cnf 0 3 2|V 1 0|V -2 0|c Unsatisfiable|20", DisplayName = "Q-sage")]
    [DataRow("caqe --preprocessor hqspre lost.qdimacs", "c Unsatisfiable|20")]
    [DataRow("caqe -h > /dev/null", "0", DisplayName = "Q-Synth, to see that it is installed")]
    [DataRow("caqe-linux --partial-assignments < true.qdimacs", "V 1 -2 0|SAT|10", DisplayName = "qasp2qbf")]
    [DataRow("quabs --partial-assignment true.qcir", "V 1 -2 0|r SAT|10", DisplayName = "HyperQB, Q-sage and SQval")]
    [DataRow("quabs --partial-assignment --preprocessing 0 false.qcir", "V 1 -2 0|r UNSAT|20", DisplayName = "PyQASP")]
    [DataRow("quabs --partial-assignment won.qcir", "r SAT|10")]
    [DataRow("quabs -c won.qcir", "aag 1 1 0 2 0|2|3|1|i0 1|o0 2|o1 result|c|SAT|10")]
    public void A_link_gives_a_client_the_lines_that_it_parses(string command, string linesAndExitCode) =>
        Assert.AreEqual(linesAndExitCode, WithLinks($"{command}; echo $?").Replace('\n', '|'));

    [TestMethod]
    [DataRow("depqbf --trace --dep-man=simple --traditional-qcdcl --no-qbce-dynamic", "true.qdimacs", "r SAT")]
    [DataRow("depqbf --trace=bqrp --long-dist-res", "false.qdimacs", "r UNSAT")]
    [DataRow("quabs -c", "false.qcir", "UNSAT")]
    public void Evidence_on_standard_output_is_all_that_is_there(string command, string file, string ending) => Assert.MatchesRegex(
        $"^{ending}\nvalid: ", WithLinks($"{command} {file} > out; tail -c {ending.Length + 1} out; symbsk check {file} out"));

    [TestMethod]
    public void The_environment_adds_a_checked_certificate_and_leaves_the_lines_alone() => Assert.MatchesRegex(
        "^s cnf 1 4 4\nV 1 0\nV -2 0\nc verified: .*\nvalid: ",
        WithLinks("SYMBSK_OPTIONS='--check --certificate c.aag --threads 2' depqbf --qdo true.qdimacs 2> said; "
            + "cat said; symbsk check true.qdimacs c.aag"));

    [TestMethod]
    [DataRow("depqbf --max-dec=5")]
    [DataRow("depqbf --pretty-print")]
    [DataRow("depqbf --trace=text")]
    [DataRow("depqbf --json")]
    [DataRow("caqe --trace")]
    [DataRow("quabs --qdo")]
    [DataRow("rareqs")]
    public void A_flag_that_is_not_honoured_is_refused(string words)
    {
        using var scratch = new Scratch();
        var (exit, printed, error) = scratch.Run($"--as {words} data/benedetti.qdimacs");
        Assert.AreEqual((1, ""), (exit, printed));
        Assert.Contains(words.Split(' ') is [_, var flag] ? flag : "--as takes", error);
    }

    [TestMethod]
    [DataRow("depqbf", "UNKNOWN\n", 0)]
    [DataRow("caqe", "c Unknown\n", 30)]
    [DataRow("quabs", "r UNKNOWN\n", 30)]
    public void A_limit_gives_that_solvers_unknown(string name, string lines, int code)
    {
        using var scratch = new Scratch();
        scratch.Write("hard.qdimacs", scratch.Run("generate kbkf 400").Out);
        var (exit, printed, error) = scratch.Run($"--as={name} @hard.qdimacs --engine expansion --no-simplify --timeout 200ms");
        Assert.AreEqual((code, lines), (exit, printed));
        Assert.Contains("time limit", error);
    }

    [TestMethod]
    public void The_lines_of_qdo_are_DepQBFs_wherever_the_move_is_unique()
    {
        using var scratch = new Scratch();
        var unique = 0;
        Seeds.ForEach(250, 3000, random =>
        {
            var formula = Formula.Read(scratch.Write("f.qdimacs", Untidy(random)));
            var (theirs, ours) = (scratch.Tool("depqbf", "--qdo", "f.qdimacs"), scratch.Run("--as depqbf --qdo @f.qdimacs").Out);
            Literal[] MoveOf(string lines) => [.. lines.Split('\n').Where(line => line.StartsWith('V'))
                .Select(line => int.Parse(line.Split(' ')[1])).Select(number => formula.Names.Find(Math.Abs(number)).Value.Is(number > 0))];
            bool Wins(Literal[] move) => BruteForce.Solve(formula.Assuming(move)) == BruteForce.Solve(formula);
            Assert.IsTrue(Wins(MoveOf(ours)), ours);

            Variable[] named = [.. MoveOf(theirs).Concat(MoveOf(ours)).Select(literal => literal.Variable).Distinct()];
            var byWin = Enumerable.Range(0, 1 << named.Length)
                .Select(bits => named.Select((variable, place) => variable.Is((bits >> place & 1) == 1)).ToArray()).ToLookup(Wins);

            // DepQBF crashes without clauses. If it reduces a clause to nothing, its universal move may be wrong or lack a value.
            var isFlawed = theirs.StartsWith("s cnf 0", StringComparison.Ordinal) && MoveOf(theirs).Length > 0
                && byWin[false].Any(move => !MoveOf(theirs).Except(move).Any());
            if (theirs.StartsWith("s cnf", StringComparison.Ordinal) && !isFlawed)
            {
                var isUnique = byWin[true].Count() == 1;
                Assert.AreEqual(isUnique ? theirs : theirs.Split('\n')[0], isUnique ? ours : ours.Split('\n')[0]);
                unique += isUnique && named.Length > 0 ? 1 : 0;
            }
        });
        Assert.IsGreaterThan(25, unique);
    }

    /// <summary>With free and unused variables, tautologies, repeats, and a header that counts too many variables.</summary>
    private static string Untidy(Random random)
    {
        int[] variables = [.. Enumerable.Range(1, random.Next(2, 8))];
        random.Shuffle(variables);
        var (first, count) = (random.Next(2), random.Next(2, 8));
        var blocks = variables.Skip(random.Next(4) / 3).Chunk(random.Next(1, 4))
            .Select((block, level) => $"{"ea"[(first + level) % 2]} {string.Join(' ', block)} 0\n");
        string Literal(int variable) => $"{(random.Next(2) == 0 ? variable : -variable)} ";
        var clauses = Enumerable.Range(0, count)
            .Select(_ => $"{string.Concat(random.GetItems(variables, random.Next(1, 4)).Select(Literal))}0\n");
        return $"p cnf {variables.Length + random.Next(2)} {count}\n{string.Concat([.. blocks, .. clauses])}";
    }

    private static string WithLinks(string script)
    {
        using var scratch = new Scratch();
        Array.ForEach(Formulas, formula => scratch.Write(formula.Name, formula.Text));
        return scratch.Shell($"for name in depqbf caqe caqe-linux quabs; do ln -s symbsk bin/$name; done; {script}");
    }
}

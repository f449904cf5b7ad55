using System.Text;

namespace SymbSk.Tests.Files;

[TestClass]
public class ReaderTests
{
    private const string Clean = "p cnf 3 2\na 1 0\ne 2 3 0\n1 -2 0\n-1 2 3 0\n";

    [TestMethod]
    [DataRow("p cnf 3 2\r\na 1 0\r\ne 2 3 0\r\n1 -2 0\r\n-1 2 3 0\r\n")]
    [DataRow("p cnf 3 2\ra 1 0\re 2 3 0\r1 -2 0\r-1 2 3 0")]
    [DataRow("\uFEFFc one\n\nP CNF 3 2\n\tA 1 0\nc two\nE 2 0\ne 0\ne 3 0\n+1\t-2 0 -1\nc three\n2 3 0 c four\n%\n0\n")]
    public void Ordinary_deviations_give_the_clean_formula_without_a_warning(string text) =>
        Assert.AreEqual(Clean, RandomFormulas.Text(Formula.Parse(text, new ReadOptions { Strict = true })));

    [TestMethod]
    public void Encodings_and_compression_are_told_by_content_and_truncation_is_refused()
    {
        using var scratch = new Scratch();
        Encoding[] encodings =
            [Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false), Encoding.UTF32, Encoding.Latin1];
        foreach (var encoding in encodings)
        {
            File.WriteAllText(scratch["f"], "c caf\u00e9\n" + Clean, encoding);
            Assert.AreEqual(Clean, RandomFormulas.Text(Formula.Read(scratch["f"])));
        }

        foreach (var (packer, extension) in new[] { ("gzip", "gz"), ("bzip2", "bz2"), ("xz", "xz"), ("zstd", "zst") })
        {
            scratch.Write("a", Clean[..20]);
            scratch.Write("b", Clean[20..]);
            scratch.Tool(packer, "-f", "a", "b");
            byte[] both = [.. File.ReadAllBytes(scratch[$"a.{extension}"]), .. File.ReadAllBytes(scratch[$"b.{extension}"])];
            File.WriteAllBytes(scratch["f"], both);
            Assert.AreEqual(Clean, RandomFormulas.Text(Formula.Read(scratch["f"])), packer);
            File.WriteAllBytes(scratch["f"], both[..^15]);
            Assert.Contains("cut short", Assert.ThrowsExactly<InputException>(() => Formula.Read(scratch["f"]), packer).Message);
        }
    }

    [TestMethod]
    [DataRow("p cnf 3 5\n1 0\n", "text:1: the header declares 5 clauses, but the file has 1")]
    [DataRow("p cnf 1 1\n7 0\n", "text:1: the header declares 1 variables, but the file uses variable 7")]
    [DataRow("p cnf 2 1\n1 2", "text:2: the last clause does not end with 0")]
    [DataRow("1 0\n", "text:1: there is no 'p cnf' header")]
    [DataRow("exists(a)\noutput(g)\ng = and(a)\ng = or(-g)\n", "text:4: gate 'g' is defined again, differently; the lines below use this definition")]
    [DataRow("exists(a, a)\noutput(a)\n", "text:1: variable 'a' is quantified twice; the last one counts")]
    [DataRow("free(a)\nexists(a)\noutput(a)\n", "text:2: variable 'a' is quantified twice; the last one counts")]
    [DataRow("output(g)\ng = exists(a, a; a)\n", "text:2: variable 'a' is quantified twice; the last one counts")]
    [DataRow("p cnf 1 1\ne 1 1 0\n1 0\n", "text:2: variable 1 is quantified twice; the last one counts")]
    public void Possible_damage_is_a_warning_and_under_strict_an_error(string text, string message)
    {
        var warnings = new List<string>();
        Assert.AreEqual(Answer.True, BruteForce.Solve(Formula.Parse(text, new ReadOptions { OnWarning = warnings.Add })));
        Assert.AreEqual(message, warnings.Single());
        Assert.AreEqual(
            message,
            Assert.ThrowsExactly<InputException>(() => Formula.Parse(text, new ReadOptions { Strict = true })).Message);
    }

    [TestMethod]
    [DataRow("", 1, "no 'p cnf' header")]
    [DataRow("p cnf 2 1\n1 x 0\n", 2, "'x'")]
    [DataRow("p cnf 2 1\n\u001b[1m 0\n", 2, "'?[1m'")]
    [DataRow("p cnf 2 1\n1 2.5 0\n", 2, "'2.5' is not a number")]
    [DataRow("p cnf 2 9\n1 0\n2", 3, "cut short")]
    [DataRow("p cnf 2 1\na 1 0\ne 1 0\n", 3, "quantified twice")]
    [DataRow("p cnf 2 1\na 1\ne 2 0\n", 2, "does not end with 0")]
    [DataRow("p cnf 2 1\n1 0\na 2 0\n", 3, "after the first clause")]
    [DataRow("p cnf 2 1\ne 1 0\nd 2 1 0\n", 3, "not a universal")]
    [DataRow("p cnf 2 1\n99999999999 0\n", 2, "limit")]
    [DataRow("#QCIR-G14\nexists(a)\noutput(g)\ng = and(a, b)\n", 4, "'b' is neither")]
    [DataRow("#QCIR-G14\nexists(a)\noutput(g)\ng = xor(a)\n", 4, "takes 2 operands")]
    [DataRow("#QCIR-G14\nexists(a)\noutput(g)\ng = and(g)\n", 4, "depends on itself")]
    [DataRow("#QCIR-G14\nexists(a)\noutput(g)\ng = and(a,", 4, "cut short")]
    public void Bad_formulas_are_refused_with_line_and_cause(string text, int line, string cause)
    {
        var fault = Assert.ThrowsExactly<InputException>(() => Formula.Parse(text));
        Assert.AreEqual(line, fault.Line);
        Assert.Contains(cause, fault.Message);
    }

    [TestMethod]
    [DataRow("aag 1 0 0 1 0\n2\n", "literal 2 is not defined")]
    [DataRow("aag 1 0 0 1 1\n2\n2 3 1\n", "depends on itself")]
    [DataRow("aag 1 0 1 0 0\n2 3\n", "combinational")]
    [DataRow("aig 2000000000 0 0 0 2000000000\n", "cut short")]
    [DataRow("p qrp 1 1\ne 1 0\n1 0 5 0\nr UNSAT\n", "uses step 5")]
    [DataRow("p qrp 1 1\ne 1 0\n1 0 0\n", "cut short")]
    [DataRow("aag 0 0 0 0 0\nc\nsymbsk-certificate 2 answer true\n", "format version '2'")]
    [DataRow("symbsk-log 2 true 0\n", "format version '2'")]
    [DataRow("p qir 2 1 1\n", "format version '2'")]
    public void Bad_or_newer_evidence_is_refused_by_name(string text, string cause) =>
        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => Expect.Read(text)).Message);

    [TestMethod]
    public void Nothing_is_sized_by_a_header_or_by_a_variables_number()
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.HasCount(1, Formula.Parse("p cnf 2000000000 2000000000\n1000000000 0\n").Variables);
        Assert.IsLessThan(1 << 20, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [TestMethod]
    [DataRow("aag 2 1 0 1 1\n2\n4\n4 3 1\n")]
    [DataRow("aag 1 1 0 2 0\n2\n3\n1\ni0 1\no0 2\no1 result\nc\nSAT\n")]
    [DataRow("aag 7 1 0 1 0\n14\n15\ni0 1\no0 2\n")]
    public void All_three_Aiger_dialects_are_read(string text) =>
        Expect.Valid(Formula.Parse("p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n-1 -2 0\n"), Expect.Read(text), Answer.True);

    [TestMethod]
    public void Every_stored_format_of_every_version_still_opens()
    {
        var files =
            Directory.GetDirectories(Path.Combine(Repository.Root, "tests", "SymbSk.Tests", "Stored"))
                .SelectMany(version => Directory.GetFiles(version, "*-*.*")).ToArray();
        Assert.IsGreaterThan(40, files.Length);
        foreach (var file in files)
        {
            // The file true.qcir-log.sklog is evidence for true.qcir beside it.
            var formula = Formula.Read(file[..file.LastIndexOf('-')]);
            var answer = Answers.Of(Path.GetFileName(file).StartsWith("true", StringComparison.Ordinal));
            Expect.Valid(formula, Evidence.Read(file), answer);
            if (Path.GetExtension(file) is not (".qrat" or ".dqrat"))
            {
                Expect.Valid(formula, Solver.Certify(formula, Evidence.Read(file)), answer);
            }
        }
    }

    [TestMethod]
    [DataRow("true.qcir", 10)]
    [DataRow("false.qdimacs", 20)]
    public void A_stored_split_folder_still_merges(string name, int exit)
    {
        using var scratch = new Scratch();
        var formula = Path.Combine(Repository.Root, "tests", "SymbSk.Tests", "Stored", "1", name);
        Assert.AreEqual(exit, scratch.Run($"merge {formula} {formula}.split --certificate @whole.aig").Exit);
        Assert.AreEqual(0, scratch.Run($"check {formula} @whole.aig").Exit);
    }

    [TestMethod]
    public void The_tree_of_the_paper_is_judged_as_brute_force_judges_it()
    {
        // The model that the paper draws as a tree. Where it leaves f out, the forest has a gap.
        var (formula, manager) = (Formula.Read(Repository.Data("benedetti.qdimacs")), new SymbSk.Bdd.BddManager());
        var (a, b, d) = (manager.Variable(0), manager.Variable(1), manager.Variable(2));
        var e = a.Ite(b & d, ~d);
        var forest = new Forest(Answer.True, ["1", "2", "4"], ["3", "5", "6"], manager, [~a, e, b & a.Ite(~d, d)], [a, ~e, ~a & ~d]);
        Assert.IsFalse(forest.IsTotal);
        Assert.IsTrue(BruteForce.Wins(formula, forest));
        Expect.Valid(formula, forest, Answer.True);
        forest.Negative[2] = manager.False;
        Assert.IsFalse(BruteForce.Wins(formula, forest));
        Assert.StartsWith("clause 9 (1 -5 -6)", Checker.Check(formula, forest).Message);
    }
}

using System.Text;

namespace SymbSk.Tests.Files;

[TestClass]
public class ReaderTests
{
    private const string Clean = "p cnf 3 2\na 1 0\ne 2 3 0\n1 -2 0\n-1 2 3 0\n";

    [TestMethod]
    [DataRow("p cnf 3 2\r\na 1 0\r\ne 2 3 0\r\n1 -2 0\r\n-1 2 3 0\r\n")]
    [DataRow("p\u00A0cnf 3 2\na\u00A01 0\ne 2 3 0\n1\u00A0-2 0\u00A0\n-1 2 3 0\n")]
    [DataRow("p cnf 3 2\ra 1 0\re 2 3 0\r1 -2 0\r-1 2 3 0")]
    [DataRow("\uFEFFc one\n\nP CNF 3 2\n\tA 1 0\nc two\nE 2 0\ne 0\ne 3 0\n+1\t-2 0 -1\nc three\n2 3 0 c four\n%\n0\n")]
    public void Ordinary_deviations_give_the_clean_formula_without_a_warning(string text) =>
        Assert.AreEqual(Clean, RandomFormulas.Text(Formula.Parse(text, new ReadOptions { Strict = true })));

    [TestMethod]
    public void Encodings_and_compression_are_told_by_content_and_truncation_is_refused()
    {
        using var scratch = new Scratch();
        Encoding[] encodings =
            [Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, Encoding.Latin1];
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
    [DataRow("xz --check=sha256", null)]
    [DataRow("xz --check=none", null)]
    [DataRow("xz --check=crc32 --block-size=9", null)]
    [DataRow("zstd --long=31", null)]
    [DataRow("xz --delta --lzma2", "a filter of xz's, such as --delta")]
    public void A_packers_options_are_read_or_named(string packer, string cause)
    {
        using var scratch = new Scratch();
        scratch.Write("plain", Clean);
        scratch.Shell($"cat plain | {packer} > f");
        Assert.Contains(cause ?? "s cnf 1 3 2", scratch.Shell("symbsk f"));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void A_checksum_of_xz_is_verified_without_OpenSSL()
    {
        using var scratch = Scratch.WithInputs();
        var printed = scratch.Shell("LD_DEBUG=files symbsk sha256.xz");
        Assert.Contains("s cnf 0 1 2", printed);
        Assert.DoesNotContain("libssl", printed);
        var bytes = File.ReadAllBytes(scratch["sha256.xz"]);
        bytes[^30] ^= 1;
        File.WriteAllBytes(scratch["f"], bytes);
        Assert.Contains("checksum", scratch.Run("@f").Error);
    }

    /// <summary>In Latin-1 an accented letter is no UTF-8. One takes the place of each @, and of the last # in each comment.</summary>
    [TestMethod]
    [DataRow("c #\np cnf 1 1\n1 0 c #\n", "p cnf 1 1\n1@ 0\n")]
    [DataRow("##\nexists(a) ##\noutput(a)\n", "exists(a@)\noutput(a@)\n")]
    [DataRow("##\n.model m\n.inputs a ##\n.outputs a\n.end\n", ".model m\n.inputs a@\n.outputs a@\n.end\n")]
    [DataRow("//#\nmodule m(inout a); /*#*/ endmodule\n", "\nmodule m(inout \\a@ ); endmodule\n")]
    [DataRow("##\nINPUT(a) ##\nOUTPUT(a)\n", "INPUT(a)\nOUTPUT(a@)\n")]
    [DataRow("aag 1 1 0 1 0\n2\n2\nc\n#\n", "aag 1 1 0 1 0\n2\n2\ni0 a@\n")]
    public void A_stray_byte_does_no_harm_in_a_comment_and_is_named_elsewhere(string inComments, string inName)
    {
        using var scratch = new Scratch();
        var comments = inComments.Replace("##", "\u0001").Replace('#', '\u00e9').Replace("\u0001", "#\u00e9");
        File.WriteAllText(scratch["f"], comments, Encoding.Latin1);
        Assert.AreEqual(0, scratch.Run("info @f --strict").Exit);
        File.WriteAllText(scratch["f"], inName.Replace('@', '\u00e9'), Encoding.Latin1);
        Assert.MatchesRegex(@"f:\d: this is not UTF-8 text", scratch.Run("info @f").Error);
        File.WriteAllText(scratch["f"], comments, new UnicodeEncoding(bigEndian: false, byteOrderMark: false));
        Assert.MatchesRegex(@"f:\d: this is not UTF-8 text", scratch.Run("info @f").Error);
    }

    [TestMethod]
    [DataRow("", 0, "the file is empty")]
    [DataRow("My formula\np cnf 1 1\n1 0\n", 1, "expected the header 'p cnf VARIABLES CLAUSES', but found 'My'")]
    [DataRow("<formula>\n</formula>\n", 1, "'<formula>' starts no format")]
    [DataRow("p cnf 2 1\n1 2\u200B 0\n", 2, "'2<U+200B>' is not a number")]
    [DataRow("p cnf 2 1\n1 x 0\n", 2, "'x'")]
    [DataRow("p cnf 2 1\n\u001b[1m 0\n", 2, "'<U+001B>[1m'")]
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
        Assert.HasCount(1, Formula.Parse("p cnf 2000000000 1\n1000000000 0\n").Variables);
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
            if (Path.GetExtension(file) is not (".qrat" or ".dqrat" or ".skref" or ".evidence"))
            {
                Expect.Valid(formula, Strategies.From(formula, Evidence.Read(file), Budget.Unlimited), answer);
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

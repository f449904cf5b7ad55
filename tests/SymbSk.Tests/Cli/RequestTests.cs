using System.Xml.Linq;

namespace SymbSk.Tests.Cli;

/// <summary>A run does all that it is asked, or refuses. It costs no file, and what it writes says no more than is known.</summary>
[TestClass]
public sealed class RequestTests : IDisposable
{
    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void What_is_named_after_a_game_is_no_game()
    {
        File.Copy(scratch["tiny.qdimacs"], scratch["hex.pg.qdimacs"]);
        for (var run = 0; run < 2; run++)
        {
            Assert.AreEqual(10, scratch.Run("@hex.pg.qdimacs --certificate @hex.pg.aag").Exit);
        }

        Assert.AreEqual(0, scratch.Run("info @hex.pg.qdimacs").Exit);
        Assert.AreEqual(0, scratch.Run("check @hex.pg.qdimacs @hex.pg.aag").Exit);
    }

    [TestMethod]
    [DataRow("@tiny.qdimacs --given 1=1", "--given")]
    [DataRow("@tiny.qdimacs --variables 2", "--variables")]
    [DataRow("@tiny.qdimacs --certificate @o.aag --flat", "--flat")]
    [DataRow("@tiny.qdimacs --certificate @o.dddmp --legend", "--legend")]
    [DataRow("@tiny.qdimacs --long-distance", "--long-distance")]
    [DataRow("@tiny.qdimacs --proof @o.qrat --dual", "--dual")]
    [DataRow("@tiny.qdimacs --proof @o.qrp --stepwise", "--stepwise")]
    [DataRow("@tiny.qdimacs --top m", "--top")]
    [DataRow("check @tiny.qdimacs @needle.aag --given 1=1", "--given")]
    [DataRow("check @tiny.qdimacs @needle.aag --depth 3", "--depth")]
    [DataRow("certify @eliminate-unprojected.qdimacs @eliminate-unprojected.sklog --certificate @o.aag --without All", "--without")]
    [DataRow("convert @tiny.qdimacs @o.dqrat --negate", "--negate")]
    [DataRow("convert @needle.aag @o.v --expand", "--expand")]
    [DataRow("convert @needle.aag @o.v --no-long-distance", "--no-long-distance")]
    [DataRow("convert @tiny.qdimacs @o.qcir --sweep", "--sweep")]
    [DataRow("convert @tiny.qdimacs @o.qcir --order prefix", "--order")]
    [DataRow("generate kbkf 3 --depth 2", "--depth")]
    [DataRow("generate kbkf 3 --seed 2", "--seed")]
    [DataRow("play @tiny.qdimacs --computer both", "--computer")]
    [DataRow("play marbles 5 --random 3", "--random")]
    [DataRow("synthesize @xor.v @o.v --outputs y --separate-boxes", "--separate-boxes")]
    [DataRow("synthesize @and.blif @o.v --partial @feed-partial.blif --outputs y", "--outputs")]
    public void An_option_that_cannot_apply_is_refused(string command, string option)
    {
        var (exit, printed, error) = scratch.Run(command);
        Assert.AreEqual((1, ""), (exit, printed));
        Assert.StartsWith($"error: {option} is for ", error);
    }

    [TestMethod]
    [DataRow("--log @cut.qdimacs @tiny.qdimacs", "cut.qdimacs")]
    [DataRow("--log @no-head.qdimacs @tiny.qdimacs", "no-head.qdimacs")]
    [DataRow("--log @sha256.xz @tiny.qdimacs", "sha256.xz")]
    [DataRow("--log @toads.ig @tiny.qdimacs", "toads.ig")]
    [DataRow("@tiny.qdimacs --certificate @gates.v", "gates.v")]
    [DataRow("@tiny.qdimacs --certificate @assertion.aag", "assertion.aag")]
    [DataRow("synthesize @xor.v @and.blif --outputs y", "and.blif")]
    [DataRow("convert @tiny.qdimacs @named.qcir", "named.qcir")]
    public void No_output_replaces_an_original_without_force(string command, string original)
    {
        var before = File.ReadAllBytes(scratch[original]);
        var (exit, _, error) = scratch.Run(command);
        Assert.AreEqual(1, exit);
        Assert.Contains("--force", error);
        CollectionAssert.AreEqual(before, File.ReadAllBytes(scratch[original]));
        Assert.AreEqual("", scratch.Run($"{command} --force").Error);
        CollectionAssert.AreNotEqual(before, File.ReadAllBytes(scratch[original]));
    }

    [TestMethod]
    public void A_run_replaces_what_the_same_run_wrote_before()
    {
        scratch.Write("odd.aag", "aag 2 2 0 1 0\n2\n4\n2\ni0 f(x)\ni1 g(x)\no0 y\n");
        var outputs = string.Concat(CertificateFiles.Extensions.Select(extension => $" --certificate @o{extension}"));
        for (var run = 0; run < 2; run++)
        {
            Assert.AreEqual(10, scratch.Run($"@odd.aag --exists f*{outputs} --log @o.sklog --proof @o.qrat").Exit);
            Assert.AreEqual(10, scratch.Run("@named.qcir --proof @o.bqrp").Exit);
            Assert.AreEqual(0, scratch.Run("convert @tiny.qdimacs @o.qcir").Exit);
        }
    }

    [TestMethod]
    public void An_output_that_this_run_has_not_written_is_said_to_be_older()
    {
        scratch.Run("data/henkin/skolem.dqdimacs --certificate @c.aag");
        var (exit, printed, error) = scratch.Run("data/henkin/neither.dqdimacs --certificate @c.aag --json");
        Assert.AreEqual(20, exit);
        Assert.Contains("c.aag is from an earlier run", error);
        Assert.Contains("c.aag is from an earlier run", printed);
    }

    [TestMethod]
    [DataRow("@repeats.qdimacs --certificate", "#2 = #1")]
    [DataRow("@inner-existential.qdimacs --certificate", "These functions set 1 universal variable to constants, and so")]
    [DataRow("data/benedetti.qcir --variables c --certificate", "These functions set 1 existential variable in reply to 1 universal one.")]
    [DataRow("convert @needle.aag", "The certificate claims that the formula is true")]
    [DataRow("convert --formula @tiny.qdimacs @through-yosys.blif", "The formula is true")]
    [DataRow("convert @plain.dddmp", "= rain \u2227 cold")]
    [DataRow("convert @two-sinks.dddmp", "= rain \u2227 cold")]
    [DataRow("convert @uffff.aag", "y = a<U+FFFF>")]
    public void A_picture_says_what_is_so(string command, string text)
    {
        scratch.Run($"{command} @o.svg");
        var texts = XDocument.Load(scratch["o.svg"]).Descendants().Where(element => element.Name.LocalName == "text");
        Assert.Contains($"\n{text}", string.Concat(texts.Select(element => $"\n{element.Value}")));
    }

    [TestMethod]
    [DataRow("uffff.aag")]
    [DataRow("control-character.aag")]
    public void Graphviz_makes_well_formed_Svg_of_any_name(string file)
    {
        scratch.Run($"convert @{file} @o.dot");
        Assert.Contains("a<U+", XDocument.Parse(scratch.Tool("dot", "-Tsvg", "o.dot")).Root.Value);
    }

    [TestMethod]
    public void Play_passes_on_no_certificate_that_it_has_not_checked()
    {
        Assert.AreEqual(2, scratch.Run("play @needle.qdimacs @needle.aag --random 1000 --certificate @o.aig").Exit);
        Assert.IsFalse(File.Exists(scratch["o.aig"]));
    }

    [TestMethod]
    public void What_is_written_keeps_to_its_format()
    {
        string Converted(string input, string output, string options = "")
        {
            Assert.AreEqual(0, scratch.Run($"convert {input} @{output}{options}").Exit);
            return File.ReadAllText(scratch[output]);
        }

        Assert.MatchesRegex(@"^(#.*\n|[\w(), =-]+\n)+$", Converted("data/lock.v", "o.qcir", " --exists key"));
        Assert.Contains("V key[2] 0", scratch.Run("@o.qcir --qdo").Out);
        Assert.MatchesRegex(
            @"^#QCIR-G14 10\n(#.*\n)+exists\(1, 2, 3\)\noutput\(-?10\)\n(\d+ = and\([-\d, ]+\)\n)+$",
            Converted("@named.qcir", "n.qcir", " --normalize"));
        Assert.AreEqual(scratch.Run("@named.qcir --all-moves").Out.Count('V'), scratch.Run("@n.qcir --all-moves").Out.Count('V'));
        Assert.AreEqual("p cnf 2 2\n1 2 0\n-1 0\n", Converted("@plain.cnf", "o.cnf"));
        Assert.AreEqual("p cnf 4 1\n2 0\n", Converted("@unused-variables.cnf", "o.qdimacs"));
        Assert.Contains("cannot hold universal", scratch.Run("convert @tiny.qdimacs @t.cnf").Error);
        Assert.IsLessThan(500, Converted("@long-name.aag", "o.dddmp").Split('\n').Max(line => line.Length));
    }

    [TestMethod]
    [DataRow("depqbf --no-lin-lcubes-inc --soft-max-space=5 --elim-univ-dynamic-switch-delay=2 --long-dist-res")]
    [DataRow("caqe -vvv")]
    public void Another_solvers_tuning_flags_are_accepted(string flags) =>
        Assert.AreEqual(10, scratch.Run($"--as {flags} @tiny.qdimacs").Exit);

    [TestMethod]
    public void The_notices_name_every_library_that_is_shipped()
    {
        var notices = scratch.Run("--notices").Out;
        var libraries = Directory.GetFiles(Path.Combine(Repository.Root, "src"), "*.csproj", SearchOption.AllDirectories)
            .SelectMany(project => XDocument.Load(project).Descendants("PackageReference"))
            .Select(package => package.Attribute("Include").Value);
        Assert.Contains("QuikGraph", libraries);
        Assert.AreEqual("", string.Join(' ', libraries.Where(library => !notices.Contains($"\n{library} ", StringComparison.Ordinal))));
    }
}

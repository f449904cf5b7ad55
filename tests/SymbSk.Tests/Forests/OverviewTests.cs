using System.Text.RegularExpressions;
using System.Xml.Linq;
using SymbSk.Bdd;
using SymbSk.Drawing;
using SymbSk.Tests.Cli;

namespace SymbSk.Tests.Forests;

[TestClass]
public sealed class OverviewTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void Graphviz_and_an_Xml_parser_see_names_as_text()
    {
        scratch.Write("f", CommandTests.OddNames);
        foreach (var (options, expected) in new[] { ("--legend", "y\\N = \u00ACx&amp"), ("--all --legend", "y\\N+") })
        {
            foreach (var labels in Labels($"@f {options}"))
            {
                CollectionAssert.IsSubsetOf(new[] { "</script>", "a\"b", expected }, labels);
            }
        }

        scratch.Run("@f --certificate @plain.dot --all --plain --variables wire");
        Assert.DoesNotMatchRegex("dotted|x&amp", File.ReadAllText(scratch["plain.dot"]));
    }

    [TestMethod]
    public void An_overview_has_copies_in_its_table_and_a_cluster_with_the_gaps_for_each_other_function()
    {
        foreach (var labels in Labels("data/benedetti.qcir --dont-cares --order prefix"))
        {
            CollectionAssert.IsSubsetOf(
                new[] { "The formula is true", "c = \u00ACa", "e", "f", "false if \u00ACa \u2227 \u00ACd" }, labels);

            // One sink in each cluster, and the word's explanation.
            Assert.AreEqual(3, labels.Count(label => label == "free"));
        }

        Assert.HasCount(3, File.ReadAllText(scratch["p.dot"]).Split("subgraph cluster_"));
    }

    [TestMethod]
    public void Long_names_are_abridged_but_never_to_one_label()
    {
        var (first, second) = ("processor_unit_1_carry_of_adder", "processor_unit_2_carry_of_adder");
        scratch.Write("f", $"#QCIR-G14\nforall({first}, {second})\nexists(y)\noutput(o)\np = and({first}, {second})\no = xor(-y, p)\n");
        foreach (var labels in Labels("@f"))
        {
            CollectionAssert.IsSubsetOf(new[] { "processor_un\u2026ry_of_adder", second }, labels);
        }
    }

    [TestMethod]
    public void Given_moves_leave_what_the_strategy_still_has_to_decide()
    {
        foreach (var labels in Labels("data/benedetti.qcir --dont-cares --given a=1,b=1"))
        {
            CollectionAssert.IsSubsetOf(
                new[] { "always false (1)", "c", "e = d", "true if \u00ACd", "Shown after the opponent's a=1 b=1." }, labels);
            CollectionAssert.DoesNotContain(labels, "a");
        }
    }

    [TestMethod]
    public void A_large_diagram_is_folded_to_its_size_and_opens_by_name()
    {
        var inputs = string.Join(", ", Enumerable.Range(1, 30).Select(i => $"x{i}"));
        var chain = string.Concat(Enumerable.Range(2, 29).Select(i => $"p{i} = xor({(i == 2 ? "x1" : $"p{i - 1}")}, x{i})\n"));
        scratch.Write("f", $"#QCIR-G14\nforall({inputs})\nexists(parity)\noutput(o)\n{chain}o = xor(parity, p30)\n");
        foreach (var labels in Labels("@f"))
        {
            CollectionAssert.IsSubsetOf(new[] { "59 nodes, 30 variables", "to open" }, labels);
        }

        Assert.IsTrue(Labels("@f --variables par*").All(labels => labels.Count(label => label.StartsWith('x')) == 59));
    }

    [TestMethod]
    public void A_layered_overview_fits_a_page_and_accounts_for_every_function()
    {
        scratch.Run("data/generated/multiplier-14.qdimacs --layered --certificate @m.dddmp --certificate @m.dot --certificate @m.svg");
        foreach (var svg in new[] { scratch.Tool("dot", "-Tsvg", "m.dot"), File.ReadAllText(scratch["m.svg"]) })
        {
            var root = XDocument.Parse(svg).Root;
            Assert.IsLessThan(1500, int.Parse(root.Attribute("width").Value.Replace("pt", "")));
            Assert.IsLessThan(2500, int.Parse(root.Attribute("height").Value.Replace("pt", "")));
        }

        var forest = (Forest)Certificate.Read(scratch["m.dddmp"]);
        var (overview, all) = (Draw(forest, everything: false), Draw(forest, everything: true));
        int Listed(Picture picture) => picture.Table.Sum(row => int.Parse("0" + Regex.Replace(row.Head, @"\D", "")));
        Assert.IsGreaterThanOrEqualTo(forest.Outputs.Count, Listed(overview) + overview.Panels.Count);
        Assert.AreEqual(forest.Outputs.Union(forest.Shared.Select(shared => shared.Name)).Count(), Listed(all) + all.Panels.Count);
        Assert.IsFalse(all.Table.Exists(row => row.Head.StartsWith("not drawn", StringComparison.Ordinal)));
    }

    [TestMethod]
    public void Runs_of_numbers_become_ranges() => Assert.AreEqual(
        "1\u20133 5 6 7\u20139 x 07 8",
        string.Join(' ', Wording.Ranges("1 2 3 5 6 9 8 7 x 07 8".Split(' ')).Select(range => range.Text)));

    [TestMethod]
    public void A_caption_is_its_function() => Seeds.ForEach(300, 20_000, random =>
    {
        var manager = new BddManager(16);
        Diagram Literal(int variable, bool value) => value ? manager.Variable(variable) : ~manager.Variable(variable);
        Diagram Some(int depth) => (depth, random.Next(3)) switch
        {
            (0, _) => Literal(random.Next(5), random.Next(2) == 0),
            (_, 0) => Some(depth - 1) & Some(depth - 1),
            (_, 1) => Some(depth - 1) | Some(depth - 1),
            _ => Some(depth - 1) ^ Some(0),
        };
        Diagram Parse(string text) => Regex.Split(text, @" (∨|∧) (?![^(]*\))") switch
        {
            [['(', .. var inner, ')']] => Parse(inner),
            [var literal] => Literal(literal[^1] - '0', literal.Length == 1),
            var parts => parts.Where((_, at) => at % 2 == 0).Select(Parse).Aggregate((a, b) => parts[1] == "∨" ? a | b : a & b),
        };
        var function = Some(2);
        if (!function.Edge.IsConstant && Wording.Formula(manager.Kernel, function.Edge, level => $"{level}") is var caption)
        {
            Assert.IsTrue(caption is null ? function.NodeCount > 4 : Parse(caption) == function, caption);
        }
    });

    [TestMethod]
    public void The_page_works_in_a_browser()
    {
        scratch.Write("f", CommandTests.OddNames);
        scratch.Run("@f --certificate @names.html --certificate @names.aag");
        scratch.Run("data/benedetti.qcir --dont-cares --given a=1,d=1 --certificate @gaps.html");
        scratch.Run("data/generated/multiplier-14.qdimacs --layered --certificate @layers.html --certificate @layers.aig");
        scratch.Run("data/generated/tic-tac-toe.qcir --certificate @game.html");
        var seen = scratch.Browse("visit.mjs");
        string Text(string name) => seen.GetProperty(name).ToString();
        int Number(string name) => seen.GetProperty(name).GetInt32();
        string[] Replies(string file, string inputs) => scratch.Run($"query @{file} {inputs}").Out.Trim().Split('\n');
        var states = seen.GetProperty("states").EnumerateArray()
            .Select(state => (Inputs: state[0].GetString(), Replies: state[1].GetString())).ToList();
        Assert.AreEqual("</script>=1 a\"b=1 x&amp=1", states[^1].Inputs);
        Assert.HasCount(3, states.Select(state => state.Replies).Distinct());
        states.ForEach(state => Assert.AreEqual(string.Join(' ', Replies("names.aag", state.Inputs)), state.Replies));

        Assert.AreEqual(("c=0 e=free f=free", "c=0 e=1 f=free"), (Text("gaps"), Text("afterTyping")));
        Assert.AreEqual("true", Text("litSink"));
        Assert.Contains("z=1 should be", Text("problem"));

        Assert.IsTrue(
            Text("found").Split(' ').All(reply => reply.Contains("109")) && Text("found").StartsWith("109=", StringComparison.Ordinal));
        CollectionAssert.IsSubsetOf(Text("layerReplies").Split(' '), Replies("layers.aig", Text("layerInputs")));
        Assert.AreEqual((0, 20), (Number("foldedDiagrams"), Number("unfoldedDiagrams")));
        Assert.AreEqual(Text("clickedName"), Text("openedName"));

        Assert.IsGreaterThan(Number("shapesBefore"), Number("shapesAfter"));
        Assert.MatchesRegex("^(The strategy wins|It is a draw)", Text("ending"));
        Assert.AreEqual("[]", Text("faults"));
    }

    private static Picture Draw(Forest forest, bool everything) =>
        SymbSk.Pictures.ForestPainter.Draw(forest, new DrawingOptions { Everything = everything }, Budget.Unlimited);

    /// <summary>The texts of our SVG, and of Graphviz's.</summary>
    private IEnumerable<string[]> Labels(string command)
    {
        scratch.Run($"{command} --certificate @p.dot --certificate @p.svg");
        return new[] { File.ReadAllText(scratch["p.svg"]), scratch.Tool("dot", "-Tsvg", "p.dot") }.Select(svg => XDocument.Parse(svg)
            .Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value).ToArray());
    }
}

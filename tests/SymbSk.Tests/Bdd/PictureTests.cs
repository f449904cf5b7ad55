using System.Xml.Linq;
using SymbSk.Bdd;
using SymbSk.Drawing;

namespace SymbSk.Tests.Bdd;

[TestClass]
public class PictureTests
{
    private readonly BddManager manager = new();

    [TestMethod]
    [DataRow(false, 1 + 4 + 1)]
    [DataRow(true, 1 + 7 + 2)]
    public void The_parity_of_four_has_a_shape_per_node_and_its_names_stay_text(bool plain, int shapes)
    {
        var options = new PictureOptions { Plain = plain, VariableNames = new Dictionary<int, string> { [0] = "<a & \"b\">" } };
        var picture = Picture.Of([("odd</text>", Parity(4))], options);
        var labels = XDocument.Parse(Written(picture.WriteSvg)).Descendants().Where(element => element.Name.LocalName == "text")
            .Select(element => element.Value).ToList();
        Assert.HasCount(shapes, labels);
        CollectionAssert.IsSubsetOf(new[] { "odd</text>", "<a & \"b\">", "3" }, labels);
        Assert.HasCount(shapes + 1, Written(picture.WriteDot).Split("[label="));
    }

    [TestMethod]
    public void Too_many_shapes_for_routing_are_still_all_drawn()
    {
        var picture = Picture.Of([("odd", Parity(500))]);
        var shapes = XDocument.Parse(Written(picture.WriteSvg)).Descendants().Where(element => element.Name.LocalName == "ellipse");
        Assert.HasCount(500, shapes.Select(shape => shape.Attribute("cy").Value).Distinct());
        Assert.Contains("label=\"499\"", Written(picture.WriteDot));
    }

    [TestMethod]
    public void Diagrams_of_two_managers_are_refused() =>
        Assert.ThrowsExactly<ArgumentException>(() => Picture.Of([("a", manager.True), ("b", new BddManager().True)]));

    private static string Written(Action<TextWriter> write)
    {
        var text = new StringWriter();
        write(text);
        return text.ToString();
    }

    private Diagram Parity(int count) => Enumerable.Range(0, count).Select(manager.Variable).Aggregate((a, b) => a ^ b);
}

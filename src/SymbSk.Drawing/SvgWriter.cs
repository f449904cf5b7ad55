using System.Net;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;

namespace SymbSk.Drawing;

/// <summary>Lays a picture out in layers, and writes it as SVG.</summary>
internal static class SvgWriter
{
    /// <summary>The layout takes seconds beyond this.</summary>
    public const int MaxShapes = 400;
    private const double Margin = 16;
    private const double LineHeight = 20;

    public static bool CanLayOut(Picture picture) => picture.Nodes.Count is > 0 and <= MaxShapes;

    public static void Write(Picture picture, TextWriter writer)
    {
        if (CanLayOut(picture))
        {
            Draw(picture, writer);
        }
        else
        {
            WriteLines([$"This picture has {picture.Nodes.Count} shapes. SVG shows 1 to {MaxShapes}, and DOT any number."], writer);
        }
    }

    /// <summary>An image of text, for what is too large to draw.</summary>
    public static void WriteLines(string[] lines, TextWriter writer)
    {
        Open((8 * lines.Max(line => line.Length)) + (2 * Margin), (lines.Length * LineHeight) + (2 * Margin), writer);
        writer.WriteLine(string.Concat(
            lines.Select((line, index) => Text(Margin, Margin + ((index + 0.5) * LineHeight), line, "start"))) + "</svg>");
    }

    private static void Open(double width, double height, TextWriter writer) => writer.WriteLine(Invariant($"""
        <svg xmlns="http://www.w3.org/2000/svg" width="{width:F0}" height="{height:F0}" font-family="Helvetica, Arial, sans-serif" font-size="14">
        <marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 1L8 4L0 7z"/></marker>
        <rect width="100%" height="100%" fill="white"/>
        """));

    private static string Invariant(FormattableString text) => FormattableString.Invariant(text);

    private static string Text(double x, double y, string text, string anchor) =>
        Invariant(
            $"<text x=\"{x:F1}\" y=\"{y + 5:F1}\" text-anchor=\"{anchor}\">{WebUtility.HtmlEncode(string.Concat(text.Where(c => !char.IsControl(c))))}</text>\n");

    private static string Line(IEnumerable<(double X, double Y)> points, Stroke stroke) =>
        $"<polyline points=\"{string.Join(' ', points.Select(point => Invariant($"{point.X:F1},{point.Y:F1}")))}\" fill=\"none\" stroke=\"black\" marker-end=\"url(#tip)\""
        + stroke switch { Stroke.Dashed => " stroke-dasharray=\"6 4\"", Stroke.Dotted => " stroke-dasharray=\"1.5 3\"", _ => "" } + "/>";

    private static GeometryGraph LayOut(Picture picture)
    {
        var (graph, rows) = (new GeometryGraph(), picture.Nodes.Select(node => node.Row).Distinct().Order().ToList());
        foreach (var (label, shape, _) in picture.Nodes)
        {
            var width = Math.Max(30, 16 + (8.0 * label.Length));
            graph.Nodes.Add(new Node(shape is Shape.Root or Shape.Sink
                ? CurveFactory.CreateRectangle(width, 26, default)
                : CurveFactory.CreateEllipse(width / 2, 15, default)));
        }

        // An arc as long as the rows between its ends puts every node of one variable on one layer.
        foreach (var (from, to, _) in picture.Arcs)
        {
            var separation = rows.IndexOf(picture.Nodes[to].Row) - rows.IndexOf(picture.Nodes[from].Row);
            graph.Edges.Add(new Edge(graph.Nodes[from], graph.Nodes[to]) { Separation = separation });
        }

        new LayeredLayout(graph, new SugiyamaLayoutSettings { NodeSeparation = 14, LayerSeparation = 36 }).Run();
        graph.UpdateBoundingBox();
        return graph;
    }

    private static void Draw(Picture picture, TextWriter writer)
    {
        const int Samples = 24;
        var graph = LayOut(picture);
        (double X, double Y) Place(Point point) => (point.X - graph.Left + Margin, graph.Top - point.Y + Margin);
        Open(Math.Max(graph.Width, picture.Legend.Count > 0 ? 380 : 0) + (2 * Margin),
            graph.Height + (2 * Margin) + (picture.Legend.Count * LineHeight * 1.3), writer);
        foreach (var (edge, arc) in graph.Edges.Zip(picture.Arcs))
        {
            var curve = edge.Curve;
            var points = Enumerable.Range(0, Samples + 1)
                .Select(step => Place(curve[curve.ParStart + ((curve.ParEnd - curve.ParStart) * step / Samples)]));
            writer.WriteLine(Line(points, arc.Stroke));
        }

        foreach (var (node, (label, shape, _)) in graph.Nodes.Zip(picture.Nodes))
        {
            var (x, y) = Place(node.Center);
            writer.Write(shape switch
            {
                Shape.Root => "",
                Shape.Sink =>
                    Invariant(
                        $"<rect x=\"{x - (node.Width / 2):F1}\" y=\"{y - 13:F1}\" width=\"{node.Width:F1}\" height=\"26\" fill=\"white\" stroke=\"black\"/>"),
                _ => Invariant(
                    $"<ellipse cx=\"{x:F1}\" cy=\"{y:F1}\" rx=\"{node.Width / 2:F1}\" ry=\"15\" fill=\"white\" stroke=\"black\"/>"),
            });
            writer.Write(Text(x, y, label, "middle"));
        }

        foreach (var (index, (stroke, meaning)) in picture.Legend.Index())
        {
            var y = graph.Height + (2 * Margin) + (index * LineHeight);
            writer.Write(Line([(Margin, y), (Margin + 50, y)], stroke) + Text(Margin + 60, y, meaning, "start"));
        }

        writer.WriteLine("</svg>");
    }
}

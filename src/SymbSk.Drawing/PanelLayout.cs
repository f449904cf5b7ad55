using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;

namespace SymbSk.Drawing;

/// <summary>Where a panel's shapes stand and its arcs run, from its upper left corner, with y growing downwards.</summary>
internal sealed record PanelLayout(double Width, double Height, Point[] Centres, Point[][] Arcs)
{
    /// <summary>Routing arcs around the shapes takes seconds beyond this.</summary>
    private const int MaxRoutedShapes = 400;
    private const int Samples = 16;

    public static PanelLayout Of(Panel panel)
    {
        var ranks = panel.Rows.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        int[] rows = [.. panel.Nodes.Select(node => ranks[node.Row])];
        return panel.Nodes.Count is > 1 and <= MaxRoutedShapes ? Routed(panel, rows) : Straight(panel, rows);
    }

    private static PanelLayout Routed(Panel panel, int[] rows)
    {
        var graph = new GeometryGraph();
        foreach (var (label, shape, _) in panel.Nodes)
        {
            graph.Nodes.Add(new Node(shape is Shape.Decision or Shape.Reference
                ? CurveFactory.CreateEllipse(Panel.WidthOf(label) / 2, Panel.ShapeHeight / 2, default)
                : CurveFactory.CreateRectangle(Panel.WidthOf(label), Panel.ShapeHeight, default)));
        }

        // An arc as long as the rows between its ends puts every node of one variable on one layer.
        foreach (var (from, to, _) in panel.Arcs)
        {
            graph.Edges.Add(new Edge(graph.Nodes[from], graph.Nodes[to]) { Separation = rows[to] - rows[from] });
        }

        var settings = new SugiyamaLayoutSettings { NodeSeparation = Panel.ShapeGap, LayerSeparation = Panel.RowGap, MinNodeHeight = 1 };
        new LayeredLayout(graph, settings).Run();
        graph.UpdateBoundingBox();
        Point Place(Point point) => new(point.X - graph.Left, graph.Top - point.Y);
        Point[] Trace(ICurve curve) => [.. Enumerable.Range(0, Samples + 1)
            .Select(step => Place(curve[curve.ParStart + ((curve.ParEnd - curve.ParStart) * step / Samples)]))];
        Point[] centres = [.. graph.Nodes.Select(node => Place(node.Center))];
        return new(graph.Width, graph.Height, centres, [.. graph.Edges.Select(edge => Trace(edge.Curve))]);
    }

    /// <summary>Each row is spread over the width in the order of its parents' mean positions, and arcs are straight.</summary>
    private static PanelLayout Straight(Panel panel, int[] rows)
    {
        const double Pitch = Panel.ShapeHeight + (2 * Panel.RowGap);
        double WidthOf(int node) => Panel.WidthOf(panel.Nodes[node].Label);
        var byRow = Enumerable.Range(0, rows.Length).GroupBy(node => rows[node]).OrderBy(row => row.Key).ToList();
        var width = byRow.Max(row => row.Sum(node => WidthOf(node) + Panel.ShapeGap));
        var (centres, parents) = (new Point[rows.Length], panel.Arcs.ToLookup(arc => arc.To, arc => arc.From));
        foreach (var row in byRow)
        {
            var (gap, x) = ((width - row.Sum(WidthOf)) / row.Count(), 0.0);
            foreach (var node in row.OrderBy(node => parents[node].Average(parent => (double?)centres[parent].X)))
            {
                centres[node] = new Point(x + ((gap + WidthOf(node)) / 2), (Panel.ShapeHeight / 2) + (row.Key * Pitch));
                x += gap + WidthOf(node);
            }
        }

        var half = new Point(0, Panel.ShapeHeight / 2);
        Point[][] arcs = [.. panel.Arcs.Select(arc => new[] { centres[arc.From] + half, centres[arc.To] - half })];
        return new(width, Panel.ShapeHeight + ((byRow.Count - 1) * Pitch), centres, arcs);
    }
}

using System.Globalization;
using System.Net;
using System.Text;
using Microsoft.Msagl.Core.Geometry;

namespace SymbSk.Drawing;

/// <summary>Writes a picture as SVG, from the top down: the heading, the table, the panels in rows, the legend.</summary>
internal sealed class SvgWriter
{
    private const double Margin = 16;
    private const double Gap = 10;
    private const string Bold = " font-weight=\"bold\"";

    private readonly StringBuilder body = new();
    private double right;
    private double bottom = Margin;

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public static void Write(Picture picture, TextWriter writer)
    {
        var svg = new SvgWriter();
        svg.WriteText(picture);
        svg.WritePanels(picture.Panels);
        svg.WriteLegend(picture);
        writer.WriteLine(string.Create(Invariant, $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{svg.right + Margin:F0}" height="{svg.bottom + Margin:F0}"
            font-family="Helvetica, Arial, sans-serif" font-size="12">
            <marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
            <path d="M0 1L8 4L0 7z"/></marker>
            <rect width="100%" height="100%" fill="white"/>
            """));
        writer.Write(svg.body);
        writer.WriteLine("</svg>");
    }

    /// <summary>Text as XML can hold it.</summary>
    public static string Escaped(string text) => WebUtility.HtmlEncode(Wording.Printable(text));

    private void Text(double x, double y, string text, string attributes = "") =>
        body.Append(Invariant, $"<text x=\"{x:F1}\" y=\"{y + 4:F1}\"{attributes}>{Escaped(text)}</text>\n");

    private void NextLine(double x, string text, string attributes = "", double scale = 1)
    {
        Text(x, bottom + (scale * Panel.LineHeight / 2), text, attributes);
        (right, bottom) = (Math.Max(right, x + (scale * Panel.TextWidth(text))), bottom + (scale * Panel.LineHeight));
    }

    private void Arc(IEnumerable<Point> points, Stroke stroke)
    {
        var dashes =
            stroke switch { Stroke.Dashed => " stroke-dasharray=\"5 3\"", Stroke.Dotted => " stroke-dasharray=\"1.5 3\"", _ => "" };
        var path = string.Join(' ', points.Select(point => string.Create(Invariant, $"{point.X:F1},{point.Y:F1}")));
        body.Append(Invariant, $"<polyline points=\"{path}\" fill=\"none\" stroke=\"black\" marker-end=\"url(#tip)\"{dashes}/>\n");
    }

    private void Box(Point corner, double width, double height, string attributes) => body.Append(
        Invariant, $"<rect x=\"{corner.X:F1}\" y=\"{corner.Y:F1}\" width=\"{width:F1}\" height=\"{height:F1}\" {attributes}/>\n");

    private void WriteText(Picture picture)
    {
        foreach (var (index, line) in picture.Heading.Index())
        {
            NextLine(Margin, line, index == 0 ? $"{Bold} font-size=\"17\"" : "", index == 0 ? 1.5 : 1);
        }

        var column = Margin + picture.Table.Select(row => Panel.TextWidth(row.Head)).DefaultIfEmpty().Max();
        foreach (var (head, lines) in picture.Table)
        {
            bottom += Gap / 2;
            Text(column, bottom + (Panel.LineHeight / 2), head, $"{Bold} text-anchor=\"end\"");
            lines.ForEach(line => NextLine(column + Gap, line));
        }
    }

    private void WritePanels(List<Panel> panels)
    {
        var corner = new Point(Margin, bottom + Gap);
        foreach (var panel in panels)
        {
            var layout = PanelLayout.Of(panel);
            var caption = panel.Caption.Length * Panel.LineHeight;
            var width = panel.Caption.Select(Panel.TextWidth).Append(layout.Width).Max() + (2 * Panel.Padding);
            var height = caption + layout.Height + (3 * Panel.Padding);
            corner = corner.X > Margin && corner.X + width > Picture.PageWidth ? new Point(Margin, bottom + Gap) : corner;
            if (panel.Caption.Length > 0)
            {
                Box(corner, width, height, "rx=\"8\" fill=\"none\" stroke=\"#aab4c3\"");
            }

            foreach (var (index, line) in panel.Caption.Index())
            {
                Text(corner.X + Panel.Padding, corner.Y + Panel.Padding + ((index + 0.5) * Panel.LineHeight), line, index == 0 ? Bold : "");
            }

            WriteShapes(panel, layout, corner + new Point((width - layout.Width) / 2, caption + (2 * Panel.Padding)));
            (right, bottom) = (Math.Max(right, corner.X + width), Math.Max(bottom, corner.Y + height));
            corner += new Point(width + Gap, 0);
        }
    }

    private void WriteShapes(Panel panel, PanelLayout layout, Point origin)
    {
        foreach (var (points, arc) in layout.Arcs.Zip(panel.Arcs))
        {
            Arc(points.Select(point => origin + point), arc.Stroke);
        }

        foreach (var (place, (label, shape, _)) in layout.Centres.Zip(panel.Nodes))
        {
            var (centre, half) = (origin + place, new Point(Panel.WidthOf(label), Panel.ShapeHeight) / 2);
            var paint = $"fill=\"{Panel.ColourOf(shape)}\" stroke=\"black\"";
            if (shape is Shape.Decision or Shape.Reference)
            {
                body.Append(
                    Invariant, $"<ellipse cx=\"{centre.X:F1}\" cy=\"{centre.Y:F1}\" rx=\"{half.X:F1}\" ry=\"{half.Y:F1}\" {paint}/>\n");
            }
            else if (shape != Shape.Root)
            {
                Box(centre - half, 2 * half.X, 2 * half.Y, shape == Shape.Folded ? $"{paint} stroke-dasharray=\"2 2\"" : paint);
            }

            Text(centre.X, centre.Y, label, " text-anchor=\"middle\"");
        }
    }

    private void WriteLegend(Picture picture)
    {
        foreach (var (stroke, meaning) in picture.Legend)
        {
            bottom += Gap / 2;
            var start = new Point(Margin, bottom + (Panel.LineHeight / 2));
            Arc([start, start + new Point(50, 0)], stroke);
            NextLine(Margin + 60, meaning);
        }
    }
}

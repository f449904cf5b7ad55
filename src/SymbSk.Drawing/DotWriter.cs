namespace SymbSk.Drawing;

/// <summary>Writes a picture for Graphviz. Each panel is a component of its own, which Graphviz lays out alone and then packs.</summary>
internal static class DotWriter
{
    private const int MaxColumns = 7;
    private const string Break = "<br align=\"left\"/>\n";

    public static void Write(Picture picture, TextWriter writer)
    {
        writer.WriteLine("digraph certificate {");
        writer.WriteLine($"  graph [fontname=\"Helvetica\", fontsize=12, nodesep=0.14, ranksep=0.25, {Packing(picture)}labeljust=l];");
        writer.WriteLine("  node [fontname=\"Helvetica\", fontsize=12, width=0.36, height=0.3, margin=\"0.05,0.02\", style=filled];");
        writer.WriteLine("  edge [fontname=\"Helvetica\", fontsize=11, arrowsize=0.5];");
        foreach (var (index, panel) in picture.Panels.Index())
        {
            Write(panel, $"p{index}", writer);
        }

        WriteLegend(picture, writer);

        // Clusters would inherit a label that came before them.
        if (picture.Heading.Count + picture.Table.Count > 0)
        {
            var rows = picture.Table.Select(row =>
                $"<tr><td align=\"right\" valign=\"top\"><b>{Html(row.Head)}</b></td>{Cell(Lines(row.Lines))}</tr>\n");
            var title = $"<font point-size=\"17\"><b>{Html(picture.Heading.FirstOrDefault(" "))}</b></font>{Break}";
            writer.WriteLine("  labelloc=t;\n  label=<<table border=\"0\" cellpadding=\"3\">");
            writer.WriteLine($"<tr>{Cell(title + Lines(picture.Heading.Skip(1)), " colspan=\"2\"")}</tr>\n{string.Concat(rows)}</table>>;");
        }

        writer.WriteLine("}");
    }

    /// <summary>As many columns as fill the page. Each is as wide as its widest panel, so the widest must not make it far wider.</summary>
    private static string Packing(Picture picture)
    {
        if (picture.Panels.Count < 2)
        {
            return "";
        }

        var widths = picture.Panels.Take(100).Select(panel => panel.Estimate.Width).OrderDescending().ToList();
        var columns = Enumerable.Range(1, Math.Min(MaxColumns, widths.Count))
            .LastOrDefault(count => widths.Take(count).Sum() <= 1.2 * Picture.PageWidth, 1);
        return $"pack=8, packmode=\"array_it{columns}\", ";
    }

    private static void Write(Panel panel, string id, TextWriter writer)
    {
        writer.WriteLine($"  subgraph {(panel.Caption.Length > 0 ? "cluster_" : "")}{id} {{");
        if (panel.Caption is [var title, .. var rest])
        {
            writer.WriteLine($"    color=\"#aab4c3\"; style=rounded; labelloc=t; label=<<b>{Html(title)}</b>{Break}{Lines(rest)}>;");
        }

        var rows = panel.Nodes.Index().GroupBy(pair => pair.Item.Row).OrderBy(row => row.Key).ToList();
        foreach (var row in rows)
        {
            writer.WriteLine("    { rank=same;");
            foreach (var (index, (label, shape, _)) in row)
            {
                writer.WriteLine($"      {id}n{index} [label={Quote(label)}, shape={Name(shape)}, fillcolor=\"{Panel.ColourOf(shape)}\"];");
            }

            writer.WriteLine("    }");
        }

        // Invisible arcs keep the rows apart and in order, where no real arc joins them.
        var joined = panel.Arcs.Select(arc => (panel.Nodes[arc.From].Row, panel.Nodes[arc.To].Row)).ToHashSet();
        foreach (var (upper, lower) in rows.Zip(rows.Skip(1)).Where(pair => !joined.Contains((pair.First.Key, pair.Second.Key))))
        {
            writer.WriteLine($"    {id}n{upper.First().Index} -> {id}n{lower.First().Index} [style=invis, weight=0];");
        }

        panel.Arcs.ForEach(arc => writer.WriteLine($"    {id}n{arc.From} -> {id}n{arc.To} [style={Style(arc.Stroke)}];"));
        writer.WriteLine("  }");
    }

    private static void WriteLegend(Picture picture, TextWriter writer)
    {
        if (picture.Legend.Count == 0)
        {
            return;
        }

        writer.WriteLine("  subgraph cluster_legend {\n    color=gray; label=\"\";");
        foreach (var (index, (stroke, meaning)) in picture.Legend.Index())
        {
            writer.WriteLine($"    key{index} [shape=point, width=0.05];");
            writer.WriteLine($"    key{index} -> key{index + 1} [style={Style(stroke)}, label={Quote("  " + meaning)}];");
        }

        writer.WriteLine($"    key{picture.Legend.Count} [shape=point, width=0.05];\n  }}");
    }

    private static string Name(Shape shape) => shape switch
    {
        Shape.Root => "plaintext",
        Shape.Decision or Shape.Reference => "ellipse",
        Shape.Folded => "folder",
        _ => "box",
    };

    private static string Style(Stroke stroke) => stroke switch { Stroke.Solid => "solid", Stroke.Dashed => "dashed", _ => "dotted" };

    private static string Cell(string content, string attributes = "") => $"<td align=\"left\"{attributes}>{content}</td>";

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => Html(line) + Break));

    // Graphviz reads both backslash sequences and HTML entities, in either kind of label.
    private static string Quote(string text) =>
        $"\"{Wording.Printable(text).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;")}\"";

    private static string Html(string text) => SvgWriter.Escaped(text.Replace("\\", "\\\\"));
}

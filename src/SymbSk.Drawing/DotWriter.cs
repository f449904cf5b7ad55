namespace SymbSk.Drawing;

/// <summary>Writes a picture for Graphviz.</summary>
internal static class DotWriter
{
    public static void Write(Picture picture, TextWriter writer)
    {
        writer.WriteLine("digraph certificate {");
        writer.WriteLine("  graph [nodesep=0.3, ranksep=0.45];\n  node [fontname=\"Helvetica\", width=0.4, height=0.4];");
        writer.WriteLine("  edge [fontname=\"Helvetica\", fontsize=11, arrowsize=0.6];");
        var rows = picture.Nodes.Index().GroupBy(pair => pair.Item.Row).OrderBy(row => row.Key).ToList();
        foreach (var row in rows)
        {
            writer.WriteLine("  { rank=same;");
            foreach (var (index, node) in row)
            {
                var shape = node.Shape switch { Shape.Root => "plaintext", Shape.Sink => "box", _ => "ellipse" };
                writer.WriteLine($"    n{index} [label={Quote(node.Label)}, shape={shape}];");
            }

            writer.WriteLine("  }");
        }

        // Invisible arcs keep the rows apart and in order, even where no real arc joins them.
        foreach (var (upper, lower) in rows.Zip(rows.Skip(1)))
        {
            writer.WriteLine($"  n{upper.First().Index} -> n{lower.First().Index} [style=invis, weight=0];");
        }

        picture.Arcs.ForEach(arc => writer.WriteLine($"  n{arc.From} -> n{arc.To} [style={Style(arc.Stroke)}];"));
        if (picture.Legend.Count > 0)
        {
            writer.WriteLine("  subgraph cluster_legend {\n    color=gray;");
            foreach (var (index, (stroke, meaning)) in picture.Legend.Index())
            {
                writer.WriteLine($"    key{index} [shape=point, width=0.05];");
                writer.WriteLine($"    key{index} -> key{index + 1} [style={Style(stroke)}, label={Quote("  " + meaning)}];");
            }

            writer.WriteLine($"    key{picture.Legend.Count} [shape=point, width=0.05];\n  }}");
        }

        writer.WriteLine("}");
    }

    private static string Style(Stroke stroke) => stroke switch { Stroke.Solid => "solid", Stroke.Dashed => "dashed", _ => "dotted" };

    // Graphviz reads both backslash sequences and HTML entities inside a quoted label.
    private static string Quote(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;")}\"";
}

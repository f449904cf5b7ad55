using System.Text;
using System.Text.Json;

namespace SymbSk;

/// <summary>
/// Writes one page that works offline. The certificate goes in as JSON, whose writer escapes every character that HTML
/// cares about, and the page's script puts names into text nodes only.
/// </summary>
internal static class HtmlWriter
{
    public static void Write(Certificate certificate, DrawingOptions options, Budget budget, TextWriter writer)
    {
        using var data = new MemoryStream();
        using (var json = new Utf8JsonWriter(data))
        {
            var circuit = certificate.ToCircuit();
            json.WriteStartObject();
            json.WriteString("answer", certificate.Answer.Word());
            json.List("inputs", certificate.Inputs, json.WriteStringValue);
            json.List("outputs", certificate.Outputs, json.WriteStringValue);
            json.Numbers("functions", circuit.Functions.Select(function => function.Code));
            json.Gates("gates", circuit.Aig);
            if (certificate.TryForest(budget) is { } forest)
            {
                WriteForest(forest, json);
            }

            if (options.Board is { } board)
            {
                json.WriteStartObject("game");
                board(json);
                json.WriteEndObject();
            }

            json.WriteEndObject();
        }

        writer.Write(Resource("page.html").Replace("/*SCRIPT*/", Resource("page.js") + Resource("board.js"))
            .Replace("/*DATA*/", Encoding.UTF8.GetString(data.ToArray())));
    }

    public static void List<T>(this Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> write)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        json.WriteStartArray();
        items.ToList().ForEach(write);
        json.WriteEndArray();
    }

    public static void Numbers(this Utf8JsonWriter json, string? name, IEnumerable<int> numbers) =>
        json.List(name, numbers, json.WriteNumberValue);

    /// <summary>Two numbers per node: a gate's operands, or -1 and an input's index.</summary>
    public static void Gates(this Utf8JsonWriter json, string name, Aig aig)
    {
        var nodes = Enumerable.Range(0, aig.Count).Select(Signal.OfNode);
        json.Numbers(name, nodes.SelectMany(node => new[] { aig.Left(node).Code, aig.Right(node).Code }));
    }

    /// <summary>Without complemented arcs: nodes 0 and 1 are the sinks, and any other is its input, its level and two nodes.</summary>
    private static void WriteForest(Forest forest, Utf8JsonWriter json)
    {
        var (table, nodes) = (forest.Manager.Kernel.Table,
            forest.Manager.Walker.Nodes([.. forest.Positive.Concat(forest.Negative).Select(root => root.Edge)]));
        var places = nodes.Index().ToDictionary(pair => pair.Item, pair => 2 * (pair.Index + 1));
        int Id(Bdd.Edge edge) => places.GetValueOrDefault(edge.Node) + (edge.IsComplemented ? 0 : 1);
        var edges = nodes.SelectMany(node => new[] { ~new Bdd.Edge(node << 1), new Bdd.Edge(node << 1) });
        json.List("nodes", edges, edge => json.Numbers(
            null,
            [forest.Manager.VariableAt(table.Level(edge)), table.Level(edge), Id(table.Low(edge)), Id(table.High(edge))]));
        json.Numbers("whereTrue", forest.Positive.Select(root => Id(root.Edge)));
        json.Numbers("whereFalse", forest.Negative.Select(root => Id(root.Edge)));
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlWriter).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}

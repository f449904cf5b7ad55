using System.Text;
using System.Text.Json;
using SymbSk.Bdd;

namespace SymbSk.Drawing;

/// <summary>
/// Writes one HTML page that works offline. Its content goes in as JSON, whose writer escapes every character that HTML
/// cares about, and the page's script puts names into text nodes only.
/// </summary>
internal static class Page
{
    /// <param name="describe">Writes the fields that page.js reads.</param>
    /// <param name="writer">Receives the page.</param>
    public static void Write(Action<Utf8JsonWriter> describe, TextWriter writer)
    {
        using var data = new MemoryStream();
        using (var json = new Utf8JsonWriter(data))
        {
            json.WriteStartObject();
            describe(json);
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

    /// <summary>Without complemented arcs: nodes 0 and 1 are the sinks, and any other is its variable, its level and two nodes.</summary>
    public static void Diagrams(this Utf8JsonWriter json, BddManager manager, Diagram[] whereTrue, Diagram[] whereFalse)
    {
        var table = manager.Kernel.Table;
        var nodes = manager.Walker.Nodes([.. whereTrue.Concat(whereFalse).Select(root => root.Edge)]);
        var places = nodes.Index().ToDictionary(pair => pair.Item, pair => 2 * (pair.Index + 1));
        int Id(Edge edge) => places.GetValueOrDefault(edge.Node) + (edge.IsComplemented ? 0 : 1);
        var edges = nodes.SelectMany(node => new[] { ~new Edge(node << 1), new Edge(node << 1) });
        json.List("nodes", edges, edge => json.Numbers(
            null,
            [manager.VariableAt(table.Level(edge)), table.Level(edge), Id(table.Low(edge)), Id(table.High(edge))]));
        json.Numbers("whereTrue", whereTrue.Select(root => Id(root.Edge)));
        json.Numbers("whereFalse", whereFalse.Select(root => Id(root.Edge)));
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}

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
    private static readonly string[] Scripts = ["forest.js", "diagram.js", "page.js", "rules.js", "board.js"];

    /// <param name="describe">Writes the fields that the scripts read.</param>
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

        writer.Write(Resource("page.html").Replace("/*SCRIPT*/", string.Concat(Scripts.Select(Resource)))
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

    /// <summary>
    /// Three numbers per node, from node 1 on: its variable and two edges. Edge 0 is true, and odd edges are complemented.
    /// </summary>
    public static void Forest(this Utf8JsonWriter json, NamedForest forest)
    {
        var (manager, table) = (forest.Manager, forest.Table);
        var functions = forest.Shared.Concat(forest.Outputs).Select(function => function.Choice);
        var nodes = manager.Walker.Nodes([.. functions.SelectMany(choice => new[] { choice.WhereTrue, choice.WhereFalse })]);
        var places = nodes.Index().ToDictionary(pair => pair.Item, pair => pair.Index + 1);
        int Id(Edge edge) => new Edge(places.GetValueOrDefault(edge.Node) << 1).Below(edge).Code;
        json.List("inputs", forest.Inputs, json.WriteStringValue);
        json.List("shared", forest.Shared, shared => json.WriteStringValue(shared.Name));
        json.List("outputs", forest.Outputs, output => json.WriteStringValue(output.Name));
        json.Numbers("levels", Enumerable.Range(0, manager.VariableCount).Select(manager.LevelOf));
        json.Numbers("nodes", nodes.SelectMany(node =>
            new[] { manager.VariableAt(table[node].Level), Id(table[node].Low), Id(table[node].High) }));
        json.Numbers("definitions", forest.Shared.Select(shared => Id(shared.Choice.WhereTrue)));
        json.Numbers("whereTrue", forest.Outputs.Select(output => Id(output.Choice.WhereTrue)));
        json.Numbers("whereFalse", forest.Outputs.Select(output => Id(output.Choice.WhereFalse)));
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}

using System.Text.Json.Nodes;
using SymbSk.Bdd;

namespace SymbSk.Drawing;

/// <summary>
/// Writes one HTML page that works offline. Its content goes in as JSON, whose writer escapes every character that HTML
/// cares about, and the page's script puts names into text nodes only.
/// </summary>
internal static class Page
{
    /// <param name="data">The fields that the scripts read.</param>
    /// <param name="writer">Receives the page.</param>
    public static void WriteForest(JsonObject data, TextWriter writer) =>
        Write("page.html", ["words.js", "page.js", "rules.js", "board.js"], data, writer);

    /// <summary>The same for the page that steps through an inference log.</summary>
    public static void WriteLog(JsonObject data, TextWriter writer) => Write("log.html", ["log.js"], data, writer);

    /// <summary>
    /// Three numbers per node, from node 1 on: its variable and two edges. Edge 0 is true, and odd edges are complemented.
    /// </summary>
    public static JsonObject Describe(NamedForest forest)
    {
        var (manager, table) = (forest.Manager, forest.Table);
        var functions = forest.Shared.Concat(forest.Outputs).Select(function => function.Choice);
        var nodes = manager.Walker.Nodes([.. functions.SelectMany(choice => new[] { choice.WhereTrue, choice.WhereFalse })]);
        var places = nodes.Index().ToDictionary(pair => pair.Item, pair => pair.Index + 1);
        int Id(Edge edge) => new Edge(places.GetValueOrDefault(edge.Node) << 1).Below(edge).Code;
        int[] Numbers(int node) => [manager.VariableAt(table[node].Level), Id(table[node].Low), Id(table[node].High)];
        return new JsonObject
        {
            ["inputs"] = forest.Inputs.ToJson(),
            ["shared"] = forest.Shared.Select(shared => shared.Name).ToJson(),
            ["outputs"] = forest.Outputs.Select(output => output.Name).ToJson(),
            ["levels"] = Enumerable.Range(0, manager.VariableCount).Select(manager.LevelOf).ToJson(),
            ["nodes"] = nodes.SelectMany(Numbers).ToJson(),
            ["definitions"] = forest.Shared.Select(shared => Id(shared.Choice.WhereTrue)).ToJson(),
            ["whereTrue"] = forest.Outputs.Select(output => Id(output.Choice.WhereTrue)).ToJson(),
            ["whereFalse"] = forest.Outputs.Select(output => Id(output.Choice.WhereFalse)).ToJson(),
        };
    }

    private static void Write(string page, string[] ownScripts, JsonObject data, TextWriter writer)
    {
        string[] scripts = ["forest.js", "diagram.js", "controls.js", .. ownScripts];
        writer.Write(Resource(page).Replace("/*STYLE*/", Resource("page.css"))
            .Replace("/*SCRIPT*/", string.Concat(scripts.Select(Resource))).Replace("/*DATA*/", data.ToJsonString()));
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}

using System.Text.Json.Nodes;

namespace SymbSk.Drawing;

/// <summary>Sequences as JSON arrays.</summary>
internal static class JsonLists
{
    public static JsonArray ToJson(this IEnumerable<JsonNode?> items) => new([.. items]);

    public static JsonArray ToJson(this IEnumerable<int> numbers) => numbers.Select(number => (JsonNode)number).ToJson();

    public static JsonArray ToJson(this IEnumerable<string> texts) => texts.Select(text => (JsonNode?)text).ToJson();
}

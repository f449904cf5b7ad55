namespace SymbSk.Tests.Support;

/// <summary>For formulas that a test makes up line by line, and whose clauses it does not care to count.</summary>
internal static class Dimacs
{
    /// <summary>A prefix and clauses, under the header that fits them.</summary>
    public static string WithHeader(string body)
    {
        var words = body.Split((char[])null, StringSplitOptions.RemoveEmptyEntries);
        var variables = words.Select(word => int.TryParse(word, out var number) ? Math.Abs(number) : 0).DefaultIfEmpty().Max();
        var clauses = words.Count(word => word == "0") - words.Count(word => word is "a" or "e" or "d");
        return $"p cnf {variables} {clauses}\n{body}\n";
    }

    /// <summary>A whole file whose clauses were changed after its header was written.</summary>
    public static Formula ParseEdited(string text) => Formula.Parse(text, new ReadOptions { Lenient = true });

    public static Formula Parse(string body) => Formula.Parse(WithHeader(body));
}

using SymbSk.Bdd;

namespace SymbSk;

/// <summary>A forest as a DDDMP file, with the roots <c>+NAME</c> and <c>-NAME</c> for each function.</summary>
internal static class ForestFile
{
    public static void Write(Forest forest, TextWriter writer)
    {
        var (written, comments) = Spelling.Choose(forest.Inputs.Concat(forest.Outputs), (_, _) => false);
        new Dddmp([.. forest.Positive.Zip(forest.Negative).SelectMany(pair => new[] { pair.First, pair.Second })])
        {
            RootNames = [.. forest.Outputs.SelectMany(name => new[] { $"+{written[name]}", $"-{written[name]}" })],
            VariableNames = forest.Inputs.Select(name => written[name]).Index().ToDictionary(),
            Comments = [Stamp.For(forest.Answer), .. comments],
            Manager = forest.Manager,
        }.Write(writer);
    }

    public static Forest Read(Source source)
    {
        var manager = new BddManager { Cancellation = source.Cancellation };
        Dddmp file;
        try
        {
            file = new DddmpReader(source.AsTextReader(), manager) { ClosesGaps = true }.Read();
        }
        catch (DddmpException fault)
        {
            throw source.Fault(fault.Line, fault.Message);
        }

        var spelling = new Spelling(source);
        file.Comments.Select(Unspaced).ToList().ForEach(spelling.Note);
        if (file.RootNames.Count != file.Roots.Count || file.RootNames.Any(name => name is not ['+' or '-', _, ..])
            || file.RootNames.Distinct().Count() != file.Roots.Count)
        {
            throw source.Fault(0, "the roots of a certificate must have distinct names of the form +NAME and -NAME");
        }

        string[] inputs =
            [.. Enumerable.Range(0, manager.VariableCount).Select(index => file.VariableNames.GetValueOrDefault(index) ?? $"{index}")];
        var roots = file.RootNames.Zip(file.Roots).ToDictionary();
        string[] outputs = [.. file.RootNames.Select(name => name[1..]).Distinct()];
        Diagram[] Side(char sign) => [.. outputs.Select(name => roots.GetValueOrDefault(sign + name) ?? manager.False)];
        manager.Cancellation = CancellationToken.None;
        return new Forest(
            spelling.Answer ?? Answer.Unknown, spelling.Variables(inputs), spelling.Variables(outputs), manager, Side('+'), Side('-'));
    }

    /// <summary>Stored forests may have a blank after every character of the stamp.</summary>
    private static string Unspaced(string comment) =>
        comment.StartsWith("s y m b s k -", StringComparison.Ordinal) ? string.Concat(comment.Where((_, at) => at % 2 == 0)) : comment;
}

using SymbSk.Bdd;

namespace SymbSk;

/// <summary>A forest as a DDDMP file, with the roots <c>+NAME</c> and <c>-NAME</c> for each function.</summary>
internal static class ForestFile
{
    public static void Write(Forest forest, TextWriter writer) =>
        new Dddmp([.. forest.Positive.Zip(forest.Negative).SelectMany(pair => new[] { pair.First, pair.Second })])
        {
            RootNames = [.. forest.Outputs.SelectMany(name => new[] { $"+{name}", $"-{name}" })],
            VariableNames = forest.Inputs.Index().ToDictionary(),
            Comments = [Stamp.For(forest.Answer)],
            Manager = forest.Manager,
        }.Write(writer);

    public static Forest Read(Source source)
    {
        var manager = new BddManager { Cancellation = source.Cancellation };
        Dddmp file;
        try
        {
            file = Dddmp.Read(source.AsTextReader(), manager);
        }
        catch (DddmpException fault)
        {
            throw source.Fault(fault.Line, fault.Message);
        }

        var answer = file.Comments.Select(comment => Stamp.Read(comment, source)).FirstOrDefault(stated => stated is not null)
            ?? Answer.Unknown;
        if (file.RootNames.Count != file.Roots.Count || file.RootNames.Any(name => name is not ['+' or '-', _, ..])
            || file.RootNames.Distinct().Count() != file.Roots.Count)
        {
            throw source.Fault(0, "the roots of a certificate must have distinct names of the form +NAME and -NAME");
        }

        string[] inputs =
            [.. Enumerable.Range(0, manager.VariableCount).Select(index => file.VariableNames.GetValueOrDefault(index) ?? $"{index}")];
        if (inputs.Distinct().Count() != inputs.Length)
        {
            throw source.Fault(0, "two variables of the forest have the same name");
        }

        var roots = file.RootNames.Zip(file.Roots).ToDictionary();
        string[] outputs = [.. file.RootNames.Select(name => name[1..]).Distinct()];
        Diagram[] Side(char sign) => [.. outputs.Select(name => roots.GetValueOrDefault(sign + name) ?? manager.False)];
        manager.Cancellation = CancellationToken.None;
        return new Forest(answer, inputs, outputs, manager, Side('+'), Side('-'));
    }
}

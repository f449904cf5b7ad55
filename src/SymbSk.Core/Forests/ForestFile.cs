using SymbSk.Bdd;

namespace SymbSk;

/// <summary>
/// A forest as a DDDMP file, with the roots <c>+NAME</c> and <c>-NAME</c> for each function. A layered forest is
/// version 2, where a root <c>=NAME</c> defines the variable NAME.
/// </summary>
internal static class ForestFile
{
    private const int LayeredVersion = 2;

    public static void Write(Forest forest, TextWriter writer)
    {
        var variables = forest.VariableNames;
        var (written, comments) = Spelling.Choose(variables.Concat(forest.Outputs), (_, _) => false, keepsLinesShort: true);
        var roots = forest.Shared.Select(shared => (Name: $"={written[shared.Name]}", shared.Diagram)).ToList();
        foreach (var (name, positive, negative) in forest.Outputs.Zip(forest.Positive, forest.Negative))
        {
            roots.AddRange(($"+{written[name]}", positive), ($"-{written[name]}", negative));
        }

        new Dddmp(roots.ConvertAll(root => root.Diagram))
        {
            RootNames = roots.ConvertAll(root => root.Name),
            VariableNames = variables.Select(name => written[name]).Index().ToDictionary(),
            Comments = [Stamp.For(forest.Answer, forest.IsLayered ? LayeredVersion : Stamp.First), .. comments],
            Manager = forest.Manager,
        }.Write(writer);
    }

    public static Forest Read(Source source)
    {
        var manager = new BddManager { Cancellation = source.Cancellation };
        var reader = new DddmpReader(source.AsTextReader(), manager) { ClosesGaps = true };
        Dddmp file;
        try
        {
            file = reader.Read();
        }
        catch (DddmpException fault)
        {
            throw source.Fault(fault.Line, fault.Message);
        }

        var spelling = new Spelling(source, LayeredVersion);
        file.Comments.Select(Unspaced).ToList().ForEach(spelling.Note);
        InputException Fault(string cause) => source.Fault(reader.LineOf(".rootnames"), cause);
        foreach (var name in file.RootNames.Concat(file.VariableNames.Values))
        {
            source.RequireText(name, 0);
        }

        if (source.SkipSpace() is not (Source.End or '#'))
        {
            source.RefuseOrAssume(source.Line, "there is more after .end", "that it is no part of the diagrams");
        }

        manager.Cancellation = CancellationToken.None;
        if (spelling.Answer is null && !file.RootNames.Any(name => name[0] is '+' or '-') && file.Roots.Count > 0)
        {
            return Plain(file, manager, spelling);
        }

        var signs = spelling.Version == LayeredVersion ? "+-=" : "+-";
        if (file.RootNames.Count != file.Roots.Count || file.RootNames.Any(name => name.Length < 2 || !signs.Contains(name[0]))
            || file.RootNames.Distinct().Count() != file.Roots.Count)
        {
            throw Fault("the roots of a certificate must have distinct names of the form +NAME and -NAME, or in version 2 also =NAME");
        }

        var roots = file.RootNames.Zip(file.Roots).ToDictionary();
        string[] outputs = [.. file.RootNames.Where(name => name[0] != '=').Select(name => name[1..]).Distinct()];
        string[] defined = [.. file.RootNames.Where(name => name[0] == '=').Select(name => name[1..])];
        var names = spelling.Variables(PutLast(defined, file, manager, Fault));
        var inputCount = names.Length - defined.Length;
        Diagram[] Side(char sign) => [.. outputs.Select(name => roots.GetValueOrDefault(sign + name) ?? manager.False)];
        var forest = new Forest(
            spelling.Answer ?? Answer.Unknown, names[..inputCount], spelling.Variables(outputs), manager, Side('+'), Side('-'))
        {
            Shared = [.. defined.Zip(names[inputCount..], (word, name) => new SharedFunction(name, roots['=' + word]))],
        };
        return FaultInLayers(forest) is { } cause ? throw Fault(cause) : forest;
    }

    /// <summary>Another package's diagrams, which are no certificate: each root is a function of its own.</summary>
    private static Forest Plain(Dddmp file, BddManager manager, Spelling spelling)
    {
        var outputs = file.RootNames.Count > 0 ? file.RootNames : file.Roots.Select((_, index) => $"f{index}");
        return new Forest(
            Answer.Unknown, spelling.Variables(VariableWords(file, manager)), spelling.Variables(outputs), manager,
            [.. file.Roots], [.. file.Roots.Select(root => ~root)]);
    }

    private static string[] VariableWords(Dddmp file, BddManager manager) =>
        [.. Enumerable.Range(0, manager.VariableCount).Select(index => file.VariableNames.GetValueOrDefault(index) ?? $"{index}")];

    /// <summary>Numbers the variables so that the defined ones follow the inputs, and returns the words for them all.</summary>
    private static string[] PutLast(string[] defined, Dddmp file, BddManager manager, Func<string, InputException> fault)
    {
        var words = VariableWords(file, manager);
        if (defined.Length == 0)
        {
            return words;
        }

        var numbers = words.Index().ToLookup(pair => pair.Item, pair => pair.Index);
        var last = Array.ConvertAll(defined, word => numbers[word].Count() == 1
            ? numbers[word].First()
            : throw fault($"the root {Source.Quote("=" + word)} must define exactly one variable"));
        int[] order = [.. Enumerable.Range(0, words.Length).Except(last), .. last];
        manager.Renumber(order);
        return Array.ConvertAll(order, number => words[number]);
    }

    private static string? FaultInLayers(Forest forest)
    {
        var (manager, outputs) = (forest.Manager, forest.Outputs.Index().ToDictionary(pair => pair.Item, pair => pair.Index));
        var table = manager.Kernel.Table;
        var latestRead = new int[table.Extent];
        latestRead[0] = -1;
        foreach (var index in manager.Walker.Nodes([.. forest.Shared.Select(shared => shared.Diagram.Edge)]))
        {
            var below = Math.Max(latestRead[table[index].Low.Node], latestRead[table[index].High.Node]);
            latestRead[index] = Math.Max(manager.VariableAt(table[index].Level), below);
        }

        foreach (var (index, (name, diagram)) in forest.Shared.Index())
        {
            if (latestRead[diagram.Edge.Node] - forest.Inputs.Count is var read && read >= index)
            {
                return $"{Source.Quote(name)} reads {Source.Quote(forest.Shared[read].Name)}, which is not defined before it";
            }

            // Pictures would show one name for two functions.
            if (outputs.TryGetValue(name, out var output)
                && (forest.Positive[output].Edge != diagram.Edge || forest.Negative[output].Edge != ~diagram.Edge))
            {
                return $"{Source.Quote(name)} is defined as another function than its + and - roots give";
            }
        }

        return null;
    }

    /// <summary>Stored forests may have a blank after every character of the stamp.</summary>
    private static string Unspaced(string comment) =>
        comment.StartsWith("s y m b s k -", StringComparison.Ordinal) ? string.Concat(comment.Where((_, at) => at % 2 == 0)) : comment;
}

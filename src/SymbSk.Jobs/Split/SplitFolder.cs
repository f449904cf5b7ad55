namespace SymbSk.Jobs;

/// <summary>
/// A formula cut into independent parts by the values of its outermost variables, in a folder. A part is done when its
/// certificate is there: that file appears whole or not at all, and states its answer, so a lost job leaves no trace.
/// </summary>
internal sealed class SplitFolder(Formula formula, string folder, Variable[] variables)
{
    public const int MaxParts = 1 << 16;
    private const int Version = 1;
    private const string Manifest = "split.txt";

    public int Count => 1 << variables.Length;

    /// <summary>Every file that belongs to the split, whether it is there yet or not.</summary>
    public IEnumerable<string> Files =>
        Enumerable.Range(0, Count).SelectMany(part => new[] { PartPath(part), ResultPath(part) }).Append(Path.Combine(folder, Manifest));

    /// <summary>Blocks are used up from the outside in, each one's most frequent variables first.</summary>
    public static SplitFolder Create(Formula formula, string folder, int parts, Budget budget)
    {
        if (formula.Prefix.HasDependencySets || parts is < 1 or > MaxParts || folder.Length == 0
            || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new UsageException($"split takes a QBF, from 1 to {MaxParts} parts, and a folder that is new or empty");
        }

        var occurrences = new OccurrenceIndex(formula.Cnf);
        var ranked = formula.Prefix.Variables.OrderBy(variable => (formula.Prefix.Level(variable), -occurrences[variable].Length));
        var split = new SplitFolder(formula, folder, [.. ranked.Take(int.Log2((2 * parts) - 1))]);
        var isNew = !Directory.Exists(folder);
        Draft.Explained(folder, () => Directory.CreateDirectory(folder));
        try
        {
            split.Write(budget);
            return split;
        }
        catch
        {
            // Half a split is of no use, and would stand in the way of the next attempt.
            Enumerable.Range(0, split.Count).Select(split.PartPath).ToList().ForEach(File.Delete);
            if (isNew)
            {
                Directory.Delete(folder);
            }

            throw;
        }
    }

    public static SplitFolder Open(Formula formula, string folder)
    {
        using var source = Source.Open(Path.Combine(folder, Manifest), null);
        var words = source.ReadLine()?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (source.HasOpenEnd || words.Length == 0)
        {
            throw source.Fault(1, "the file is cut short");
        }

        Stamp.RequireVersion("split", words.ElementAtOrDefault(1) ?? "", Version, source);
        if (words is not ["symbsk-split", _, var fingerprint, .. var names] || formula.Prefix.HasDependencySets
            || fingerprint != Fingerprint(formula))
        {
            throw source.Fault(1, "this folder was split from another formula");
        }

        var variables = Array.ConvertAll(names, name =>
            formula.Names.Find(name) ?? throw source.Fault(1, $"the formula has no variable {Source.Quote(name)}"));
        return variables.Length <= int.Log2(MaxParts) && variables.Distinct().Count() == variables.Length
            && variables.Select(formula.Prefix.Level)
                .SequenceEqual(formula.Prefix.Variables.Take(variables.Length).Select(formula.Prefix.Level))
            ? new SplitFolder(formula, folder, variables)
            : throw source.Fault(1, "these are not the outermost variables of the formula, each once and in order");
    }

    public string PartPath(int part) => Path.Combine(folder, $"part-{part}{(formula.IsCircuit ? ".qcir" : ".qdimacs")}");

    /// <summary>The certificate of the whole formula, or if the finished parts do not decide it, the parts that still matter.</summary>
    public (CircuitCertificate? Certificate, List<int> Missing) Merge(ReadOptions options)
    {
        var results = Enumerable.Range(0, Count).Select(ResultPath)
            .Select(path => File.Exists(path) ? ReadResult(path, options) : null).ToArray();
        Answer Value(int depth, int first) => depth == variables.Length ? results[first]?.Answer ?? Answer.Unknown
            : (Value(depth + 1, first), Value(depth + 1, first + Half(depth)), formula.Prefix.Owner(variables[depth])) switch
            {
                var (low, high, owner) when low == owner || high == owner => owner,
                var (low, high, _) => low == high ? low : Answer.Unknown,
            };
        IEnumerable<int> Missing(int depth, int first) => Value(depth, first) != Answer.Unknown ? []
            : depth == variables.Length ? [first] : Missing(depth + 1, first).Concat(Missing(depth + 1, first + Half(depth)));

        var merged = new Strategy(Value(0, 0));
        Signal[] Join(int depth, int first)
        {
            if (depth == variables.Length)
            {
                var part = results[first]!.ToStrategy(formula);
                var copier = new AigCopier(part.Aig, merged.Aig, merged.Aig.Input);
                return [.. formula.Prefix.Owned(merged.Answer).Select(variable =>
                    Array.IndexOf(variables, variable) is >= 0 and var at
                        ? Signal.Of((first & Half(at)) != 0)
                        : copier.Copy(part[variable]))];
            }

            return formula.Prefix.Owner(variables[depth]) == merged.Answer
                ? Join(depth + 1, Value(depth + 1, first) == merged.Answer ? first : first + Half(depth))
                : [.. Join(depth + 1, first).Zip(Join(depth + 1, first + Half(depth)), (low, high) =>
                    merged.Aig.Ite(merged.Aig.Input(variables[depth]), high, low))];
        }

        if (merged.Answer == Answer.Unknown)
        {
            return (null, [.. Missing(0, 0)]);
        }

        formula.Prefix.Owned(merged.Answer).Zip(Join(0, 0)).ToList().ForEach(pair => merged[pair.First] = pair.Second);
        return (CircuitCertificate.Of(formula, merged), []);
    }

    private static string Fingerprint(Formula formula) => $"{Fingerprints.Of(formula.Cnf):x16}";

    private string ResultPath(int part) => Path.ChangeExtension(PartPath(part), ".aig");

    private CircuitCertificate ReadResult(string path, ReadOptions options)
    {
        var result = Certificate.Read(path, options).ToCircuit();
        var read = result.Aig.Cone(result.Functions).Where(result.Aig.IsInput)
            .Select(input => result.Inputs[result.Aig.VariableOf(input).Index]);
        string? Stranger(IEnumerable<string> names, Answer owner) =>
            names.FirstOrDefault(name => formula.Names.Find(name) is not { } variable || formula.Prefix.Owner(variable) != owner);
        var fault = result.Answer == Answer.Unknown ? null
            : Stranger(read, result.Answer.Opposite()) is { } input
                ? $"it reads {Source.Quote(input)}, which is not the opponent's variable"
            : Stranger(result.Outputs, result.Answer) is { } output
                ? $"it decides {Source.Quote(output)}, which is not the winner's variable"
            : null;
        return fault is null ? result : throw new InputException(path, 0, fault);
    }

    /// <summary>The bit of a part's number that holds the value of the variable at this depth.</summary>
    private int Half(int depth) => Count >> (depth + 1);

    private void Write(Budget budget)
    {
        for (var part = 0; part < Count; part++)
        {
            budget.Spend(formula.Cnf.Clauses.LiteralCount);
            formula.Assuming([.. variables.Select((variable, depth) => variable.Is((part & Half(depth)) != 0))]).Save(PartPath(part));
        }

        // The manifest comes last, so that a folder with one is complete.
        var names = string.Join(' ', variables.Select(variable => formula.Names[variable]));
        OutputFile.Write(
            Path.Combine(folder, Manifest),
            OutputFile.AsText(writer => writer.WriteLine($"symbsk-split {Version} {Fingerprint(formula)} {names}")));
    }
}

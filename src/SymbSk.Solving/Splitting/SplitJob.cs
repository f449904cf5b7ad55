namespace SymbSk.Solving;

/// <summary>
/// A formula cut into independent parts by the values of its outermost variables, in a folder. A part is done when its
/// certificate is there: that file appears whole or not at all, and states its answer, so a lost job leaves no trace.
/// </summary>
internal sealed class SplitJob(Formula formula, string folder, Variable[] variables)
{
    public const int MaxParts = 1 << 16;
    private const int Version = 1;
    private const string Manifest = "split.txt";

    public int Count => 1 << variables.Length;

    /// <summary>Blocks are used up from the outside in, each one's most frequent variables first.</summary>
    public static SplitJob Create(Formula formula, string folder, int parts, Budget budget)
    {
        if (formula.Prefix.HasDependencySets || parts is < 1 or > MaxParts
            || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new UsageException($"split takes a QBF, from 1 to {MaxParts} parts, and a folder that is new or empty");
        }

        var occurrences = new OccurrenceIndex(formula.Cnf);
        var ranked = formula.Prefix.Variables.OrderBy(variable => (formula.Prefix.Level(variable), -occurrences[variable].Length));
        var job = new SplitJob(formula, folder, [.. ranked.Take(int.Log2((2 * parts) - 1))]);
        Directory.CreateDirectory(folder);
        job.Write(budget);
        return job;
    }

    public static SplitJob Open(Formula formula, string folder)
    {
        using var source = Source.Open(Path.Combine(folder, Manifest), null);
        var words = source.ReadLine()?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
        Stamp.RequireVersion("split", words.ElementAtOrDefault(1) ?? "", Version, source);
        return words is ["symbsk-split", _, var fingerprint, .. var names]
            && fingerprint == Fingerprint(formula) && 1L << Math.Min(names.Length, 30) <= MaxParts
            ? new SplitJob(formula, folder, Array.ConvertAll(names, name =>
                formula.Names.Find(name) ?? throw source.Fault(1, $"the formula has no variable {Source.Quote(name)}")))
            : throw source.Fault(1, "this folder was split from another formula");
    }

    public string PartPath(int part) => Path.Combine(folder, $"part-{part}{(formula.IsCircuit ? ".qcir" : ".qdimacs")}");

    /// <summary>The certificate of the whole formula, or if the finished parts do not decide it, the parts that still matter.</summary>
    public (CircuitCertificate? Certificate, List<int> Missing) Merge(ReadOptions options)
    {
        var results = Enumerable.Range(0, Count).Select(part => Path.ChangeExtension(PartPath(part), ".aig"))
            .Select(path => File.Exists(path) ? Certificate.Read(path, options).ToCircuit() : null).ToArray();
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

    private static string Fingerprint(Formula formula) => $"{InferenceLog.FingerprintOf(formula.Cnf):x16}";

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
        OutputFile.WriteText(Path.Combine(folder, Manifest), writer =>
            writer.WriteLine(
                $"symbsk-split {Version} {Fingerprint(formula)} {string.Join(' ', variables.Select(variable => formula.Names[variable]))}"));
    }
}

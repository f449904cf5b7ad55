namespace SymbSk.Cli;

/// <summary>
/// What a run has promised, and what became of each piece: files, and steps such as the check. The report is made from
/// this at any moment, also by another thread while the work is stuck.
/// </summary>
/// <param name="forces">Whether an output may replace an <see cref="Originals">original</see>.</param>
internal sealed class Deliveries(bool forces)
{
    private readonly Lock gate = new();
    private readonly HashSet<string> inputs = [];
    private readonly Dictionary<string, string> outputs = [];

    /// <summary>The pieces that are not done, each with its reason if it has been given up.</summary>
    private readonly OrderedDictionary<string, string?> open = [];
    private readonly List<string> failures = [];

    /// <summary>The outputs whose place holds an older file, until they replace it.</summary>
    private readonly List<string> stale = [];

    /// <summary>The outputs that may replace their original only with the same content, and what that is.</summary>
    private readonly Dictionary<string, string> originals = [];

    /// <summary>Whether an output has claimed standard output, so that the report goes to standard error.</summary>
    public bool UsesStandardOutput { get; private set; }

    public List<string> Failures => Locked(() => failures.ToList());

    public List<string> Stale => Locked(() => stale.ToList());

    /// <summary>Names files that no output may replace, by any of their names.</summary>
    public void Protect(params IEnumerable<string?> paths)
    {
        foreach (var identity in paths.OfType<string>().Select(Destination.IdentityOfInput).OfType<string>())
        {
            inputs.Add(outputs.TryGetValue(identity, out var output) ? throw Clash(output, "it is an input") : identity);
        }
    }

    /// <summary>Promises a file, after making sure that it can be written and would replace no input and no original.</summary>
    public void Reserve(string path)
    {
        ReserveFormula(path);
        if (originals.TryGetValue(path, out var original))
        {
            throw WouldReplace(path, original);
        }
    }

    /// <summary>
    /// The same for a formula. One that is there already may be this very one, which only <see cref="Publish"/> can tell.
    /// </summary>
    public void ReserveFormula(string path)
    {
        var destination = path.Length > 0 ? Draft.Explained(path, () => new Destination(path)) : throw Clash(path, "it is empty");
        if (destination.Identity is { } identity && (inputs.Contains(identity) || !outputs.TryAdd(identity, path)))
        {
            throw Clash(path, inputs.Contains(identity) ? "it is an input" : "it is named twice");
        }

        OutputFile.Probe(path);
        if (!destination.IsInPlace && new FileInfo(destination.Place) is { Exists: true, Length: > 0 })
        {
            stale.Add(path);
            if (!forces && Originals.Describe(destination.Place) is { } original)
            {
                originals[path] = original;
            }
        }

        UsesStandardOutput |= destination.IsReportsPlace;
        Promise(path);
    }

    public void Publish(string path, Draft draft)
    {
        if (originals.TryGetValue(path, out var original) && !draft.RepeatsOldFile())
        {
            throw WouldReplace(path, original);
        }

        draft.Publish();
        Locked(() => stale.Remove(path));
    }

    public void Promise(string piece) => Locked(() => open.TryAdd(piece, null));

    /// <summary>The piece is done, or does not exist for this answer.</summary>
    public void Settle(string piece) => Locked(() => open.Remove(piece));

    /// <summary>Does the work that completes a piece, and returns whether it did.</summary>
    public bool Attempt(string piece, Action deliver) => Try(piece, () =>
    {
        deliver();
        Settle(piece);
    });

    /// <summary>Does work that a piece needs. A failure, or a lack of memory, is kept for the report and costs no other piece.</summary>
    public bool Try(string piece, Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception exception) when (exception is IOException or UsageException)
        {
            lock (gate)
            {
                open.Remove(piece);
                failures.Add(exception.Message);
            }
        }
        catch (Exception exception) when (exception is not OperationCanceledException && Limits.ReasonOf(exception) is { } reason)
        {
            Locked(() => open[piece] = reason);
        }

        return false;
    }

    public List<(string Piece, string Reason)> Missing(string stopReason) =>
        Locked(() => open.Select(pair => (pair.Key, pair.Value ?? stopReason)).ToList());

    private static UsageException Clash(string path, string why) => new($"'{path}' cannot be an output: {why}");

    private static UsageException WouldReplace(string path, string original) => Clash(path, $"it holds {original}; --force replaces that");

    private T Locked<T>(Func<T> action)
    {
        lock (gate)
        {
            return action();
        }
    }
}

using System.Diagnostics;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;

namespace SymbSk.Jobs;

/// <summary>
/// The files that a run writes. Each is reserved before the work begins, so that a bad path is refused at once, and no output
/// replaces an input, another output, or an <see cref="Originals">original</see>.
/// </summary>
internal sealed class OutputFiles(Run run)
{
    private readonly HashSet<string> inputs = [];
    private readonly Dictionary<string, string> outputs = [];

    /// <summary>The outputs that may replace their original only with the same content, and what that is.</summary>
    private readonly Dictionary<string, string> originals = [];

    /// <summary>
    /// The outputs whose place still holds an older file. The list is replaced and never changed, so any thread may read it.
    /// </summary>
    public IReadOnlyList<string> Stale { get; private set; } = [];

    /// <summary>Whether an output has claimed standard output.</summary>
    public bool UsesStandardOutput { get; private set; }

    /// <summary>Names files that no output may replace, by any of their names.</summary>
    public void Protect(params IEnumerable<string?> paths)
    {
        foreach (var identity in paths.OfType<string>().Select(Destination.IdentityOfInput).OfType<string>())
        {
            inputs.Add(outputs.TryGetValue(identity, out var output) ? throw Clash(output, "it is an input") : identity);
        }
    }

    /// <summary>Promises a file as a piece, after making sure that it can be written.</summary>
    public void Reserve(PieceKind kind, string? path)
    {
        if (path is null)
        {
            return;
        }

        var destination = path.Length > 0 ? Draft.Explained(path, () => new Destination(path)) : throw Clash(path, "it is empty");
        if (destination.Identity is { } identity && (inputs.Contains(identity) || !outputs.TryAdd(identity, path)))
        {
            throw Clash(path, inputs.Contains(identity) ? "it is an input" : "it is named twice");
        }

        OutputFile.Probe(path);
        if (!destination.IsInPlace && new FileInfo(destination.Place) is { Exists: true, Length: > 0 })
        {
            Stale = [.. Stale, path];
            if (!run.Options.Force && Originals.Describe(destination.Place) is { } original)
            {
                // A formula that is there already may be this very one, and only its draft can tell.
                originals[path] = kind == PieceKind.Formula ? original : throw WouldReplace(path, original);
            }
        }

        UsesStandardOutput |= destination.IsReportsPlace;
        run.Pieces.Promise(kind, path, isFile: true);
    }

    public void ReserveCertificates(IReadOnlyList<string> paths, CertificateOptions options)
    {
        options.RequireUse(paths);
        foreach (var path in paths)
        {
            CertificateFiles.RequireKnown(path);
            Reserve(PieceKind.Certificate, path);
        }
    }

    /// <summary>Writes a reserved output. With an inspection, the draft is read back, and published only if that returns.</summary>
    public void Write(string path, Action<Stream> write, Action<Source>? inspect = null)
    {
        Debug.Assert(
            run.Pieces.Snapshot(null, Shortfall.Limit).Exists(piece => piece.Name == path),
            "An output is reserved before it is written.");
        run.Channel.Begin(Phase.Writing, path);
        using var draft = Draft.Write(path, write);
        if (inspect is not null)
        {
            run.Channel.Begin(Phase.Checking, path);
            using var source = draft.Read(new ReadOptions { Cancellation = run.Token });
            inspect(source);
        }

        if (originals.TryGetValue(path, out var original) && !draft.RepeatsOldFile())
        {
            throw WouldReplace(path, original);
        }

        draft.Publish();
        Stale = [.. Stale.Where(other => other != path)];
    }

    /// <summary>Builds evidence and writes it to its reserved file, and returns whether that ran to its end.</summary>
    public bool Deliver(string path, Func<Evidence> build, Verifier? verifier) => run.Pieces.Attempt(path, () =>
    {
        var evidence = build();
        if (verifier is null)
        {
            Write(path, evidence.Writer(path));
        }
        else
        {
            verifier.Write(path, evidence);
        }

        run.Pieces.Deliver(path, isVerified: verifier is not null, evidence);
    });

    /// <summary>Writes a reserved file that no check covers.</summary>
    public void DeliverUnverified(string path, Func<Action<Stream>> writer) => run.Pieces.Attempt(path, () =>
    {
        Write(path, writer());
        run.Pieces.Deliver(path, isVerified: false);
    });

    private static UsageException Clash(string path, string why) => new($"'{path}' cannot be an output: {why}");

    private static UsageException WouldReplace(string path, string original) => Clash(path, $"it holds {original}; --force replaces that");
}

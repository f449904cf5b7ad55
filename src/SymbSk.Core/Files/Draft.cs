namespace SymbSk;

/// <summary>
/// An output that is written but not yet in its place, and can be read back first. For an ordinary file it lies beside
/// that file, to be renamed over it; for a pipe or a device it waits in memory. Disposing of it leaves nothing behind.
/// </summary>
internal sealed class Draft : IDisposable
{
    private static readonly HashSet<string> Unpublished = [];
    private static bool isAbandoned;

    private readonly string name;
    private readonly Destination destination;
    private readonly MemoryStream memory = new();
    private string? file;

    private Draft(string name) => (this.name, destination) = (name, new Destination(name));

    public static Draft Write(string name, Action<Stream> write) => Explained(name, () =>
    {
        var draft = new Draft(name);
        try
        {
            draft.Fill(write);
            return draft;
        }
        catch
        {
            draft.Dispose();
            throw;
        }
    });

    /// <summary>For a process that is about to exit: removes every draft, and lets no thread start or publish another.</summary>
    public static void AbandonAll()
    {
        lock (Unpublished)
        {
            isAbandoned = true;
            Unpublished.ToList().ForEach(Remove);
        }
    }

    /// <summary>Gives a failure the output's name and a cause in plain words.</summary>
    public static T Explained<T>(string name, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception exception) when (CauseOf(exception) is { } cause)
        {
            throw new IOException($"{name}: cannot be written: {cause}", exception);
        }
    }

    public static void Explained(string name, Action action) => Explained(name, () =>
    {
        action();
        return true;
    });

    /// <summary>Why a write failed, or null if the exception is of another kind.</summary>
    public static string? CauseOf(Exception exception) => exception switch
    {
        DirectoryNotFoundException => "its folder does not exist",
        PathTooLongException => "its name is too long",
        UnauthorizedAccessException => "permission denied",
        IOException => exception.Message.Split(" : '")[0],

        // This is how .NET reports EFBIG.
        ArgumentOutOfRangeException { ParamName: "value" } => "it is over the file size limit",
        _ => null,
    };

    public Source Read(ReadOptions options) =>
        new(name, file is null ? new MemoryStream(memory.GetBuffer(), 0, (int)memory.Length) : Source.OpenFile(file), options);

    /// <summary>Whether publishing would leave the file's content as it is.</summary>
    public bool RepeatsOldFile() => file is not null && new FileInfo(file).Length == new FileInfo(destination.Place).Length
        && File.ReadLines(file).SequenceEqual(File.ReadLines(destination.Place));

    public void Publish() => Explained(name, () =>
    {
        if (file is null)
        {
            destination.WriteInPlace(memory.GetBuffer().AsSpan(0, (int)memory.Length));
            return true;
        }

        lock (Unpublished)
        {
            File.Move(isAbandoned ? throw new OperationCanceledException() : file, destination.Place, overwrite: true);
            return Unpublished.Remove(file);
        }
    });

    public void Dispose()
    {
        memory.Dispose();
        lock (Unpublished)
        {
            if (file is not null && Unpublished.Contains(file))
            {
                Remove(file);
            }
        }
    }

    private static void Remove(string file)
    {
        Unpublished.Remove(file);
        try
        {
            File.Delete(file);
        }
        catch (Exception exception) when (CauseOf(exception) is not null)
        {
            // The folder is gone or closed to us, and the failure that led here is the one to report.
        }
    }

    private void Fill(Action<Stream> write)
    {
        destination.RequireWritable();
        if (destination.IsInPlace)
        {
            write(memory);
            return;
        }

        using var stream = Create();
        if (!OperatingSystem.IsWindows() && File.Exists(destination.Place))
        {
            if (destination.Status is { } status)
            {
                Posix.CopyOwner(status, stream.SafeFileHandle);
            }

            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(destination.Place));
        }

        write(stream);
    }

    private FileStream Create()
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 1 << 16 };
        if (!OperatingSystem.IsWindows() && File.Exists(destination.Place))
        {
            // Nobody may open the draft of a private file before it has that file's mode.
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        // Jobs on two machines of a cluster can share a folder and a process id, so the name is random.
        var path = Path.Join(Path.GetDirectoryName(destination.Place), $"symbsk-{Random.Shared.NextInt64():x16}.part");
        lock (Unpublished)
        {
            var stream = isAbandoned ? throw new OperationCanceledException() : new FileStream(path, options);
            Unpublished.Add(file = path);
            return stream;
        }
    }
}

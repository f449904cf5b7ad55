namespace SymbSk;

/// <summary>
/// Where an output's name leads: to an ordinary file, which is replaced whole, or to a pipe, a device or an open
/// descriptor, which is written in place. Those have no extension, so <c>FORMAT:-</c> and <c>FORMAT:/dev/...</c> give one.
/// </summary>
internal sealed class Destination
{
    private const int StandardOutput = 1;
    private const int MaxLinks = 40;

    public Destination(string name)
    {
        var path = SplitFormat(name)?.Place ?? name;
        IsReportsPlace = path != name && path == "-";
        path = IsReportsPlace ? "/dev/stdout" : Path.GetFullPath(path);
        Status = IsReportsPlace ? Posix.Status(StandardOutput) : Posix.Status(path);
        Descriptor = IsReportsPlace ? StandardOutput : DescriptorOf(path, Status);
        IsInPlace = Descriptor is not null || (Status is null ? File.Exists(path) && IsDevice(path) : !Status.IsOrdinary);
        Place = IsInPlace ? path : WithoutLinks(path);
    }

    public string Place { get; }

    public FileStatus? Status { get; }

    public int? Descriptor { get; }

    public bool IsInPlace { get; }

    /// <summary>Whether this is <c>FORMAT:-</c>, which claims standard output for itself.</summary>
    public bool IsReportsPlace { get; }

    /// <summary>Equal for two names of one file. Null for a device, which any number of outputs may share.</summary>
    public string? Identity => IsInPlace && Status?.IsOrdinary != true && IsDevice(Place) && Descriptor is null ? null
        : Status?.Identity ?? Place;

    /// <summary>The identity of an input, with - for standard input, if writing to it could harm it.</summary>
    public static string? IdentityOfInput(string name) =>
        (name == "-" ? Posix.Status(0) : name.Length == 0 ? null : Posix.Status(Path.GetFullPath(name))) switch
        {
            { } status => status.IsOrdinary ? status.Identity : null,
            null => name is "-" or "" ? null : WithoutLinks(Path.GetFullPath(name)),
        };

    public static (string Format, string Place)? SplitFormat(string name) =>
        name.Split(':', 2) is [{ Length: > 0 } format, var place] && format.All(char.IsAsciiLetterOrDigit)
            && (place == "-" || IsDevice(place))
            ? (format, place)
            : null;

    /// <summary>Throws if it is plain already that nothing can be written here.</summary>
    public void RequireWritable()
    {
        if (Directory.Exists(Place))
        {
            throw new IOException("it is a folder");
        }

        if (Descriptor is { } descriptor && !Posix.IsInheritedForWriting(descriptor))
        {
            throw new IOException("it is not open for writing");
        }

        if (Descriptor is null && Status is not null && Posix.IsWriteProtected(Place))
        {
            throw new UnauthorizedAccessException();
        }

        if (!IsInPlace && Path.GetDirectoryName(Place) == "/dev")
        {
            throw new IOException("there is no such device");
        }
    }

    public void WriteInPlace(ReadOnlySpan<byte> bytes)
    {
        if (Descriptor is { } descriptor && !OperatingSystem.IsWindows())
        {
            Posix.WriteAll(descriptor, bytes);
            return;
        }

        using var stream = Descriptor is not null ? Console.OpenStandardOutput()
            : Posix.OpenUnlocked(Place, FileAccess.Write) is { } handle ? new FileStream(handle, FileAccess.Write, 0)
            : new FileStream(Place, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
        stream.Write(bytes);
    }

    private static bool IsDevice(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private static string WithoutLinks(string path)
    {
        path = Posix.RealPath(path)
            ?? (new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(true)!.FullName : path);
        var folder = Path.GetDirectoryName(path) ?? path;
        return Path.Join(Posix.RealPath(folder) ?? folder, Path.GetFileName(path));
    }

    /// <summary>A file that the shell has opened for us must not be replaced: what it held, and our report, would be lost.</summary>
    private static int? DescriptorOf(string path, FileStatus? status)
    {
        for (var (next, links) = ((string?)path, 0); next is not null && links < MaxLinks; links++)
        {
            if (next.Split('/') is ["", "dev", "fd", _] or ["", "proc", "self", "fd", _]
                && int.TryParse(Path.GetFileName(next), out var number))
            {
                return number;
            }

            next = new FileInfo(next).LinkTarget is { } target ? Path.GetFullPath(target, Path.GetDirectoryName(next)!) : null;
        }

        return status is not { IsOrdinary: true } ? null
            : Posix.Status(StandardOutput)?.Identity == status.Identity ? StandardOutput
            : Posix.Status(2)?.Identity == status.Identity ? 2
            : null;
    }
}

using System.Text;

namespace SymbSk;

/// <summary>Writes a file whole or not at all: beside its place under another name, then renamed over it.</summary>
internal static class OutputFile
{
    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = Text(stream);
        write(writer);
    });

    public static StreamWriter Text(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };

    public static void Write(string path, Action<Stream> write) => WithDraft(path, (draft, target) =>
    {
        using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
        {
            write(stream);
        }

        File.Move(draft, target, overwrite: true);
    });

    /// <summary>Fails now, as <see cref="Write"/> would later, if the place cannot be written to.</summary>
    public static void Probe(string path) => WithDraft(path, (draft, _) => File.WriteAllBytes(draft, [0]));

    /// <summary>Removes the draft of a write that this process is about to abandon.</summary>
    public static void DiscardDraft(string path)
    {
        if (File.Exists(Draft(Target(path))))
        {
            File.Delete(Draft(Target(path)));
        }
    }

    /// <summary>An unsigned number in groups of seven bits, low group first.</summary>
    public static void WritePacked(this Stream stream, int number)
    {
        var value = (uint)number;
        for (; value >= 128; value >>= 7)
        {
            stream.WriteByte((byte)(value | 128));
        }

        stream.WriteByte((byte)value);
    }

    private static string Target(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(true)!.FullName : Path.GetFullPath(path);

    private static string Draft(string target) => $"{target}.{Environment.ProcessId}.part";

    private static void WithDraft(string path, Action<string, string> action)
    {
        try
        {
            var target = Target(path);
            if (Directory.Exists(target)
                || target.StartsWith("/dev/", StringComparison.Ordinal) && !target.StartsWith("/dev/shm/", StringComparison.Ordinal))
            {
                throw new IOException("it is not an ordinary file");
            }

            try
            {
                action(Draft(target), target);
            }
            finally
            {
                DiscardDraft(path);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            var cause = exception switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission denied",
                _ => exception.Message.Split(" : '")[0],
            };
            throw new IOException($"{path}: cannot be written: {cause}", exception);
        }
    }
}

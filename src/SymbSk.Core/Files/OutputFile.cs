using System.Text;

namespace SymbSk;

/// <summary>Writes an output whole or not at all, by way of a <see cref="Draft"/>.</summary>
internal static class OutputFile
{
    /// <summary>The format that an output's name asks for, as a lower-case extension.</summary>
    public static string Extension(string path) =>
        (Destination.SplitFormat(path) is var (format, _) ? $".{format}" : Path.GetExtension(path)).ToLowerInvariant();

    public static Action<Stream> AsText(Action<TextWriter> write) => stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    };

    /// <summary>What a writer of text would put in a file.</summary>
    public static string ToText(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static void Write(string path, Action<Stream> write)
    {
        using var draft = Draft.Write(path, write);
        draft.Publish();
    }

    /// <summary>Fails now, as <see cref="Write"/> would later, if the place cannot be written to.</summary>
    public static void Probe(string path) => Draft.Write(path, _ => { }).Dispose();
}

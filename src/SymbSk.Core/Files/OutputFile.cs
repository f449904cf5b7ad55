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
        using var writer = Text(stream);
        write(writer);
    };

    public static StreamWriter Text(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };

    public static void Write(string path, Action<Stream> write)
    {
        using var draft = Draft.Write(path, write);
        draft.Publish();
    }

    /// <summary>Fails now, as <see cref="Write"/> would later, if the place cannot be written to.</summary>
    public static void Probe(string path) => Draft.Write(path, _ => { }).Dispose();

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
}

using System.Text;

namespace SymbSk;

/// <summary>Ways of reading a <see cref="Source"/> that a formula's meaning does not rest on.</summary>
internal static class SourceViews
{
    /// <summary>An unsigned number in groups of seven bits, low group first.</summary>
    public static int ReadPacked(this Source source)
    {
        try
        {
            var reader = source.Binary ??= new BinaryReader(new Bytes(source));
            return reader.Read7BitEncodedInt() is >= 0 and var number ? number : throw new FormatException();
        }
        catch (FormatException)
        {
            throw source.Fault(0, "a binary number is too large");
        }
    }

    /// <summary>The rest of the file as lines, for a reader that takes them.</summary>
    public static TextReader AsTextReader(this Source source) => new Lines(source);

    /// <summary>The game that a comment at the top of a formula names, if any. Nothing is consumed.</summary>
    public static string? FindGameMark(this Source source)
    {
        var mark = Encoding.Latin1.GetString(source.Head[..Math.Min(200, source.Head.Length)])
            .IndexOf(FormulaWriter.GameMark, StringComparison.Ordinal);
        while (mark >= 0 && !source.Head[mark..].ContainsAny("\r\n"u8) && source.LookFurther())
        {
        }

        return mark < 0
            ? null
            : Encoding.UTF8.GetString(source.Head[(mark + FormulaWriter.GameMark.Length)..]).Split(['\r', '\n'], 2)[0];
    }

    private sealed class Bytes(Source source) : Org.BouncyCastle.Utilities.IO.BaseInputStream
    {
        public override int ReadByte() => source.ReadByte();
    }

    private sealed class Lines(Source source) : TextReader
    {
        public override string? ReadLine() => source.ReadLine();
    }
}

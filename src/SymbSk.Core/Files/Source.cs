using System.Globalization;
using System.Text;

namespace SymbSk;

/// <summary>The one way in for every file: decoded bytes as a stream, with line numbers, words and integers on top.</summary>
internal sealed class Source : IDisposable
{
    public const int End = -1;
    public const int MaxVariable = (1 << 30) - 1;
    public const int MaxLineLength = 1 << 28;
    public const int MaxWordLength = 1 << 12;
    public const long MaxBytes = 1L << 36;
    private const int MaxWarnings = 10;

    private readonly Stream stream;
    private readonly ReadOptions options;
    private readonly List<byte> text = [];
    private byte[] buffer = new byte[1 << 16];
    private int position;
    private int length;
    private long total;
    private int warnings;

    public Source(string name, Stream raw, ReadOptions? options)
    {
        Name = name;
        this.options = options ?? new ReadOptions();
        stream = Guard(() => Decoding.Open(
            raw, () => RefuseOrAssume(0, "the file is damaged or cut short after a compressed stream", "that nothing follows")));

        // The client of a dialogue sends no more until it has its reply, so at first nothing waits for a full buffer.
        IsSmtLib = true;
        ReadOnlySpan<byte> start;
        do
        {
            while (Head.StartsWith(Encoding.UTF8.Preamble))
            {
                position += Encoding.UTF8.Preamble.Length;
            }

            start = Head.TrimStart(" \t\r\n\f\v\u00A0"u8);
        }
        while (start is [] or [(byte)'('] && length < buffer.Length && Append());

        IsSmtLib = start is [(byte)';', ..] or [(byte)'(', not (byte)'*', ..];
        if (!IsSmtLib && length < buffer.Length)
        {
            Append();
        }
    }

    public string Name { get; }

    /// <summary>Whether it starts as SMT-LIB does. Then <see cref="Head"/> holds only the bytes that have arrived.</summary>
    public bool IsSmtLib { get; }

    public long Line { get; private set; } = 1;

    /// <summary>Whether <see cref="ReadLine"/> has met a last line without its line end, as a cut leaves it.</summary>
    public bool HasOpenEnd { get; private set; }

    public ReadOptions Options => options;

    /// <summary>Kept here for <see cref="SourceViews.ReadPacked"/>.</summary>
    public BinaryReader? Binary { get; set; }

    public CancellationToken Cancellation => options.Cancellation;

    /// <summary>The bytes that are already buffered.</summary>
    public ReadOnlySpan<byte> Head => buffer.AsSpan(position, length - position);

    /// <summary>Text that is pasted from a page has these for blanks.</summary>
    private static ReadOnlySpan<byte> NoBreakSpace => "\u00A0"u8;

    /// <summary>Opens a file, or standard input for <c>-</c>.</summary>
    public static Source Open(string path, ReadOptions? options)
    {
        Stream raw;
        try
        {
            raw = path == "-" ? Console.OpenStandardInput() : OpenFile(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "this is a folder" : !File.Exists(path) ? "no such file" : Draft.CauseOf(exception)!;
            throw new InputException(path, 0, cause);
        }

        try
        {
            return new Source(path == "-" ? "standard input" : path, raw, options);
        }
        catch
        {
            raw.Dispose();
            throw;
        }
    }

    public static Source Of(string text, ReadOptions? options) => new("text", new MemoryStream(Encoding.UTF8.GetBytes(text)), options);

    public static FileStream OpenFile(string path) =>
        File.Exists(path) && Posix.OpenUnlocked(Path.GetFullPath(path), FileAccess.Read) is { } handle
            ? new FileStream(handle, FileAccess.Read, 0)
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);

    /// <summary>A word as it may be shown in a message: short, and with nothing invisible.</summary>
    public static string Quote(string word) => $"'{string.Concat(word.Take(40).Select(Shown))}{(word.Length > 40 ? "..." : "")}'";

    public void Dispose() => stream.Dispose();

    public InputException Fault(string cause) => Fault(Line, cause);

    public InputException Fault(long line, string cause) => new(Name, line, cause);

    /// <summary>For what may be right, but is not supported.</summary>
    public InputException Refusal(long line, string cause) => new(Name, line, cause) { IsRefusal = true };

    /// <summary>For what is untidy, and has one meaning.</summary>
    public void Note(long line, string cause) => Tell(options.OnNote ?? options.OnWarning, line, cause);

    /// <summary>For what has one meaning, but is likely to surprise.</summary>
    public void Warn(long line, string cause) => Tell(options.OnWarning, line, cause);

    /// <summary>For a sign of damage, or a second reading. It returns only in a lenient reading.</summary>
    /// <param name="line">Where it shows.</param>
    /// <param name="cause">What shows.</param>
    /// <param name="assumption">How the caller goes on, as "that ...".</param>
    public void RefuseOrAssume(long line, string cause, string assumption)
    {
        if (!options.Lenient)
        {
            throw Fault(line, $"{cause} (--lenient assumes {assumption})");
        }

        Warn(line, $"{cause}; assumed {assumption}");
    }

    /// <summary>
    /// For all of a file but its comments. Every stray byte is decoded to the same character, so two names could become one.
    /// </summary>
    public string RequireText(string decoded, long line) => decoded.AsSpan().ContainsAny('\uFFFD', '\0') ? throw NoText(line) : decoded;

    public InputException NoText(long line) => Fault(line, "this is not UTF-8 text; save the file as UTF-8");

    /// <summary>Makes <see cref="Head"/> longer, unless it holds the rest of the file already.</summary>
    public bool LookFurther()
    {
        if (length < buffer.Length)
        {
            return false;
        }

        if (length >= MaxLineLength)
        {
            throw Fault(0, $"the comments at the start are longer than the limit of {MaxLineLength} bytes");
        }

        Array.Resize(ref buffer, 4 * length);
        Append();
        return true;
    }

    public int Peek() => position < length || Fill() ? buffer[position] : End;

    /// <summary>Whether this letter comes next, and after it one of these bytes.</summary>
    public bool StartsWith(char letter, ReadOnlySpan<byte> followers)
    {
        if (Peek() != letter)
        {
            return false;
        }

        if (Head.Length < 2)
        {
            Fill();
        }

        return Head.Length >= 2 && followers.Contains(Head[1]);
    }

    /// <summary>The next byte of a binary section, which must exist.</summary>
    public byte ReadByte() => position < length || Fill() ? buffer[position++] : throw Fault(0, "the file is cut short");

    /// <summary>Skips white space within the line, and returns the next byte, any line end being '\n'.</summary>
    public int SkipBlanks()
    {
        while (true)
        {
            var next = Peek();
            if (next is ' ' or '\t' or '\f' or '\v' or 0x1A)
            {
                position++;
            }
            else if (IsNoBreakSpace(next))
            {
                position += NoBreakSpace.Length;
            }
            else
            {
                return next == '\r' ? '\n' : next;
            }
        }
    }

    /// <summary>Skips white space and line ends, and returns the next byte.</summary>
    public int SkipSpace()
    {
        int next;
        while ((next = SkipBlanks()) == '\n')
        {
            TakeLineEnd();
        }

        return next;
    }

    public void SkipLine()
    {
        while (Peek() is not ('\n' or '\r' or End))
        {
            position++;
        }

        TakeLineEnd();
    }

    /// <summary>The rest of the line, or null at the end of the file. What is no comment must pass <see cref="RequireText"/>.</summary>
    public string? ReadLine()
    {
        if (Peek() == End)
        {
            return null;
        }

        var line = ReadUntil(next => next is '\n' or '\r', MaxLineLength, "line");
        HasOpenEnd = Peek() == End;
        TakeLineEnd();
        return line;
    }

    /// <summary>The next word of this line, which may be empty.</summary>
    /// <param name="delimiters">Letters that end it too, as white space does.</param>
    /// <param name="limit">The most bytes that it may have.</param>
    public string ReadWord(string delimiters = "", int limit = MaxWordLength)
    {
        SkipBlanks();
        bool Ends(int next) => next is ' ' or (>= '\t' and <= '\r') or 0x1A || IsNoBreakSpace(next) || delimiters.Contains((char)next);
        return RequireText(ReadUntil(Ends, limit, "word"), Line);
    }

    /// <summary>The text between the mark that comes next and the one after it, with every line end as '\n'.</summary>
    public string ReadEnclosed(char mark, int limit)
    {
        var (firstLine, enclosed) = (Line, new StringBuilder());
        position++;
        while (true)
        {
            enclosed.Append(ReadUntil(next => next == mark || next is '\n' or '\r', limit, "word"));
            if (Peek() == mark)
            {
                position++;
                return enclosed.ToString();
            }

            if (Peek() == End || enclosed.Length > limit)
            {
                throw Fault(firstLine, $"the {mark} here is never closed");
            }

            TakeLineEnd();
            enclosed.Append('\n');
        }
    }

    /// <summary>The next integer, on this line or a later one. Its magnitude is at most <see cref="int.MaxValue"/>.</summary>
    public int ReadInteger()
    {
        var first = SkipSpace();
        if (first is '-' or '+')
        {
            position++;
        }

        var (value, digits, next) = (0L, 0, 0);
        while ((uint)((next = Peek()) - '0') < 10)
        {
            value = (10 * value) + (next - '0');
            (position, digits) = (position + 1, 1);
            if (value > int.MaxValue)
            {
                throw Fault($"a number is above the limit of {int.MaxValue}");
            }
        }

        if (digits == 0 || (next is > ' ' or 0 && !IsNoBreakSpace(next)))
        {
            var word =
                $"{(first is '-' or '+' ? $"{(char)first}" : "")}{(digits > 0 ? value : "")}{(next is > ' ' or 0 ? ReadWord() : "")}";
            throw Fault(first == End ? "the file ends where a number should be" : $"{Quote(word)} is not a number");
        }

        return (int)(first == '-' ? -value : value);
    }

    private static string Shown(char letter)
    {
        var isInvisible = char.IsControl(letter) || char.IsWhiteSpace(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.Format;
        return isInvisible && letter != ' ' ? $"<U+{(int)letter:X4}>" : $"{letter}";
    }

    private void Tell(Action<string>? listener, long line, string cause)
    {
        if (options.Strict)
        {
            throw Fault(line, cause);
        }

        if (++warnings <= MaxWarnings)
        {
            listener?.Invoke(InputException.Locate(Name, line, warnings < MaxWarnings ? cause : $"{cause} (further ones are not shown)"));
        }
    }

    private bool IsNoBreakSpace(int next) => next == NoBreakSpace[0] && StartsWith((char)next, NoBreakSpace[1..]);

    private string ReadUntil(Func<int, bool> stops, int limit, string what)
    {
        text.Clear();
        for (var next = Peek(); next != End && !stops(next); next = Peek())
        {
            text.Add(buffer[position++]);
            if (text.Count > limit)
            {
                throw Fault($"a {what} is longer than the limit of {limit} bytes");
            }
        }

        return Encoding.UTF8.GetString(text.AsSpan());
    }

    private void TakeLineEnd()
    {
        var first = Peek();
        if (first == End)
        {
            return;
        }

        position++;
        Line++;
        while (first == '\r' && Peek() == '\r' && Head is [_, (byte)'\n', ..])
        {
            position++;
        }

        if (first == '\r' && Peek() == '\n')
        {
            position++;
        }
    }

    private bool Fill()
    {
        Head.CopyTo(buffer);
        length -= position;
        position = 0;
        return Append();
    }

    private bool Append()
    {
        options.Cancellation.ThrowIfCancellationRequested();
        var least = IsSmtLib ? 1 : buffer.Length - length;
        var read = Guard(() => stream.ReadAtLeast(buffer.AsSpan(length), least, throwOnEndOfStream: false));
        (length, total) = (length + read, total + read);
        return total > MaxBytes ? throw Fault($"the content is larger than the limit of {MaxBytes >> 30} GiB") : read > 0;
    }

    // The decoders throw exceptions of many kinds at damaged data.
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (UsageException refusal)
        {
            throw Fault(0, refusal.Message);
        }
        catch (NotImplementedException)
        {
            throw Fault(0, "the file is packed with a filter of xz's, such as --delta, that is not read; unpack it first");
        }
        catch (Exception exception) when (exception is not (InputException or OperationCanceledException or OutOfMemoryException))
        {
            throw Fault(0, $"the file is damaged or cut short ({exception.Message.TrimEnd('.')})");
        }
    }
}

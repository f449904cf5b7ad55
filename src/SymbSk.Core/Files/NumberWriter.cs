using System.Buffers.Text;

namespace SymbSk;

/// <summary>Lines of numbers as in DIMACS, straight to bytes, for the files that are mostly that.</summary>
internal sealed class NumberWriter(Stream stream) : IDisposable
{
    private readonly byte[] buffer = new byte[1 << 16];
    private int length;

    /// <summary>Writes the number and a blank.</summary>
    public void Write(long number)
    {
        MakeRoom();
        Utf8Formatter.TryFormat(number, buffer.AsSpan(length), out var width);
        buffer[length + width] = (byte)' ';
        length += width + 1;
    }

    public void Write(ReadOnlySpan<int> numbers)
    {
        foreach (var number in numbers)
        {
            Write(number);
        }
    }

    public void WriteLetter(char letter) => Put(letter, ' ');

    /// <summary>Writes a 0 and ends the line.</summary>
    public void EndLine() => Put('0', '\n');

    public void Dispose() => Flush();

    private void Put(char first, char second)
    {
        MakeRoom();
        (buffer[length], buffer[length + 1]) = ((byte)first, (byte)second);
        length += 2;
    }

    private void MakeRoom()
    {
        if (length > buffer.Length - 32)
        {
            Flush();
        }
    }

    private void Flush()
    {
        var bytes = buffer.AsSpan(0, length);
        length = 0;
        stream.Write(bytes);
    }
}

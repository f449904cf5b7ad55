using System.Buffers.Text;
using System.Diagnostics;
using System.Text;

namespace SymbSk;

/// <summary>
/// Writes the files that are mostly numbers, straight to bytes. As text, a number is decimal and is followed by a blank. Packed,
/// it is in groups of seven bits with the low group first, as in binary AIGER, binary QRP and our logs.
/// </summary>
internal sealed class NumberWriter : IDisposable
{
    /// <summary>The most bytes that one number takes.</summary>
    public const int Widest = 12;

    private readonly byte[] buffer = new byte[1 << 16];
    private readonly Stream stream;
    private readonly BinaryWriter packer;
    private int length;

    public NumberWriter(Stream stream)
    {
        this.stream = stream;
        packer = new BinaryWriter(new MemoryStream(buffer));
    }

    public bool IsPacked { get; set; }

    public void Write(int number)
    {
        // Spelling may empty the buffer, so the length is read after it.
        var width = Spell(number).Length;
        length += width;
    }

    public void Write(params ReadOnlySpan<int> numbers)
    {
        foreach (var number in numbers)
        {
            Write(number);
        }
    }

    /// <summary>The bytes that a number would be written as. They are valid until the next call.</summary>
    public ReadOnlySpan<byte> Spell(int number)
    {
        MakeRoom(Widest);
        if (IsPacked)
        {
            packer.BaseStream.Position = length;
            packer.Write7BitEncodedInt(number);
            return buffer.AsSpan(length..(int)packer.BaseStream.Position);
        }

        Utf8Formatter.TryFormat(number, buffer.AsSpan(length), out var width);
        buffer[length + width] = (byte)' ';
        return buffer.AsSpan(length, width + 1);
    }

    /// <summary>Writes numbers, and as text puts a line end in place of the last blank.</summary>
    public void WriteLine(params ReadOnlySpan<int> numbers)
    {
        Write(numbers);
        if (!IsPacked)
        {
            Debug.Assert(buffer[length - 1] == ' ', "A line has a number, whose blank is still in the buffer.");
            buffer[length - 1] = (byte)'\n';
        }
    }

    public void WriteText(string text) => WriteBytes(Encoding.UTF8.GetBytes(text));

    public void WriteBytes(ReadOnlySpan<byte> bytes)
    {
        MakeRoom(bytes.Length);
        if (bytes.TryCopyTo(buffer.AsSpan(length)))
        {
            length += bytes.Length;
        }
        else
        {
            stream.Write(bytes);
        }
    }

    public void Dispose()
    {
        packer.Dispose();
        MakeRoom(buffer.Length);
    }

    private void MakeRoom(int bytes)
    {
        if (length > buffer.Length - bytes)
        {
            // After a failed write the buffer counts as empty, so that disposing does not fail again.
            var full = buffer.AsSpan(0, length);
            length = 0;
            stream.Write(full);
        }
    }
}

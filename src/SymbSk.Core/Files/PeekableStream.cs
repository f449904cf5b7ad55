namespace SymbSk;

/// <summary>Several streams as one, whose next bytes can be looked at. A pipe cannot go back, so they wait in a buffer.</summary>
/// <param name="pieces">The next one is asked for only when the one before has ended.</param>
/// <param name="owner">What the pieces read from. It is closed with this stream.</param>
internal sealed class PeekableStream(IEnumerable<Stream> pieces, Stream owner) : SharpCompress.Compressors.Xz.ReadOnlyStream
{
    private readonly IEnumerator<Stream> rest = pieces.GetEnumerator();
    private readonly byte[] buffer = new byte[4096];
    private Stream piece = Null;
    private int start;
    private int end;
    private long position;

    /// <summary>Whether a reader has asked for more than there is.</summary>
    public bool IsExhausted { get; private set; }

    public override bool CanRead => true;

    public override long Position
    {
        get => position;
        set => throw new NotSupportedException();
    }

    public ReadOnlySpan<byte> Peek(int count)
    {
        if (start == end)
        {
            start = end = 0;
        }

        while (end - start < count && Pull(buffer.AsSpan(end)) is > 0 and var read)
        {
            end += read;
        }

        return buffer.AsSpan(start, Math.Min(count, end - start));
    }

    public override int Read(byte[] target, int offset, int count) => Read(target.AsSpan(offset, count));

    public override int Read(Span<byte> target)
    {
        var count = 0;
        if (start == end && target.Length >= buffer.Length)
        {
            count = Pull(target);
        }

        // Decoders expect a small read to be filled.
        while (count == 0 || (count < target.Length && target.Length < buffer.Length))
        {
            if (Peek(1).IsEmpty || target.IsEmpty)
            {
                break;
            }

            var part = Math.Min(target.Length - count, end - start);
            buffer.AsSpan(start, part).CopyTo(target[count..]);
            start += part;
            count += part;
        }

        position += count;
        IsExhausted |= count == 0 && !target.IsEmpty;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        rest.Dispose();
        owner.Dispose();
        base.Dispose(disposing);
    }

    private int Pull(Span<byte> target)
    {
        var read = piece.Read(target);
        while (read == 0)
        {
            // The pieces may close a stream that has ended.
            piece = Null;
            if (!rest.MoveNext())
            {
                break;
            }

            piece = rest.Current;
            read = piece.Read(target);
        }

        return read;
    }
}

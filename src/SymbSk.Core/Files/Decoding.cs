using System.IO.Compression;
using System.Text;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;

namespace SymbSk;

/// <summary>Removes compression and converts UTF-16 and UTF-32 to UTF-8, all told by content.</summary>
internal static class Decoding
{
    private const string StrictGzip = "System.IO.Compression.UseStrictValidation";

    public static Stream Open(Stream raw)
    {
        var stream = new PeekableStream(raw);
        stream = stream.Peek(6) switch
        {
            [0x1F, 0x8B, ..] => new PeekableStream(Gzip(stream)),
            [(byte)'B', (byte)'Z', (byte)'h', ..] =>
                new PeekableStream(BZip2Stream.Create(stream, SharpCompress.Compressors.CompressionMode.Decompress, true)),
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0] => Xz(stream),
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] =>
                new PeekableStream(new SharpCompress.Compressors.ZStandard.DecompressionStream(stream, leaveOpen: false)),
            [0x04, 0x22, 0x4D, 0x18, ..] => throw Unsupported("lz4"),
            [(byte)'P', (byte)'K', 3, 4, ..] => throw Unsupported("zip"),
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => throw Unsupported("7z"),
            [0x5D, 0, 0, ..] => throw Unsupported("lzma"),
            [(byte)'L', (byte)'Z', (byte)'I', (byte)'P', 1, ..] => throw Unsupported("lzip"),
            [0x1F, 0x9D, ..] => throw Unsupported("compress"),
            _ => stream,
        };
        var encoding = stream.Peek(4) switch
        {
            [0xFF, 0xFE, 0, 0] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
            _ => null,
        };
        return encoding is null ? stream : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
    }

    private static UsageException Unsupported(string packer) =>
        new($"the file is packed with {packer}; unpack it first, or use gzip, bzip2, xz or zstd");

    private static GZipStream Gzip(Stream stream)
    {
        // Without this switch the runtime takes a truncated archive for a shorter file, which could be another formula.
        if (!AppContext.TryGetSwitch(StrictGzip, out _))
        {
            AppContext.SetSwitch(StrictGzip, true);
        }

        return new GZipStream(stream, CompressionMode.Decompress);
    }

    // The decoder stops after one stream, and a file may hold several, with zero bytes between them.
    private static PeekableStream Xz(PeekableStream packed) => new(new XZStream(packed), owner: packed, next: () =>
    {
        while (packed.Peek(1) is [0])
        {
            packed.ReadByte();
        }

        return packed.Peek(1).IsEmpty ? null : new XZStream(packed);
    });

    private sealed class PeekableStream(Stream inner, Stream? owner = null, Func<Stream?>? next = null) : Stream
    {
        private readonly byte[] buffer = new byte[4096];
        private int start;
        private int end;
        private long position;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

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
                (start, count) = (start + part, count + part);
            }

            position += count;
            return count;
        }

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] source, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            (owner ?? inner).Dispose();
            base.Dispose(disposing);
        }

        private int Pull(Span<byte> target)
        {
            int read;
            while ((read = inner.Read(target)) == 0 && next?.Invoke() is { } following)
            {
                inner = following;
            }

            return read;
        }
    }
}

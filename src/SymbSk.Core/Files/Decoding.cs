using System.IO.Compression;
using System.Text;
using Org.BouncyCastle.Crypto.Digests;
using Org.BouncyCastle.Crypto.IO;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;
using SharpCompress.Compressors.ZStandard;
using SharpCompress.Compressors.ZStandard.Unsafe;

namespace SymbSk;

/// <summary>Removes compression, which is told by content. Text is UTF-8, unless its byte-order mark says otherwise.</summary>
internal static class Decoding
{
    private const string StrictGzip = "System.IO.Compression.UseStrictValidation";

    /// <summary>That of <c>zstd --long=31</c>, the largest that it writes.</summary>
    private const int ZstdWindowBits = 31;

    /// <param name="raw">The file.</param>
    /// <param name="onLeftover">Called if a compressed stream is followed by bytes that start no other.</param>
    public static Stream Open(Stream raw, Action onLeftover)
    {
        var packed = new PeekableStream([raw], raw);
        var content = Unpack(packed, onLeftover) is { } pieces ? new PeekableStream(pieces, packed) : packed;

        // The readers take bytes, since some formats mix text with binary numbers. None of those starts with a mark.
        using var reader = new StreamReader(
            new MemoryStream(content.Peek(4).ToArray()), Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        reader.Peek();
        return reader.CurrentEncoding is UTF8Encoding
            ? content
            : Encoding.CreateTranscodingStream(content, reader.CurrentEncoding, Encoding.UTF8);
    }

    private static IEnumerable<Stream>? Unpack(PeekableStream packed, Action onLeftover) => packed.Peek(6) switch
    {
        [0x1F, 0x8B, ..] => Gzip(packed, onLeftover),
        [(byte)'B', (byte)'Z', (byte)'h', ..] => Bzip2(packed, onLeftover),
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0] => Xz(packed),
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Zstd(packed),
        [0x04, 0x22, 0x4D, 0x18, ..] => throw Unsupported("lz4"),
        [(byte)'P', (byte)'K', 3, 4, ..] => throw Unsupported("zip"),
        [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => throw Unsupported("7z"),
        [0x5D, 0, 0, ..] => throw Unsupported("lzma"),
        [(byte)'L', (byte)'Z', (byte)'I', (byte)'P', 1, ..] => throw Unsupported("lzip"),
        [0x1F, 0x9D, ..] => throw Unsupported("compress"),
        _ => null,
    };

    private static UsageException Unsupported(string packer) =>
        new($"the file is packed with {packer}; unpack it first, or use gzip, bzip2, xz or zstd");

    private static IEnumerable<Stream> Gzip(PeekableStream packed, Action onLeftover)
    {
        // Without this switch the runtime takes a truncated archive for a shorter file, which could be another formula.
        if (!AppContext.TryGetSwitch(StrictGzip, out _))
        {
            AppContext.SetSwitch(StrictGzip, true);
        }

        using var decoder = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
        yield return decoder;

        // The decoder goes from stream to stream until the file ends, but stops in silence at anything else.
        if (!packed.IsExhausted)
        {
            onLeftover();
        }
    }

    private static IEnumerable<Stream> Bzip2(PeekableStream packed, Action onLeftover)
    {
        do
        {
            yield return BZip2Stream.Create(
                packed, SharpCompress.Compressors.CompressionMode.Decompress, decompressConcatenated: false, leaveOpen: true);
        }
        while (packed.Peek(4) is [(byte)'B', (byte)'Z', (byte)'h', _]);

        if (!packed.Peek(1).IsEmpty)
        {
            onLeftover();
        }
    }

    private static IEnumerable<Stream> Zstd(PeekableStream packed)
    {
        using var decoder = new DecompressionStream(packed);
        decoder.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, ZstdWindowBits);
        yield return decoder;
    }

    /// <summary>A file holds streams with zero bytes between them. A stream's blocks end at its index, which starts with 0.</summary>
    private static IEnumerable<Stream> Xz(PeekableStream packed)
    {
        while (!packed.Peek(1).IsEmpty)
        {
            var header = XZHeader.FromStream(packed);
            while (packed.Peek(1) is not [0])
            {
                foreach (var piece in XzBlock(packed, header))
                {
                    yield return piece;
                }
            }

            XZIndex.FromStream(packed, indexMarkerAlreadyVerified: false);
            XZFooter.FromStream(packed);
            while (packed.Peek(1) is [0])
            {
                packed.ReadByte();
            }
        }
    }

    /// <summary>The decoder's own SHA-256 is OpenSSL's, and ends the process on a machine without that.</summary>
    private static IEnumerable<Stream> XzBlock(PeekableStream packed, XZHeader header)
    {
        if (header.BlockCheckType != CheckType.SHA256)
        {
            yield return new XZBlock(packed, header.BlockCheckType, header.BlockCheckType == CheckType.NONE ? 0 : header.BlockCheckSize);
            yield break;
        }

        var digest = new Sha256Digest();
        yield return new DigestStream(new XZBlock(packed, CheckType.NONE, checkSize: 0), digest, writeDigest: null);
        var computed = new byte[header.BlockCheckSize];
        var stored = new byte[header.BlockCheckSize];
        digest.DoFinal(computed);
        packed.ReadExactly(stored);
        if (!computed.SequenceEqual(stored))
        {
            throw new InvalidDataException("a block does not have its checksum");
        }
    }
}

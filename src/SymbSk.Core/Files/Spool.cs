using System.Runtime.InteropServices;

namespace SymbSk;

/// <summary>
/// Records of numbers, to be read in order any number of times. Past a few megabytes they go to a temporary file that has
/// no name, so a long proof takes no more memory than a short one. Without such a file they stay in memory.
/// </summary>
internal sealed class Spool(int numbersInMemory = 1 << 22)
{
    private const int PageSize = 1 << 15;

    /// <summary>A page holds whole records, each after its length. It is in memory, or at a place in the file.</summary>
    private readonly List<(int[]? Numbers, long Place, int Length)> pages = [];
    private int[] open = new int[64];
    private int length;
    private long held;
    private long filed;
    private Lazy<FileStream?>? file;

    public void Add(ReadOnlySpan<int> head, ReadOnlySpan<int> rest)
    {
        if (length >= PageSize)
        {
            Turn();
        }

        Spans.Reach(ref open, length + head.Length + rest.Length);
        open[length++] = head.Length + rest.Length;
        head.CopyTo(open.AsSpan(length));
        rest.CopyTo(open.AsSpan(length + head.Length));
        length += head.Length + rest.Length;
    }

    public Reader Read() => new(this);

    private static FileStream? Create()
    {
        try
        {
            var path = Path.GetTempFileName();
            var created = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 0);
            File.Delete(path);
            return created;
        }
        catch (Exception exception) when (Draft.CauseOf(exception) is not null)
        {
            return null;
        }
    }

    private void Turn()
    {
        var page = open.AsSpan(0, length);
        var isFiled = held + length > numbersInMemory && TryFile(MemoryMarshal.AsBytes(page));
        pages.Add((isFiled ? null : page.ToArray(), filed, length));
        (held, filed, length) = isFiled ? (held, filed + (4L * length), 0) : (held + length, filed, 0);
    }

    private bool TryFile(ReadOnlySpan<byte> bytes)
    {
        try
        {
            if ((file ??= new(Create)).Value is { } stream)
            {
                RandomAccess.Write(stream.SafeFileHandle, bytes, filed);
            }

            return file.Value is not null;
        }
        catch (Exception exception) when (Draft.CauseOf(exception) is not null)
        {
            return false;
        }
    }

    public sealed class Reader(Spool spool)
    {
        private int[] loaded = [];
        private int[] page = [];
        private int nextPage;
        private int position;
        private int end;

        /// <summary>The next record, valid until the next call, or an empty one after the last.</summary>
        public ReadOnlySpan<int> Next()
        {
            while (position == end && nextPage <= spool.pages.Count)
            {
                var (numbers, place, size) = nextPage < spool.pages.Count ? spool.pages[nextPage] : (spool.open, 0, spool.length);
                (page, position, end, nextPage) = (numbers ?? Load(place, size), 0, size, nextPage + 1);
            }

            var record = position == end ? [] : page.AsSpan(position + 1, page[position]);
            position = Math.Min(end, position + 1 + record.Length);
            return record;
        }

        private int[] Load(long place, int size)
        {
            Spans.Reach(ref loaded, size);
            var bytes = MemoryMarshal.AsBytes(loaded.AsSpan(0, size));
            return RandomAccess.Read(spool.file!.Value!.SafeFileHandle, bytes, place) == bytes.Length
                ? loaded
                : throw new IOException("a temporary file is cut short");
        }
    }
}

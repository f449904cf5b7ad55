using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SymbSk;

/// <param name="Identity">The same for every name of one file.</param>
/// <param name="IsOrdinary">False for a folder, a pipe or a device.</param>
/// <param name="Owner">The user's number.</param>
/// <param name="Group">The group's number.</param>
internal sealed record FileStatus(string Identity, bool IsOrdinary, uint Owner, uint Group);

/// <summary>What Linux can tell and do about files, and .NET cannot. On other systems each member says that it does not know.</summary>
internal static unsafe partial class Posix
{
    private const int WorkingFolder = -100;
    private const int EmptyPath = 0x1000;
    private const uint BasicFacts = 0x7FF;
    private const int WriteOnly = 1;
    private const int CloseOnExec = 0x80000;
    private const int Interrupted = 4;
    private const int WouldBlock = 11;

    /// <summary>Follows links. Null if there is no such file.</summary>
    public static FileStatus? Status(string path) => Status(WorkingFolder, path, 0);

    public static FileStatus? Status(int descriptor) => Status(descriptor, "", EmptyPath);

    /// <summary>The path of an existing file, without links.</summary>
    public static string? RealPath(string path)
    {
        var resolved = stackalloc byte[4096];
        return OperatingSystem.IsLinux() && Resolve(path, resolved) != 0 ? Marshal.PtrToStringUTF8((nint)resolved) : null;
    }

    /// <summary>Opens an existing file without the lock that .NET asks for, which fails if another program holds one.</summary>
    public static SafeFileHandle? OpenUnlocked(string path, FileAccess access) =>
        OperatingSystem.IsLinux() && Open(path, CloseOnExec | (access == FileAccess.Write ? WriteOnly : 0)) is >= 0 and var descriptor
            ? new SafeFileHandle(descriptor, ownsHandle: true)
            : null;

    public static bool IsWriteProtected(string path) => OperatingSystem.IsLinux() && Access(path, mode: 2) != 0;

    /// <summary>Whether the descriptor was given to this process for writing. The runtime's own are all closed on exec.</summary>
    public static bool IsInheritedForWriting(int descriptor) =>
        !OperatingSystem.IsLinux() || (Control(descriptor, command: 1) == 0 && (Control(descriptor, command: 3) & 3) != 0);

    /// <summary>Waits until standard input has bytes or ends, and says which. Nothing is taken from it.</summary>
    public static bool AwaitInput()
    {
        const int Readable = 1;
        const int BytesWaiting = 0x541B;
        var (request, count) = ((long)Readable << 32, 0);
        return !OperatingSystem.IsLinux() || (Poll(&request, 1, timeout: -1) > 0 && Ask(0, BytesWaiting, &count) == 0 && count != 0);
    }

    /// <summary>Gives a file the group and the owner of another, as far as this user may.</summary>
    public static void CopyOwner(FileStatus from, SafeFileHandle to)
    {
        _ = ChangeOwner((int)to.DangerousGetHandle(), uint.MaxValue, from.Group);
        _ = ChangeOwner((int)to.DangerousGetHandle(), from.Owner, uint.MaxValue);
    }

    /// <summary>Writes at the descriptor's own offset, which a <see cref="FileStream"/> would leave where it was.</summary>
    public static void WriteAll(int descriptor, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var written = Write(descriptor, bytes, bytes.Length);
            if (written >= 0)
            {
                bytes = bytes[(int)written..];
            }
            else if (Marshal.GetLastPInvokeError() is Interrupted or WouldBlock)
            {
                Thread.Sleep(1);
            }
            else
            {
                throw new IOException(Marshal.GetLastPInvokeErrorMessage());
            }
        }
    }

    private static FileStatus? Status(int folder, string path, int flags)
    {
        var facts = default(Facts);
        try
        {
            return OperatingSystem.IsLinux() && Statx(folder, path, flags, BasicFacts, &facts) == 0
                ? new FileStatus($"{facts.Device}:{facts.Node}", (facts.Mode & 0xF000) == 0x8000, facts.Owner, facts.Group)
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, Facts* facts);

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Resolve(string path, byte* resolved);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "access", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Access(string path, int mode);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(int descriptor, int command);

    /// <summary>A request is a descriptor in the low half, and the events to wait for above it.</summary>
    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(long* requests, nuint count, int timeout);

    [LibraryImport("libc", EntryPoint = "ioctl")]
    private static partial int Ask(int descriptor, nuint question, int* answer);

    [LibraryImport("libc", EntryPoint = "fchown")]
    private static partial int ChangeOwner(int descriptor, uint owner, uint group);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    /// <summary>The kernel's struct statx, which unlike struct stat is the same on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Facts
    {
        [FieldOffset(20)]
        public uint Owner;

        [FieldOffset(24)]
        public uint Group;

        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(32)]
        public ulong Node;

        [FieldOffset(136)]
        public ulong Device;
    }
}

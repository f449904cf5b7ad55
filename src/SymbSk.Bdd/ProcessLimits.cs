using System.Runtime.InteropServices;

namespace SymbSk.Bdd;

/// <summary>The limits that <c>ulimit</c> or a cluster has put on this process. They are known on Linux only.</summary>
internal static partial class ProcessLimits
{
    public static long? ProcessorSeconds => Soft(resource: 0);

    public static long? DataBytes => Soft(resource: 2);

    /// <summary>The lower of the limits on data and on address space. Both count a thread's whole stack, used or not.</summary>
    public static long? MappedBytes => new[] { DataBytes, Soft(resource: 9) }.Min();

    private static long? Soft(int resource) =>
        OperatingSystem.IsLinux() && Get(resource, out var limit) == 0 && limit.Soft >= 0 ? limit.Soft : null;

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int Get(int resource, out Limit limit);

    private readonly record struct Limit(nint Soft, nint Hard);
}

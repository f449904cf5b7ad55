using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace SymbSk.Bdd;

/// <summary>Hints to the hardware. The tables are read at random, so waiting for memory is most of an operation's time.</summary>
internal static unsafe partial class Memory
{
    private const int HugePageBytes = 2 << 20;
    private const int AdviseHugePages = 14;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(ref T item)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref item));
        }
    }

    /// <summary>An array, on huge pages where Linux grants them. They must be asked for before the first write.</summary>
    public static T[] Allocate<T>(int length, bool cleared = true)
        where T : unmanaged
    {
        var bytes = (long)length * sizeof(T);
        if (!OperatingSystem.IsLinux() || bytes < 2 * HugePageBytes)
        {
            return new T[length];
        }

        var array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* first = array)
        {
            var start = ((long)first + HugePageBytes - 1) & -HugePageBytes;
            _ = Advise((nint)start, (nuint)(((long)first + bytes - start) & -HugePageBytes), AdviseHugePages);
        }

        Array.Clear(array, 0, cleared ? length : 0);
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}

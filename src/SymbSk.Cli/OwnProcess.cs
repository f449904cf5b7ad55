using System.Runtime.InteropServices;
using SymbSk.Bdd;

namespace SymbSk.Cli;

/// <summary>Fits the process to what a shell or a cluster does to it: signals and resource limits end the run with a report.</summary>
internal static partial class OwnProcess
{
    private const string ProcessorReason = "CPU time limit";
    private const int ProcessorSignal = 24;
    private const int FileSizeSignal = 25;
    private const int MaxArenas = -8;

    /// <summary>Held until exit, since a signal that came after the report would otherwise change the exit code.</summary>
    private static readonly List<PosixSignalRegistration> Signals = [];
    private static readonly long? ProcessorSeconds = ProcessLimits.ProcessorSeconds;

    /// <summary>Must come before any thread is started.</summary>
    public static void Prepare()
    {
        // Background collection is turned off here and not in the project file. Without its tables the runtime leaves the
        // last page of its region map uncommitted, and crashes when the heap nears the end of what ulimit -v allows.
        System.Runtime.GCSettings.LatencyMode = System.Runtime.GCLatencyMode.Batch;
        if (!OperatingSystem.IsWindows())
        {
            // With the signal ignored, a write beyond the file size limit fails as any other write can.
            _ = SetHandler(FileSizeSignal, handler: 1);
        }

        if (ProcessLimits.MappedBytes is not null)
        {
            try
            {
                // Otherwise glibc reserves 64 MB for each thread that calls malloc.
                _ = TuneMalloc(MaxArenas, 1);
            }
            catch (EntryPointNotFoundException)
            {
                // Other C libraries reserve nothing.
            }
        }
    }

    /// <summary>The name that started the process. .NET follows links before it tells, so on Linux the kernel is asked.</summary>
    public static string CalledAs()
    {
        using var line = Posix.OpenUnlocked("/proc/self/cmdline", FileAccess.Read);
        Span<byte> start = stackalloc byte[4096];
        var length = line is null ? -1 : start[..RandomAccess.Read(line, start, 0)].IndexOf((byte)0);
        return Path.GetFileName(length < 0 ? Environment.ProcessPath ?? "" : System.Text.Encoding.UTF8.GetString(start[..length]));
    }

    public static void StopOnSignals(Limits limits)
    {
        // Schedulers warn of the end of a job with SIGUSR1 or SIGUSR2, which are 10 and 12 on Linux.
        PosixSignal[] signals =
        [
            PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP,
            .. (OperatingSystem.IsLinux() ? [ProcessorSignal, 10, 12] : Array.Empty<int>()).Select(number => (PosixSignal)number),
        ];
        Signals.AddRange(signals.Select(signal => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            limits.Stop(signal == (PosixSignal)ProcessorSignal ? ProcessorReason : Limits.Interrupted);
        })));
    }

    /// <summary>An allocation beyond the limit then fails at once, and only the engine that made it leaves the race.</summary>
    public static void LimitHeap(long? requested)
    {
        // Stacks and Z3 need some of what ulimit -d allows. Of ulimit -v the runtime takes only half by itself.
        // A container or the environment may have set a lower limit already.
        if (new[] { requested, ProcessLimits.DataBytes / 4 * 3 }.Min() is not { } bytes
            || bytes >= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            return;
        }

        try
        {
            AppContext.SetData("GCHeapHardLimit", (ulong)bytes);
            GC.RefreshMemoryLimit();
        }
        catch (InvalidOperationException)
        {
            // The heap cannot have this limit, and the watch on the working set is left to enforce it.
        }
    }

    /// <summary>Stops the run for the limits that only the whole process can be measured against.</summary>
    public static void PollLimits(Limits limits, int threads, long? memoryBytes)
    {
        // Z3 and thread stacks are outside the managed heap.
        if (memoryBytes is { } bytes && Environment.WorkingSet > (bytes * 1.25) + (64 << 20))
        {
            limits.Stop(Limits.MemoryReason);
        }

        // ulimit -t kills without a warning, so the run ends while there is time left to report.
        var margin = 0.25 * Math.Max(threads, Math.Min(Environment.ProcessorCount, 8));
        if (ProcessorSeconds is { } limit && Environment.CpuUsage.TotalTime.TotalSeconds > limit - Math.Min(limit / 2.0, margin))
        {
            limits.Stop(ProcessorReason);
        }
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint SetHandler(int signal, nint handler);

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int TuneMalloc(int parameter, int value);
}

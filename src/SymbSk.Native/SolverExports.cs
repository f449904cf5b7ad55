using System.Runtime.InteropServices;
using SymbSk.Solving;
using static SymbSk.Native.Border;

namespace SymbSk.Native;

/// <summary>The functions of symbsk.h that are about a solver's clauses and limits, QIPASIR first.</summary>
internal static unsafe class SolverExports
{
    private static nint signature;
    private static nint notices;

    [UnmanagedCallersOnly(EntryPoint = "qipasir_signature")]
    public static nint Signature() => Guard(0, static _ =>
    {
        var version = typeof(SolverExports).Assembly.GetName().Version!.ToString(3);
        return signature = signature != 0 ? signature : Marshal.StringToCoTaskMemUTF8($"SymbSk {version}");
    });

    [UnmanagedCallersOnly(EntryPoint = "qipasir_init")]
    public static nint Init() => Guard(0, static _ => Register(new NativeSolver()));

    [UnmanagedCallersOnly(EntryPoint = "qipasir_release")]
    public static void ReleaseSolver(nint solver) => Attempt(solver, Release<NativeSolver>);

    [UnmanagedCallersOnly(EntryPoint = "qipasir_new_variable")]
    public static void NewVariable(nint solver, int variable, int level) => Attempt((solver, variable, level), static call =>
        Get<NativeSolver>(call.solver).Feed(call, static (clauses, call) => clauses.Declare(call.variable, call.level)));

    [UnmanagedCallersOnly(EntryPoint = "qipasir_add")]
    public static void Add(nint solver, int literal) => Attempt((solver, literal), static call =>
        Get<NativeSolver>(call.solver).Feed(call.literal, static (clauses, literal) => clauses.Add(literal)));

    [UnmanagedCallersOnly(EntryPoint = "qipasir_assume")]
    public static void Assume(nint solver, int literal) => Attempt((solver, literal), static call =>
        Get<NativeSolver>(call.solver).Feed(call.literal, static (clauses, literal) => clauses.Assume(literal)));

    [UnmanagedCallersOnly(EntryPoint = "qipasir_solve")]
    public static int Solve(nint solver) => Guard(solver, static solver => Get<NativeSolver>(solver).Solve().Code());

    [UnmanagedCallersOnly(EntryPoint = "qipasir_val")]
    public static int Value(nint solver, int literal) =>
        Guard((solver, literal), static call => Get<NativeSolver>(call.solver).Value(call.literal));

    [UnmanagedCallersOnly(EntryPoint = "qipasir_failed")]
    public static int Failed(nint solver, int literal) =>
        Guard((solver, literal), static call => Get<NativeSolver>(call.solver).HasFailed(call.literal) ? 1 : 0);

    [UnmanagedCallersOnly(EntryPoint = "qipasir_set_terminate")]
    public static void SetTerminate(nint solver, nint state, nint callback) => Attempt((solver, state, callback), static call =>
        Get<NativeSolver>(call.solver).Calls.ShouldStop =
            call.callback == 0 ? null : () => ((delegate* unmanaged<nint, int>)call.callback)(call.state) != 0);

    [UnmanagedCallersOnly(EntryPoint = "symbsk_error")]
    public static nint LastError() => Error();

    [UnmanagedCallersOnly(EntryPoint = "symbsk_notices")]
    public static nint Notices() =>
        Guard(0, static _ => notices = notices != 0 ? notices : Marshal.StringToCoTaskMemUTF8(LegalNotices.Text));

    [UnmanagedCallersOnly(EntryPoint = "symbsk_push")]
    public static int Push(nint solver) => Attempt(solver, static solver => Get<NativeSolver>(solver).Push());

    [UnmanagedCallersOnly(EntryPoint = "symbsk_pop")]
    public static int Pop(nint solver) => Attempt(solver, static solver => Get<NativeSolver>(solver).Pop());

    [UnmanagedCallersOnly(EntryPoint = "symbsk_set_timeout")]
    public static int SetTimeout(nint solver, double seconds) => Set(solver, options => options with
    {
        Timeout = seconds is 0 or >= int.MaxValue ? null
            : seconds > 0 ? TimeSpan.FromSeconds(seconds)
            : throw new UsageException("a timeout is a number of seconds, or 0 for none"),
    });

    [UnmanagedCallersOnly(EntryPoint = "symbsk_set_memory")]
    public static int SetMemory(nint solver, ulong bytes) =>
        Set(solver, options => options with { MemoryLimit = bytes is 0 or > long.MaxValue ? null : (long)bytes });

    [UnmanagedCallersOnly(EntryPoint = "symbsk_set_threads")]
    public static int SetThreads(nint solver, int threads) =>
        Set(solver, options => options with { Threads = threads > 0 ? threads : throw new UsageException("threads start at 1") });

    [UnmanagedCallersOnly(EntryPoint = "symbsk_interrupt")]
    public static void Interrupt(nint solver) => Attempt(solver, static solver => Get<NativeSolver>(solver).Calls.Interrupt());

    [UnmanagedCallersOnly(EntryPoint = "symbsk_message")]
    public static nint Message(nint solver) => Guard(solver, static solver =>
    {
        var owner = Get<NativeSolver>(solver);
        return owner.MessageText.Set(owner.Calls.Message);
    });

    private static int Set(nint solver, Func<SolveOptions, SolveOptions> change) => Attempt((solver, change), static call =>
    {
        var calls = Get<NativeSolver>(call.solver).Calls;
        calls.Options = call.change(calls.Options);
    });
}

using System.Collections.Concurrent;
using System.Runtime;
using System.Runtime.InteropServices;

namespace SymbSk.Native;

/// <summary>
/// What every exported function passes through. Handles are numbers in a table, not addresses, so that a wrong or released
/// one is an error and no crash.
/// </summary>
internal static class Border
{
    private static readonly ConcurrentDictionary<nint, IDisposable> Handles = new();
    private static readonly nint NoMemory = Marshal.StringToCoTaskMemUTF8("out of memory");
    private static long lastHandle;

    [ThreadStatic]
    private static Exception? failure;

    [ThreadStatic]
    private static NativeText? failureText;

    /// <summary>
    /// A guest in another's process starts no thread for collecting. The project's setting ConcurrentGarbageCollection would
    /// see to that too, but with it the collector crashes when the heap nears the end of its address space.
    /// </summary>
    static Border() => GCSettings.LatencyMode = GCLatencyMode.Batch;

    /// <summary>The result of the body, or after any exception zero. The arguments are passed so that no closure is allocated.</summary>
    public static TResult Guard<TArguments, TResult>(TArguments arguments, Func<TArguments, TResult> body)
        where TResult : struct
    {
        try
        {
            failure = null;
            return body(arguments);
        }
        catch (Exception exception)
        {
            failure = exception;
            return default;
        }
    }

    /// <summary>The same for a body with no result, which gives 1 if it succeeds.</summary>
    public static int Attempt<TArguments>(TArguments arguments, Action<TArguments> body) => Guard((arguments, body), static call =>
    {
        call.body(call.arguments);
        return 1;
    });

    public static nint Error()
    {
        try
        {
            return failure is null ? 0 : (failureText ??= new NativeText()).Set(Describe(failure));
        }
        catch (Exception)
        {
            return NoMemory;
        }
    }

    public static nint Register(IDisposable owned)
    {
        var handle = (nint)(Interlocked.Increment(ref lastHandle) * 16);
        Handles[handle] = owned;
        return handle;
    }

    public static T Get<T>(nint handle) => Handles.GetValueOrDefault(handle) is T found
        ? found
        : throw new UsageException("a handle is NULL, released, or of another kind than the function takes");

    /// <summary>As with C's own, NULL is nothing to release.</summary>
    public static void Release<T>(nint handle)
        where T : IDisposable
    {
        if (handle != 0 && Get<T>(handle) is var owned && Handles.TryRemove(handle, out _))
        {
            owned.Dispose();
        }
    }

    public static string Text(nint text) => Marshal.PtrToStringUTF8(text) ?? throw new UsageException("a text is NULL");

    /// <summary>The texts of an array that ends with NULL.</summary>
    public static string[] Texts(nint array)
    {
        nint At(int index) => array != 0 ? Marshal.ReadIntPtr(array, index * nint.Size) : throw new UsageException("an array is NULL");
        return [.. Enumerable.InfiniteSequence(0, 1).Select(At).TakeWhile(text => text != 0).Select(Text)];
    }

    /// <summary>Here an argument is the caller's, whichever function of ours has refused it.</summary>
    public static string Describe(Exception exception) =>
        exception is ArgumentException ? exception.Message : Commands.Errors.Describe(exception);
}

/// <summary>A text that C may read until the next one takes its place.</summary>
internal sealed class NativeText() : SafeHandle(0, ownsHandle: true)
{
    public override bool IsInvalid => handle == 0;

    public nint Set(string text)
    {
        var next = Marshal.StringToCoTaskMemUTF8(text);
        ReleaseHandle();
        return handle = next;
    }

    protected override bool ReleaseHandle()
    {
        Marshal.FreeCoTaskMem(handle);
        return true;
    }
}

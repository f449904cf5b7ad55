using System.Reflection;
using System.Runtime.InteropServices;

namespace SymbSk.Tests.Incremental;

/// <summary>
/// Calls the functions of symbsk.h as C does: in the libsymbsk.so that SYMBSK_LIBRARY names, or else in the same code
/// compiled for the .NET runtime. In registers, a function ignores arguments beyond its own.
/// </summary>
internal static unsafe class CLibrary
{
    private static readonly nint Library = Environment.GetEnvironmentVariable("SYMBSK_LIBRARY") is { } path ? NativeLibrary.Load(path) : 0;

    public static Dictionary<string, nint> Exports { get; } = typeof(Native.Border).Assembly.GetTypes()
        .SelectMany(type => type.GetMethods())
        .Select(method => (Name: method.GetCustomAttribute<UnmanagedCallersOnlyAttribute>()?.EntryPoint, method.MethodHandle))
        .Where(export => export.Name is not null)
        .ToDictionary(
            export => export.Name,
            export => Library == 0 ? export.MethodHandle.GetFunctionPointer() : NativeLibrary.GetExport(Library, export.Name));

    public static string Error => Marshal.PtrToStringUTF8(Pointer("symbsk_error"));

    public static nint Pointer(string function, nint first = 0, nint second = 0, nint third = 0, nint fourth = 0) =>
        ((delegate* unmanaged<nint, nint, nint, nint, nint>)Exports[function])(first, second, third, fourth);

    public static int Int(string function, nint first, nint second = 0, nint third = 0, nint fourth = 0) =>
        (int)Pointer(function, first, second, third, fourth);

    public static void SetTimeout(nint solver, double seconds) =>
        Assert.AreEqual(1, ((delegate* unmanaged<nint, double, int>)Exports["symbsk_set_timeout"])(solver, seconds));

    public static string Message(nint solver) => Marshal.PtrToStringUTF8(Pointer("symbsk_message", solver));

    public static void Add(nint solver, params int[] clause) =>
        Array.ForEach([.. clause, 0], literal => Int("qipasir_add", solver, literal));
}

using System.Runtime.InteropServices;
using Microsoft.Z3;

namespace SymbSk.Z3;

/// <summary>
/// A second opinion from Z3. The Microsoft.Z3 package has no Linux library, and its Context class fails on Debian's
/// older one, so this goes through its low-level Native class and a script.
/// </summary>
internal static class CrossCheck
{
    private static readonly Lazy<bool> Library = new(() =>
    {
        string[] names = ["libz3.so.4", "libz3.so", "libz3"];
        var handle = names.Select(name => NativeLibrary.TryLoad(name, typeof(Native).Assembly, null, out var found) ? found : 0)
            .FirstOrDefault(found => found != 0);
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (_, _, _) => handle);
        return handle != 0;
    });

    public static bool IsAvailable => Library.Value;

    public static void RequireLibrary()
    {
        if (!IsAvailable)
        {
            throw new UsageException(
                "--cross-check needs the Z3 library: 'apt-get install libz3-4' on Debian or Ubuntu, or put libz3 on the library path");
        }
    }

    /// <summary>Z3's answer, or unknown if it gives up.</summary>
    public static Answer Solve(Formula formula, CancellationToken cancellation) =>
        IsSatisfiable(SmtScript.ForAnswer(formula), cancellation);

    /// <summary>Whether Z3 finds that the functions win every play. Their dependencies are not its business.</summary>
    public static Answer Wins(Formula formula, Certificate certificate, CancellationToken cancellation) =>
        IsSatisfiable(SmtScript.ForCertificate(formula, certificate.ToCircuit()), cancellation).Opposite();

    private static Answer IsSatisfiable(string script, CancellationToken cancellation)
    {
        RequireLibrary();
        var configuration = Native.Z3_mk_config();
        var context = Native.Z3_mk_context(configuration);
        Native.Z3_del_config(configuration);
        try
        {
            using var interruption = cancellation.Register(() => Native.LIB.Z3_interrupt(context));
            cancellation.ThrowIfCancellationRequested();
            var reply = Native.Z3_eval_smtlib2_string(context, script).Trim();
            cancellation.ThrowIfCancellationRequested();
            return reply switch
            {
                "sat" => Answer.True,
                "unsat" => Answer.False,
                "unknown" => Answer.Unknown,
                _ => throw new InvalidOperationException($"Z3 said: {reply}"),
            };
        }
        catch (Z3Exception) when (cancellation.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellation);
        }
        finally
        {
            Native.Z3_del_context(context);
        }
    }
}

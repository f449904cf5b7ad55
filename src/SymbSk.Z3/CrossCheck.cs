using System.Runtime.InteropServices;
using Microsoft.Z3;
using SymbSk.Bdd;

namespace SymbSk.Z3;

/// <summary>
/// A second opinion from Z3. The Microsoft.Z3 package has no Linux library, and its Context class fails on Debian's
/// older one, so this goes through its low-level Native class and a script.
/// </summary>
internal sealed class CrossCheck : ISecondSolver
{
    private const int StackBytesPerLevel = 2048;

    private static readonly Lazy<bool> Library = new(() =>
    {
        string[] names = ["libz3.so.4", "libz3.so", "libz3"];
        var handle = names.Select(name => NativeLibrary.TryLoad(name, typeof(Native).Assembly, null, out var found) ? found : 0)
            .FirstOrDefault(found => found != 0);
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (_, _, _) => handle);
        return handle != 0;
    });

    public static bool IsAvailable => Library.Value;

    public void RequireLibrary()
    {
        if (!IsAvailable)
        {
            throw new UsageException(
                "--cross-check needs the Z3 library: 'apt-get install libz3-4' on Debian or Ubuntu, or put libz3 on the library path");
        }
    }

    public Answer Solve(Formula formula, CancellationToken cancellation) => Ask(
        formula.Prefix.Blocks.Length + DepthOf(formula),
        () => IsSatisfiable(SmtScript.ForAnswer(formula), formula.Prefix.HasDependencySets ? ["default"] : ["qsat"], cancellation));

    public Answer Wins(Formula formula, Certificate certificate, CancellationToken cancellation) => Ask(
        certificate.ToCircuit().Depth + DepthOf(formula),
        () => IsSatisfiable(SmtScript.ForCertificate(formula, certificate.ToCircuit()), ["simplify", "sat"], cancellation).Opposite());

    private static int DepthOf(Formula formula) => formula.IsCircuit ? formula.Circuit.Aig.Depth([formula.Circuit.Matrix]) : 0;

    /// <summary>Z3 recurses on nested terms without a guard, and its crash would take the answer with it.</summary>
    private static Answer Ask(int nesting, Func<Answer> question) =>
        DeepStack.Run(() => nesting > DeepStack.CurrentBytes / StackBytesPerLevel ? Answer.Unknown : question());

    private Answer IsSatisfiable(string script, string[] tactics, CancellationToken cancellation)
    {
        RequireLibrary();
        var configuration = Native.Z3_mk_config();
        var context = Native.Z3_mk_context(configuration);
        Native.Z3_del_config(configuration);
        try
        {
            Native.LIB.Z3_set_error_handler(context, null);
            using var interruption = cancellation.Register(() => Native.LIB.Z3_interrupt(context));
            cancellation.ThrowIfCancellationRequested();
            var solver = CreateSolver(context, tactics);
            Native.Z3_solver_from_string(context, solver, script);
            var reply = (Z3_lbool)Native.Z3_solver_check(context, solver);
            Native.Z3_solver_dec_ref(context, solver);
            return reply == Z3_lbool.Z3_L_UNDEF ? Answer.Unknown : Answers.Of(reply == Z3_lbool.Z3_L_TRUE);
        }
        catch (Z3Exception)
        {
            // Z3 reports an interruption, or a lack of memory, as an error.
            return Answer.Unknown;
        }
        finally
        {
            Native.Z3_del_context(context);
        }
    }

    /// <summary>Left to itself Z3 takes over SIGINT while it works, and the user could not stop the run.</summary>
    private static nint CreateSolver(nint context, string[] tactics)
    {
        nint Kept(nint tactic)
        {
            Native.Z3_tactic_inc_ref(context, tactic);
            return tactic;
        }

        var solver = Native.Z3_mk_solver_from_tactic(context, tactics.Select(name => Kept(Native.Z3_mk_tactic(context, name)))
            .Aggregate((first, second) => Kept(Native.Z3_tactic_and_then(context, first, second))));
        Native.Z3_solver_inc_ref(context, solver);
        var settings = Native.Z3_mk_params(context);
        Native.Z3_params_inc_ref(context, settings);
        Native.Z3_params_set_bool(context, settings, Native.Z3_mk_string_symbol(context, "ctrl_c"), 0);
        Native.Z3_solver_set_params(context, solver, settings);
        Native.Z3_params_dec_ref(context, settings);
        return solver;
    }
}

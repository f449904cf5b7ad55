using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SymbSk.Bdd;
using SymbSk.Checking;
using static SymbSk.Native.Border;

namespace SymbSk.Native;

/// <summary>The functions of symbsk.h that are about formulas and evidence.</summary>
internal static unsafe class EvidenceExports
{
    [ThreadStatic]
    private static bool isLenient;

    [UnmanagedCallersOnly(EntryPoint = "symbsk_free")]
    public static void Free(nint held) => Attempt(held, Release<Held>);

    [UnmanagedCallersOnly(EntryPoint = "symbsk_set_lenient")]
    public static int SetLenient(int isOn) => Guard(isOn, static isOn =>
    {
        var wasOn = isLenient;
        isLenient = isOn != 0;
        return wasOn ? 1 : 0;
    });

    [UnmanagedCallersOnly(EntryPoint = "symbsk_read_formula")]
    public static nint ReadFormula(nint path) => Guard(path, static path =>
        Read(options => Formula.Read(Text(path), options), (formula, warnings) => new HeldFormula(formula) { Warnings = warnings }));

    [UnmanagedCallersOnly(EntryPoint = "symbsk_parse_formula")]
    public static nint ParseFormula(nint text) => Guard(text, static text =>
        Read(options => Formula.Parse(Text(text), options), (formula, warnings) => new HeldFormula(formula) { Warnings = warnings }));

    [UnmanagedCallersOnly(EntryPoint = "symbsk_read_evidence")]
    public static nint ReadEvidence(nint path) => Guard(path, static path =>
        Read(options => Evidence.Read(Text(path), options), (evidence, warnings) => new HeldEvidence(evidence) { Warnings = warnings }));

    [UnmanagedCallersOnly(EntryPoint = "symbsk_save")]
    public static int Save(nint held, nint path) => Guard((held, path), static call =>
    {
        var (held, path) = (Get<Held>(call.held), Text(call.path));
        return DeepStack.Run(() => held.Use(() =>
        {
            held.Save(path);
            return 1;
        }));
    });

    [UnmanagedCallersOnly(EntryPoint = "symbsk_solve_formula")]
    public static int SolveFormula(nint solver, nint formula) =>
        Guard((solver, formula), static call => Get<NativeSolver>(call.solver).Solve(Get<HeldFormula>(call.formula).Formula).Code());

    [UnmanagedCallersOnly(EntryPoint = "symbsk_get_formula")]
    public static nint GetFormula(nint solver) =>
        Guard(solver, static solver => Register(new HeldFormula(Get<NativeSolver>(solver).Last.Formula())));

    [UnmanagedCallersOnly(EntryPoint = "symbsk_get_certificate")]
    public static nint GetCertificate(nint solver) => Guard(solver, static solver =>
    {
        var owner = Get<NativeSolver>(solver);
        return Hold(owner.Calls.InRun(owner.Last.Evidence));
    });

    [UnmanagedCallersOnly(EntryPoint = "symbsk_check")]
    public static int Check(nint solver, nint formula, nint evidence, int* isInvalid)
    {
        var (answer, validity) = Guard((solver, formula, evidence), static call =>
        {
            var result = Get<NativeSolver>(call.solver).Check(Get<HeldFormula>(call.formula).Formula, Get<HeldEvidence>(call.evidence));
            return result is null ? default : (result.Answer, result.Validity);
        });
        if (isInvalid != null)
        {
            *isInvalid = validity == Validity.Invalid ? 1 : 0;
        }

        return validity == Validity.Valid ? answer.Code() : 0;
    }

    [UnmanagedCallersOnly(EntryPoint = "symbsk_warnings")]
    public static nint Warnings(nint handle) => Guard(handle, static handle => Lend<Held>(handle, held => held.Warnings));

    [UnmanagedCallersOnly(EntryPoint = "symbsk_outermost")]
    public static nint Outermost(nint formula) =>
        Guard(formula, static formula => Lend<HeldFormula>(formula, held => held.Formula.OutermostBlock));

    [UnmanagedCallersOnly(EntryPoint = "symbsk_inputs")]
    public static nint Inputs(nint evidence) =>
        Guard(evidence, static evidence => Lend<HeldEvidence>(evidence, held => held.Certificate.Inputs));

    [UnmanagedCallersOnly(EntryPoint = "symbsk_outputs")]
    public static nint Outputs(nint evidence) =>
        Guard(evidence, static evidence => Lend<HeldEvidence>(evidence, held => held.Certificate.Outputs));

    [UnmanagedCallersOnly(EntryPoint = "symbsk_is_certificate")]
    public static int IsCertificate(nint evidence) =>
        Guard(evidence, static evidence => Get<HeldEvidence>(evidence).Evidence is Certificate ? 1 : 0);

    [UnmanagedCallersOnly(EntryPoint = "symbsk_query")]
    public static int Query(nint evidence, nint inputs, nint outputs) => Guard((evidence, inputs, outputs), static call =>
    {
        var held = Get<HeldEvidence>(call.evidence);
        var given = Values(call.inputs, held.Certificate.Inputs.Count).ToArray();
        held.Query(given).CopyTo(Values(call.outputs, held.Certificate.Outputs.Count));
        return 1;
    });

    [UnmanagedCallersOnly(EntryPoint = "symbsk_forest")]
    public static nint MakeForest(nint solver, nint evidence, nint formula) => Guard((solver, evidence, formula), static call =>
    {
        var formula = call.formula == 0 ? null : Get<HeldFormula>(call.formula).Formula;
        return Hold(Get<NativeSolver>(call.solver).Forest(Get<HeldEvidence>(call.evidence), formula));
    });

    [UnmanagedCallersOnly(EntryPoint = "symbsk_text")]
    public static nint Write(nint solver, nint evidence, nint format) => Guard((solver, evidence, format), static call =>
    {
        var owner = Get<NativeSolver>(call.solver);
        return owner.Text(Get<HeldEvidence>(call.evidence), Text(call.format)) is { } text ? owner.FileText.Set(text) : 0;
    });

    private static nint Read<T>(Func<ReadOptions, T> read, Func<T, List<string>, Held> hold)
    {
        var warnings = new List<string>();
        var options = new ReadOptions { Lenient = isLenient, OnWarning = warnings.Add };
        return Register(hold(DeepStack.Run(() => read(options)), warnings));
    }

    public static nint Hold(Evidence? evidence) => evidence is null ? 0 : Register(new HeldEvidence(evidence));

    public static nint Lend<T>(nint handle, Func<T, IReadOnlyList<string>> texts, [CallerMemberName] string key = "")
        where T : Held => Get<T>(handle).Lend(key, () => texts(Get<T>(handle)));

    private static Span<sbyte> Values(nint address, int count) =>
        address != 0 || count == 0 ? new Span<sbyte>((void*)address, count) : throw new UsageException("an array is NULL");
}

using System.Runtime.InteropServices;
using SymbSk.Commands;
using SymbSk.Solving;
using static SymbSk.Native.Border;

namespace SymbSk.Native;

/// <summary>The functions of symbsk.h that run a job, and read its result.</summary>
internal static class JobExports
{
    [UnmanagedCallersOnly(EntryPoint = "symbsk_run")]
    public static nint Run(nint solver, nint arguments, nint formula, nint evidence) =>
        Guard((solver, arguments, formula, evidence), static call =>
        {
            var report = Get<NativeSolver>(call.solver).Run(
                Texts(call.arguments),
                call.formula == 0 ? null : Get<HeldFormula>(call.formula).Formula,
                call.evidence == 0 ? null : Get<HeldEvidence>(call.evidence));
            return report is null ? 0 : Register(new HeldResult(report));
        });

    [UnmanagedCallersOnly(EntryPoint = "symbsk_run_script")]
    public static nint RunScript(nint solver, nint script, nint options) => Guard((solver, script, options), static call =>
    {
        var report = Get<NativeSolver>(call.solver).Run(["solve", "-", .. Texts(call.options)], null, null, Text(call.script));
        return report is null ? 0 : Register(new HeldResult(report));
    });

    [UnmanagedCallersOnly(EntryPoint = "symbsk_answer")]
    public static int Answer(nint result) => Guard(result, static result => Get<HeldResult>(result).Result.Answer.Code());

    [UnmanagedCallersOnly(EntryPoint = "symbsk_report")]
    public static nint Report(nint result) => Guard(result, static result => Get<HeldResult>(result).LendText("", held => held.Json));

    [UnmanagedCallersOnly(EntryPoint = "symbsk_pieces")]
    public static nint Pieces(nint result) => Guard(result, static result =>
        EvidenceExports.Lend<HeldResult>(result, held => [.. held.Result.Outcomes.Select(piece => piece.Name)]));

    [UnmanagedCallersOnly(EntryPoint = "symbsk_piece_state")]
    public static int State(nint result, nint name) =>
        Guard((result, name), static call => (int)Get<HeldResult>(call.result).Piece(Text(call.name)).State);

    [UnmanagedCallersOnly(EntryPoint = "symbsk_piece_reason")]
    public static nint Reason(nint result, nint name) => Guard((result, name), static call =>
        Get<HeldResult>(call.result).LendText($"reason {Text(call.name)}", held => held.Piece(Text(call.name)).Reason ?? ""));

    [UnmanagedCallersOnly(EntryPoint = "symbsk_piece_evidence")]
    public static nint Evidence(nint result, nint name) =>
        Guard((result, name), static call => EvidenceExports.Hold(Get<HeldResult>(call.result).Piece(Text(call.name)).Evidence));
}

/// <summary>The result of a job, which C has a handle to.</summary>
internal sealed class HeldResult(Report report) : Held
{
    public JobResult Result => report.Result!;

    public string Json => report.Render(asJson: true);

    public override void Save(string path) => throw new UsageException("a result cannot be saved; the evidence of its pieces can");

    public Piece Piece(string name) =>
        Result.Outcomes.FirstOrDefault(piece => piece.Name == name) ?? throw new UsageException($"there is no piece {Source.Quote(name)}");

    /// <summary>The address of a text that lasts as long as the result.</summary>
    public nint LendText(string key, Func<HeldResult, string> text) => Marshal.ReadIntPtr(Lend(key, () => [text(this)]));
}

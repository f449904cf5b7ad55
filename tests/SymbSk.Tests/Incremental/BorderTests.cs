using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using static SymbSk.Tests.Incremental.CLibrary;

namespace SymbSk.Tests.Incremental;

/// <summary>Misuse, limits and interruption at the C library's border.</summary>
[TestClass]
public unsafe partial class BorderTests
{
    [TestMethod]
    public void The_header_declares_what_is_exported() => CollectionAssert.AreEquivalent(
        Exports.Keys,
        Declaration().Matches(File.ReadAllText(Path.Combine(Repository.Root, "src", "SymbSk.Native", "symbsk.h")))
            .Select(match => match.Groups[1].Value).ToArray());

    [TestMethod]
    public void Every_function_refuses_a_released_or_null_handle()
    {
        var released = Pointer("qipasir_init");
        Int("qipasir_release", released);
        string[] takeNone = ["symbsk_error", "qipasir_init", "qipasir_signature", "symbsk_notices", "symbsk_set_lenient"];
        string[] takeText = ["symbsk_read_formula", "symbsk_parse_formula", "symbsk_read_evidence"];
        foreach (var function in Exports.Keys.Except(takeNone))
        {
            Int(function, takeText.Contains(function) ? 0 : released);
            Assert.Contains("NULL", Error, function);
        }

        Assert.StartsWith("SymbSk ", Marshal.PtrToStringUTF8(Pointer("qipasir_signature")));
        Assert.IsNull(Error);
    }

    [TestMethod]
    [DataRow("qipasir_add", int.MinValue, 0, "is no literal")]
    [DataRow("qipasir_assume", 0, 0, "is no literal")]
    [DataRow("qipasir_new_variable", 1, 1, "cannot move to level 1")]
    [DataRow("qipasir_new_variable", -2, 1, "variables start at 1")]
    [DataRow("qipasir_new_variable", 2, -1, "and levels at 0")]
    public void Input_that_was_lost_spoils_every_later_answer(string function, int first, int second, string cause)
    {
        var solver = Pointer("qipasir_init");
        Add(solver, 1, int.MaxValue);
        Assert.AreEqual(10, Int("qipasir_solve", solver));
        Int(function, solver, first, second);
        Assert.AreEqual((0, 0), (Int("qipasir_solve", solver), Int("qipasir_solve", solver)));
        Assert.Contains(cause, Error);
    }

    [TestMethod]
    public void A_call_that_can_return_its_error_spoils_nothing()
    {
        var solver = Pointer("qipasir_init");
        void Refused(string function, string cause) => Assert.IsTrue(Int(function, solver, 0) == 0 && Error.Contains(cause), Error);
        Refused("symbsk_pop", "no push");
        Refused("symbsk_get_certificate", "no answer");
        Refused("symbsk_set_threads", "start at 1");
        Int("qipasir_new_variable", solver, 1, 1);
        Array.ForEach([1, -1], literal => Int("qipasir_assume", solver, literal));
        Refused("qipasir_solve", "both values");
        Int("qipasir_add", solver, 2);
        Refused("qipasir_solve", "does not end with 0");
        Refused("symbsk_push", "does not end with 0");
        Int("qipasir_add", solver, 0);
        Assert.AreEqual((10, 2, null), (Int("qipasir_solve", solver), Int("qipasir_val", solver, 2), Error));
    }

    [TestMethod]
    public void A_damaged_formula_is_refused_unless_the_thread_is_lenient()
    {
        var text = Marshal.StringToCoTaskMemUTF8("p cnf 1 2\n1 0\n");
        Assert.AreEqual(0, Pointer("symbsk_parse_formula", text));
        Assert.Contains("declares 2 clauses", Error);
        Assert.AreEqual(0, Int("symbsk_set_lenient", 1));
        var formula = Pointer("symbsk_parse_formula", text);
        Assert.AreEqual(1, Int("symbsk_set_lenient", 0));
        Assert.Contains("assumed that", Marshal.PtrToStringUTF8(Marshal.ReadIntPtr(Pointer("symbsk_warnings", formula))));
    }

    [TestMethod]
    public void A_formula_is_saved_with_the_numbers_of_its_certificate_or_not_at_all()
    {
        using var scratch = new Scratch();
        var solver = Pointer("qipasir_init");
        Add(solver, int.MaxValue);
        Assert.AreEqual(10, Int("qipasir_solve", solver));
        int Save(string getter, string name) => Int("symbsk_save", Pointer(getter, solver), Marshal.StringToCoTaskMemUTF8(scratch[name]));
        Assert.AreEqual(0, Save("symbsk_get_formula", "f.qdimacs"));
        Assert.Contains("above the limit", Error);
        Assert.AreEqual((1, 1), (Save("symbsk_get_formula", "f.qcir"), Save("symbsk_get_certificate", "c.aag")));
        Assert.AreEqual(0, scratch.Run("check @f.qcir @c.aag").Exit);
    }

    [TestMethod]
    public void The_library_carries_the_notices_of_what_it_holds() =>
        Assert.Contains("Microsoft Public License", Marshal.PtrToStringUTF8(Pointer("symbsk_notices")));

    [TestMethod]
    public void Wrong_evidence_proves_nothing()
    {
        var (solver, isInvalid) = (Pointer("qipasir_init"), 0);
        Add(solver, 1, 2);
        (nint Formula, nint Certificate) Under(int literal)
        {
            Int("qipasir_assume", solver, literal);
            Int("qipasir_solve", solver);
            return (Pointer("symbsk_get_formula", solver), Pointer("symbsk_get_certificate", solver));
        }

        var (first, second) = (Under(1), Under(-1));
        Assert.AreEqual((0, 1), (Int("symbsk_check", solver, first.Formula, second.Certificate, (nint)(&isInvalid)), isInvalid));
        Assert.AreEqual((10, 0), (Int("symbsk_check", solver, first.Formula, first.Certificate, (nint)(&isInvalid)), isInvalid));
        Assert.AreEqual((0, 0), (Int("symbsk_check", solver, first.Certificate, first.Formula, (nint)(&isInvalid)), isInvalid));
    }

    [TestMethod]
    [DataRow("timeout", "time limit")]
    [DataRow("memory", "memory limit")]
    [DataRow("callback", "interrupted")]
    [DataRow("another thread", "interrupted")]
    public void A_hard_call_is_ended_and_the_solver_goes_on(string way, string reason)
    {
        var (solver, random, state) = (Pointer("qipasir_init"), new Random(1), (Thread: Environment.CurrentManagedThreadId, Questions: 0));
        Int("symbsk_push", solver);
        for (var clause = 0; clause < 4400; clause++)
        {
            Add(solver, [.. Enumerable.Range(0, 4).Select(_ => random.Next(1, 401) * (random.Next(2) == 0 ? 1 : -1))]);
        }

        SetTimeout(solver, way == "timeout" ? 0.1 : 0);
        Int("symbsk_set_memory", solver, way == "memory" ? 1 : 0);
        Int("qipasir_set_terminate", solver, (nint)(&state), way == "callback" ? (nint)(delegate* unmanaged<nint, int>)&StopsInTheEnd : 0);
        using (var timer = new Timer(_ => Int("symbsk_interrupt", solver), null, way == "another thread" ? 100 : Timeout.Infinite, 10))
        {
            Assert.AreEqual((0, null, reason), (Int("qipasir_solve", solver), Error, Message(solver)));
            timer.DisposeAsync().AsTask().Wait();
        }

        Assert.AreEqual(way == "callback", state.Questions >= 20);
        SetTimeout(solver, 0);
        Array.ForEach(["symbsk_set_memory", "qipasir_set_terminate", "symbsk_pop"], function => Int(function, solver));
        Assert.AreEqual((10, ""), (Int("qipasir_solve", solver), Message(solver)));
    }

    /// <summary>A question from another thread stops the call too early for the test.</summary>
    [UnmanagedCallersOnly]
    private static int StopsInTheEnd(nint address)
    {
        var state = ((int Thread, int Questions)*)address;
        return state->Thread != Environment.CurrentManagedThreadId || ++state->Questions >= 20 ? 1 : 0;
    }

    [GeneratedRegex(@"^\w[^(/\n]*?((?:symbsk|qipasir)_\w+)\(", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}

using System.Text.Json;

namespace SymbSk.Tests.Files;

/// <summary>What becomes of a file that is damaged, ambiguous, untidy or merely another tool's, with and without a flag.</summary>
[TestClass]
public sealed class DamageTests : IDisposable
{
    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow("@cut.qdimacs", ":1: the header declares 2 clauses, but the file has 1", 10)]
    [DataRow("@header-only.qdimacs", ":1: the header declares 2 clauses, but the file has 0", 10)]
    [DataRow("@lost-zero.qdimacs", ":1: the header declares 2 clauses", 10)]
    [DataRow("@stray-zero.qdimacs", ":1: the header declares 1 clauses", 20)]
    [DataRow("@cut-in-literal.qdimacs", ":4: the last clause does not end with 0", 20)]
    [DataRow("@no-head.qdimacs", ":1: there is no 'p cnf' header", 10)]
    [DataRow("@cut2.qdimacs.bzip2", "after a compressed stream", 10)]
    [DataRow("@magic2.qdimacs.gzip", "after a compressed stream", 10)]
    [DataRow("@cut.blif --exists k", ":6: the last model has no .end", 20)]
    [DataRow("@cut-symbols.aag --exists k*", "only 1 of 2 inputs have a symbol", 20)]
    [DataRow("@cut-number.aag --exists 1", ":5: the last line has no line end", 10)]
    [DataRow("generate @cut-game.ig", ":10: the section '#whiteactions' has no lines", 0)]
    [DataRow("@twice.qcir", ":3: variable 'x' is quantified twice", 10)]
    [DataRow("@redefined.qcir", ":5: gate 'g' is defined again", 10)]
    [DataRow("@e-and-d.dqdimacs", ":4: variable 2 is on both", 10)]
    [DataRow("@no-comma.qcir", ":3: a '-' follows 'a' without a comma", 10)]
    [DataRow("@model-twice.blif --exists k", ":11: there is a model 's' on line 6", 20)]
    [DataRow("@two-tops.blif --exists k", ":15: both 'a_helper' and 'top' could be the top model", 10)]
    [DataRow("@after-end.blif --exists k", ":7: '.inputs' comes after .end", 20)]
    [DataRow("@symbol-past-end.aag --exists k*", ":7: there is no port i2", 20)]
    [DataRow("@beyond-maximum.aag --exists 1", ":3: literal 40 is beyond", 20)]
    [DataRow("@x-cancels.v --exists k", ":2: an output depends on an undefined value", 10)]
    [DataRow("@undef.blif --exists k", ":10: an output depends on an undefined value", 10)]
    [DataRow("@no-outputs.blif --exists a", "the circuit has no output", 10)]
    [DataRow("@leftover.v --exists k --forall a", "no block names the input 'b'", 10)]
    public void Damage_is_refused_and_read_only_under_lenient_which_says_what_it_assumed(string command, string cause, int lenientExit)
    {
        var refused = scratch.Run(command);
        Assert.AreEqual((1, ""), (refused.Exit, refused.Out));
        Assert.Contains(cause, refused.Error);
        var (exit, printed, error) = scratch.Run($"{command} --lenient --json");
        var note = JsonDocument.Parse(printed).RootElement.GetProperty("notes")[0].GetString();
        Assert.AreEqual(lenientExit, exit);
        Assert.Contains(cause, note);
        Assert.Contains("; assumed that ", note);
        Assert.StartsWith($"warning: {note}", error);
    }

    [TestMethod]
    [DataRow("convert @cut.qdimacs @out.qcir")]
    [DataRow("split @cut.qdimacs @out.qcir")]
    [DataRow("--as depqbf @cut.qdimacs --certificate @out.aag")]
    public void No_command_passes_damage_on(string command)
    {
        var (exit, printed, _) = scratch.Run(command);
        Assert.AreEqual((1, ""), (exit, printed));
        Assert.IsEmpty(Directory.GetFileSystemEntries(scratch.Folder, "out.*"));
    }

    [TestMethod]
    [DataRow("p cnf 1 1\n7 0\n", "note", "1: the header declares 1 variables, but the file uses variable 7")]
    [DataRow("p cnf 1 1\ne 1 1 0\n1 0\n", "note", "2: variable 1 is listed twice in its block")]
    [DataRow("p cnf 2 1\ne 1\n2 0\n1 0\n", "note", "2: the quantifier line has no 0 of its own")]
    [DataRow("exists(a)\nexists(a)\noutput(a)\n", "note", "2: variable 'a' is listed twice in its block")]
    [DataRow("output(g)\ng = exists(a, a; a)\n", "note", "2: variable 'a' is listed twice in its block")]
    [DataRow(
        "exists(a)\noutput(h)\ng = or()\ng = and(a)\nh = and(g)\n", "warning", "4: gate 'g' is defined again, differently; nothing has read")]
    public void What_has_one_meaning_is_told_also_in_Json_and_is_an_error_under_strict(string text, string kind, string cause)
    {
        var message = $"{scratch.Write("f", text)}:{cause}";
        var (exit, printed, error) = scratch.Run("@f --json");
        Assert.AreEqual(10, exit);
        Assert.StartsWith($"{kind}: {message}", error);
        Assert.StartsWith(message, JsonDocument.Parse(printed).RootElement.GetProperty("notes")[0].GetString());
        Assert.StartsWith($"error: {message}", scratch.Run("@f --strict").Error);
    }

    [TestMethod]
    [DataRow("@late-wire.v --exists k", ":4: 'w' is used above")]
    [DataRow("@reversed.v --exists k", ":2: 'k' is declared as [1:0]")]
    [DataRow("@first-line-typo.blif --exists k", ":1: 'model' is no keyword of BLIF")]
    [DataRow("@table.pla --exists a", "this is a PLA table")]
    [DataRow("@binary-proof.drat", "this is a proof, not a formula")]
    [DataRow("@empty.v --exists k", "the file is empty")]
    [DataRow("@two-tops.blif --exists k --top bottom --lenient", "has no model 'bottom'")]
    [DataRow("@needle.aag", "this is a circuit, not a formula")]
    public void A_refusal_gives_the_true_cause(string command, string cause)
    {
        scratch.Write("empty.v", "");
        var (exit, _, error) = scratch.Run(command);
        Assert.AreEqual(1, exit);
        Assert.Contains(cause, error);
    }

    [TestMethod]
    [DataRow("@gates.v --exists k", 10, "V k 0\n")]
    [DataRow("@unsized-decimal.v --exists k", 10, "V k 0\n")]
    [DataRow("@partly-x.v --exists k", 10, "V k 0\n")]
    [DataRow("@octal.v --exists a", 10, "V a[0] 0\nV -a[1] 0\nV a[2] 0\n")]
    [DataRow("@spaced.v --exists k", 10, "V -k[0] 0\nV k[1] 0\nV -k[2] 0\nV k[3] 0\n")]
    [DataRow("@logic-ports.sv --exists k", 10, "V k[0] 0\nV -k[1] 0\n")]
    [DataRow("@directives.v --exists k --all-moves", 10, "s cnf 1 2 1\nV k[0] k[1] 0\n")]
    [DataRow("@lock.bench --exists key*", 10, "V keyinput0 0\n")]
    [DataRow("@assertion.aag --exists k*", 10, "V k[0] 0\nV k[1] 0\n")]
    [DataRow("@constrained.aag --exists k --all-moves", 10, "s cnf 1 2 1\nV k 0\n")]
    [DataRow("@holes.blif --check", 10, "V h[0] 0\nV h[1] 0\nV h[2] 0\nV h[3] 0\n")]
    [DataRow("@levels.qaig --check", 10, "s cnf 1 2")]
    [DataRow("@same-symbol.aag --exists n", 10, "V -n[0] 0\nV -n[1] 0\n")]
    [DataRow("@two-tops.blif --exists k --top top", 20, "s cnf 0")]
    [DataRow("@pasted.qdimacs --strict", 10, "s cnf 1 2 2")]
    [DataRow("@henkin.dqcir", 10, "s cnf 1")]
    [DataRow("@zero.dqcir", 20, "s cnf 0")]
    [DataRow("check @binary-proof.cnf @binary-proof.drat", 0, "valid: the formula is false")]
    [DataRow("check @plain.cnf @with-qdo.qrp", 0, "valid: the formula is true")]
    [DataRow("info @plain.dddmp", 0, "reads:        rain cold\ndecides:      snow")]
    [DataRow("query @two-sinks.dddmp rain=1 cold=0", 0, "snow=0")]
    [DataRow("query @zero-one.dddmp rain=1 cold=1", 0, "snow=1")]
    [DataRow("info @shared-box.blif", 0, "boxes:        2")]
    [DataRow("info @hexapawn.ig", 0, "kind:         BDDL game\nsquares:      9")]
    [DataRow("generate @no-squares.pg --format qdimacs", 0, "p cnf 0 1\n0\n")]
    public void An_ordinary_file_is_read(string command, int exit, string printed)
    {
        var result = scratch.Run(command);
        Assert.Contains(printed, result.Out, result.Error);
        Assert.AreEqual(exit, result.Exit);
    }
}

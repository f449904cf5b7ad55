namespace SymbSk.Tests.Cli;

/// <summary>The program as a process, among a shell's files, limits and signals.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class ProcessTests : IDisposable
{
    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow(
        "echo old > r.txt; symbsk tiny.qdimacs --log /dev/stdout >> r.txt; head -c 16 r.txt; tail -c 12 r.txt",
        "old\nsymbsk-log 1s cnf 1 2 2")]
    [DataRow("echo old > r.txt; symbsk tiny.qdimacs --log r.txt >> r.txt; head -c 16 r.txt", "old\nsymbsk-log 1")]
    [DataRow("echo old > r.txt; symbsk tiny.qdimacs --log /dev/fd/7 7>> r.txt; head -c 16 r.txt", "s cnf 1 2 2\nold\nsymbsk-log 1")]
    [DataRow("symbsk tiny.qdimacs --certificate aig:- 2>/dev/null | symbsk check tiny.qdimacs - | cut -c -5", "valid")]
    [DataRow(
        "mkfifo p.aag; head -c 3 p.aag > got & symbsk tiny.qdimacs --certificate p.aag; wait; [ -p p.aag ] && cat got", "s cnf 1 2 2\naag")]
    [DataRow("symbsk tiny.qdimacs --log /dev/null --proof qrat:/dev/null; [ -c /dev/null ] && echo device", "s cnf 1 2 2\ndevice")]
    [DataRow("echo old > c.aag; chmod 600 c.aag; symbsk tiny.qdimacs --certificate c.aag; stat -c %a c.aag", "s cnf 1 2 2\n600")]
    [DataRow("touch t; ln -s t c.aag; symbsk tiny.qdimacs --certificate c.aag; [ -L c.aag ] && head -c 3 t", "s cnf 1 2 2\naag")]
    [DataRow("flock tiny.qdimacs symbsk tiny.qdimacs", "s cnf 1 2 2")]
    [DataRow("symbsk tiny.qdimacs > /dev/full; echo $?", "error: standard output: cannot be written: No space left on device\n1")]
    [DataRow("symbsk --help > /dev/full; echo $?", "error: standard output: cannot be written: No space left on device\n1")]
    public void An_output_destroys_nothing(string script, string printed) => Assert.AreEqual(printed, scratch.Shell(script));

    [TestMethod]
    public void After_two_dashes_a_name_is_a_file() =>
        Assert.AreEqual("s cnf 1 2 2", scratch.Shell("cp tiny.qdimacs ./--x; symbsk -- --x"));

    [TestMethod]
    public void Moves_are_printed_as_they_are_found_until_nobody_reads_them() =>
        Assert.StartsWith("s cnf 1 41 1\nV key[0] ", scratch.Shell("symbsk free-key.v --exists key --all-moves 2>/dev/null | head -3"));

    /// <summary>The flat forest of a multiplier fills any heap. The limit is in hexadecimal.</summary>
    [TestMethod]
    public void A_lower_limit_on_the_heap_holds() => Assert.Contains("m.dddmp (memory limit)", scratch.Shell(
        "DOTNET_GCHeapHardLimit=5000000 symbsk data/generated/multiplier-14.qdimacs --threads 1 --memory 20G"
        + " --flat --certificate m.dddmp"));

    [TestMethod]
    [DataRow("ln -s tiny.qdimacs o.aag; symbsk tiny.qdimacs --certificate o.aag")]
    [DataRow("ln tiny.qdimacs o.aag; symbsk tiny.qdimacs --certificate o.aag")]
    [DataRow("ln -s . here; symbsk tiny.qdimacs --log here/tiny.qdimacs")]
    [DataRow("ln -s tiny.qdimacs f; symbsk f --log tiny.qdimacs")]
    [DataRow("symbsk - --log tiny.qdimacs < tiny.qdimacs")]
    [DataRow("symbsk tiny.qdimacs --log /dev/stdout >> tiny.qdimacs")]
    [DataRow("symbsk convert tiny.qdimacs tiny.qdimacs --negate")]
    [DataRow("symbsk synthesize and.blif o.aag --partial feed-partial.blif --proof and.blif")]
    [DataRow("ln -s tiny.qdimacs o.aag; symbsk play tiny.qdimacs space.aag --certificate o.aag")]
    [DataRow("symbsk split tiny.qdimacs job >/dev/null; symbsk merge tiny.qdimacs job --certificate job/part-0.aig")]
    public void An_output_that_is_an_input_is_refused(string script)
    {
        var before = File.ReadAllText(scratch["tiny.qdimacs"]);
        Assert.EndsWith("cannot be an output: it is an input\n1", scratch.Shell($"{script}; echo $?"));
        Assert.AreEqual(before, File.ReadAllText(scratch["tiny.qdimacs"]));
    }

    [TestMethod]
    [DataRow(2_000_000, "--check --certificate c.aig")]
    [DataRow(4_000_000, "--check")]
    [DataRow(4_000_000, "--threads 8 --memory 1G")]
    public void It_solves_within_a_limit_on_address_space(int kilobytes, string options) =>
        Assert.EndsWith("s cnf 1 6 9\n10", scratch.Shell($"ulimit -v {kilobytes}; symbsk data/benedetti.qdimacs {options}; echo $?"));

    [TestMethod]
    public void Fifty_thousand_nested_quantifiers_are_solved_within_that_limit()
    {
        const int Depth = 50_000;
        scratch.Write("nest.qcir", $"#QCIR-G14\noutput(g0)\ng{Depth} = and()\n" + string.Concat(Enumerable.Range(0, Depth).Select(at =>
            $"g{at} = {(at % 2 == 0 ? "forall" : "exists")}(x{at}; h{at})\nh{at} = {(at % 2 == 0 ? "or" : "and")}(x{at}, g{at + 1})\n")));
        Assert.MatchesRegex("^c verified: .*\ns cnf 1 50000 ", scratch.Shell("ulimit -v 4000000; symbsk nest.qcir --check --threads 1"));

        // The search engine runs out of address space here, and Z3 would run out of stack.
        const string Limited = "ulimit -v 2000000; symbsk nest.qcir";
        Assert.MatchesRegex("\ns cnf -?1 50000 [0-9]+$", scratch.Shell($"{Limited} --engine search --no-simplify --check --timeout 20"));
        if (SymbSk.Z3.CrossCheck.IsAvailable)
        {
            Assert.MatchesRegex("^c Z3 undecided.*\ns cnf 1 ", scratch.Shell($"{Limited} --engine symbolic --cross-check"));
        }
    }

    [TestMethod]
    [DataRow("TERM", "interrupted")]
    [DataRow("INT", "interrupted")]
    [DataRow("USR1", "interrupted")]
    [DataRow("XCPU", "CPU time limit")]
    public void A_signal_leaves_the_answer_and_no_draft(string signal, string reason)
    {
        var printed = Signalled(
            signal, "data/generated/multiplier-14.qdimacs --certificate a.aig --certificate a.dddmp --flat", "building the forest");
        Assert.AreEqual($"c missing: a.dddmp ({reason})\ns cnf 1 1092 3710\n0", printed);
        Assert.IsEmpty(Directory.GetFiles(scratch.Folder, "*.part"));
    }

    [TestMethod]
    [DataRow("TERM")]
    [DataRow("INT")]
    public void Z3_does_not_take_a_signal(string signal) => Assert.MatchesRegex(
        "^c Z3 undecided.*\ns cnf 0 1600 1601\n20$",
        SymbSk.Z3.CrossCheck.IsAvailable
            ? Signalled(signal, "<(symbsk generate kbkf 400) --cross-check --certificate k.aag", "checking with Z3")
            : throw Scratch.Missing("libz3"));

    /// <summary>Any engine finds this answer at once, but its log waits for a reader of the pipe who never comes.</summary>
    [TestMethod]
    public void Work_that_is_stuck_still_ends_in_a_report()
    {
        scratch.Shell("mkfifo L");
        Assert.AreEqual(
            "c missing: L (interrupted)\nc missing: the check (interrupted)\n"
                + "c unverified answer: false\nc unknown: interrupted\ns cnf -1 4 3\n0",
            Signalled("TERM", "data/henkin/neither.dqdimacs --no-simplify --log L --check", "writing L"));
    }

    /// <summary>No machine decides this formula within the limit.</summary>
    [TestMethod]
    public void A_limit_on_processor_time_ends_in_a_report() => Assert.StartsWith(
        "c unknown: CPU time limit\ns cnf -1 ", scratch.Shell("symbsk generate connect4 7 6 > hard; ulimit -t 4; symbsk hard"));

    [TestMethod]
    public void A_limit_on_file_size_keeps_the_answer_and_the_old_file()
    {
        // The runtime maps its own code through a file, unless it is told not to.
        const string Limited = "export DOTNET_EnableWriteXorExecute=0; ulimit -f 1; symbsk";
        scratch.Write("a.aag", "old");
        Assert.AreEqual(
            "s cnf 1 1092 3710\nerror: a.aag: cannot be written: it is over the file size limit\n1",
            scratch.Shell($"{Limited} data/generated/multiplier-14.qdimacs --certificate a.aag; echo $?"));
        Assert.Contains("over the file size limit", scratch.Shell($"{Limited} split data/generated/multiplier-14.qdimacs job"));
        Assert.AreEqual(("old", false), (File.ReadAllText(scratch["a.aag"]), Directory.Exists(scratch["job"])));
        Assert.IsEmpty(Directory.GetFiles(scratch.Folder, "*.part"));
    }

    /// <summary>
    /// Sends the signal once the progress says that the run is in the midst of a phase. Background jobs and their children ignore
    /// SIGINT, hence env.
    /// </summary>
    private string Signalled(string signal, string arguments, string phase) => scratch.Shell($"""
        : > out; env --default-signal=INT symbsk {arguments} -v > out &
        until grep -q 'still {phase}' out || ! kill -0 $!; do sleep 0.1; done
        kill -{signal} $!; wait $!; code=$?
        grep -v '^c  *[0-9.]* s  ' out; echo $code
        """);
}

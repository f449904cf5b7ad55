namespace SymbSk.Tests.Cli;

[TestClass]
[OSCondition(OperatingSystems.Linux)]
public class PipeTests
{
    [TestMethod]
    [DataRow("symbsk < data/benedetti.qdimacs", "s cnf 1 6 9")]
    [DataRow("(sleep 0.3; gzip < data/benedetti.qdimacs) | symbsk", "s cnf 1 6 9")]
    [DataRow("symbsk solve --seed 1 < data/benedetti.qcir", "s cnf 1 6 10")]
    [DataRow("symbsk < /dev/null | head -1; : | symbsk | head -1", "Description:\nDescription:")]
    [DataRow("cp data/benedetti.qcir f.aag; symbsk --certificate f.aag < f.aag", "error: 'f.aag' cannot be an output: it is an input")]
    public void Without_a_file_standard_input_is_read(string script, string printed)
    {
        using var scratch = new Scratch();
        Assert.AreEqual(printed, scratch.Shell(script));
    }

    [TestMethod]
    [DataRow("--certificate aag:-")]
    [DataRow("--certificate dddmp:-")]
    [DataRow("--proof bqrp:-")]
    [DataRow("--proof qrat:-")]
    [DataRow("--log sklog:-")]
    public void Evidence_goes_through_a_pipe(string option)
    {
        using var scratch = new Scratch();
        Assert.MatchesRegex(
            "^valid: the formula is true .*\ns cnf 1 6 9$",
            scratch.Shell($"symbsk {option} < data/benedetti.qdimacs 2> report | symbsk check data/benedetti.qdimacs -; cat report"));
    }

    [TestMethod]
    [DataRow("symbsk ce", "certify")]
    [DataRow("symbsk check --ca", "--calculus")]
    [DataRow("symbsk f.qcir --all-", "--all-moves")]
    [DataRow("symbsk --as q", "quabs")]
    public void Bash_completes_commands_options_and_choices(string typed, string completed)
    {
        using var scratch = new Scratch();
        Assert.AreEqual(completed, scratch.Shell(
            $"source <(symbsk --completion); COMP_WORDS=({typed}); COMP_CWORD={typed.Count(' '.Equals)}; _symbsk; echo ${{COMPREPLY[@]}}"));
    }

    [TestMethod]
    public void The_manual_page_is_set_without_warnings()
    {
        using var scratch = new Scratch();
        var page = scratch.Shell("symbsk --manual | groff -ww -man -Tascii -P-cbou");
        Assert.StartsWith("SYMBSK(1)", page);
        Assert.DoesNotContain("warning:", page);
        Assert.MatchesRegex(@"symbsk check FORMULA EVIDENCE[\s\S]*--calculus q\|qu", page);
    }
}

namespace SymbSk.Tests.Files;

/// <summary>A name means one variable or one port, whatever it is and however often it is bound.</summary>
[TestClass]
public sealed class NameTests : IDisposable
{
    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void A_name_bound_twice_is_one_variable()
    {
        var (exit, text, error) = scratch.Run("@repeated-name.qcir --qdo --check --certificate @c.aig");
        Assert.AreEqual(10, exit);
        Assert.EndsWith("\nV 1 0\nV 2 0\n", text);
        Assert.Contains("repeated-name.qcir:2: variable '1' is listed twice in its block", error);
        Assert.AreEqual("1 2", string.Join(' ', Certificate.Read(scratch["c.aig"]).Outputs));
    }

    [TestMethod]
    [DataRow("repeated-name.qcir", 2)]
    [DataRow("quantified-twice.qcir", 3)]
    [DataRow("quantified-twice.dqdimacs", 4)]
    public void Under_strict_a_name_bound_twice_is_refused_with_its_line(string file, int line)
    {
        var (exit, text, error) = scratch.Run($"@{file} --qdo --strict --check --certificate @c.aig");
        Assert.AreEqual((1, "", false), (exit, text, File.Exists(scratch["c.aig"])));
        Assert.MatchesRegex($"{file}:{line}: variable .* is (listed twice|quantified twice|on both)", error);
    }

    [TestMethod]
    public void An_output_named_result_is_an_output()
    {
        Assert.AreEqual(20, scratch.Run("synthesize @result-spec.aag @o.aag --partial @result-partial.blif").Exit);
        scratch.Run("convert @result-spec.aag @spec.blif");
        Assert.AreEqual("y result", string.Join(' ', Certificate.Read(scratch["spec.blif"]).Outputs));
    }

    [TestMethod]
    public void A_name_with_a_space_goes_into_a_forest()
    {
        Assert.AreEqual(0, scratch.Run("convert @space.aag @o.dddmp").Exit);
        Assert.AreEqual("x 0,y 0", string.Join(',', Certificate.Read(scratch["o.dddmp"]).Inputs));
    }
}

namespace SymbSk.Tests.Jobs;

/// <summary>Merging takes no part and no split on trust.</summary>
[TestClass]
public sealed class MergeTests : IDisposable
{
    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow("aag 1 1 0 1 0\n2\n2\ni0 2\no0 2\n", "part-0.aig: it reads '2', which is not the opponent's")]
    [DataRow("aag 1 1 0 1 0\n2\n2\ni0 9\no0 2\n", "part-0.aig: it reads '9'")]
    [DataRow("aag 0 0 0 1 0\n1\no0 1\n", "part-0.aig: it decides '1', which is not the winner's")]
    public void Merge_names_a_part_with_wrong_ports(string circuit, string cause)
    {
        scratch.Run("split @tiny.qdimacs @job --parts 1");
        scratch.Write("job/part-0.aig", $"{circuit}c\nsymbsk-certificate 1 answer true\n");
        var (exit, _, error) = scratch.Run("merge @tiny.qdimacs @job");
        Assert.AreEqual(1, exit);
        Assert.Contains(cause, error);
    }

    [TestMethod]
    [DataRow("3")]
    [DataRow("1 1")]
    [DataRow("1 3")]
    public void Merge_refuses_a_split_that_is_not_on_this_formulas_outermost_variables(string names)
    {
        scratch.Run("split data/benedetti.qdimacs @job --parts 1");
        Assert.Contains("split from another formula", scratch.Run("merge @tiny.qdimacs @job").Error);
        scratch.Write("job/split.txt", $"{File.ReadAllText(scratch["job/split.txt"]).Trim()} {names}\n");
        Assert.Contains("split.txt:1: these are not the outermost", scratch.Run("merge data/benedetti.qdimacs @job --no-check").Error);
    }
}

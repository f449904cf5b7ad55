using System.Security.Cryptography;
using System.Text;

namespace SymbSk.Tests.Files;

/// <summary>Stored logs and proofs refer to these clauses by number. The digests are those of what version 0.1.0 wrote.</summary>
[TestClass]
public class StoredEncodingTests
{
    [TestMethod]
    [DataRow("benedetti.qcir", "e8c9d965dbc337ef")]
    [DataRow("generated/tic-tac-toe.qcir", "b5f5dddef63bcc9a")]
    [DataRow("generated/tic-tac-toe.qcir --negate", "ace03012ebd92bee")]
    [DataRow("generated/connect3-4x4.qdimacs --negate", "f0f7df967e922349")]
    [DataRow("generated/multiplier-14.qdimacs --negate", "1121d54c29e36fe2")]
    [DataRow("generated/kbkf-100.qdimacs --negate", "268f9a8e1f313afb")]
    public void The_clauses_of_a_circuit_and_of_a_negation_never_change(string input, string digest)
    {
        using var scratch = new Scratch();
        Assert.AreEqual(0, scratch.Run($"convert data/{input} @clauses.qdimacs").Exit);
        var clauses = string.Concat(File.ReadLines(scratch["clauses.qdimacs"]).Where(line => line[0] != 'c').Select(line => $"{line}\n"));
        Assert.StartsWith(digest, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(clauses))));
    }
}

using SymbSk.Games;
using static SymbSk.Tests.Support.Circuits;

namespace SymbSk.Tests.Files;

/// <summary>
/// Cuts valid files at every line and at seeded bytes. Each piece is refused or means what the whole does, except where
/// docs/formats.md says that a cut cannot be seen. In a compressed file it always can.
/// </summary>
[TestClass]
public sealed class CutTests : IDisposable
{
    private const int SeededCuts = 25;

    private static readonly string[] Packers = ["gzip", "bzip2", "xz", "zstd"];

    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow("qdimacs")]
    [DataRow("dqdimacs")]
    [DataRow("qcir")]
    [DataRow("dqcir")]
    [DataRow("non-prenex")]
    public void A_piece_of_a_formula(string format) => Seeds.ForEach(3, 100, random =>
    {
        var name = format == "non-prenex" ? "f.qcir" : $"f.{format}";
        if (format == "non-prenex")
        {
            scratch.Write(name, RandomFormulas.Qcir(random, prenex: false).Text);
        }
        else
        {
            (format[0] == 'd' ? RandomFormulas.Dqbf(random) : RandomFormulas.Qbf(random, 14)).Formula.Save(scratch[name]);
        }

        Cut(name, random, source => Meaning(Formula.Read(source)));
    });

    [TestMethod]
    [DataRow("levels.qaig", null)]
    [DataRow("holes.blif", null)]
    [DataRow("assertion.aag", "k*")]
    [DataRow("constrained.aag", "k*")]
    [DataRow("dont-cares.blif", "a*")]
    [DataRow("lock.bench", "key*")]
    [DataRow("directives.v", "k*")]
    [DataRow("gates.v", "k*")]
    public void A_piece_of_a_circuit_that_is_asked_about(string name, string pattern)
    {
        var question = new CircuitQuestion { Blocks = pattern is null ? [] : [new InputBlock(false, pattern)] };
        Cut(name, new Random(1), source => Meaning(question.Ask(source)));
    }

    [TestMethod]
    [DataRow("--certificate @e.blif")]
    [DataRow("--certificate @e.v")]
    [DataRow("--certificate @e.dddmp")]
    [DataRow("--layered --certificate @e.dddmp")]
    [DataRow("--log @e.sklog")]
    [DataRow("--proof @e.qrp")]
    [DataRow("--proof @e.bqrp")]
    [DataRow("--proof @e.qir")]
    [DataRow("--proof @e.skref")]
    public void A_piece_of_evidence(string request) => Seeds.ForEach(2, 60, random =>
    {
        var name = request[(request.IndexOf('@') + 1)..];
        RandomFormulas.Qbf(random).Formula.Save(scratch["f.qdimacs"]);
        if (name == "e.skref")
        {
            File.Copy(Repository.Data("henkin/resolution-cannot-refute.dqdimacs"), scratch["f.qdimacs"], overwrite: true);
        }

        scratch.Run($"@f.qdimacs {request} --threads 1");
        Cut(name, random, source => Evidence.Read(source) switch
        {
            Certificate certificate => $"{certificate.Answer} {Table(certificate)}",
            RatProof { Count: 0 } => throw source.Fault("an empty proof claims nothing"),
            var other => Written(other, name),
        });
    });

    /// <summary>All after the gates is optional. Without its symbols a certificate keeps its functions, but not their names.</summary>
    [TestMethod]
    [DataRow("e.aag")]
    [DataRow("e.aig")]
    public void A_piece_of_an_Aiger_certificate_has_all_of_its_gates(string name) => Seeds.ForEach(3, 100, random =>
    {
        var (formula, answer) = RandomFormulas.Qbf(random);
        Solver.Solve(formula, OneThread with { Engine = Engine.Expansion, Simplify = false }).Certificate.Save(scratch[name]);
        Cut(name, random, source =>
        {
            var circuit = Evidence.Read(source) as CircuitCertificate ?? throw source.Fault("an empty proof claims nothing");
            Assert.AreNotEqual(answer.Opposite(), Checker.Check(formula, circuit).Answer);
            string[] Places(int count, char letter) => [.. Enumerable.Range(0, count).Select(place => $"{letter}{place:00}")];
            return Table(new CircuitCertificate(
                answer, Places(circuit.Inputs.Count, 'i'), Places(circuit.Outputs.Count, 'o'), circuit.Aig, circuit.Functions));
        });
    });

    /// <summary>These proofs have no end of their own. The checker finds the answer, so it is never the wrong one.</summary>
    [TestMethod]
    [DataRow("qrat")]
    [DataRow("dqrat")]
    [DataRow("drat")]
    public void A_piece_of_a_clausal_proof_never_proves_the_wrong_answer(string format) => Seeds.ForEach(4, 100, random =>
    {
        var (formula, answer) = format switch
        {
            "qrat" => RandomFormulas.Qbf(random),
            "dqrat" => (Formula.Read(Repository.Data("henkin/neither.dqdimacs")), Answer.False),
            _ => (Formula.Read(scratch["binary-proof.cnf"]), Answer.False),
        };
        var name = format == "drat" ? "binary-proof.drat" : $"e.{format}";
        if (format != "drat")
        {
            Solver.Solve(formula, OneThread with { Proof = format == "qrat" ? ProofKind.Qrat : ProofKind.Dqrat })
                .Proof.Save(scratch[name]);
        }

        string Verdict(Source source) => $"{Checker.Check(formula, Evidence.Read(source)).Answer}";
        Cut(name, random, Verdict, isUnseen: piece => piece == "Unknown");
        Assert.AreEqual($"{answer}", Read(File.ReadAllBytes(scratch[name]), Verdict));
    });

    /// <summary>A description has no end of its own, so a piece is a game with fewer lines. None lacks all of a section's.</summary>
    [TestMethod]
    [DataRow("hex.pg")]
    [DataRow("pawns.ig")]
    [DataRow("dominoes.ig")]
    public void A_piece_of_a_game_does_not_end_in_a_heading(string name)
    {
        File.Copy(Repository.Data($"games/{name}"), scratch[name]);
        Cut(name, new Random(1), source => Description.Read(source).ToGame().Recipe, isUnseen: piece =>
            piece.Split(';')[^1] is not ['#', ..] or "#whitegoal");
    }

    [TestMethod]
    public void A_piece_of_a_splits_manifest_is_refused()
    {
        scratch.Run("split data/benedetti.qdimacs @job --parts 4");
        var whole = File.ReadAllText(scratch["job/split.txt"]);
        for (var length = 0; length < whole.Length; length++)
        {
            scratch.Write("job/split.txt", whole[..length]);
            Assert.Contains("cut short", scratch.Run("merge data/benedetti.qdimacs @job").Error);
        }
    }

    /// <summary>Without clauses a formula is true, whatever is left of its prefix.</summary>
    private static string Meaning(Formula formula) => formula.Cnf.Clauses.Count == 0 ? "true" : RandomFormulas.Text(formula);

    private static string Written(Evidence evidence, string name)
    {
        using var stream = new MemoryStream();
        evidence.Writer(name)(stream);
        return Convert.ToHexString(stream.ToArray());
    }

    /// <summary>Null if it is refused.</summary>
    private static string Read(byte[] bytes, Func<Source, string> meaning)
    {
        try
        {
            using var source = new Source("piece", new MemoryStream(bytes), null);
            return meaning(source);
        }
        catch (Exception exception) when (exception is InputException or UsageException)
        {
            return null;
        }
    }

    /// <summary>Before and after each line end, in each of the last bytes, and at seeded ones.</summary>
    private static IEnumerable<byte[]> Pieces(byte[] whole, Random random)
    {
        var ends = Enumerable.Range(0, whole.Length).Where(at => whole[at] == '\n').SelectMany(at => new[] { at, at + 1 });
        var last = Enumerable.Range(1, 12).Select(count => whole.Length - count);
        var seeded = Enumerable.Range(0, SeededCuts).Select(_ => random.Next(Math.Max(1, whole.Length)));
        return ends.Union(last).Union(seeded).Where(length => length > 0 && length < whole.Length).Select(length => whole[..length]);
    }

    /// <param name="name">A valid file in the scratch folder.</param>
    /// <param name="random">Chooses the bytes.</param>
    /// <param name="meaning">Reads a file, and gives a text that is equal for equal meanings.</param>
    /// <param name="isUnseen">Whether another meaning is one that the manual allows for.</param>
    private void Cut(string name, Random random, Func<Source, string> meaning, Func<string, bool> isUnseen = null)
    {
        var whole = File.ReadAllBytes(scratch[name]);
        var expected = Read(whole, meaning);
        Assert.IsNotNull(expected);
        foreach (var piece in Pieces(whole, random))
        {
            var found = Read(piece, meaning);
            Assert.IsTrue(
                found is null || found == expected || isUnseen?.Invoke(found) == true, System.Text.Encoding.Latin1.GetString(piece));
        }

        foreach (var packer in Packers)
        {
            var printed = scratch.Tool("sh", "-c", $"{packer} -c {name} > packed || echo failed");
            var packed = printed.Contains("failed") ? throw Scratch.Missing(packer) : File.ReadAllBytes(scratch["packed"]);
            Assert.AreEqual(expected, Read(packed, meaning), packer);
            foreach (var piece in Pieces(packed, random))
            {
                Assert.IsTrue(Read(piece, meaning) is var found && (found is null || found == expected), $"{packer}, {piece.Length} bytes");
            }
        }
    }
}

using System.Text.RegularExpressions;

namespace SymbSk.Tests.Architecture;

/// <summary>Holds the compiled code to the trusted files of docs/checking.md.</summary>
[TestClass]
public class TrustedBaseTests
{
    /// <summary>Evidence as it is handed over. Whatever these hold is what gets checked, so the answer does not rest on them.</summary>
    private const string Holders = """
        Evidence Certificate CircuitCertificate Forest Rails Strategy QProof ProofSteps Calculus Calculi RatProof RatLine RatStep
        QuestionEvidence ConditionEvidence Case OptimumEvidence CoreEvidence Lemmas Script ScriptRule Operand Refutation
        """;

    /// <summary>These can end a check or word its message, and say nothing about a formula.</summary>
    private const string Limiters = "Budget Limits DeepStack Tunable Tunables Tuning ClaimText";

    /// <summary>Solving, whose results are verified. ReplayTests, ProposalTests, GateSubstitutionTests and WalkTests make it lie.</summary>
    private const string Proposers = """
        GateProver LocalProof RandomPlays Simulator GateRecovery StoredNegation LeafCompleter Unroller WalkPlan WalkedMove AigQueries
        GateScript PlayedMove SpelledDiagrams
        """;

    private static readonly string[] Sources = [.. ((string[])["Bdd", "Sat", "Core", "Checking"])
        .Select(name => Path.Combine(Repository.Root, "src", $"SymbSk.{name}"))
        .SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))];

    /// <summary>The manual's table: for each part its files, and their lines of code and in all.</summary>
    private static List<(string[] Files, string Sizes)> Trusted => [.. File.ReadLines(Path.Combine(Repository.Root, "docs", "checking.md"))
        .Select(line => line.Split('|', StringSplitOptions.TrimEntries)).Where(cells => cells is [_, _, ['`', ..], _, _, _])
        .Select(cells => (cells[2].Split(", ").Select(PathOf).ToArray(), $"{cells[3]} | {cells[4]}"))];

    [TestMethod]
    public void The_checkers_use_the_trusted_files_and_these_types_and_no_others()
    {
        var used = LayerTests.Read("Checking", reader => reader.TypeReferences.Select(reader.GetTypeReference)
            .Where(type => reader.GetString(type.Namespace).StartsWith("SymbSk", StringComparison.Ordinal))
            .Select(type => reader.GetString(type.Name).Split('`')[0]));
        var files = Trusted.SelectMany(part => part.Files).ToList();
        var declared = files.SelectMany(file => Regex.Matches(File.ReadAllText(file), @"(?m)^(?:internal|public) [a-z ]+ (\w+)"))
            .Select(match => match.Groups[1].Value);
        var untrusted = $"{Holders} {Limiters} {Proposers}".Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
        Assert.AreEqual("", string.Join(' ', used.Except(declared).Except(untrusted)), "These are not allowed.");
        Assert.AreEqual("", string.Join(' ', untrusted.Except(used)), "These are no longer used.");
        var own = Sources.Where(file => file.Contains("SymbSk.Checking", StringComparison.Ordinal));
        Assert.AreEqual("", string.Join(' ', own.Except(files)), "These are not listed.");
    }

    [TestMethod]
    public void The_trusted_files_are_as_small_as_the_manual_says()
    {
        static (int Code, int All) Count(IEnumerable<string> files) => files.SelectMany(File.ReadLines).Select(line => line.Trim())
            .Aggregate((0, 0), (sum, line) => (sum.Item1 + (line is "" or ['/', '/', ..] ? 0 : 1), sum.Item2 + 1));
        static string Text((int Code, int All) size) => FormattableString.Invariant($"{size.Code:N0} | {size.All:N0}");
        Assert.AreEqual(
            string.Join("; ", Trusted.Select(part => Text(Count(part.Files)))), string.Join("; ", Trusted.Select(part => part.Sizes)));
        var total = Count(Trusted.SelectMany(part => part.Files));
        Assert.Contains($"| | {Text(total)} |", File.ReadAllText(Path.Combine(Repository.Root, "docs", "checking.md")));
        Assert.IsLessThan(9000, total.Code);
    }

    private static string PathOf(string name) => Sources.Single(file => Path.GetFileName(file) == $"{name.Trim('`')}.cs");
}

using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace SymbSk.Tests.Checking;

/// <summary>Holds the compiled code to the layers of docs/architecture.md. Adding to these lists widens what "valid" rests on.</summary>
[TestClass]
public class DependencyTests
{
    /// <summary>Formulas and evidence as the readers give them, with their containers and limits.</summary>
    private const string Data = """
        Formula Cnf Circuit ClauseList Prefix Names Variable Literal LiteralsComparer Answer Answers
        Evidence Certificate CircuitCertificate Forest Rails Strategy InferenceLog LogStep LogNode Rule
        QProof ResolutionProof ProofSteps Calculus Calculi RatProof RatStep
        Budget Limits DeepStack Tunable Tunables Tuning Collections Spans PositionSet
        """;

    /// <summary>General reasoning that knows nothing of quantifiers: gates, diagrams and SAT.</summary>
    private const string Tools = """
        Aig AigCopier Signal Walker Simulator Tseitin IClauseSink SatSink SatSolver
        BddManager BddBridge Diagram Edge Kernel NodeTable
        """;

    /// <summary>Solving, whose results the checkers verify. ProposalTests, GateSubstitutionTests and WalkTests make it lie.</summary>
    private const string Proposers = "GateRecovery LeafCompleter RecoveredCircuit GateDefinition Unroller Unrolling Stage Cuts";

    [TestMethod]
    public void The_checkers_use_these_types_of_ours_and_no_others()
    {
        var used = Read("SymbSk.Checking", reader => reader.TypeReferences.Select(reader.GetTypeReference)
            .Where(type => reader.GetString(type.Namespace).StartsWith("SymbSk", StringComparison.Ordinal))
            .Select(type => reader.GetString(type.Name)));
        var allowed = $"{Data} {Tools} {Proposers}".Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
        Assert.AreEqual("", string.Join(' ', used.Except(allowed)), "These are not allowed.");
        Assert.AreEqual("", string.Join(' ', allowed.Except(used)), "These are no longer used.");
    }

    [TestMethod]
    [DataRow("Bdd", "")]
    [DataRow("Sat", "")]
    [DataRow("Drawing", "Bdd")]
    [DataRow("Core", "Bdd Drawing Sat")]
    [DataRow("Recovery", "Bdd Core Sat")]
    [DataRow("Checking", "Bdd Core Recovery Sat")]
    [DataRow("Solving", "Bdd Core Recovery Sat")]
    public void A_library_uses_only_those_below_it(string library, string below)
    {
        var used = Read($"SymbSk.{library}", reader => reader.AssemblyReferences
            .Select(handle => reader.GetString(reader.GetAssemblyReference(handle).Name).Split("SymbSk."))
            .Where(parts => parts.Length == 2).Select(parts => parts[1]));
        Assert.AreEqual(below, string.Join(' ', used));
    }

    private static List<string> Read(string assembly, Func<MetadataReader, IEnumerable<string>> names)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll")));
        return [.. names(file.GetMetadataReader()).Order(StringComparer.Ordinal)];
    }
}

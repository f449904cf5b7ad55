using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace SymbSk.Tests.Architecture;

/// <summary>Holds the projects and their compiled code to the table of layers in docs/architecture.md.</summary>
[TestClass]
public class LayerTests
{
    private static readonly string Source = Path.Combine(Repository.Root, "src");

    /// <summary>The manual's rows from the bottom up: each project, and those that it may use.</summary>
    private static List<(string Name, string[] Uses)> Layers =>
    [
        .. File.ReadLines(Path.Combine(Repository.Root, "docs", "architecture.md"))
            .Where(line => line.StartsWith("| `SymbSk.", StringComparison.Ordinal))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .Select(cells => (cells[1].Trim('`')["SymbSk.".Length..], cells[3].Split(", ", StringSplitOptions.RemoveEmptyEntries))),
    ];

    public static List<string> Read(string project, Func<MetadataReader, IEnumerable<string>> names)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"SymbSk.{project}.dll")));
        return [.. names(file.GetMetadataReader()).Order(StringComparer.Ordinal)];
    }

    [TestMethod]
    public void Every_project_uses_just_what_the_manual_says_and_that_lies_below_it()
    {
        CollectionAssert.AreEquivalent(
            Array.ConvertAll(Directory.GetDirectories(Source), Path.GetFileName), Layers.ConvertAll(layer => $"SymbSk.{layer.Name}"));
        var below = new HashSet<string>();
        foreach (var (name, uses) in Layers)
        {
            Assert.AreEqual(string.Join(' ', uses.Order(StringComparer.Ordinal)), string.Join(' ', UsedBy(name)), name);
            Assert.IsTrue(below.IsSupersetOf(uses), name);
            below.Add(name);
        }
    }

    /// <summary>Every engine, checker and maker of forests is in one of these, but for the plain one in Core.</summary>
    [TestMethod]
    [DataRow("Cli")]
    [DataRow("Native")]
    [DataRow("Commands")]
    [DataRow("Games")]
    public void A_front_end_names_no_engine_checker_or_forest_maker(string project)
    {
        Assert.IsEmpty(UsedBy(project).Intersect(["Solving", "Checking", "Recovery", "Z3"]));
        var types = Read(project, reader => reader.TypeReferences.Select(type => reader.GetString(reader.GetTypeReference(type).Name)));
        Assert.IsEmpty(types.Intersect([nameof(ForestBuilder), nameof(DiagramBuilder), nameof(SatSolver)]));
    }

    [TestMethod]
    public void A_checker_never_reaches_the_engines() => Assert.DoesNotContain("Solving", Reached("Checking"));

    [TestMethod]
    public void A_program_that_solves_ships_no_library_for_drawing_and_no_Z3()
    {
        Assert.Contains("QuikGraph", Reached("Jobs"));
        Assert.IsEmpty(Reached("Jobs").Intersect(["Drawing", "Pictures", "Msagl", "Z3", "Microsoft.Z3"]));
    }

    [TestMethod]
    public void Internals_are_shown_only_for_a_reason_and_only_to_a_project_that_uses_them()
    {
        foreach (var (name, _) in Layers)
        {
            foreach (var grant in ProjectFile(name).Descendants("InternalsVisibleTo"))
            {
                Assert.EndsWith(".", grant.Attribute("Reason")?.Value, name);
                var friends = grant.Attribute("Include").Value.Split(';').Select(friend => friend["SymbSk.".Length..]);
                Assert.AreEqual("", string.Join(' ', friends.Where(friend => !UsedBy(friend).Contains(name))), name);
            }
        }
    }

    [TestMethod]
    public void The_tests_run_the_assertions()
    {
        var pieces = new Pieces();
        Assert.Contains("have a reason", Assert.Throws<Exception>(() => pieces.Miss("a piece", Shortfall.Limit, null)).Message);
    }

    private static List<string> UsedBy(string project) => Read(project, reader => reader.AssemblyReferences
        .Select(handle => reader.GetString(reader.GetAssemblyReference(handle).Name).Split("SymbSk."))
        .Where(parts => parts.Length == 2).Select(parts => parts[1]));

    private static XDocument ProjectFile(string name) => XDocument.Load(Path.Combine(Source, $"SymbSk.{name}", $"SymbSk.{name}.csproj"));

    /// <summary>The projects and the packages that are shipped with this one.</summary>
    private static List<string> Reached(string name)
    {
        IEnumerable<string> Included(string kind) => ProjectFile(name).Descendants(kind).Select(item => item.Attribute("Include").Value);
        var projects = Included("ProjectReference").Select(path => Path.GetFileNameWithoutExtension(path)["SymbSk.".Length..]);
        return [name, .. Included("PackageReference"), .. projects.SelectMany(Reached)];
    }
}

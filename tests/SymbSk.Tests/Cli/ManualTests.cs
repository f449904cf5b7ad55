using System.Text.RegularExpressions;

namespace SymbSk.Tests.Cli;

/// <summary>Runs the console blocks of the manual in a shell, against the real program.</summary>
[TestClass]
public partial class ManualTests
{
    public static IEnumerable<object[]> Pages =>
        Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Append(Path.Combine(Repository.Root, "README.md"))
        .Where(page => File.ReadAllText(page).Contains("```console"))
        .Select(page => new object[] { Path.GetRelativePath(Repository.Root, page) });

    [TestMethod]
    [DynamicData(nameof(Pages))]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void The_commands_of_a_page_print_what_it_shows(string page)
    {
        using var scratch = new Scratch();
        Directory.CreateSymbolicLink(scratch["data"], Repository.Data(""));
        scratch.Write("symbsk", $"#!/bin/sh\nexec dotnet '{Path.Combine(AppContext.BaseDirectory, "SymbSk.Cli.dll")}' \"$@\"\n");
        scratch.Tool("chmod", "+x", "symbsk");
        foreach (var block in Block().Matches(File.ReadAllText(Path.Combine(Repository.Root, page))).Select(match => match.Groups[1].Value))
        {
            foreach (var lines in ("\n" + block).Split("\n$ ")[1..].Select(entry => entry.TrimEnd().Split('\n')))
            {
                var printed = scratch.Tool("bash", "-c", $"PATH=\"$PWD:$PATH\"; ({lines[0]}) 2>&1").Trim();
                if (printed.Contains("command not found"))
                {
                    throw Scratch.Missing(printed);
                }

                // Three dots stand for any text.
                Assert.MatchesRegex(
                    $"(?s)^{Regex.Escape(string.Join('\n', lines[1..]).Trim()).Replace(@"\.\.\.", ".*")}$", printed, lines[0]);
            }
        }
    }

    [GeneratedRegex("```console\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}

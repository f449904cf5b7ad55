using System.Text.RegularExpressions;

namespace SymbSk.Tests.Cli;

/// <summary>Runs the commands of the manual in a clean folder. Those that need the packages are in .ci/manual.</summary>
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
        using var scratch = new Scratch { ShowsNotVerified = true };
        foreach (var block in Block().Matches(File.ReadAllText(Path.Combine(Repository.Root, page))).Select(match => match.Groups[1].Value))
        {
            foreach (var lines in ("\n" + block).Split("\n$ ")[1..].Select(entry => entry.TrimEnd().Split('\n')))
            {
                // The time of an example runs out at the point that it is about, however fast the machine is.
                var printed = scratch.Shell(lines[0].Replace("--timeout 5s", "--inject 'building the forest'"));

                // Three dots stand for any text.
                Assert.MatchesRegex(
                    $"(?s)^{Regex.Escape(string.Join('\n', lines[1..]).Trim()).Replace(@"\.\.\.", ".*")}$", printed, lines[0]);
            }
        }
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void The_Slurm_example_runs_under_a_stand_in_for_sbatch()
    {
        using var scratch = new Scratch();
        var blocks = File.ReadAllText(Path.Combine(Repository.Root, "docs", "clusters.md")).Split("```sh\n")[1..]
            .Select(block => block.Split("```")[0]).ToArray();
        scratch.Shell("cp data/benedetti.qdimacs big.qdimacs; symbsk split big.qdimacs job --parts 2");
        scratch.Write("parts.sh", blocks[0]);
        scratch.Write("bin/sbatch", """
            #!/bin/sh
            if [ "$2" = --wrap ]; then
              [ "$1" = --dependency=afterany:7 ] && sh -c "$3" || echo "the merge failed"
              exit
            fi
            for task in 0 1; do SLURM_ARRAY_TASK_ID=$task sh "$2" >/dev/null || echo "task $task failed" >&2; done
            echo '7;cluster'
            """);
        Assert.MatchesRegex("^c verified: .*\ns cnf 1 6 9$", scratch.Shell(blocks[1]));
        Assert.AreEqual(0, scratch.Run("check @big.qdimacs @big.aig").Exit);
    }

    [GeneratedRegex("```console\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}

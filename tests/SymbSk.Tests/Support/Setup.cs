using SymbSk.Cli;

[assembly: Parallelize(Scope = ExecutionScope.MethodLevel)]

namespace SymbSk.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = Find(AppContext.BaseDirectory);

    public static string Data(string name) => Path.Combine(Root, "data", name);

    private static string Find(string folder) =>
        File.Exists(Path.Combine(folder, "SymbSk.sln")) ? folder : Find(Path.GetDirectoryName(folder));
}

internal static class Defaults
{
    /// <summary>On one thread a run repeats exactly, so that a seed which fails does so again.</summary>
    public static SolveOptions OneThread { get; } = new() { Threads = 1 };
}

internal static class Seeds
{
    public static bool IsThorough => Environment.GetEnvironmentVariable("SYMBSK_THOROUGH") is not null;

    /// <summary>A quick share of the cases, or with SYMBSK_THOROUGH set, all of them.</summary>
    public static void ForEach(int quick, int thorough, Action<Random> test)
    {
        var count = IsThorough ? thorough : quick;
        for (var seed = 0; seed < count; seed++)
        {
            Run(seed, test);
        }
    }

    public static void Run(int seed, Action<Random> test)
    {
        try
        {
            test(new Random(seed));
        }
        catch (Exception exception) when (exception is not AssertInconclusiveException)
        {
            throw new AssertFailedException($"Seed {seed}: {exception.Message}", exception);
        }
    }
}

/// <summary>A temporary folder in which commands run. An argument that starts with @ names a file in it.</summary>
internal sealed class Scratch : IDisposable
{
    private static readonly Lock MissingList = new();

    public string Folder { get; } = Directory.CreateTempSubdirectory("symbsk-").FullName;

    /// <summary>
    /// Most runs say that their answer is not verified. That line is left out of what they print, unless a test is about it.
    /// </summary>
    public bool ShowsNotVerified { get; init; }

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>A folder with the files of Inputs: damaged ones, ambiguous ones, and ordinary ones from other tools.</summary>
    public static Scratch WithInputs()
    {
        var scratch = new Scratch();
        Array.ForEach(
            Directory.GetFiles(Path.Combine(Repository.Root, "tests", "SymbSk.Tests", "Inputs")),
            file => File.Copy(file, scratch[Path.GetFileName(file)]));
        return scratch;
    }

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public (int Exit, string Out, string Error) Run(string commandLine, string input = "")
    {
        var (output, error) = (new StringWriter { NewLine = "\n" }, new StringWriter { NewLine = "\n" });
        string[] args = [.. commandLine.Split(' ').Select(word =>
            word.StartsWith('@') ? this[word[1..]]
                : word.StartsWith("data/", StringComparison.Ordinal) ? Repository.Data(word[5..])
                : word)];
        var reader = new StringReader(input);
        return (App.Run(args, new Terminal(output, error, () => reader)), Shown(output.ToString()), Shown(error.ToString()));
    }

    /// <summary>Runs another program here. The test is skipped if it is not installed.</summary>
    public string Tool(string program, params string[] args)
    {
        try
        {
            using var process = System.Diagnostics.Process.Start(new System.Diagnostics.ProcessStartInfo(program, args)
            {
                WorkingDirectory = Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            });
            var error = process.StandardError.ReadToEndAsync();
            return process.StandardOutput.ReadToEnd() + error.Result;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            throw Missing(program);
        }
    }

    /// <summary>Runs a script of the folder Page on the pages here, and returns what it saw.</summary>
    public System.Text.Json.JsonElement Browse(string script)
    {
        var folder = Path.Combine(Repository.Root, "tests", "SymbSk.Tests", "Page");
        var printed = Directory.Exists(Path.Combine(folder, "node_modules"))
            ? Tool("node", Path.Combine(folder, script), Folder)
            : throw Missing("playwright-core");
        return printed.StartsWith('{')
            ? System.Text.Json.JsonDocument.Parse(printed).RootElement
            : throw new AssertFailedException(printed);
    }

    /// <summary>Runs a script here, with <c>symbsk</c> on the path, and returns all that it prints.</summary>
    public string Shell(string script)
    {
        if (!Directory.Exists(this["bin"]))
        {
            Directory.CreateDirectory(this["bin"]);
            Directory.CreateSymbolicLink(this["data"], Repository.Data(""));

            // It passes its name on, so that a link to it acts as a link to the executable would.
            var program = Environment.GetEnvironmentVariable("SYMBSK_EXECUTABLE") is { } native
                ? $"'{native}'"
                : $"dotnet '{Path.Combine(AppContext.BaseDirectory, "SymbSk.Cli.dll")}'";
            Write("bin/symbsk", $"#!/bin/bash\nexec -a \"$0\" {program} \"$@\"\n");
        }

        var printed = Tool("bash", "-c", $"chmod +x bin/*; export LC_ALL=C PATH=\"$PWD/bin:$PATH\"; ({script}\n) 2>&1");
        return printed.Split(": command not found") is [var before, _, ..] ? throw Missing(before.Split(' ')[^1]) : Shown(printed).Trim();
    }

    /// <summary>Skips the test. Where every tool should be there, as in .ci/run, it fails instead.</summary>
    public static Exception Missing(string what)
    {
        // build.sh reads this list, to say what the skipped tests lacked.
        if (Environment.GetEnvironmentVariable("SYMBSK_MISSING_LIST") is { } list)
        {
            lock (MissingList)
            {
                File.AppendAllLines(list, [what]);
            }
        }

        return Environment.GetEnvironmentVariable("SYMBSK_REQUIRE_TOOLS") is null
            ? new AssertInconclusiveException($"{what} is not installed.")
            : new AssertFailedException($"{what} is not installed.");
    }

    public void Dispose() => Directory.Delete(Folder, true);

    private string Shown(string printed) => ShowsNotVerified ? printed : printed.Replace("c not verified: --check does that\n", "");
}

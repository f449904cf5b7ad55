using SymbSk.Solving.Reporting;

namespace SymbSk.Jobs;

/// <summary>Cuts a formula into independent parts, in a folder.</summary>
internal static class SplitJob
{
    /// <summary>Returns the paths of the parts.</summary>
    public static List<string> Work(Run run, string formulaPath, string folder, int parts)
    {
        var formula = run.ReadFormula(formulaPath);
        var split = run.Measure(Phase.Writing, "the parts", budget => SplitFolder.Create(formula, folder, parts, budget));
        return [.. Enumerable.Range(0, split.Count).Select(split.PartPath)];
    }
}

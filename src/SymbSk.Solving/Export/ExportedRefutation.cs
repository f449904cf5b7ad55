using SymbSk.Solving.Proofs;

namespace SymbSk.Solving.Export;

/// <summary>A valid refutation as files for someone who trusts none of our code. It needs DQRAT, since LRAT knows no universals.</summary>
internal static class ExportedRefutation
{
    private const string Account = """
        symbsk-export 1

        Why the formula is false

        check.dqdimacs is the formula as clauses. Those of a circuit say what each gate is, and that the output is true.
        check.dqrat refutes them. Any DQRAT checker accepts it, as in:  dqrat-check check.dqdimacs check.dqrat

        That checker needs the universals numbered 1, 2, 3 and so on, in their order. If they are not, solve the formula that
        'symbsk convert IN OUT.dqdimacs --normalize' writes.

        """;

    /// <summary>Each file's name and writer. The account comes last.</summary>
    public static List<(string Name, Action<Stream> Write)> Files(Formula formula, Refutation refutation, Budget budget) =>
    [
        ("check.dqdimacs", stream => FormulaWriter.WriteDimacs(formula, stream, asSets: true)),
        ("check.dqrat", DqratWriter.Write(formula, refutation, isStepwise: false, budget).Writer("check.dqrat")),
        ("account.txt", OutputFile.AsText(writer => writer.Write(Account.ReplaceLineEndings("\n")))),
    ];
}

namespace SymbSk.Tests.Jobs;

/// <summary>A known answer outlives a limit, and so does every piece that came before it.</summary>
[TestClass]
public sealed class LimitTests : IDisposable
{
    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void Gates_are_written_before_diagrams()
    {
        var printed =
            scratch.Shell("symbsk tiny.qdimacs --certificate a.dddmp --certificate a.aig --inject 'building the forest'; echo $?");
        Assert.AreEqual("c missing: a.dddmp (time limit)\ns cnf 1 2 2\n0", printed);
        Assert.AreEqual((true, false), (File.Exists(scratch["a.aig"]), File.Exists(scratch["a.dddmp"])));
    }

    [TestMethod]
    public void A_limit_in_Z3_costs_nothing()
    {
        var (exit, text, _) = SymbSk.Z3.CrossCheck.IsAvailable
            ? scratch.Run("@tiny.qdimacs --cross-check --certificate @k.aag --inject Z3")
            : throw Scratch.Missing("libz3");
        Assert.AreEqual((10, "c Z3 undecided\ns cnf 1 2 2\n"), (exit, text));
        Assert.AreEqual(0, scratch.Run("check @tiny.qdimacs @k.aag").Exit);
    }

    [TestMethod]
    public void The_library_keeps_an_answer_whose_evidence_was_cancelled()
    {
        using var stop = new CancellationTokenSource();
        void Hear(SymbSk.Solving.Reporting.SolveEvent happening)
        {
            if ($"{happening}" == "building the certificate")
            {
                stop.Cancel();
            }
        }

        var options = OneThread with { OnEvent = Hear, Engine = Engine.Symbolic };
        var result = Solver.Solve(Formula.Read(Repository.Data("generated/kbkf-100.qdimacs")), options, stop.Token);
        Assert.AreEqual((Answer.False, null, "interrupted"), (result.Answer, result.Certificate, result.Reason));
    }

    [TestMethod]
    public void A_limit_keeps_the_moves_so_far_and_says_that_more_are_missing()
    {
        using var stop = new CancellationTokenSource();
        var found = new List<IReadOnlyDictionary<string, bool>>();
        void Take(IReadOnlyDictionary<string, bool> move)
        {
            found.Add(move);
            stop.Cancel();
        }

        var formula = new FormulaBuilder().Clause([.. Enumerable.Range(1, 40)]).Build();
        var result = Solver.Solve(formula, OneThread with { AllMoves = true, OnMove = Take }, stop.Token);
        var piece = result.Outcomes.Single(outcome => outcome.Kind == PieceKind.Move);
        Assert.AreEqual(
            (Answer.True, Shortfall.Limit, "interrupted", 40), (result.Answer, piece.Shortfall, piece.Reason, found.Single().Count));
    }

    [TestMethod]
    public void A_valid_check_outlives_a_limit_in_its_export()
    {
        scratch.Run("@tiny.qdimacs --certificate @c.aag");
        var (exit, text, _) = scratch.Run("check @tiny.qdimacs @c.aag --export @audit --inject export");
        Assert.AreEqual(4, exit);
        Assert.MatchesRegex(@"^c missing: .*audit \(time limit\)\nvalid: the formula is true", text);
    }
}

using SymbSk.Solving.Export;

namespace SymbSk.Tests.Checking;

/// <summary>Whichever method the checker picks, its verdict is that of brute force.</summary>
[TestClass]
public class MethodTests
{
    private const string OnDiagrams = "WorkBetweenChecks=1,MostTriedWork=0,DiagramDelay=0,UnrolledVariables=0";
    private const string ByEveryPlay = "WorkBetweenChecks=1,TryingDelay=0,UnrolledVariables=0";

    [TestMethod]
    [DataRow(OnDiagrams, "Diagrams")]
    [DataRow(ByEveryPlay, "EveryPlay")]
    public void A_method_proves_just_the_obligations_that_hold(string tuning, string method)
    {
        var (picked, lost) = (0, 0);
        Seeds.ForEach(500, 20_000, random =>
        {
            var aig = new Aig();
            Signal[] inputs = [.. Variable.Range(random.Next(3, 15)).Select(aig.Input)];
            Signal Parity() => inputs.OrderBy(_ => random.Next()).Aggregate(aig.Xor);
            var needle = random.Next(2) == 0 ? Signal.False : aig.All([.. inputs.Select(input => input ^ (random.Next(2) == 0))]);
            var obligations = Disjunctions.Each([aig.Xor(Parity(), ~aig.Xor(Parity(), needle))]);
            var budget = new Budget(Tuning.Parse(tuning), default) { Threads = random.Next(1, 4) };
            switch (new MethodPicker(aig, obligations).Prove(budget))
            {
                case Proved proved:
                    Assert.AreEqual(Signal.False, needle);
                    picked += $"{proved.Method}" == method ? 1 : 0;
                    break;
                case var outcome:
                    var play = ((LostPlay)outcome).Play;
                    Assert.AreEqual(Signal.True, new AigCopier(aig, new Aig(), input => Signal.Of(play(input))).Copy(needle));
                    lost++;
                    break;
            }
        });
        Assert.IsGreaterThan(100, picked);
        Assert.IsGreaterThan(100, lost);
    }

    [TestMethod]
    public void A_check_on_diagrams_is_exported_on_diagrams()
    {
        var answers = new HashSet<Answer>();
        Seeds.ForEach(300, 10_000, random =>
        {
            var (formula, answer) = random.Next(2) == 0 ? RandomFormulas.Qbf(random) : StructuredFormulas.Parities(random);
            if (formula.Prefix.HasFunctions(answer))
            {
                var certificate = Solver.Solve(formula, OneThread).Certificate;
                var export = new ExportedCheck(formula, certificate, answer, Budget.Unlimited) { UsesLemmas = false, UsesDiagrams = true };
                var files = export.Files();
                Assert.IsTrue(Lrat.Refutes(OutputFile.ToText(files[0].Write), OutputFile.ToText(files[1].Write)));
                answers.Add(answer);
            }
        });
        Assert.HasCount(2, answers);
    }

    [TestMethod]
    public void A_bare_parity_in_another_order_than_the_formula_has_is_checked_on_diagrams()
    {
        string[] names = [.. Enumerable.Range(0, 64).Select(index => $"x{index}")];
        var gates = names.Select((name, index) => $"g{index} = xor({(index == 0 ? "y" : $"g{index - 1}")}, {name})\n");
        var formula = Formula.Parse($"#QCIR-G14\nforall({string.Join(", ", names)})\nexists(y)\noutput(-g63)\n{string.Concat(gates)}");
        var (aig, random) = (new Aig(), new Random(1));
        var parity = Variable.Range(64).OrderBy(_ => random.Next()).Select(aig.Input).Aggregate(aig.Xor);
        var result = Checker.Check(formula, new CircuitCertificate(Answer.True, names, ["y"], aig, [parity]));
        Assert.AreEqual((Validity.Valid, CheckMethod.Diagrams), (result.Validity, result.Method));
    }
}

using SymbSk.Solving.Engines.Matching;
using SymbSk.Solving.Views;

namespace SymbSk.Tests.Solving;

[TestClass]
public class MatchingTests
{
    [TestMethod]
    public void Guessed_black_boxes_agree_with_brute_force()
    {
        var seen = new HashSet<(Answer Answer, bool HasTwoBlocks, bool IsRefined)>();
        Seeds.ForEach(1000, 30_000, random =>
        {
            var (formula, answer) = StructuredFormulas.WithBlackBoxes(random);
            var budget = Tunings.Budget(random);
            if (new MatchingEngine().Solve(View.AsRead(formula), Tunings.Turn(budget)) is { } verdict)
            {
                Assert.AreEqual(answer, verdict.Answer);
                Expect.Winning(formula, CircuitCertificate.Of(formula, verdict.Strategy(Budget.Unlimited)), answer);
                seen.Add((answer, Opponent.MovesOnce(formula.Prefix), budget.TakeCounts().ContainsKey("refinements")));
            }
        });

        // Both answers, each from the guess alone with two blocks and with three, and after refinements with two.
        Assert.HasCount(6, seen);
    }

    [TestMethod]
    public void A_hole_lies_on_the_gate_in_its_place_whatever_the_order_of_operands()
    {
        var aig = new Aig();
        var (hole, a, b, c, d) = (Input(0), Input(1), Input(2), Input(3), Input(4));
        Signal Input(int index) => aig.Input(new Variable(index));
        Signal Design(Signal part) => aig.Xor(aig.Or(part, c), aig.And(a, d));
        var (boxed, gate) = (Design(~hole), aig.And(a, b));
        var readsHole = new NodeLevels(aig, variable => variable.Index == 0 ? 1 : 0);
        var alignment = new Alignment(aig, signal => readsHole[signal] == 1, Budget.Unlimited);
        alignment.Align(~aig.Xor(boxed, Design(gate)));
        Assert.AreEqual((~gate, 0), (alignment.Terms[hole], alignment.Clashes));
    }
}

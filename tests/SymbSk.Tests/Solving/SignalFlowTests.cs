using SymbSk.Solving.Structure;
using SymbSk.Solving.Views;

namespace SymbSk.Tests.Solving;

[TestClass]
public class SignalFlowTests
{
    private const int Inputs = 8;
    private const int Gates = 40;

    [TestMethod]
    public void Every_gate_is_recovered_however_the_variables_are_numbered()
    {
        var missedByNumber = 0;
        Seeds.ForEach(300, 5000, random =>
        {
            var view = View.AsRead(ShuffledCircuit(random));
            var ordered = new RenumberedView(view, SignalFlow.Order(view.Formula.Cnf, Budget.Unlimited));
            Assert.AreEqual(Inputs, new GatesView(ordered, Budget.Unlimited).Prefix.VariableCount);
            missedByNumber += new GatesView(view, Budget.Unlimited).Prefix.VariableCount > Inputs ? 1 : 0;
        });
        Assert.IsGreaterThan(100, missedByNumber);
    }

    /// <summary>Each gate reads the one before, so no two share their operands.</summary>
    private static Formula ShuffledCircuit(Random random)
    {
        var numbers = Enumerable.Range(1, Inputs + Gates).ToArray();
        random.Shuffle(numbers);
        var clauses = new List<string>();
        for (var at = Inputs; at < numbers.Length; at++)
        {
            var (g, a, b) = (numbers[at], numbers[at - 1], numbers[random.Next(at - 1)] * ((2 * random.Next(2)) - 1));
            clauses.AddRange(random.Next(2) == 0
                ? [$"{-g} {a}", $"{-g} {b}", $"{g} {-a} {-b}"]
                : [$"{-g} {a} {b}", $"{-g} {-a} {-b}", $"{g} {-a} {b}", $"{g} {a} {-b}"]);
        }

        return Formula.Parse($"p cnf {numbers.Length} {clauses.Count}\ne {string.Join(' ', numbers.Order())} 0\n"
            + string.Concat(clauses.OrderBy(_ => random.Next()).Select(clause => $"{clause} 0\n")));
    }
}

namespace SymbSk.Tests.Checking;

[TestClass]
public class SweepTests
{
    [TestMethod]
    public void Sweeping_keeps_every_function_and_widens_no_cone() => Seeds.ForEach(200, 5000, random =>
    {
        var (aig, inputs) = (new Aig(), 1 + random.Next(16));
        var signals = Enumerable.Range(0, inputs).Select(index => aig.Input(new Variable(index))).ToList();
        Signal Pick() => signals[random.Next(signals.Count)] ^ (random.Next(3) == 0);
        for (var gate = 0; gate < 300; gate++)
        {
            signals.Add(aig.And(Pick(), Pick()));
        }

        var circuit = new CircuitCertificate(Answer.True, Names("i", inputs), Names("o", 40), aig, [.. signals.TakeLast(40)]);
        var swept = Sweeper.Sweep(circuit, Tunings.Budget(random), random.Next(2) == 0 ? long.MaxValue : random.Next(20_000));
        var plays = Enumerable.Range(0, inputs).Select(input => Enumerable.Range(0, 1024)
            .Select(word => Enumerable.Range(0, 64)
                .Aggregate(0UL, (bits, bit) => bits | ((ulong)((((64 * word) + bit) >> input) & 1) << bit))).ToArray()).ToArray();
        var (before, after) = (circuit.EvaluateBatch(plays), swept.EvaluateBatch(plays));
        Assert.IsLessThanOrEqualTo(circuit.Gates.Count, swept.Gates.Count);
        for (var output = 0; output < 40; output++)
        {
            Assert.IsTrue(before[output].SequenceEqual(after[output]));
            Assert.IsEmpty(Reads(swept, output).Except(Reads(circuit, output)));
        }
    });

    [TestMethod]
    public void Two_orders_of_one_parity_become_one_and_their_difference_a_constant()
    {
        var aig = new Aig();
        var inputs = Enumerable.Range(0, 6).Select(index => aig.Input(new Variable(index))).ToList();
        var (forwards, backwards) = (inputs.Aggregate(aig.Xor), Enumerable.Reverse(inputs).Aggregate(aig.Xor));
        var swept = Sweeper.Sweep(new CircuitCertificate(
            Answer.True, Names("i", 6), Names("o", 3), aig,
            [forwards, ~backwards, aig.Xor(forwards, backwards)]), Budget.Unlimited);
        Assert.AreEqual((~swept.Functions[0], Signal.False, 15), (swept.Functions[1], swept.Functions[2], swept.Gates.Count));
    }

    private static string[] Names(string stem, int count) => [.. Enumerable.Range(0, count).Select(index => $"{stem}{index}")];

    private static IEnumerable<Variable> Reads(CircuitCertificate circuit, int output) =>
        circuit.Aig.Cone([circuit.Functions[output]]).Where(circuit.Aig.IsInput).Select(circuit.Aig.VariableOf);
}

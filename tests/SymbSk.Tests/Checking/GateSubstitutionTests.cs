namespace SymbSk.Tests.Checking;

[TestClass]
public class GateSubstitutionTests
{
    [TestMethod]
    public void The_matrix_has_exactly_the_plays_of_the_clauses_whatever_the_hints()
    {
        var (withGates, withPlays) = (0, 0);
        Seeds.ForEach(1000, 20_000, random =>
        {
            var (formula, _) = RandomFormulas.Qbf(random, 7);
            var (prefix, aig) = (formula.Prefix, new Aig());
            var functions = prefix.Universals.ToDictionary(universal => universal, universal => prefix.Existentials
                .Where(read => prefix.Sees(universal, read) && random.Next(2) == 0)
                .Aggregate(Signal.Of(random.Next(2) == 0), (function, read) => aig.Xor(function, aig.Input(read))));
            var hints = formula.RecoveredGates().Definitions.ToArray();
            var gates = new GateSubstitution(formula.Cnf, aig, functions, Budget.Unlimited);
            var matrix = gates.Matrix(random.Next(2) == 0 ? hints : Damaged(hints, random));

            int Moves(Func<Variable, bool> play) => prefix.Existentials.Where(play).Sum(variable => 1 << variable.Index);
            var (expected, found, simulator) = (new HashSet<int>(), new HashSet<int>(), new Simulator(aig, 1));
            for (var play = 0; play < 1 << prefix.VariableCount; play++)
            {
                bool[] values = [.. Enumerable.Range(0, prefix.VariableCount).Select(bit => (play >> bit & 1) == 1)];
                simulator.Run((input, row) => row[0] = values[input.Index] ? 1UL : 0);
                bool Holds(Signal signal) => (simulator.Word(signal, 0) & 1) == 1;
                if (BruteForce.Matrix(formula, values) && functions.All(pair => Holds(pair.Value) == values[pair.Key.Index]))
                {
                    expected.Add(Moves(variable => values[variable.Index]));
                }

                if (Holds(matrix))
                {
                    found.Add(Moves(gates.Complete(input => values[input.Index])));
                }
            }

            CollectionAssert.AreEquivalent(expected.ToArray(), found.ToArray());
            withGates += hints.Length > 0 ? 1 : 0;
            withPlays += hints.Length > 0 && expected.Count > 0 ? 1 : 0;
        });
        Assert.IsGreaterThan(100, withPlays);
        Assert.IsGreaterThan(withPlays, withGates);
    }

    [TestMethod]
    public void A_losing_play_gives_each_defined_variable_the_value_of_its_gate()
    {
        var formula = Formula.Parse("p cnf 4 4\ne 1 2 0\na 3 0\ne 4 0\n4 -1 -2 0\n-4 1 0\n-4 2 0\n4 3 0\n");
        var result = Checker.Check(formula, Expect.Read("aag 0 0 0 1 0\n0\no0 3\n"));
        Assert.AreEqual(Validity.Invalid, result.Validity);
        CollectionAssert.AreEquivalent(
            new Dictionary<string, bool> { ["1"] = true, ["2"] = true, ["4"] = true }, result.LosingPlay.ToDictionary());
    }

    private static GateDefinition[] Damaged(GateDefinition[] hints, Random random)
    {
        GateDefinition[] damaged = [.. hints.Concat(hints).Select(gate => random.Next(6) switch
        {
            0 => gate with { Output = ~gate.Output },
            1 => gate with { Operands = [~gate.Operands[0], .. gate.Operands[1..]] },
            2 => gate with { IsChoice = !gate.IsChoice },
            3 => gate with { Clauses = [.. gate.Clauses, 0] },
            4 when gate.Operands is [var operand] => new GateDefinition(operand, [gate.Output], false, [gate.Clauses[1], gate.Clauses[0]]),
            _ => gate,
        })];
        random.Shuffle(damaged);
        return damaged;
    }
}

using SymbSk.Bdd;
using SymbSk.Recovery.Proving;

namespace SymbSk.Tests.Checking;

/// <summary>One row for each condition on proofs and certificates, broken alone. A semicolon is a line end.</summary>
[TestClass]
public class ConditionTests
{
    private const string Copy = "a 1 0 e 2 0 1 2 0 -1 -2 0";
    private const string Guess = "e 1 0 a 2 0 1 2 0 -1 -2 0";
    private const string Follow = "e 1 0 a 2 0 e 3 0 1 2 3 0 -1 -2 3 0 -3 0";
    private const string Henkin = "a 1 2 0 d 3 1 0 d 4 2 0 1 3 0 -1 -3 0 2 4 0";

    [TestMethod]
    [DataRow(Copy, "1 0 0;r UNSAT", "not a clause of the formula")]
    [DataRow(Copy, "1 2 0 0;2 0 1 0;r UNSAT", "not a clause of the formula")]
    [DataRow(Guess, "1 1 -2 0 0;2 0 1 0;r UNSAT", "not a clause of the formula")]
    [DataRow("a 1 0 1 -1 0", "1 1 -1 0 0;2 0 1 0;r UNSAT", "not a clause of the formula")]
    [DataRow(Copy, "1 7 0 0;2 0 1 0;r UNSAT", "no variable 7")]
    [DataRow(Copy, "1 1 2 0 0;r UNSAT", "no step derives the empty clause")]
    [DataRow(Copy, "1 1 2 0 0;2 -1 2 0 1 0;3 0 2 0;r UNSAT", "antecedents do not give")]
    [DataRow(Copy, "1 1 2 0 0;2 2 0 1 0;3 0 2 0;r UNSAT", "step 2: it drops a literal that cannot be reduced")]
    [DataRow(Copy, "1 1 2 0 0;2 0 1 1 0;r UNSAT", "no pivot")]
    [DataRow(Copy, "1 1 2 0 0;2 -1 -2 0 0;3 0 1 2 0;r UNSAT", "is a tautology, or merges")]
    [DataRow(Copy, "1 2 1 0 0;2 -2 -1 0 0;3 0 1 2 0;r UNSAT", "is a tautology, or merges")]
    [DataRow(Guess, "1 1 2 0 0;2 -1 -2 0 0;3 2 0 1 2 0;4 0 3 0;r UNSAT", "half of a merged literal")]
    [DataRow(Guess, "1 1 2 0 0;2 -1 -2 0 0;3 2 -2 0 1 2 0;4 0 3 1 0;r UNSAT", "clash is on a merged literal")]
    [DataRow(Guess, "1 1 2 0 0;2 -1 -2 0 0;3 2 -2 0 1 2 0;4 0 1 3 0;r UNSAT", "clash is on a merged literal")]
    [DataRow(Guess, "1 0 0;r SAT", "does not satisfy the matrix")]
    [DataRow(Guess, "1 2 0 0;2 0 1 0;r SAT", "step 1: the initial cube does not satisfy")]
    [DataRow("e 1 0 1 0 -1 0", "1 1 -1 0 0;2 0 1 0;r SAT", "does not satisfy the matrix")]
    [DataRow("e 1 0 1 0 -1 0", "1 1 0 0;2 0 1 0;r SAT", "does not satisfy the matrix")]
    [DataRow("a 1 0 1 0", "1 0 0;r SAT", "does not satisfy the matrix")]
    [DataRow(Henkin, "1 0 0;r UNSAT", "for QBF only")]
    public void A_resolution_proof_is_refused_for_the_condition_that_it_breaks(string body, string steps, string cause) =>
        Refused(body, Expect.Read($"p qrp 0 0;{steps};".Replace(';', '\n')), cause);

    [TestMethod]
    public void A_proof_stays_within_the_calculus_asked_for_and_ends_in_the_empty_clause()
    {
        var formula = LogConditionTests.Parse(Follow);
        var proof = (QProof)Expect.Read("p qrp 0 0\n1 1 2 3 0 0\n2 -1 -2 3 0 0\n3 2 -2 3 0 1 2 0\n4 -3 0 0\n5 0 3 4 0\nr UNSAT\n");
        Assert.AreEqual(Validity.Valid, Checker.Check(new HasAnswer(formula) { Allowed = Calculus.Lq }, proof, Budget.Unlimited).Validity);
        Assert.Contains("it needs LQ", Checker.Check(new HasAnswer(formula) { Allowed = Calculus.Qu }, proof, Budget.Unlimited).Message);
        var unfinished = new QProof(proof.Prefix, proof.Numbers, proof.Steps.Core(2, literal => literal), false, false);
        Refused(Follow, unfinished, "no step derives the empty clause");
    }

    [TestMethod]
    [DataRow(Copy, "2 0", "line 1: the added clause")]
    [DataRow("a 1 0 e 2 0 1 2 0", "1 0", "line 1: the added clause")]
    [DataRow("e 1 0 a 2 0 e 3 0 -1 -3 0 3 -2 0 -3 2 0", "1 3 0", "line 1: the added clause")]
    [DataRow(Copy, "u 2 1 0", "first literal is not universal")]
    [DataRow(Copy, "u 1 0", "not in the formula")]
    [DataRow(Copy, "u 1 2 0", "neither by extended reduction")]
    [DataRow(Copy, "1 2 0", "ends without a contradiction")]
    [DataRow(Guess, "d 1 2 0;d -1 -2 0", "line 1: the deleted clause")]
    [DataRow("e 1 2 0 1 2 0 1 -2 0 -1 2 0 -1 -2 0 1 2 0", "d 1 2 0", "ends with 4 clauses left")]
    [DataRow(Henkin, "u 1 3 0", "neither by extended reduction")]
    [DataRow("a 1 2 0 d 3 1 0 d 4 2 0 -3 -4 0 4 2 0 -4 -2 0", "3 4 0", "line 1: the added clause")]
    [DataRow("a 1 2 0 d 3 1 0 d 4 2 0 -3 -2 0", "3 2 0", "line 1: the added clause")]
    [DataRow(Henkin, "a 3 0", "universal is not new")]
    [DataRow(Henkin, "5 0;a 5 0", "universal is not new")]
    [DataRow(Henkin, "e -3 1 0", "names no existential")]
    [DataRow(Henkin, "e 1 2 0", "a universal has no dependencies")]
    [DataRow(Henkin, "e 3 4 0", "must be a universal")]
    [DataRow(Henkin, "e 3 -1 0", "need the dependency")]
    [DataRow("a 1 2 0 d 3 1 0 d 4 2 0 1 -3 0 -1 3 0", "e 3 -1 0", "need the dependency")]
    [DataRow("a 1 2 0 d 3 1 0 d 4 2 0 d 5 1 0", "e 5 -1 0;3 1 0;-3 -1 0;e 3 -1 0", "line 4: resolution paths need")]
    [DataRow("a 1 0 e 2 3 0 1 3 0 1 2 0 -1 -2 0", "u 1 3 0;u 1 2 0", "line 2: the literal can be removed neither")]
    [DataRow("a 1 0 e 2 3 0 1 3 0 1 2 0", "u 1 3 0;-2 -1 0;u 1 2 0", "line 3: the literal can be removed neither")]
    [DataRow("a 1 2 0 d 3 1 0 d 4 2 0 d 5 1 0 -1 4 0 -4 3 0 1 -3 0", "e 5 -1 0;e 4 1 0;e 3 -1 0", "line 3: resolution paths need")]
    [DataRow("e 1 2 0 1 0 -1 2 0", "d 1 0;1 0", "line 2: the added clause")]
    [DataRow("e 1 2 0 1 0 -1 0", "d -1 0;2 0", "ends without a contradiction")]
    [DataRow(Henkin, "d 1 3 0;d -1 -3 0;d 2 4 0", "satisfaction proofs are not supported")]
    public void A_clausal_proof_is_refused_for_the_condition_that_it_breaks(string body, string lines, string cause) =>
        Refused(body, Expect.Read(lines.Replace(';', '\n')), cause);

    [TestMethod]
    [DataRow(Guess, "true", "2", "1", "function of 1 reads 2")]
    [DataRow(Henkin, "true", "2", "3", "function of 3 reads 2")]
    [DataRow(Follow, "true", "1", "3", "function of 3 reads 1")]
    [DataRow(Copy, "true", "9", "2", "function of 2 reads 9")]
    [DataRow(Copy, "false", "2", "1", "function of 1 reads 2")]
    [DataRow(Guess, "true", "1", "2", "the opponent's variable")]
    [DataRow(Henkin, "false", "3", "1", "certified by a proof")]
    [DataRow("a 1 0 e 2 0 1 2 0 -1 2 0", "true", "1", "2", "is not satisfied")]
    [DataRow(Guess, "false", "1", "2", "the matrix can be satisfied")]
    public void A_certificate_is_refused_for_the_condition_that_it_breaks(
        string body, string answer, string input, string output, string cause)
    {
        var circuit = (Certificate)Expect.Read($"aag 1 1 0 1 0\n2\n3\ni0 {input}\no0 {output}\nc\nsymbsk-certificate 1 answer {answer}\n");
        Refused(body, circuit, cause);
        Refused(body, circuit.ToForest(Budget.Unlimited), cause);
    }

    [TestMethod]
    public void A_forest_may_not_peek_through_its_negative_root_and_a_shared_gate_is_judged_for_each_reader()
    {
        var manager = new BddManager();
        Refused(Guess, new Forest(Answer.True, ["2"], ["1"], manager, [manager.False], [manager.Variable(0)]), "function of 1 reads 2");
        Refused(Henkin, Expect.Read("aag 1 1 0 2 0\n2\n3\n3\ni0 1\no0 3\no1 4\n"), "function of 4 reads 1");
        Refused(Follow, Expect.Read("aag 1 1 0 2 0\n2\n3\n3\ni0 2\no0 3\no1 1\n"), "function of 1 reads 2");
    }

    [TestMethod]
    public void Nearby_gates_prove_only_what_holds_in_every_play()
    {
        var proved = 0;
        Seeds.ForEach(3000, 200_000, random =>
        {
            var aig = new Aig();
            List<Signal> signals = [.. Enumerable.Range(0, 4).Select(index => aig.Input(new Variable(index)))];
            Signal Any() => signals[random.Next(signals.Count)] ^ (random.Next(2) == 0);
            Enumerable.Range(0, 8).ToList().ForEach(_ => signals.Add(aig.And(Any(), Any())));
            var simulator = new Simulator(aig, 1);
            simulator.Run((input, row) => row[0] = new ulong[] { 0xAAAA, 0xCCCC, 0xF0F0, 0xFF00 }[input.Index]);
            var proof = new LocalProof(aig, Budget.Unlimited);
            for (var round = 0; round < 4; round++)
            {
                Signal[] clause = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => Any())];
                if (proof.Proves(clause))
                {
                    Assert.AreEqual(ulong.MaxValue, clause.Aggregate(0UL, (any, signal) => any | simulator.Word(signal, 0)));
                    new Replay(aig, Budget.Unlimited).Confirm(clause, proof.Hints);
                    proved++;
                }
            }
        });
        Assert.IsGreaterThan(1000, proved);
    }

    private static void Refused(string body, Evidence evidence, string cause)
    {
        var result = Checker.Check(LogConditionTests.Parse(body), evidence);
        Assert.AreNotEqual(Validity.Valid, result.Validity);
        Assert.Contains(cause, result.Message);
    }
}

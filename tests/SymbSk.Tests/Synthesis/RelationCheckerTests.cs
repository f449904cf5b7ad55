using SymbSk.Solving.Reporting;

namespace SymbSk.Tests.Synthesis;

[TestClass]
public class RelationCheckerTests
{
    // The output 3 must equal both inputs.
    private static readonly Formula Agreement = Formula.Parse("p cnf 3 4\na 1 2 0\ne 3 0\n1 -3 0\n-1 3 0\n2 -3 0\n-2 3 0\n");

    [TestMethod]
    public void Corrupted_functions_pass_just_where_brute_force_finds_them_right()
    {
        var verdicts = new List<bool>();
        Seeds.ForEach(300, 20_000, random =>
        {
            var formula = RandomRelations.Any(random);
            var synthesizer = new Synthesizer(new Relation(formula, []), new Channel());
            var condition = random.Next(2) == 0 ? "ok" : null;
            var right = synthesizer.Finish(
                synthesizer.Determinize(new RaceOptions(), default), condition, eliminated: null, () => false, Budget.Unlimited);

            // One function is flipped on a cube of the inputs, which is often a single play.
            var cube = right.Inputs.Select((_, index) => right.Aig.Input(new Variable(index).Is(random.Next(2) == 0)));
            var flip = right.Aig.All([.. cube.Where(_ => random.Next(5) > 0)]);
            var victim = random.Next(2) == 0 ? right.Functions.Length - 1 : random.Next(right.Functions.Length);
            right.Functions[victim] = right.Aig.Xor(right.Functions[victim], flip);
            verdicts.Add(RandomRelations.AreRight(formula, right, condition));
            var budget = new Budget(Tunings.Draw(random), default) { Threads = random.Next(1, 3) };
            var outcome = Checker.Check(new FillsRelation(formula, condition), right, budget);
            Assert.AreEqual(verdicts[^1] ? Validity.Valid : Validity.Invalid, outcome.Validity);
        });
        Assert.IsGreaterThan(30, verdicts.Count(isRight => isRight));
        Assert.IsGreaterThan(30, verdicts.Count(isRight => !isRight));
    }

    [TestMethod]
    [DataRow("1, 2", "assign \\3 = \\1 ; assign ok = \\1 == \\2 ;", "")]
    [DataRow("1, 2", "assign \\3 = \\1 ; assign ok = 1'b1;", "the functions fail where ok is true")]
    [DataRow("1, 2", "assign \\3 = 1'b1; assign ok = \\1 & \\2 ;", "ok is false on inputs that have a solution")]
    [DataRow("1, 4", "assign \\3 = \\4 ; assign ok = 1'b0;", "a function reads 4, which is no input of the relation")]
    public void Each_claim_is_checked(string inputs, string body, string complaint)
    {
        var names = string.Join(", ", inputs.Split(", ").Select(name => $"\\{name} "));
        var functions = (Certificate)Expect.Read($"module m (input {names}, output \\3 , ok); {body} endmodule");
        var outcome = Checker.Check(new FillsRelation(Agreement, "ok"), functions, Budget.Unlimited);
        Assert.AreEqual(complaint, outcome.Validity == Validity.Valid ? "" : outcome.Message);
    }

    [TestMethod]
    public void Functions_may_not_read_the_rival_nor_be_missing_and_unsolvable_inputs_must_be_so()
    {
        string Complaint(string[] inputs, string output, FillsRelation claim)
        {
            var aig = new Aig();
            var functions = new CircuitCertificate(Answer.Unknown, inputs, [output], aig, [aig.Input(new Variable(0))]);
            return Checker.Check(claim, functions, Budget.Unlimited) is { Validity: Validity.Invalid } fault
                ? fault.Message
                : "";
        }

        Assert.Contains("reads 3", Complaint(["3"], "3", new(Agreement)));
        Assert.Contains("no function for 3", Complaint(["1"], "4", new(Agreement)));
        Assert.Contains("no function for ok", Complaint(["1"], "3", new(Agreement, "ok")));
        Assert.Contains("have one", Complaint(["1"], "3", new(Agreement, Unsolvable: [])));
        Assert.AreEqual("", Complaint(["1"], "3", new(Agreement, Unsolvable: [Agreement.VariableNamed("2")])));
    }
}

using SymbSk.Games;
using SymbSk.Recovery.Positions;

namespace SymbSk.Tests.Checking;

/// <summary>The walk over positions must say what SAT says, whatever the strategy is and whatever moves are proposed to it.</summary>
[TestClass]
public class WalkTests
{
    [TestMethod]
    public void A_walk_and_SAT_agree_on_strategies_that_are_wrong_in_a_few_plays()
    {
        var (walked, rejected) = (0, 0);
        Seeds.ForEach(600, 10_000, random =>
        {
            var formula = RandomGames.Draw(random).Formula;
            var certificate = Solver.Solve(formula, OneThread with { Engine = Engine.Positions }).Certificate.ToCircuit();
            Certificate evidence = random.Next(3) == 0 ? certificate : Corrupted(formula, certificate, random);
            evidence = random.Next(4) == 0 ? evidence.ToForest(Budget.Unlimited) : evidence;
            var outcome =
                Checker.Check(new HasAnswer(formula), evidence, new Budget(Tuning.Parse("WalkingDelay=0,WorkBetweenChecks=1"), default));
            Assert.AreEqual(
                Checker.Check(new HasAnswer(formula), evidence, new Budget(Tuning.Parse("UnrolledVariables=0"), default)).Validity,
                outcome.Validity);
            walked += outcome.Message.Contains("positions") ? 1 : 0;
            rejected += outcome.Validity == Validity.Invalid ? 1 : 0;
        });
        Assert.IsGreaterThan(40, walked);
        Assert.IsGreaterThan(40, rejected);
    }

    [TestMethod]
    public void One_illegal_reply_deep_in_a_game_is_found()
    {
        var game = Game.Create("connect4", 4, 5);
        var formula = game.Wins("first");
        var certificate = Solver.Solve(formula, OneThread with { Engine = Engine.Positions }).Certificate.ToCircuit();
        Seeds.ForEach(3, 30, random =>
        {
            var (player, position) = (new CertificatePlayer(game, certificate), game.Start);
            while (position.Plies < 17 || position.IsOver || position.Legal.Length == 4)
            {
                position = position.IsOver || position.Plies >= 17 ? game.Start
                    : position.After(position.Mover == 1 ? player.Reply(position) : position.Legal[random.Next(position.Legal.Length)]);
            }

            // The random plays that come first have one chance in 4^9 each of getting here.
            var (aig, full) = (certificate.Aig, Enumerable.Range(0, 4).Except(position.Legal).First());
            var isHere = aig.All([.. certificate.Inputs.Take(18).Select((_, input) =>
                aig.Input(new Variable(input)) ^ ((position.History[input / 2 * 2] >> (input % 2) & 1) == 0))]);
            var wrong = With(certificate, (name, function) =>
                name.StartsWith("o18_", StringComparison.Ordinal)
                    ? aig.Ite(isHere, Signal.Of((full >> (name[^1] - '0') & 1) == 1), function)
                    : function);
            Assert.AreEqual(Validity.Invalid, Checker.Check(formula, wrong).Validity);
        });
    }

    [TestMethod]
    public void No_proposal_of_moves_proves_an_obligation_that_fails_or_refutes_one_that_holds()
    {
        var (walked, failed) = (0, 0);
        Seeds.ForEach(4000, 100_000, random =>
        {
            var aig = new Aig();
            Signal[] inputs = [.. Enumerable.Range(0, 6).Select(index => aig.Input(new Variable(index)))];
            Signal Gate(Signal[] leaves, int depth) => (depth == 0
                ? leaves[random.Next(leaves.Length)]
                : aig.And(Gate(leaves, depth - 1), Gate(leaves, depth - 1))) ^ (random.Next(2) == 0);

            // An honest game of three moves, which is won in all plays or in most, and then one lie about it.
            var (moves, position) = (new WalkedMove[3], Array.Empty<Signal>());
            for (var index = 0; index < moves.Length; index++)
            {
                Signal[] leaves = [.. position, .. inputs.AsSpan(2 * index, 2)];
                var rare = random.Next(3) == 0 ? aig.All([Gate(leaves, 1), Gate(leaves, 1), Gate(leaves, 1)]) : Signal.False;
                position = [.. new[] { Gate(leaves, 1), Gate(leaves, 2) }.Select(gate => gate.Regular).Where(aig.IsGate).Distinct()];
                moves[index] = new WalkedMove(leaves[^2..], index == 2 ? ~rare : aig.And(Gate(leaves, 1), Gate(leaves, 1)), rare, position);
            }

            var claim = new PositionWalk(aig, moves, Budget.Unlimited).Claim;
            var (at, any) = (random.Next(3), Gate(inputs, random.Next(3)));
            moves[at] = random.Next(9) switch
            {
                0 => moves[at] with { Won = aig.Or(moves[at].Won, any) },
                1 => moves[at] with { Lost = random.Next(2) == 0 ? any : Signal.False },
                2 => moves[at] with { Position = [.. moves[at].Position.Skip(1)] },
                3 => moves[at] with { Position = [.. moves[at].Position, any] },
                4 => moves[at] with { Inputs = moves[at].Inputs[1..] },
                5 => moves[at] with { Inputs = [.. moves[at].Inputs, any] },
                6 => moves[random.Next(3)],
                _ => moves[at],
            };
            bool Holds(Func<Variable, bool> play) =>
                new AigCopier(aig, new Aig(), input => Signal.Of(play(input))).Copy(claim) == Signal.True;
            var prover = new GameProver(aig, Disjunctions.Each([claim]), Budget.Unlimited);
            var outcome = prover.Prove(new WalkPlan(moves[..(random.Next(10) == 0 ? 2 : 3)], []));
            var failure = outcome as LostPlay;
            Assert.AreEqual(Enumerable.Range(0, 64).All(play => Holds(input => (play >> input.Index & 1) == 1)), failure is null);
            Assert.IsTrue(failure is null || !Holds(failure.Play));
            (walked, failed) = (walked + (outcome is Proved { Account: not null } ? 1 : 0), failed + (failure is null ? 0 : 1));
        });
        Assert.IsGreaterThan(1000, walked);
        Assert.IsGreaterThan(500, failed);
    }

    /// <summary>One function is negated where the variables that it may see have certain values.</summary>
    private static CircuitCertificate Corrupted(Formula formula, CircuitCertificate certificate, Random random)
    {
        var (aig, victim) = (certificate.Aig, certificate.Outputs.ElementAtOrDefault(random.Next(Math.Min(12, certificate.Outputs.Count))));
        Signal Rarely(string name) => aig.All([.. certificate.Inputs.Index()
            .Where(input => formula.Prefix.Sees(formula.VariableNamed(name), formula.VariableNamed(input.Item)))
            .Select(input => aig.Input(new Variable(input.Index)) ^ (random.Next(2) == 0))]);
        return With(certificate, (name, function) => name == victim ? aig.Xor(function, Rarely(name)) : function);
    }

    private static CircuitCertificate With(CircuitCertificate certificate, Func<string, Signal, Signal> change) =>
        new(certificate.Answer, certificate.Inputs, [.. certificate.Outputs], certificate.Aig,
            [.. certificate.Outputs.Zip(certificate.Functions, change)]);
}

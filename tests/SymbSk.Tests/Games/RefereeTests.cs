using SymbSk.Games;

namespace SymbSk.Tests.Games;

/// <summary>Games from descriptions, held against referees that know the rules from elsewhere.</summary>
[TestClass]
public class RefereeTests
{
    [TestMethod]
    [DataRow("sets")]
    [DataRow("neighbours")]
    [DataRow("edges")]
    [DataRow("bddl")]
    public void A_referee_plays_every_line_against_the_certificate_and_never_wins(string kind)
    {
        var answers = new List<Answer>();
        Seeds.ForEach(200, 3000, random =>
        {
            var (referee, player) = (Referee.Draw(kind, random), random.Next(3) / 2);
            var game = referee.Read();
            var formula = game.Wins(player == 0 ? "black" : "white");

            // Random limits would let the other engines blow up on formulas of this size.
            var options = random.Next(3) == 0 ? null : OneThread with { Engine = Engine.Positions, Tuning = Tunings.Draw(random) };
            var certificate = Solver.Solve(formula, options).Certificate;
            Expect.Valid(formula, certificate, Answers.Of(referee.Minimax(referee.Start, 0).Winner == player));
            answers.Add(certificate.Answer);

            var strategy = new CertificatePlayer(game, random.Next(2) == 0 ? certificate : certificate.ToForest(Budget.Unlimited));
            Assert.AreEqual(certificate.Answer == Answer.True ? player : 1 - player, strategy.Side);
            void PlayOn(Position position, string board)
            {
                Assert.AreEqual((referee.IsOver(board, position.Plies, out var winner), winner), (position.IsOver, position.Victor));
                if (position.IsOver)
                {
                    Assert.IsTrue(winner == strategy.Side || (winner is null && certificate.Answer == Answer.False), referee.Text);
                    return;
                }

                Assert.HasCount(referee.Moves(board, position.Plies).Count, position.LegalMoves);
                var isOwn = referee.Mover(position.Plies) == strategy.Side;
                foreach (var name in isOwn ? [position.Names[strategy.Reply(position)]] : position.LegalMoves)
                {
                    PlayOn(position.After(name), referee.After(board, position.Plies, name));
                }
            }

            PlayOn(game.Start, referee.Start);
        });
        Assert.IsInRange(answers.Count / 10, answers.Count * 9 / 10, answers.Count(answer => answer == Answer.True));
    }

    [TestMethod]
    [DataRow("sets")]
    [DataRow("neighbours")]
    [DataRow("bddl")]
    public void Every_question_gets_the_answer_of_minimax(string kind)
    {
        var mistakes = 0;
        Seeds.ForEach(60, 1000, random =>
        {
            var (referee, analyst) = (Referee.Draw(kind, random), new Analyst(OneThread with { Threads = 1 }));
            for (var (position, board) = (referee.Read().Start, referee.Start); !position.IsOver;)
            {
                var (ply, mover, best) = (position.Plies, position.Mover, referee.Minimax(board, position.Plies));
                string After(string name) => referee.After(board, ply, name);
                (int? Winner, int Plies) End(string name) => referee.Minimax(After(name), ply + 1);
                Prospect Of(int? winner) => winner is null ? Prospect.Draw : winner == mover ? Prospect.Win : Prospect.Loss;
                string[] Reaching(int? winner) => [.. position.LegalMoves.Where(name => End(name).Winner == winner)];
                CollectionAssert.AreEqual(Reaching(mover), analyst.WinningMoves(position).ToArray());

                var reply = End(analyst.Reply(position));
                Assert.AreEqual(best.Winner, reply.Winner);
                Assert.IsTrue(best.Winner != 1 - mover || reply.Plies == best.Plies - 1, "A loser should hold out.");
                var end = analyst.LongestResistance(position);
                Assert.AreEqual((best.Winner, best.Winner is null ? null : (int?)best.Plies), (end?.Victor, end?.Plies - ply));

                var move = position.LegalMoves[random.Next(position.LegalMoves.Count)];
                var review = analyst.Review(position, move);
                Assert.AreEqual((Of(best.Winner), Of(End(move).Winner)), (review.Before, review.After));
                CollectionAssert.AreEqual(review.IsMistake ? Reaching(best.Winner) : [], review.Better.ToArray());
                mistakes += review.IsMistake ? 1 : 0;
                (board, position) = (After(move), position.After(move));
            }
        });
        Assert.IsGreaterThan(10, mistakes);
    }

    [TestMethod]
    [DataRow("sets")]
    [DataRow("bddl")]
    public void The_shortest_win_has_the_least_depth(string kind) => Seeds.ForEach(100, 1000, random =>
    {
        var referee = Referee.Draw(kind, random);
        var (game, analyst, (winner, plies)) = (referee.Read(), new Analyst(), referee.Minimax(referee.Start, 0));
        var shortest = analyst.Shortest(game, [0, 1]);
        Assert.AreEqual(winner is null, shortest is null);
        if (winner is { } player)
        {
            // The ply at which the loser has no move counts too.
            Assert.IsInRange(plies, plies + 1, shortest.Depth);
            Assert.IsTrue(analyst.Wins(shortest.Start, player));
            Assert.IsTrue(shortest.Depth == 1 || !analyst.Wins(game.WithDepth(shortest.Depth - 1).Start, player));
        }
    });
}

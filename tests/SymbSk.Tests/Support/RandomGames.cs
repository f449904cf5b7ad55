using SymbSk.Tests.Games;

namespace SymbSk.Tests.Support;

/// <summary>Small games as bare formulas, in the styles that encoders use, and near misses of those styles.</summary>
internal static class RandomGames
{
    /// <summary>A game in some style, as gates or as clauses. The BDD engine, which knows nothing of positions, gives the answer.</summary>
    public static (Formula Formula, Answer Answer) Draw(Random random)
    {
        var circuit = random.Next(3) == 0
            ? Referee.Draw(random.Next(2) == 0 ? "sets" : "bddl", random).Read().Wins("first").Circuit
            : new Encoder(random).Encode();
        circuit = random.Next(4) == 0 ? WithStateVariables(circuit, random) : circuit;
        circuit = random.Next(3) == 0 ? Damaged(circuit, random) : circuit;
        var formula = new Formula(
            circuit, new Names([.. Enumerable.Range(1, circuit.Prefix.VariableCount).Select(number => $"v{number}")]));
        var answer = Solver.Solve(formula, OneThread with { Engine = Engine.Bdd, Certificate = false, Threads = 1 }).Answer;
        return (Formula.Parse(random.Next(4) == 0 ? RandomFormulas.Clauses(formula) : RandomFormulas.Text(formula)), answer);
    }

    /// <summary>Some gates become variables that are equated with them, mostly in the last block, and else wherever it may be.</summary>
    private static Circuit WithStateVariables(Circuit circuit, Random random)
    {
        var (aig, equations) = (new Aig(), new List<Signal>());
        var levels = Enumerable.Range(0, circuit.Prefix.VariableCount).Select(index => circuit.Prefix.Level(new Variable(index))).ToList();
        var (copier, last) = (new AigCopier(circuit.Aig, aig, variable => aig.Input(variable)), (levels.Max() + 1) / 2);
        foreach (var gate in circuit.Aig.Cone([circuit.Matrix]).Where(circuit.Aig.IsGate).Where(_ => random.Next(20) == 0).Take(6))
        {
            var (function, state) = (copier.Copy(gate), aig.Input(new Variable(levels.Count)));
            levels.Add(2 * (random.Next(4) == 0 ? random.Next(last + 1) : last));
            equations.Add(random.Next(2) == 0 ? ~aig.Xor(state, function) : aig.And(aig.Or(state, ~function), aig.Or(~state, function)));
            copier.Map(gate, state);
        }

        return new Circuit(new Prefix([.. levels]), aig, aig.All([copier.Copy(circuit.Matrix), .. equations]));
    }

    /// <summary>The same with one gate negated, dropped, or made to read some variable.</summary>
    private static Circuit Damaged(Circuit circuit, Random random)
    {
        var (aig, gates) = (new Aig(), circuit.Aig.Cone([circuit.Matrix]).FindAll(circuit.Aig.IsGate));
        Signal Input(Variable variable) => aig.Input(variable);
        var copier = new AigCopier(circuit.Aig, aig, Input);
        if (gates.Count > 0 && gates[random.Next(gates.Count)] is var gate)
        {
            var (copy, any) = (new AigCopier(circuit.Aig, aig, Input).Copy(gate), Input(new(random.Next(circuit.Prefix.VariableCount))));
            copier.Map(gate, random.Next(3) switch { 0 => ~copy, 1 => Signal.Of(random.Next(2) == 0), _ => aig.Xor(copy, any) });
        }

        return new Circuit(circuit.Prefix, aig, copier.Copy(circuit.Matrix));
    }

    /// <summary>
    /// Black wants a winning set of a few squares, which it names after the last move. The board is gates, or it is lifted: a
    /// universal block names a square, and the last block has its contents at each time.
    /// </summary>
    private sealed class Encoder(Random random)
    {
        private readonly Aig aig = new();
        private readonly List<int> levels = [];
        private readonly int bits = random.Next(2, 4);
        private readonly int plies = (2 * random.Next(1, 3)) + 1;

        public Circuit Encode()
        {
            var moves = Enumerable.Range(0, plies).Select(ply => Block(ply, bits)).ToArray();
            var claimed = Enumerable.Range(0, random.Next(1, 3)).Select(_ => Block(plies - 1, bits)).ToArray();
            var isSet = aig.Any([.. Enumerable.Range(0, random.Next(1, 6))
                .Select(_ => aig.All([.. claimed.Select(square => Is(square, random.Next(1 << bits)))]))]);
            var matrix = aig.And(isSet, random.Next(3) == 0 ? Flagged(moves, claimed) : Lifted(moves, claimed));
            return new Circuit(new Prefix([.. levels]), aig, matrix);
        }

        /// <summary>A variable after each of White's moves says whether it repeats an earlier one, which loses.</summary>
        private Signal Flagged(Signal[][] moves, Signal[][] claimed)
        {
            Signal Repeats(int ply) => aig.Any([.. moves[..ply].Select(earlier => Same(earlier, moves[ply]))]);
            var rest = aig.All(
                [.. claimed.Select(square => aig.Any([.. moves.Where((_, ply) => ply % 2 == 0).Select(own => Same(own, square))]))]);
            var definitions = new List<Signal>();
            for (var ply = plies - 1; ply > 0; ply--)
            {
                var flag = ply % 2 == 0 ? Repeats(ply) : Block(ply + 1, 1)[0];
                definitions.Add(aig.Or(~flag, Repeats(ply)));
                definitions.Add(random.Next(2) == 0 ? aig.Or(flag, ~Repeats(ply)) : Signal.True);
                rest = ply % 2 == 0 ? aig.And(~flag, rest) : aig.Or(flag, rest);
            }

            return aig.All([rest, .. definitions]);
        }

        /// <summary>White's move on a taken square changes nothing. The colour of an empty square may be left open.</summary>
        private Signal Lifted(Signal[][] moves, Signal[][] claimed)
        {
            var (square, board, isLoose) = (Block(plies, bits), Block(plies + 1, 2), random.Next(2) == 0);
            List<Signal> rules = [~board[0], isLoose ? Signal.True : ~board[1]];
            for (var ply = 0; ply < plies; ply++)
            {
                var (next, isHere) = (Block(plies + 1, 2), Same(moves[ply], square));
                var isPut = ply % 2 == 0 ? isHere : aig.And(isHere, ~board[0]);
                rules.Add(aig.Or(~isPut, aig.All([ply % 2 == 0 ? ~board[0] : Signal.True, next[0], next[1] ^ (ply % 2 == 0)])));
                rules.Add(aig.Or(isPut, Same(board, next)));
                board = next;
            }

            return aig.All([.. rules, aig.Or(~aig.Any([.. claimed.Select(one => Same(one, square))]), aig.And(board[0], ~board[1]))]);
        }

        private Signal[] Block(int level, int size)
        {
            levels.AddRange(Enumerable.Repeat(level, size));
            return [.. Enumerable.Range(levels.Count - size, size).Select(index => aig.Input(new Variable(index)))];
        }

        private Signal Is(Signal[] word, int number) => aig.All([.. word.Select((bit, at) => bit ^ ((number >> at & 1) == 0))]);

        private Signal Same(Signal[] a, Signal[] b) => aig.All([.. a.Zip(b, (x, y) => ~aig.Xor(x, y))]);
    }
}

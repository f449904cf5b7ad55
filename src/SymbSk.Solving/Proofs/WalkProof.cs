using SymbSk.Bdd;
using SymbSk.Recovery.Positions;
using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Proofs;

/// <summary>A walk over positions as steps of unit propagation, for checkers that know nothing of games.</summary>
/// <remarks>
/// Each move has a gate that says "the play is won from here on". For a position and one value of the move's inputs, the gates that
/// are evaluated show that. The steps for all values resolve into one for the position. It names only the signals that were looked
/// at, so it serves all positions that agree on those.
/// </remarks>
internal sealed class WalkProof
{
    private readonly HintedProof proof;
    private readonly Budget budget;
    private readonly Turn[] turns;

    public WalkProof(WalkedMove[] moves, HintedProof proof, Budget budget)
    {
        this.proof = proof;
        this.budget = budget;
        turns = new Turn[moves.Length];
        var later = Signal.False;
        for (var index = moves.Length - 1; index >= 0; index--)
        {
            var move = moves[index];
            later = proof.Build(() => proof.Aig.Or(move.Won, proof.Aig.And(~move.Lost, later)), out var gates);
            turns[index] = new Turn(move, index == 0 ? [] : moves[index - 1].Position, later, gates, proof.Aig);
        }
    }

    /// <summary>The gate that says that the game is won, and the step that proves it.</summary>
    public (Signal Claim, int Step) Prove() => (turns[0].Wins, From(0, []).Step);

    private Won From(int index, bool[] position)
    {
        DeepStack.Guard();
        var turn = turns[index];
        if (turn.Known.Find(position) is not { } won)
        {
            position.CopyTo(turn.Leaves, 0);
            turn.Known.Add(won = Split(index, position.Length), position);
        }

        return won;
    }

    /// <summary>Tries both values of the inputs from this leaf on, unless one of them makes no difference.</summary>
    private Won Split(int index, int leaf)
    {
        var turn = turns[index];
        if (leaf == turn.Leaves.Length)
        {
            return Play(index);
        }

        turn.Leaves[leaf] = false;
        var low = Split(index, leaf + 1);
        if (!low.Leaves.Contains(leaf))
        {
            return low;
        }

        turn.Leaves[leaf] = true;
        var high = Split(index, leaf + 1);
        return high.Leaves.Contains(leaf)
            ? State(turn, low.Leaves.Union(high.Leaves).Where(other => other != leaf), [low.Step, high.Step])
            : high;
    }

    private Won Play(int index)
    {
        var turn = turns[index];
        turn.Begin();
        if (turn.Value(turn.Move.Won))
        {
            turn.Justify(turn.Move.Won);
        }
        else if (turn.Value(turn.Move.Lost) || index + 1 == turns.Length)
        {
            throw new InvalidOperationException("The strategy loses a play.");
        }
        else
        {
            var next = From(index + 1, Array.ConvertAll(turn.Move.Position, turn.Value));
            turn.Justify(turn.Move.Lost);
            Array.ForEach(next.Leaves, leaf => turn.Justify(turn.Move.Position[leaf]));
            turn.Hints.Add(next.Step);
        }

        budget.Spend(8 + turn.Hints.Count);
        return State(turn, turn.UsedLeaves, [.. turn.Hints, .. turn.Gates]);
    }

    private Won State(Turn turn, IEnumerable<int> leaves, ReadOnlySpan<int> hints)
    {
        int[] sorted = [.. leaves.Order()];
        return new Won(sorted, proof.Derive([.. sorted.Select(leaf => turn.LeafAt(leaf) ^ turn.Leaves[leaf]), turn.Wins], hints));
    }

    /// <summary>The step that says that the play is won wherever these leaves have the values that they had.</summary>
    private sealed record Won(int[] Leaves, int Step);

    /// <summary>The results for one move, as a tree over the leaves that each names, in ascending order.</summary>
    private sealed class Results
    {
        private readonly List<(int Leaf, bool Value, Results Below)> branches = [];
        private Won? result;

        public void Add(Won won, bool[] position)
        {
            var node = this;
            foreach (var leaf in won.Leaves)
            {
                var at = node.branches.FindIndex(branch => branch.Leaf == leaf && branch.Value == position[leaf]);
                if (at < 0)
                {
                    at = node.branches.Count;
                    node.branches.Add((leaf, position[leaf], new Results()));
                }

                node = node.branches[at].Below;
            }

            node.result = won;
        }

        public Won? Find(bool[] position)
        {
            var found = result;
            for (var at = 0; at < branches.Count && found is null; at++)
            {
                found = position[branches[at].Leaf] == branches[at].Value ? branches[at].Below.Find(position) : null;
            }

            return found;
        }
    }

    /// <summary>One move's gates, evaluated on demand. Its leaves are the position before it, and then its inputs.</summary>
    private sealed class Turn
    {
        private readonly Aig aig;
        private readonly Signal[] leaves;
        private readonly Dictionary<int, int> places = new() { [0] = 0 };
        private readonly State[] states;
        private int round;

        public Turn(WalkedMove move, Signal[] before, Signal wins, int[] gates, Aig aig)
        {
            (Move, Wins, Gates, this.aig, leaves) = (move, wins, gates, aig, [.. before, .. move.Inputs]);
            Leaves = new bool[leaves.Length];
            foreach (var node in leaves.Concat(aig.Between(leaves, [move.Won, move.Lost, .. move.Position])))
            {
                places[node.Node] = places.Count;
            }

            states = new State[places.Count];
        }

        public WalkedMove Move { get; }

        /// <summary>That the play is won by this move or a later one.</summary>
        public Signal Wins { get; }

        /// <summary>The clauses that define that.</summary>
        public int[] Gates { get; }

        public Results Known { get; } = new();

        public bool[] Leaves { get; }

        /// <summary>What <see cref="Justify"/> has cited since the round began.</summary>
        public List<int> Hints { get; } = [];

        public List<int> UsedLeaves { get; } = [];

        public Signal LeafAt(int leaf) => leaves[leaf];

        /// <summary>To be called once the leaves have new values.</summary>
        public void Begin()
        {
            round++;
            Hints.Clear();
            UsedLeaves.Clear();
        }

        public bool Value(Signal signal)
        {
            var place = places[signal.Node];
            if (place <= leaves.Length)
            {
                return (place > 0 && Leaves[place - 1]) ^ signal.IsNegated;
            }

            if (states[place].ValuedIn != round)
            {
                DeepStack.Guard();
                states[place].Value = Value(aig.Left(signal)) && Value(aig.Right(signal));
                states[place].ValuedIn = round;
            }

            return states[place].Value ^ signal.IsNegated;
        }

        /// <summary>Cites the clauses by which some of the leaves give the signal its value.</summary>
        public void Justify(Signal signal)
        {
            var place = places[signal.Node];
            if (place == 0 || states[place].JustifiedIn == round)
            {
                return;
            }

            states[place].JustifiedIn = round;
            if (place <= leaves.Length)
            {
                UsedLeaves.Add(place - 1);
                return;
            }

            DeepStack.Guard();
            var (left, right) = (aig.Left(signal), aig.Right(signal));
            if (Value(signal.Regular))
            {
                Justify(left);
                Justify(right);
                Hints.Add(GateClauses.Both(signal));
                return;
            }

            var blamesRight = Value(left) || (states[places[right.Node]].JustifiedIn == round && !Value(right));
            Justify(blamesRight ? right : left);
            Hints.Add(blamesRight ? GateClauses.Right(signal) : GateClauses.Left(signal));
        }

        private record struct State(int ValuedIn, int JustifiedIn, bool Value);
    }
}

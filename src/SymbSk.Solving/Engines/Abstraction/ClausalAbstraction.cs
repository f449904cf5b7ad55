using System.Diagnostics;
using SymbSk.Bdd;
using SymbSk.Solving.Reconstruction;
using SymbSk.Solving.Structure;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Abstraction;

/// <summary>
/// Clausal abstraction (Rabe and Tentrup; Janota and Marques-Silva), on gates. Each block has a SAT solver, which sees
/// the outer levels only through the signals that cross into it; for a clause that is "already satisfied". When a block
/// has no move, its core is a condition under which the previous move wins. That pair joins the winner's decision list,
/// and the loser must avoid the condition further out.
/// </summary>
/// <remarks>
/// Take "for all u, exists e: (u or e) and (not u or not e)". The universal plays u = 0, and the existential answers e = 1.
/// That wins wherever "not u" holds, so the list gets "if not u, then e = 1" and the universal must play u = 1. Then e = 0
/// wins wherever u holds, the universal has no move left, and the two entries are the strategy.
/// </remarks>
internal sealed class ClausalAbstraction
{
    private static readonly Counter Refinements = new("refinements");

    private readonly Prefix prefix;
    private readonly Budget budget;
    private readonly Frontier frontier;
    private readonly Exchange exchange;
    private readonly LevelledCircuit circuit;
    private readonly Block[] blocks;
    private readonly bool forStrategy;
    private readonly List<Signal> condition = [];

    /// <summary>The conditions under which a move wins, in the order in which they were learned.</summary>
    private readonly List<(int Level, Signal[] Condition)> learned = [];
    private long[] seenAt = [];
    private long round;

    public ClausalAbstraction(View view, bool looksAhead, Turn turn)
    {
        var formula = view.Formula.Circuit;
        exchange = new Exchange(view, turn);
        (prefix, budget, forStrategy) = (formula.Prefix, turn.Budget, turn.Keeps(Yields.Strategy));
        (circuit, frontier) = (new LevelledCircuit(formula, budget), new Frontier(prefix, turn));
        blocks = [.. prefix.Blocks.Select((_, level) => new Block(circuit, level, budget))];
        foreach (var parity in (ReadOnlySpan<int>)[0, 1])
        {
            foreach (var conjunct in circuit.Aig.Conjuncts(Goal(parity)))
            {
                var home = HomeOf(circuit.Level(conjunct), parity);
                var last = home < blocks.Length ? home : looksAhead ? home - 2 : -1;
                for (var level = looksAhead ? parity : home; level <= last; level += 2)
                {
                    budget.Spend(16);
                    blocks[level].Encoder.Assert(conjunct);
                }
            }
        }
    }

    public Verdict Solve()
    {
        var level = 0;
        while (true)
        {
            if (level < blocks.Length && blocks[level].TryMove())
            {
                level++;
                continue;
            }

            var winner = Answers.ForLevel(level + 1);
            if (level == blocks.Length && circuit.Value(Goal(level)))
            {
                throw new InvalidOperationException("The last block played a move that loses.");
            }

            if (level > 0)
            {
                Generalize(level == blocks.Length ? [~Goal(level)] : blocks[level].Core(), level - 1);
            }

            if (level == 0 || condition.Count == 0)
            {
                return new Verdict(winner) { Strategy = _ => Extract(winner) };
            }

            level = HomeOf(condition.Max(circuit.Level), level % 2);
            blocks[level].Forbid(condition);
            budget.Count(Refinements);
            frontier.Corrected(level, blocks[level].Conflicts);
            if (level == prefix.OutermostLevel)
            {
                Trade();
            }
        }
    }

    /// <summary>Only before a new first move, since the later blocks have no move then that a fact could make stale.</summary>
    private void Trade()
    {
        // With more blocks, the last play is only one line of the reply.
        if (blocks.Length - prefix.OutermostLevel <= 3)
        {
            exchange.Tell(prefix.Blocks[prefix.OutermostLevel + 1].Select(variable => variable.Is(circuit.Move(variable))));
        }

        foreach (var fact in exchange.TakeFacts())
        {
            foreach (var conjunct in circuit.Aig.Conjuncts(fact.In(circuit.Aig)))
            {
                budget.Spend(16);
                blocks.ElementAtOrDefault(HomeOf(circuit.Level(conjunct), 0))?.Encoder.Assert(conjunct);
            }
        }
    }

    private static int HomeOf(int level, int parity) => level + ((level ^ parity) & 1);

    private Signal Goal(int level) => circuit.Matrix ^ (level % 2 == 1);

    /// <summary>Writes the winning move into the core, which leaves a conjunction over the levels before it.</summary>
    private void Generalize(IEnumerable<Signal> core, int level)
    {
        condition.Clear();
        round++;
        foreach (var signal in core)
        {
            Flatten(signal, level);
        }

        Debug.Assert(condition.TrueForAll(signal => circuit.Level(signal) < level), "A condition reads only the levels before its move.");
        Debug.Assert(condition.TrueForAll(circuit.Value), "A condition holds in the play that it was learned from.");
        if (forStrategy)
        {
            learned.Add((level, [.. condition]));
            blocks[level].Decisions.Add(
                (learned[^1].Condition, new System.Collections.BitArray(Array.ConvertAll(prefix.Blocks[level], circuit.Move))));
        }
    }

    private void Flatten(Signal signal, int level)
    {
        DeepStack.Guard();
        var aig = circuit.Aig;
        Spans.Reach(ref seenAt, 2 * aig.Count);
        if (signal == Signal.True || seenAt[signal.Code] == round)
        {
            return;
        }

        seenAt[signal.Code] = round;
        budget.Spend(2);
        if (aig.IsGate(signal) && !signal.IsNegated && circuit.Level(signal) >= level - 1 && !aig.IsIte(signal, out _, out _, out _))
        {
            Flatten(aig.Left(signal), level);
            Flatten(aig.Right(signal), level);
        }
        else if (circuit.Level(signal) == level)
        {
            Flatten(circuit.Substitute(signal, level), level);
        }
        else
        {
            condition.Add(signal);
        }
    }

    private Strategy Extract(Answer winner)
    {
        var (aig, strategy) = (circuit.Aig, new Strategy(winner, circuit.Aig));
        for (var level = winner == Answer.True ? 0 : 1; level < blocks.Length; level += 2)
        {
            var decisions = blocks[level].Decisions;
            var list = new DecisionList(
                aig, [.. decisions.Select(decision => aig.All([.. decision.Condition.OrderBy(signal => signal.Code)]))]);
            foreach (var (index, variable) in prefix.Blocks[level].Index())
            {
                strategy[variable] = list.Select(entry => Signal.Of(decisions[entry].Move[index]));
            }
        }

        foreach (var (_, wins) in learned.Where(entry => Answers.ForLevel(entry.Level) == winner))
        {
            strategy.AddLemma(~aig.All([.. wins.OrderBy(signal => signal.Code)]));
        }

        strategy.UnlessWon(new Circuit(prefix, aig, circuit.Matrix));
        return strategy.Closed(prefix.Owned(winner));
    }

    private sealed class Block
    {
        private readonly LevelledCircuit circuit;
        private readonly int level;
        private readonly SatSolver solver;
        private readonly List<(Signal Signal, Literal Literal)> crossings = [];
        private readonly Dictionary<Literal, Signal> signalOf = [];
        private readonly List<Literal> literals = [];

        public Block(LevelledCircuit circuit, int level, Budget budget)
        {
            // Its encoder has tables over the whole circuit, which adds up where there are thousands of blocks.
            budget.Spend(circuit.Aig.Count / 4);
            (this.circuit, this.level, solver) = (circuit, level, budget.NewSolver());
            Encoder = new Tseitin(circuit.Aig, new SatSink(solver), bothPolarities: false)
            {
                IsCut = signal => circuit.Level(signal) < level,
                OnLeaf = (signal, literal) =>
                {
                    if (circuit.Level(signal) < level)
                    {
                        crossings.Add((signal, literal));
                        signalOf[literal] = signal;
                    }
                },
            };
        }

        public Tseitin Encoder { get; }

        public long Conflicts => solver.Conflicts;

        public List<(Signal[] Condition, System.Collections.BitArray Move)> Decisions { get; } = [];

        /// <summary>A crossing signal that is true only helps, so just the false ones are assumed.</summary>
        public bool TryMove()
        {
            literals.Clear();
            foreach (var (signal, literal) in crossings)
            {
                if (!circuit.Value(signal))
                {
                    literals.Add(~literal);
                }
            }

            if (!solver.Solve(literals.AsSpan()))
            {
                return false;
            }

            circuit.Play(level, variable =>
                Encoder.Find(circuit.Aig.Input(variable)) is { IsNone: false } literal && solver.IsTrue(literal));
            return true;
        }

        public IEnumerable<Signal> Core() => solver.Core.ToArray().Select(assumption => ~signalOf[~assumption]);

        public void Forbid(List<Signal> condition)
        {
            literals.Clear();
            condition.ForEach(signal => literals.Add(Encoder.Encode(~signal)));
            solver.Add(literals.AsSpan());
        }
    }
}

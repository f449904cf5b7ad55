using SymbSk.Solving.Engines.Expansion;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Incremental;

/// <summary>
/// The <see cref="ExpansionLoop"/> over blocks that live from call to call. It gives the
/// answer, the first move and the core, and keeps no proof. A limit may interrupt it, and it can be called again.
/// </summary>
/// <remarks>
/// What reads level 0 alone is the first block's business. The inner blocks play on the rest, so an outer assumption or a
/// clause that blocks a move leaves their goals as they were.
/// </remarks>
internal sealed class KeptExpansion(GrowingCircuit circuit, Tuning tuning) : ExpansionLoop(circuit.Aig, tuning)
{
    private readonly KeptBudget relay = new(tuning);
    private readonly List<KeptBlock?> players = [];
    private Alternation blocks = new(circuit);
    private bool[] values = [];
    private Signal[] lasting = [];
    private Signal[] passing = [];
    private Signal[] outerPassing = [];
    private Signal allLasting = Signal.True;
    private Signal whole;
    private int liveSize;

    public GrowingCircuit Circuit => circuit;

    /// <summary>After "false", the assumptions and framed parts that it rests on.</summary>
    public HashSet<Signal> Core => At(2 * blocks.First).Core;

    /// <summary>Copying a signal with the values that are played evaluates it.</summary>
    private AigCopier Evaluator => field ??= new AigCopier(circuit.Aig, new Aig(), input => Signal.Of(values[input.Index]));

    /// <summary>Makes ready for a call with these assumptions, which are signals of the circuit.</summary>
    public void Aim(Signal[] assumptions, Literal[] givens)
    {
        if (!blocks.TryExtend())
        {
            blocks = new Alternation(circuit);
            blocks.TryExtend();
            players.Clear();
        }

        players.AddRange(new KeptBlock?[blocks.Depth - players.Count]);
        Spans.Reach(ref values, circuit.InputCount);
        circuit.Steer(givens, values);
        var (aig, parts) = (circuit.Aig, circuit.Framed.Concat(assumptions).ToLookup(circuit.IsOuter));
        allLasting = circuit.Inner.Skip(lasting.Length).Aggregate(allLasting, aig.And);
        (lasting, passing, outerPassing) = ([.. circuit.Inner], [.. parts[false]], [.. parts[true]]);
        whole = aig.And(allLasting, aig.All(passing));
        for (var block = 0; block < players.Count; block++)
        {
            if (players[block] is { IsWornOut: true } worn)
            {
                players[block] = worn.Renewed();
            }

            Aim(players[block], block);
        }
    }

    /// <summary>Whether most of the circuit belongs to past frames and assumptions. It counts only when the circuit has doubled.</summary>
    public bool IsMostlyStale()
    {
        bool IsBeyond() => circuit.Aig.Count > (2L * (liveSize + circuit.LastingSize)) + relay[Tunables.KeptGates];
        liveSize = IsBeyond() ? circuit.Aig.Cone([whole, .. outerPassing]).Count + 1 : liveSize;
        return IsBeyond();
    }

    public Answer Solve(Budget budget)
    {
        relay.Payer = budget;
        return Answers.ForLevel(FindLoser(blocks.First, blocks.Depth) + 1);
    }

    /// <summary>After an answer, the winning values of variables of the assertion stack that come before all of the loser's.</summary>
    public Literal[] Move(Variable[] opening)
    {
        Evaluator.Reset();
        return Array.ConvertAll(opening, variable => variable.Is(IsTrue(circuit.Find(variable))));
    }

    /// <summary>After "true", few of the variables in question that are enough for the first move to win, with all the others.</summary>
    /// <param name="outer">What the move must satisfy of the parts that read level 0 alone.</param>
    /// <param name="isInQuestion">It is asked about the assertion stack's variables of level 0.</param>
    /// <param name="budget">Pays for the work.</param>
    public IEnumerable<Variable> Reason(Signal[] outer, Func<Variable, bool> isInQuestion, Budget budget)
    {
        relay.Payer = budget;
        Evaluator.Reset();
        bool IsFree(Variable input) => !isInQuestion(circuit.Source(input));

        // Where no opponent's variable is read, the deeper levels are in the first block too, and there is no second one to ask.
        var needed = Implicants.Of(circuit.Aig, blocks.Depth == 1 ? [.. outer, whole] : outer, IsTrue, IsFree, budget);
        if (blocks is { First: 0, Depth: > 1 })
        {
            needed.UnionWith(At(1).Reason(values, input => IsFree(input) || needed.Contains(input)));
        }

        return needed.Select(circuit.Source).Where(isInQuestion);
    }

    /// <summary>After an answer, the plays that beat the loser's first block, in the assertion stack's variables.</summary>
    public IEnumerable<IEnumerable<Variable>> Plays(Answer winner) =>
        players.ElementAtOrDefault(winner == Answer.True ? 1 : 2 * blocks.First)
            ?.Scenarios.Select(play => play.Select(circuit.Source)) ?? [];

    protected override bool TryMove(int block) => At(block).TryMove(values);

    protected override void Refine(int block)
    {
        Variable[] reply = [.. blocks[block - 1].Where(variable => values[variable.Index])];
        List<Variable[]> refutation = block == blocks.Depth ? [[]] : [.. At(block).Refutation];
        refutation.ForEach(scenario => At(block - 2).Add([.. reply, .. scenario]));
    }

    protected override (int Instances, int Gates) SizeOf(int block) => players[block] is { } own ? (own.ScenarioCount, own.Size) : default;

    protected override void Forget(int block) => players[block] = null;

    private bool IsTrue(Signal signal) => Evaluator.Copy(signal) == Signal.True;

    private KeptBlock At(int block) => players[block] ??= Aim(new KeptBlock(circuit.Aig, blocks, block, relay), block)!;

    private KeptBlock? Aim(KeptBlock? player, int block)
    {
        player?.Aim(block % 2 == 0 ? lasting : [], block % 2 == 0 ? passing : [~whole]);
        if (block == 0)
        {
            player?.AimOuter(circuit.Outer, outerPassing);
        }

        return player;
    }
}

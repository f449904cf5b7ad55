using SymbSk.Bdd;
using SymbSk.Solving.Structure;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>What is left of a formula when all variables but the kept ones are eliminated.</summary>
/// <param name="Function">Where the formula is true, as a diagram's multiplexers.</param>
/// <param name="Order">All kept variables, in that diagram's order.</param>
/// <param name="StrategyOf">Builds a player's strategy, which wins wherever any does, if strategies were kept.</param>
internal sealed record Projection(Predicate Function, Variable[] Order, Func<Answer, Budget, Strategy> StrategyOf);

/// <summary>An order that is good at once or not at all, so that its diagrams get only so many nodes.</summary>
/// <param name="Places">For each variable a number, by which to sort them. Names go on top.</param>
/// <param name="MostNodes">The limit.</param>
internal sealed record FixedOrder(double[] Places, int MostNodes);

/// <summary>
/// Decides a circuit by quantifying its variables out of diagrams. A QBF goes block by block from the inside, and a DQBF by
/// <see cref="HenkinElimination"/>. The SAT core joins in for the last block, and needs no diagram of it.
/// </summary>
internal sealed class QuantifierElimination
{
    /// <summary>An offer copies the circuit and makes others start again, so the next waits for this much work on each gate.</summary>
    private const long WorkPerOfferedGate = 64;

    private readonly Prefix prefix;
    private readonly Turn turn;
    private readonly LevelledCircuit circuit;
    private readonly DiagramStore store;
    private readonly List<Term> terms;
    private readonly Factors factors;
    private readonly GateDiagrams gates;
    private readonly List<Signal> conjuncts;
    private readonly Buckets buckets;
    private readonly EliminationRecord? record;
    private readonly HenkinElimination henkin;
    private long offerAt;

    public QuantifierElimination(Circuit formula, bool isLayered, FixedOrder? order, Turn turn)
        : this(formula, isLayered, order, turn.Keeps(Yields.Strategy), turn)
    {
    }

    private QuantifierElimination(Circuit formula, bool isLayered, FixedOrder? order, bool keepsRecord, Turn turn)
    {
        (prefix, this.turn) = (formula.Prefix, turn);
        circuit = new LevelledCircuit(formula, Budget);
        terms = [.. Variable.Range(prefix.VariableCount).Select(variable => new Term(Aig.Input(variable), prefix.Level(variable)))];
        store = order is null ? new DiagramStore(MeaningOf, keepsRecord, Budget) : InOrder(order, keepsRecord);
        factors = new Factors(store, terms);
        gates = new GateDiagrams(circuit, store, factors, isLayered && !prefix.HasDependencySets, Budget);
        conjuncts = gates.Conjuncts();
        record = store.Trace is { } trace ? new EliminationRecord(prefix, circuit, conjuncts, trace) : null;
        buckets = new Buckets(store, factors, gates, record, Budget);
        henkin = new HenkinElimination(prefix, Aig, store, factors, buckets, record, Budget);
    }

    /// <summary>If set, the view whose circuit this is. What is left of it is offered as blocks go.</summary>
    public View? Source { get; init; }

    private Budget Budget => turn.Budget;

    private Aig Aig => circuit.Aig;

    private int VariableCount => prefix.VariableCount + henkin.CopyCount;

    public Verdict Solve()
    {
        ReportProgress();
        var (answer, remainder) = prefix.HasDependencySets ? SolveByDependencies() : SolveByLevels();
        return record is null ? new Verdict(answer)
            : prefix.HasFunctions(answer) ? new Verdict(answer) { Strategy = later => record.Extract(answer, remainder, later) }
            : new Verdict(answer) { Refutation = later => record.Refute(remainder, later) };
    }

    /// <summary>Only the existentials of a 2QBF: functions that win wherever any move does, and whether nothing is left to lose.</summary>
    public static (Strategy Functions, bool IsTotal) EliminateOutputs(Circuit relation, Turn turn) =>
        new QuantifierElimination(relation, isLayered: false, order: null, keepsRecord: true, turn).EliminateOutputs();

    private (Strategy Functions, bool IsTotal) EliminateOutputs()
    {
        ReportProgress();
        var level = prefix.InnermostExistentialLevel;
        var inner = conjuncts.FindAll(conjunct => circuit.Level(conjunct) == level);
        gates.Enter(level, inner);
        buckets.Eliminate(prefix.Existentials.Select(variable => variable.Index), areUniversal: false, (_, _) => true, ReportProgress);
        var isTotal = !factors.IsFalse && factors.All.Count == 0 && inner.Count == conjuncts.Count;
        return (record!.Extract(Answer.True, WhatIsLeft(), Budget), isTotal);
    }

    /// <summary>Eliminates all variables of a QBF but some of level 0.</summary>
    public static Projection Project(Circuit formula, Variable[] kept, Turn turn) =>
        new QuantifierElimination(formula, isLayered: false, order: null, turn).Project(kept);

    private Projection Project(Variable[] kept)
    {
        var byLevel = conjuncts.ToLookup(circuit.Level);
        for (var level = prefix.Blocks.Length - 1; level >= 0 && !factors.IsFalse; level--)
        {
            gates.Enter(level, byLevel[level]);
            var bound = prefix.Blocks[level].Except(kept).Select(variable => variable.Index);
            buckets.Eliminate(bound, level % 2 == 1, (_, _) => true, ReportProgress);
        }

        var condition = buckets.ConjoinAll(kept.Select(variable => variable.Index));
        var remainder = WhatIsLeft([condition]) with { Kept = kept };
        var aig = new Aig();
        var function = new Predicate(aig, new AigCopier(Aig, aig, aig.Input).Copy(remainder.Open[0].Diagram.Build(Aig)));
        Variable[] order = [.. store.Order.Select(term => new Variable(term)).Intersect(kept).Union(kept)];
        return new Projection(function, order, (winner, later) => record!.Extract(winner, remainder, later));
    }

    private Signal MeaningOf(int term) => terms[term].Meaning;

    private Remainder WhatIsLeft() => WhatIsLeft(factors.False is { } contradiction
        ? [contradiction]
        : [.. factors.All.Where(factor => factor.Unbuilt is null).Select(factor => factor.Diagram)]);

    private Remainder WhatIsLeft(List<Held> open)
    {
        var frozen = open.ConvertAll(factor => (factor.Origin, store.Freeze(factor)));
        return new Remainder(record?.Now ?? default, record?.Steps.Count ?? 0, [.. factors.Satisfied], frozen);
    }

    private DiagramStore InOrder(FixedOrder order, bool keepsTrace) => new(MeaningOf, keepsTrace, Budget)
    {
        FixedPlace = term => term < order.Places.Length ? order.Places[term] : ColumnOrder.Top,
        MostNodes = order.MostNodes,
    };

    private (Answer, Remainder) SolveByLevels()
    {
        var byLevel = conjuncts.ToLookup(circuit.Level);
        var first = prefix.OutermostLevel;
        for (var level = prefix.Blocks.Length - 1; level > first && !factors.IsFalse; level--)
        {
            gates.Enter(level, byLevel[level]);
            buckets.Eliminate(prefix.Blocks[level].Select(variable => variable.Index), level % 2 == 1, (_, _) => true, ReportProgress);
            if (level > first + 1 && Budget.Spent >= offerAt && !factors.IsFalse)
            {
                Offer(level, byLevel);
            }
        }

        return Finish(Answers.ForLevel(first), first, [.. byLevel.Where(group => group.Key <= first).SelectMany(group => group)]);
    }

    /// <summary>Lets other engines have the blocks before this level, in case the diagrams for those are too large.</summary>
    private void Offer(int level, ILookup<int, Signal> byLevel)
    {
        if (Source is null || factors.All.Sum(factor => (long)factor.Size) > Budget[Tunables.OfferedNodes])
        {
            return;
        }

        Variable[] kept = [.. prefix.Variables.TakeWhile(variable => prefix.Level(variable) < level)];
        var (aig, places) = (new Aig(), kept.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index)));
        var remainder = WhatIsLeft() with { Kept = kept };
        var rest = Rest(remainder, byLevel.Where(group => group.Key < level).SelectMany(group => group));
        var matrix = new AigCopier(Aig, aig, variable => aig.Input(places[variable])).Copy(rest);
        Budget.Spend(8L * aig.Count);
        offerAt = Budget.Spent + (WorkPerOfferedGate * aig.Count);
        Strategy Inner(Answer winner, Budget later) => record!.Extract(winner, remainder, later);
        turn.Offer(new EliminatedView(Source, new Circuit(prefix.Only(kept), aig, matrix), kept, Inner));
    }

    /// <summary>The factors and these conjuncts, as gates.</summary>
    private Signal Rest(Remainder remainder, IEnumerable<Signal> unbuilt)
    {
        var diagrams = new Queue<FrozenDiagram>(remainder.Open.Select(factor => factor.Diagram));
        return Aig.All([.. factors.All.Select(factor => factor.Unbuilt ?? diagrams.Dequeue().Build(Aig)), .. unbuilt]);
    }

    private (Answer, Remainder) SolveByDependencies()
    {
        gates.Enter(0, conjuncts);
        henkin.RemoveUniversals(ReportProgress);
        return Finish(Answer.True, 0, []);
    }

    private void ReportProgress() => turn.Report((double)buckets.EliminatedCount / Math.Max(1, VariableCount));

    /// <summary>
    /// All variables that are left are one player's, who wins if some assignment does. SAT mostly finds that out at once. It is bad
    /// at parity and counting, though, so elimination goes on between its rounds for as long as the diagrams stay small.
    /// </summary>
    private (Answer, Remainder) Finish(Answer player, int level, List<Signal> outermost)
    {
        var remainder = WhatIsLeft();
        if (factors.IsFalse)
        {
            return (Answer.False, remainder);
        }

        var search = new LastBlock(Aig, Rest(remainder, outermost) ^ (player == Answer.False), Budget);
        if (!search.CatchUp() && TryEliminateAll(player, level, outermost, search))
        {
            return (Answers.Of(!factors.IsFalse), WhatIsLeft());
        }

        return search.Finish() is { } model ? (player, remainder with { Move = model }) : (player.Opposite(), remainder);
    }

    /// <summary>Says whether that ended before the search did.</summary>
    private bool TryEliminateAll(Answer player, int level, List<Signal> outermost, LastBlock search)
    {
        void Step()
        {
            ReportProgress();
            search.CatchUp();
        }

        try
        {
            store.MostNodes = Budget[Tunables.LastBlockNodes];
            if (!prefix.HasDependencySets)
            {
                gates.Enter(level, outermost);
            }

            var variables = Enumerable.Range(0, terms.Count).Where(term => !terms[term].IsName);
            buckets.Eliminate(variables, areUniversal: player == Answer.False, (_, _) => !search.IsDone, Step);
            return !search.IsDone;
        }
        catch (BddLimitException)
        {
            return false;
        }
    }
}

using SymbSk.Bdd;
using SymbSk.Solving.Structure;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>What is left of a formula when all variables but the kept ones are eliminated.</summary>
/// <param name="Function">Where the formula is true, as a diagram's multiplexers.</param>
/// <param name="Order">All kept variables, in that diagram's order.</param>
/// <param name="StrategyOf">Builds a player's strategy, which wins wherever any does, if strategies were kept.</param>
internal sealed record Projection(Predicate Function, Variable[] Order, Func<Answer, Budget, Strategy> StrategyOf);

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
    private readonly Buckets buckets;
    private readonly EliminationRecord? record;
    private readonly HenkinElimination henkin;
    private long offerAt;

    public QuantifierElimination(Circuit formula, DiagramKind kind, Turn turn)
        : this(formula, kind, turn.Keeps(Yields.Strategy), turn)
    {
    }

    private QuantifierElimination(Circuit formula, DiagramKind kind, bool keepsRecord, Turn turn)
    {
        (prefix, this.turn) = (formula.Prefix, turn);
        circuit = new LevelledCircuit(formula, Budget);
        store = kind == DiagramKind.Columns ? InColumns(formula) : new DiagramStore(Budget);
        terms = [.. Variable.Range(prefix.VariableCount).Select(variable => new Term(Aig.Input(variable), prefix.Level(variable)))];
        factors = new Factors(store, terms);
        gates = new GateDiagrams(circuit, store, factors, kind == DiagramKind.Layers && !prefix.HasDependencySets, Budget);
        record = keepsRecord ? new EliminationRecord(prefix, Aig, store, terms, Budget) : null;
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
        var conjuncts = gates.Conjuncts();
        var answer = prefix.HasDependencySets ? SolveByDependencies(conjuncts) : SolveByLevels(conjuncts.ToLookup(circuit.Level));
        return new Verdict(answer)
        {
            Strategy = record is not null && prefix.HasFunctions(answer) ? later => record.Extract(answer, VariableCount, later) : null,
        };
    }

    /// <summary>Only the existentials of a 2QBF: functions that win wherever any move does, and whether nothing is left to lose.</summary>
    public static (Strategy Functions, bool IsTotal) EliminateOutputs(Circuit relation, Turn turn) =>
        new QuantifierElimination(relation, DiagramKind.Sifted, keepsRecord: true, turn).EliminateOutputs();

    private (Strategy Functions, bool IsTotal) EliminateOutputs()
    {
        ReportProgress();
        var (level, conjuncts) = (prefix.InnermostExistentialLevel, gates.Conjuncts());
        var inner = conjuncts.FindAll(conjunct => circuit.Level(conjunct) == level);
        gates.Enter(level, inner);
        buckets.Eliminate(prefix.Existentials.Select(variable => variable.Index), areUniversal: false, (_, _) => true, ReportProgress);
        var isTotal = !factors.IsFalse && factors.All.Count == 0 && inner.Count == conjuncts.Count;
        return (record!.Extract(Answer.True, VariableCount, Budget), isTotal);
    }

    /// <summary>Eliminates all variables of a QBF but some of level 0.</summary>
    public static Projection Project(Circuit formula, Variable[] kept, Turn turn) =>
        new QuantifierElimination(formula, DiagramKind.Sifted, turn).Project(kept);

    private Projection Project(Variable[] kept)
    {
        var conjuncts = gates.Conjuncts().ToLookup(circuit.Level);
        for (var level = prefix.Blocks.Length - 1; level >= 0 && !factors.IsFalse; level--)
        {
            gates.Enter(level, conjuncts[level]);
            var bound = prefix.Blocks[level].Except(kept).Select(variable => variable.Index);
            buckets.Eliminate(bound, level % 2 == 1, (_, _) => true, ReportProgress);
        }

        var aig = new Aig();
        var frozen = store.Freeze(buckets.ConjoinAll(kept.Select(variable => variable.Index)), term => aig.Input(new Variable(term)));
        Variable[] order = [.. store.Order.Select(term => new Variable(term)).Intersect(kept).Union(kept)];
        var function = new Predicate(aig, frozen.Build(aig));
        return new Projection(function, order, (winner, later) => record!.Extract(winner, VariableCount, later, kept));
    }

    /// <summary>The order is good at once or not at all, so the diagrams get little room. Names go on top.</summary>
    private DiagramStore InColumns(Circuit formula)
    {
        var places = ColumnOrder.Of(formula, Budget);
        return new DiagramStore(Budget)
        {
            FixedPlace = term => term < places.Length ? places[term] : ColumnOrder.Top,
            MostNodes = Budget[Tunables.ColumnNodes],
        };
    }

    private Answer SolveByLevels(ILookup<int, Signal> conjuncts)
    {
        var first = prefix.OutermostLevel;
        for (var level = prefix.Blocks.Length - 1; level > first && !factors.IsFalse; level--)
        {
            gates.Enter(level, conjuncts[level]);
            buckets.Eliminate(prefix.Blocks[level].Select(variable => variable.Index), level % 2 == 1, (_, _) => true, ReportProgress);
            if (level > first + 1 && Budget.Spent >= offerAt && !factors.IsFalse)
            {
                Offer(level, conjuncts);
            }
        }

        return Finish(Answers.ForLevel(first), first, [.. conjuncts.Where(group => group.Key <= first).SelectMany(group => group)]);
    }

    /// <summary>Lets other engines have the blocks before this level, in case the diagrams for those are too large.</summary>
    private void Offer(int level, ILookup<int, Signal> conjuncts)
    {
        if (Source is null || factors.All.Sum(factor => (long)factor.Size) > Budget[Tunables.OfferedNodes])
        {
            return;
        }

        Variable[] kept = [.. prefix.Variables.TakeWhile(variable => prefix.Level(variable) < level)];
        var (aig, places) = (new Aig(), kept.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index)));
        var rest = Rest(conjuncts.Where(group => group.Key < level).SelectMany(group => group));
        var matrix = new AigCopier(Aig, aig, variable => aig.Input(places[variable])).Copy(rest);
        Budget.Spend(8L * aig.Count);
        offerAt = Budget.Spent + (WorkPerOfferedGate * aig.Count);
        Strategy Inner(Answer winner, Budget later) => record!.Extract(winner, VariableCount, later, kept);
        turn.Offer(new EliminatedView(Source, new Circuit(prefix.Only(kept), aig, matrix), kept, Inner));
    }

    /// <summary>The factors and these conjuncts, as gates.</summary>
    private Signal Rest(IEnumerable<Signal> conjuncts) => Aig.All([.. factors.All.Select(AsGates), .. conjuncts]);

    private Signal AsGates(Factor factor) => factor.Unbuilt ?? store.Freeze(factor.Edge, term => terms[term].Meaning).Build(Aig);

    private Answer SolveByDependencies(List<Signal> conjuncts)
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
    private Answer Finish(Answer player, int level, List<Signal> conjuncts)
    {
        if (factors.IsFalse)
        {
            return Answer.False;
        }

        var (search, steps) = (new LastBlock(Aig, Rest(conjuncts) ^ (player == Answer.False), Budget), record?.Count ?? 0);
        if (!search.CatchUp() && TryEliminateAll(player, level, conjuncts, search))
        {
            return Answers.Of(!factors.IsFalse);
        }

        record?.Truncate(steps);
        if (search.Finish() is not { } model)
        {
            return player.Opposite();
        }

        model.ForEach(literal => record?.Defined(player, literal.Variable, Signal.Of(!literal.IsNegative)));
        return player;
    }

    /// <summary>Says whether that ended before the search did.</summary>
    private bool TryEliminateAll(Answer player, int level, List<Signal> conjuncts, LastBlock search)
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
                gates.Enter(level, conjuncts);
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

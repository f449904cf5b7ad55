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
/// Decides a circuit by quantifying its variables out of diagrams. A QBF goes block by block from the inside. In a DQBF an
/// existential may go once it sees all that its bucket reads, and a universal once no existential sees it; where neither
/// holds, one universal is expanded. The SAT core joins in for the last block, and needs no diagram of it.
/// </summary>
internal sealed class QuantifierElimination
{
    /// <summary>An offer copies the circuit and makes others start again, so the next waits for this much work on each gate.</summary>
    private const long WorkPerOfferedGate = 64;

    private static readonly Counter Expanded = new("expandedUniversals");

    private readonly Prefix prefix;
    private readonly Turn turn;
    private readonly LevelledCircuit circuit;
    private readonly DiagramStore store;
    private readonly List<Term> terms;
    private readonly Factors factors;
    private readonly GateDiagrams gates;
    private readonly Buckets buckets;
    private readonly EliminationRecord? record;
    private int variableCount;
    private long offerAt;

    public QuantifierElimination(Circuit formula, bool isLayered, Turn turn)
        : this(formula, isLayered, turn.Keeps(Yields.Strategy), turn)
    {
    }

    private QuantifierElimination(Circuit formula, bool isLayered, bool keepsRecord, Turn turn)
    {
        (prefix, this.turn, variableCount) = (formula.Prefix, turn, formula.Prefix.VariableCount);
        circuit = new LevelledCircuit(formula, Budget);
        store = new DiagramStore(Budget);
        terms = [.. Variable.Range(variableCount)
            .Select(variable => new Term(Aig.Input(variable), prefix.Level(variable)))];
        factors = new Factors(store, terms);
        gates = new GateDiagrams(circuit, store, factors, isLayered && !prefix.HasDependencySets, Budget);
        record = keepsRecord ? new EliminationRecord(prefix, Aig, store, terms, Budget) : null;
        buckets = new Buckets(store, factors, gates, record, Budget);
    }

    /// <summary>If set, the view whose circuit this is. What is left of it is offered as blocks go.</summary>
    public View? Source { get; init; }

    private Budget Budget => turn.Budget;

    private Aig Aig => circuit.Aig;

    public Verdict Solve()
    {
        ReportProgress();
        var conjuncts = gates.Conjuncts();
        var answer = prefix.HasDependencySets ? SolveByDependencies(conjuncts) : SolveByLevels(conjuncts.ToLookup(circuit.Level));
        return new Verdict(answer)
        {
            Strategy = record is not null && prefix.HasFunctions(answer) ? later => record.Extract(answer, variableCount, later) : null,
        };
    }

    /// <summary>Only the existentials of a 2QBF: functions that win wherever any move does, and whether nothing is left to lose.</summary>
    public static (Strategy Functions, bool IsTotal) EliminateOutputs(Circuit relation, Turn turn) =>
        new QuantifierElimination(relation, isLayered: false, keepsRecord: true, turn).EliminateOutputs();

    private (Strategy Functions, bool IsTotal) EliminateOutputs()
    {
        ReportProgress();
        var (level, conjuncts) = (prefix.InnermostExistentialLevel, gates.Conjuncts());
        var inner = conjuncts.FindAll(conjunct => circuit.Level(conjunct) == level);
        gates.Enter(level, inner);
        buckets.Eliminate(prefix.Existentials.Select(variable => variable.Index), areUniversal: false, (_, _) => true, ReportProgress);
        var isTotal = !factors.IsFalse && factors.All.Count == 0 && inner.Count == conjuncts.Count;
        return (record!.Extract(Answer.True, variableCount, Budget), isTotal);
    }

    /// <summary>Eliminates all variables of a QBF but some of level 0.</summary>
    public static Projection Project(Circuit formula, Variable[] kept, Turn turn) =>
        new QuantifierElimination(formula, isLayered: false, turn).Project(kept);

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
        return new Projection(function, order, (winner, later) => record!.Extract(winner, variableCount, later, kept));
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
        var matrix = new AigCopier(Aig, aig, variable => aig.Input(places[variable])).Copy(Rest(conjuncts.Where(group => group.Key < level).SelectMany(group => group)));
        Budget.Spend(8L * aig.Count);
        offerAt = Budget.Spent + (WorkPerOfferedGate * aig.Count);
        turn.Offer(new EliminatedView(
            Source, new Circuit(prefix.Only(kept), aig, matrix), kept, (winner, later) => record!.Extract(winner, variableCount, later, kept)));
    }

    /// <summary>The factors and these conjuncts, as gates.</summary>
    private Signal Rest(IEnumerable<Signal> conjuncts) =>
        Aig.All([.. factors.All.Select(factor => factor.Unbuilt ?? store.Freeze(factor.Edge, term => terms[term].Meaning).Build(Aig)), .. conjuncts]);

    private Answer SolveByDependencies(List<Signal> conjuncts)
    {
        var shared = new Dictionary<Variable[], HashSet<int>>();
        foreach (var variable in prefix.Existentials)
        {
            var set = prefix.Dependencies(variable);
            terms[variable.Index].Seen = shared.GetOrAdd(set, () => [.. set.Select(universal => universal.Index)]);
        }

        gates.Enter(0, conjuncts);
        while (!factors.IsFalse
            && prefix.Universals.Select(universal => universal.Index).Where(factors.Occurs).ToHashSet() is { Count: > 0 } live)
        {
            var existentials = Enumerable.Range(0, terms.Count)
                .Where(term => terms[term].Seen is not null && factors.Occurs(term)).ToList();
            var sets = existentials.Select(term => terms[term].Seen!).Distinct().ToList();
            sets.ForEach(set => set.IntersectWith(live));
            Budget.Spend(terms.Count + sets.Sum(set => (long)set.Count));
            var unseen = live.Except(sets.SelectMany(set => set)).ToList();
            if (unseen.Count > 0)
            {
                buckets.Eliminate(unseen, areUniversal: true, (_, _) => true, ReportProgress);
            }
            else if (!buckets.Eliminate(existentials, areUniversal: false, SeesAll, ReportProgress) && live.All(factors.Occurs)
                && existentials.TrueForAll(factors.Occurs))
            {
                Budget.Spend(2L * sets.Count * sets.Sum(set => 8 + set.Count));
                Expand(InTheWay(sets) ?? live.First(), existentials);
            }
        }

        return Finish(Answer.True, 0, []);
    }

    private static int? InTheWay(List<HashSet<int>> sets) =>
        Dependencies.MostInTheWay([.. sets.Select(set => set.Order().Select(index => new Variable(index)).ToArray())])?.Index;

    private bool SeesAll(int existential, IEnumerable<int> others) => others.All(other => terms[other].Seen is { } set
        ? set == terms[existential].Seen || set.IsSubsetOf(terms[existential].Seen!)
        : terms[existential].Seen!.Contains(other));

    private void ReportProgress() => turn.Report((double)buckets.EliminatedCount / Math.Max(1, variableCount));

    /// <summary>Writes the universal's factors for both of its values, with a copy of each existential that sees it.</summary>
    private void Expand(int universal, List<int> existentials)
    {
        Budget.Count(Expanded);
        var seeing = existentials.FindAll(term => terms[term].Seen!.Contains(universal));
        var touched = seeing.Append(universal).SelectMany(term => buckets.WriteOut(term, conjoins: false)).ToList();
        var copies = seeing.ToDictionary(term => term, term => Copy(term, universal));
        foreach (var factor in touched)
        {
            var high = store.Cofactor(store.Hold(factor.Edge), universal, true);
            foreach (var term in factor.Support.Where(copies.ContainsKey))
            {
                high = store.Compose(high, term, store.Variable(copies[term], term));
            }

            factors.Add(factors.Describe(store.Cofactor(factor.Edge, universal, false)));
            factors.Add(factors.Describe(high));
        }
    }

    /// <summary>The term itself goes on as the copy for the universal's value false.</summary>
    private int Copy(int term, int universal)
    {
        var (low, high) = (Aig.Input(new Variable(variableCount++)), Aig.Input(new Variable(variableCount++)));
        record?.Copied(terms[term].Meaning, terms[universal].Meaning, high, low);
        terms[term].Meaning = low;
        terms.Add(new Term(high, terms[term].Level) { Seen = terms[term].Seen });
        return terms.Count - 1;
    }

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

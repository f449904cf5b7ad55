using SymbSk.Bdd;
using SymbSk.Solving.Engines;
using SymbSk.Solving.Engines.Abstraction;
using SymbSk.Solving.Engines.Expansion;
using SymbSk.Solving.Engines.Preparing;
using SymbSk.Solving.Engines.Symbolic;
using SymbSk.Solving.Engines.Synthesis;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Questions;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Rewriting.Shrinking;
using SymbSk.Solving.Views;

namespace SymbSk.Jobs;

/// <summary>Functions for all of a relation's existentials, which nobody has checked yet.</summary>
/// <param name="Functions">They satisfy the relation wherever any values do.</param>
/// <param name="Solvable">Where that is, in their AIG.</param>
/// <param name="IsTotal">Whether every input is known to have a solution.</param>
internal sealed record Determinization(CircuitCertificate Functions, Signal Solvable, bool IsTotal)
{
    /// <summary>If the relation is known to be partial: the inputs that are true in a case without a solution.</summary>
    public HashSet<Variable>? Unsolvable { get; init; }
}

/// <summary>Boolean relation determinization (Balabanov's thesis, chapter 4), from the race to the finished circuit.</summary>
internal sealed class Synthesizer(Relation relation, Channel channel)
{
    private readonly HashSet<Variable> open = [.. relation.Formula.Prefix.Existentials];

    /// <summary>How many functions are to be found. Those that only help to state the relation count too.</summary>
    public int Total { get; } = relation.Formula.Prefix.Existentials.Count();

    private Formula Formula => relation.Formula;

    /// <summary>The outputs that have no function yet. Any thread may ask.</summary>
    public string[] Left()
    {
        lock (open)
        {
            return [.. Formula.Prefix.Existentials.Where(open.Contains).Select(variable => Formula.Names[variable])];
        }
    }

    /// <summary>Runs the race with these threads and this tuning. A limit is an exception here.</summary>
    public Determinization Determinize(RaceOptions options, CancellationToken token)
    {
        var search = new RelationSearch(Settle);
        var goal = new Goal(Yields.Answer | Yields.Strategy) { Announces = false, IsReachedBy = search.Accept };
        var verdict = Race.Run(Formula, options with { Lineup = LineupFor(search) }, goal, channel, token).Verdict;
        Determinization Build(Budget budget) => verdict.Answer == Answer.True
            ? Adopt(verdict.Strategy!(budget))
            : Adopt(search.BestEffort!(), isTotal: false) with { Unsolvable = verdict.Strategy?.Invoke(budget).Assigned.ToHashSet() };
        return channel.Measure(
            Phase.Building, "the circuit", new Budget(options.Tuning, token), budget => DeepStack.Run(() => Build(budget)));
    }

    /// <summary>Takes Skolem functions that were found in any way.</summary>
    public Determinization Adopt(Strategy strategy) => Adopt(new BestEffort(strategy, Signal.True), isTotal: true);

    /// <summary>
    /// Where there is a solution, in the form that 'eliminate' gives, if that is found within a fixed amount of work. The functions'
    /// own condition is the whole relation with them written in, which is far larger.
    /// </summary>
    public Predicate? Eliminate(RaceOptions options, Budget budget) => budget.Within(budget[Tunables.ConditionWork], capped =>
    {
        Variable[] inputs = [.. Formula.Prefix.Universals];
        var race = options with { Certificate = false };
        var open = new OpenFormula(Formula, inputs, race, capped);
        var condition = MethodRace.Within(capped, (inner, token) =>
            new ConditionSearch(open, race with { Threads = 1 }, tally: null, token).Find(inner, token));
        return new SmallCondition(condition, inputs, capped).Gates;
    });

    /// <summary>The functions in few gates, with a last output that says where there is a solution if that has a name.</summary>
    /// <param name="found">The functions.</param>
    /// <param name="condition">That name.</param>
    /// <param name="eliminated">That output's function from <see cref="Eliminate"/>, which is taken if it is the smaller.</param>
    /// <param name="goesOn">Whether there is time left.</param>
    /// <param name="budget">Pays for the work.</param>
    public CircuitCertificate Finish(Determinization found, string? condition, Predicate? eliminated, Func<bool> goesOn, Budget budget)
    {
        var (functions, solvable, isTotal) = found;
        var better = eliminated?.GateCount < new Predicate(functions.Aig, solvable).GateCount ? eliminated : null;
        string[] names = condition is null ? [.. functions.Outputs] : [.. functions.Outputs, condition];
        var wanted = relation.Outputs.Append(better is null ? condition : null).ToHashSet();
        IEnumerable<Signal> Written(Conditional circuit) =>
            names.Zip(circuit.Roots).Where(pair => wanted.Contains(pair.First)).Select(pair => pair.Second);
        var small = new Shrinker(functions.Inputs.Count, Written, goesOn, budget)
            .Shrink(new Conditional(functions.Aig, functions.Functions, solvable));
        if (better is not null)
        {
            var inputs = InputPlaces();
            small = small with { Condition = better.In(small.Aig, input => small.Aig.Input(inputs[input])) };
        }

        var answer = isTotal && !relation.HasFreeInputs ? Answer.True : Answer.Unknown;
        return new CircuitCertificate(answer, functions.Inputs, names, small.Aig, small.Roots[..names.Length]);
    }

    /// <summary>The other engines can only help if the relation is total, and leave once it is known not to be.</summary>
    private static Entrant[] LineupFor(RelationSearch search)
    {
        bool IsPartial() => search.Refutation is not null;
        return
        [
            new(new SynthesisEngine { Relation = search }, ViewKind.AsRead, 24),
            new(new SymbolicEngine(), ViewKind.AsRead, 6) { LaterShare = 1, IsRetired = IsPartial },
            new(new GateReader(), ViewKind.AsRead, 2) { LaterShare = 1, IsRetired = IsPartial },
            new(new ExpansionEngine(), ViewKind.Gates, 3) { IsRetired = IsPartial },
            new(new AbstractionEngine(), ViewKind.Gates, 1) { IsRetired = IsPartial },
        ];
    }

    private Determinization Adopt(BestEffort effort, bool isTotal)
    {
        Settle([.. Formula.Prefix.Existentials]);
        var functions = CircuitCertificate.Of(Formula, effort.Functions);
        var inputs = InputPlaces();
        var copier = new AigCopier(effort.Functions.Aig, functions.Aig, input => functions.Aig.Input(inputs[input]));
        return new Determinization(functions, copier.Copy(effort.Solvable), isTotal);
    }

    /// <summary>For each input of the relation, that of the functions' circuit.</summary>
    private Dictionary<Variable, Variable> InputPlaces() =>
        Formula.Prefix.Universals.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index));

    private void Settle(Variable[] outputs)
    {
        lock (open)
        {
            var before = open.Count;
            open.ExceptWith(outputs);
            if (open.Count < before)
            {
                channel.Publish(new OutputsSettled(Total - open.Count, Total));
            }
        }
    }
}

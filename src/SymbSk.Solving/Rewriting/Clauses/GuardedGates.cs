using SymbSk.Recovery;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Rewriting.Clauses;

/// <summary>
/// Gets a circuit back from clauses that define their gates only while some <see cref="Guards"/> are false. Variables get their
/// <see cref="LocalDefinitions"/> from the inputs upwards. Where that gets stuck, an outermost variable becomes an input.
/// </summary>
internal sealed class GuardedGates
{
    private static readonly Counter Found = new("guardedGates");

    private readonly Cnf cnf;
    private readonly OccurrenceIndex occurrences;
    private readonly Guards guards;
    private readonly Budget budget;
    private readonly LocalDefinitions definitions;
    private readonly Autarkies autarkies;
    private readonly Aig aig = new();
    private readonly NodeLevels levels;
    private readonly Signal?[] signals;
    private readonly List<Variable> inputs = [];

    /// <summary>The variables that would be plain gates if there were no guards.</summary>
    private readonly HashSet<Variable> outputs;

    /// <summary>Variables that have got a ready clause, for a quick look and then for a wider one.</summary>
    private readonly WorkQueue touched = new();
    private readonly WorkQueue undefined = new();

    /// <summary>For each clause, its literals that have no signal yet. With one left it is ready to define that.</summary>
    private readonly int[] open;

    /// <summary>For each clause, whether a gate satisfies it by itself.</summary>
    private readonly bool[] isConsumed;

    private GuardedGates(Cnf cnf, OccurrenceIndex occurrences, Guards guards, Budget budget)
    {
        (this.cnf, this.occurrences, this.guards, this.budget) = (cnf, occurrences, guards, budget);
        definitions = new LocalDefinitions(cnf, occurrences, guards, budget);
        autarkies = new Autarkies(cnf, occurrences, IsOpen, budget);
        levels = new NodeLevels(aig, input => cnf.Prefix.Level(inputs[input.Index]));
        signals = new Signal?[cnf.Prefix.VariableCount];
        open = [.. Enumerable.Range(0, cnf.Clauses.Count).Select(index => cnf.Clauses[index].Length)];
        isConsumed = new bool[cnf.Clauses.Count];
        var unguarded = ClauseList.Of(cnf.Clauses.Copies().Select(clause => Array.FindAll(clause, literal => !guards.IsGuard(literal))));
        outputs = [.. GateRecovery.Candidates(cnf with { Clauses = unguarded }, budget).Select(gate => gate.Output.Variable)];
    }

    /// <summary>The circuit of a QBF, or null if it has no guards. The clauses do not imply its gates, so it cites none.</summary>
    public static RecoveredCircuit? Recover(Cnf cnf, Budget budget)
    {
        var occurrences = new OccurrenceIndex(cnf);
        budget.Spend(cnf.Clauses.LiteralCount);
        return !cnf.Prefix.HasDependencySets && Guards.Find(cnf, occurrences, budget) is { } guards
            ? new GuardedGates(cnf, occurrences, guards, budget).Run()
            : null;
    }

    private RecoveredCircuit Run()
    {
        for (var index = 0; index < open.Length; index++)
        {
            TouchIfReady(index);
        }

        DefineTouched();
        foreach (var block in cnf.Prefix.Blocks)
        {
            DefineByWiderLooks();
            var ranked = block.Where(IsOpen).Select(variable => (Variable: variable, Rank: Rank(variable)))
                .OrderBy(pair => pair.Rank).ThenByDescending(pair => occurrences[pair.Variable].Length);
            foreach (var (variable, rank) in ranked)
            {
                if (rank.IsOutput || rank.IsTied)
                {
                    DefineByWiderLooks();
                }

                if (!TryDefine(variable, LookAround))
                {
                    inputs.Add(variable);
                    Settle(variable, aig.Input(new Variable(inputs.Count - 1)));
                }

                DefineTouched();
            }
        }

        var circuit = new Circuit(cnf.Prefix.Only(inputs), aig, Matrix());
        return new RecoveredCircuit(circuit, [.. inputs], Array.ConvertAll(signals, signal => signal!.Value), [], []);
    }

    private bool IsOpen(Variable variable) => signals[variable.Index] is null;

    private bool IsReady(int clause) => open[clause] == 1;

    private bool IsTied(Variable variable) => IsTied(variable.Positive) || IsTied(variable.Negative);

    private bool IsTied(Literal literal) => occurrences[literal].ToArray().Any(clause => IsReady(clause) && !definitions.IsTrue(clause));

    /// <summary>Moves come first. A move is no plain gate, and unlike a state it is not tied to the past by a ready clause.</summary>
    private (bool IsOutput, bool IsTied, bool MayBeGate) Rank(Variable variable) => cnf.Prefix.IsUniversal(variable)
        ? default
        : (outputs.Contains(variable), IsTied(variable), definitions.Find(variable.Positive, _ => true, looksAround: false) is not null);

    private void Settle(Variable variable, Signal signal)
    {
        signals[variable.Index] = signal;
        definitions.Constants[variable.Index] = signal.IsConstant ? signal == Signal.True : null;
        budget.Spend(8 + occurrences[variable].Length);
        foreach (var index in occurrences[variable])
        {
            open[index]--;
            TouchIfReady(index);
        }
    }

    private void TouchIfReady(int clause)
    {
        if (!IsReady(clause))
        {
            return;
        }

        foreach (var literal in cnf.Clauses[clause])
        {
            if (IsOpen(literal.Variable) && !cnf.Prefix.IsUniversal(literal))
            {
                touched.Add(literal.Index);
            }
        }
    }

    private void DefineTouched()
    {
        while (touched.TryTake(out var index))
        {
            if (!TryDefine(new Variable(index), LookClosely))
            {
                undefined.Add(index);
            }
        }
    }

    private void DefineByWiderLooks()
    {
        while (undefined.TryTake(out var index))
        {
            TryDefine(new Variable(index), LookAround);
            DefineTouched();
        }
    }

    private LocalDefinition? LookClosely(Literal literal) => definitions.Find(literal, IsReady, looksAround: false);

    private LocalDefinition? LookAround(Literal literal) =>
        definitions.Find(literal, IsReady, looksAround: true) ?? autarkies.Find(~literal, IsReady);

    /// <summary>Says whether the variable has a signal now.</summary>
    private bool TryDefine(Variable variable, Func<Literal, LocalDefinition?> find)
    {
        // The sign with fewer clauses goes first. That is an and-gate's long clause, which gives its function in one piece.
        var first = variable.Is(occurrences[variable.Positive].Length <= occurrences[variable.Negative].Length);
        foreach (var literal in (ReadOnlySpan<Literal>)[first, ~first])
        {
            if (IsOpen(variable) && !cnf.Prefix.IsUniversal(variable) && IsTied(literal) && find(literal) is { } definition
                && definition.Causes.TrueForAll(cause => IsKnownInTime(cause, variable)))
            {
                Define(definition);
            }
        }

        return !IsOpen(variable);
    }

    private bool IsKnownInTime(Cause cause, Variable variable) =>
        Array.TrueForAll(cause.Rest, other => levels[Of(other)] <= cnf.Prefix.Level(variable));

    private void Define(LocalDefinition definition)
    {
        var (literal, causes) = definition;
        budget.Count(Found);
        causes.ForEach(cause => isConsumed[cause.Clause] = true);
        foreach (var index in occurrences[~literal])
        {
            isConsumed[index] |= causes.TrueForAll(cause => Excludes(cause, index));
        }

        var isForced = aig.Any([.. causes.Select(cause => ~Disjoin(cause.Rest))]);
        Settle(literal.Variable, isForced ^ literal.IsNegative);
    }

    /// <summary>Whether the clause is true wherever the cause forces its literal.</summary>
    private bool Excludes(Cause cause, int clause)
    {
        budget.Spend(1 + (cause.Rest.Length * cnf.Clauses[clause].Length / 8));
        return Array.Exists(cause.Rest, literal => cnf.Clauses[clause].Contains(~literal));
    }

    /// <summary>The clauses that are left. Those with the same guards stand together, so that a guard ends all of them at once.</summary>
    private Signal Matrix()
    {
        var groups = new Dictionary<Literal[], List<Signal>>(LiteralsComparer.Instance);
        for (var index = 0; index < cnf.Clauses.Count; index++)
        {
            if (!isConsumed[index])
            {
                var clause = cnf.Clauses[index].ToArray();
                budget.Spend(16 + (4 * clause.Length));
                var body = Disjoin(clause.Where(literal => !guards.IsGuard(literal)));
                groups.GetOrAdd([.. clause.Where(guards.IsGuard).Order()], () => []).Add(body);
            }
        }

        var conjuncts = new List<Signal>();
        foreach (var (own, bodies) in groups)
        {
            conjuncts.Add(own.Aggregate(aig.All(bodies.AsSpan()), (body, guard) => aig.Or(Of(guard), body)));
        }

        return aig.All(conjuncts.AsSpan());
    }

    private Signal Of(Literal literal) => signals[literal.Index]!.Value ^ literal.IsNegative;

    /// <summary>The outer literals are joined first, so that they form one signal.</summary>
    private Signal Disjoin(IEnumerable<Literal> literals) =>
        literals.Select(Of).OrderBy(signal => (levels[signal], signal.Code)).Aggregate(Signal.False, aig.Or);
}

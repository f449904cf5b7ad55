using static SymbSk.Checking.RejectionException;

namespace SymbSk.Checking;

/// <summary>The rules by which a refutation gets rid of universals.</summary>
/// <remarks>
/// Suppose that the formula has Skolem functions. Then the matrix, and all that follows from it, holds in every play. A copy of an
/// existential is its function with values for some of its universals written in, and sees only the others. So a clause that holds in
/// every play still does with values for some universals, and with the copies for those values.
/// </remarks>
/// <param name="prefix">The formula's.</param>
/// <param name="aig">Its input i is variable i of the formula, and the copies come after those.</param>
/// <param name="statements">Receives the instances.</param>
/// <param name="budget">Pays for the work.</param>
internal sealed class UniversalRules(Prefix prefix, Aig aig, Statements statements, Budget budget)
{
    private readonly List<(Variable Origin, Scope Scope)> copies = [];
    private readonly Dictionary<(Variable Origin, Scope Scope), Variable> copyNumbers = [];

    /// <summary>The scopes of the formula's existentials, by their dependency set or their level.</summary>
    private readonly Dictionary<object, Scope> fullScopes = [];

    /// <summary>For the values that are current: each universal's, and what becomes of each scope.</summary>
    private readonly Dictionary<Variable, Signal> values = [];
    private readonly Dictionary<Scope, Scope> narrowed = [];
    private AigCopier? copier;

    /// <summary>After a <see cref="Play"/> the statements are about that one play, and no longer about all.</summary>
    private bool isPlayed;

    /// <summary>Makes these literals of universals true, for the calls of <see cref="CopyOf"/> that follow.</summary>
    public void Assign(ReadOnlySpan<Signal> literals)
    {
        values.Clear();
        narrowed.Clear();
        budget.Spend(literals.Length);
        foreach (var literal in literals)
        {
            Unless(values.TryAdd(UniversalOf(literal), Signal.Of(!literal.IsNegated)), "a universal gets two values");
        }
    }

    /// <summary>The variable under the current values. An existential that sees none of those universals stays as it is.</summary>
    public Signal CopyOf(Variable variable)
    {
        if (IsUniversal(variable))
        {
            return values.GetValueOrDefault(variable, aig.Input(variable));
        }

        var (origin, scope) = Describe(variable);
        var narrower = narrowed.GetOrAdd(scope, () => Narrow(scope));
        if (narrower == scope)
        {
            return aig.Input(variable);
        }

        if (copyNumbers.TryAdd((origin, narrower), new Variable(prefix.VariableCount + copies.Count)))
        {
            copies.Add((origin, narrower));
        }

        return aig.Input(copyNumbers[(origin, narrower)]);
    }

    public void Instantiate(Disjunctions lemmas, ReadOnlySpan<Signal> literals)
    {
        Unless(!isPlayed, "it comes after the play");
        Assign(literals);
        copier ??= new AigCopier(aig, aig, CopyOf);
        copier.Reset();
        Grant(lemmas, copier);
    }

    /// <summary>
    /// Goes to the play in which each universal, in turn, takes the value of its function. That play exists if no function can tell
    /// the value of its own universal or of a later one. All that held in every play holds there too.
    /// </summary>
    /// <param name="lemmas">They are granted with the functions written in.</param>
    /// <param name="pairs">Each universal, and then its function.</param>
    public void Play(Disjunctions lemmas, ReadOnlySpan<Signal> pairs)
    {
        Unless(!isPlayed, "it comes after the play");
        Unless(pairs.Length % 2 == 0, "a universal has no function");
        var functions = new Dictionary<Variable, Signal>();
        for (var at = 0; at < pairs.Length; at += 2)
        {
            Unless(functions.TryAdd(UniversalOf(pairs[at]), pairs[at + 1] ^ pairs[at].IsNegated), "a universal gets two values");
        }

        // The set only shrinks, so a gate that has passed once need not be looked at again.
        HashSet<Variable> unplayed = [.. functions.Keys];
        HashSet<int> passed = [];
        for (var at = 0; at < pairs.Length; at += 2)
        {
            RequireBlind([pairs[at + 1]], unplayed, passed);
            unplayed.Remove(UniversalOf(pairs[at]));
        }

        isPlayed = true;
        statements.Moves.AddRange(functions.Values);
        Grant(lemmas, new AigCopier(aig, aig, variable => functions.GetValueOrDefault(variable, aig.Input(variable))));
    }

    /// <summary>Rejects a reduction unless these are different universals, whose values make no difference to any of the others.</summary>
    public void RequireUnseen(Signal[] universals, Signal[] others)
    {
        Unless(!isPlayed, "it comes after the play");
        HashSet<Variable> reduced = [.. universals.Select(UniversalOf)];
        Unless(reduced.Count == universals.Length, "two variables stand for one universal");
        RequireBlind(others, reduced, []);
    }

    private bool IsUniversal(Variable variable) => variable.Index < prefix.VariableCount && prefix.IsUniversal(variable);

    private Variable UniversalOf(Signal literal)
    {
        Unless(aig.IsInput(literal) && IsUniversal(aig.VariableOf(literal)), "a signal is no universal");
        return aig.VariableOf(literal);
    }

    private (Variable Origin, Scope Scope) Describe(Variable existential)
    {
        if (existential.Index >= prefix.VariableCount)
        {
            return copies[existential.Index - prefix.VariableCount];
        }

        object key = prefix.HasDependencySets ? prefix.Dependencies(existential) : prefix.Level(existential);
        Scope NewScope() => new(prefix.Dependencies(existential), [], new(LiteralsComparer.Instance));
        return (existential, fullScopes.GetOrAdd(key, NewScope));
    }

    /// <summary>The same values give the same scope, in whatever order they were written in.</summary>
    private Scope Narrow(Scope scope)
    {
        budget.Spend(8 + scope.Seen.Length + scope.Values.Length);
        var seen = new List<Variable>();
        var given = new List<Literal>(scope.Values);
        foreach (var universal in scope.Seen)
        {
            if (values.TryGetValue(universal, out var value))
            {
                given.Add(universal.Is(value == Signal.True));
            }
            else
            {
                seen.Add(universal);
            }
        }

        Literal[] key = [.. given.Order()];
        return seen.Count == scope.Seen.Length ? scope : scope.Family.GetOrAdd(key, () => new Scope([.. seen], key, scope.Family));
    }

    private void Grant(Disjunctions lemmas, AigCopier instance)
    {
        var clause = new List<Signal>();
        foreach (var lemma in lemmas)
        {
            clause.Clear();
            foreach (var signal in lemma)
            {
                clause.Add(instance.Copy(signal));
                budget.Spend(1 + instance.Work);
            }

            statements.Add(Role.Granted, clause.AsSpan());
        }
    }

    /// <summary>Rejects the step if a root reads one of the universals, or an existential that sees one.</summary>
    private void RequireBlind(Signal[] roots, HashSet<Variable> universals, HashSet<int> passed)
    {
        var pending = new Stack<Signal>(roots);
        while (universals.Count > 0 && pending.TryPop(out var signal))
        {
            budget.Spend(2);
            if (signal.IsConstant || !passed.Add(signal.Node))
            {
                continue;
            }

            if (aig.IsGate(signal))
            {
                pending.Push(aig.Left(signal));
                pending.Push(aig.Right(signal));
                continue;
            }

            var variable = aig.VariableOf(signal);
            var canTell = IsUniversal(variable) ? universals.Contains(variable) : universals.Overlaps(Describe(variable).Scope.Seen);
            Unless(!canTell, "a signal depends on a universal that it may not see");
        }
    }

    /// <summary>The universals that a variable still sees, the values of its others, and all scopes that come from the same set.</summary>
    private sealed class Scope(Variable[] seen, Literal[] values, Dictionary<Literal[], Scope> family)
    {
        public Variable[] Seen => seen;

        public Literal[] Values => values;

        public Dictionary<Literal[], Scope> Family => family;
    }
}

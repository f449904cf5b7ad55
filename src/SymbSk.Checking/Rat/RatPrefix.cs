namespace SymbSk.Checking;

/// <summary>The variables of a formula and its clausal proof, and who may read whom. QRAT goes by levels and DQRAT by sets.</summary>
internal sealed class RatPrefix
{
    /// <summary>By their numbers in the files.</summary>
    private readonly Dictionary<int, Variable> variables = [];

    /// <summary>Odd for a universal. With dependency sets that is all that a level says.</summary>
    private readonly List<int> levels = [];

    /// <summary>Existentials with the same dependencies share one set, until the proof changes those of one.</summary>
    private readonly HashSet<Variable>?[]? sets;
    private readonly bool[] isOwnSet;
    private readonly bool[] isDeclared;

    public RatPrefix(Formula formula, RatProof proof)
    {
        var prefix = formula.Cnf.Prefix;
        foreach (var variable in Variable.Range(prefix.VariableCount))
        {
            variables[formula.Numbers.Number(variable)] = variable;
            levels.Add(prefix.Level(variable));
        }

        InferLevels(proof);
        isDeclared = [.. levels.Select((_, index) => index < prefix.VariableCount)];
        isOwnSet = new bool[Count];
        if (prefix.HasDependencySets || proof.Declares)
        {
            var shared = new Dictionary<object, HashSet<Variable>>();
            sets = new HashSet<Variable>?[Count];
            foreach (var variable in prefix.Existentials)
            {
                sets[variable.Index] = shared.GetOrAdd(
                    prefix.HasDependencySets ? prefix.Dependencies(variable) : prefix.Level(variable),
                    () => [.. prefix.Dependencies(variable)]);
            }
        }
    }

    public int Count => levels.Count;

    public bool HasSets => sets is not null;

    public Literal this[int number] => variables[Math.Abs(number)].Is(number > 0);

    public bool IsUniversal(Literal literal) => levels[literal.Index] % 2 == 1;

    /// <summary>A variable that first turns up in a clause of a DQRAT proof sees every universal.</summary>
    public void Mention(Literal literal)
    {
        if (sets is not null && !isDeclared[literal.Index])
        {
            var literals = Variable.Range(Count).Select(variable => variable.Positive);
            Widen(literal, [.. literals.Where(other => isDeclared[other.Index] && IsUniversal(other))]);
        }
    }

    public void DeclareUniversal(Literal literal)
    {
        RejectionException.Unless(!isDeclared[literal.Index], "the universal is not new");
        (isDeclared[literal.Index], levels[literal.Index]) = (true, 1);
    }

    public void Widen(Literal existential, Literal[] universals)
    {
        RejectionException.Unless(!IsUniversal(existential), "a universal has no dependencies");
        RejectionException.Unless(universals.All(IsUniversal), "a dependency must be a universal");
        isDeclared[existential.Index] = true;
        OwnSet(existential).UnionWith(universals.Select(universal => universal.Variable));
    }

    public void Narrow(Literal existential, Literal universal) => OwnSet(existential).Remove(universal.Variable);

    /// <summary>Whether the first is an existential that depends on the second.</summary>
    public bool Sees(Literal literal, Literal universal) =>
        !IsUniversal(literal) && (sets?[literal.Index]!.Contains(universal.Variable) ?? levels[literal.Index] > levels[universal.Index]);

    /// <summary>Whether the pivot's player knows the other literal's value in time.</summary>
    public bool IsOuter(Literal other, Literal pivot) => sets switch
    {
        null => levels[other.Index] <= levels[pivot.Index],
        _ when IsUniversal(other) => Sees(pivot, other),
        _ => sets[other.Index] == sets[pivot.Index] || sets[other.Index]!.IsSubsetOf(sets[pivot.Index]!),
    };

    private HashSet<Variable> OwnSet(Literal existential)
    {
        if (!isOwnSet[existential.Index])
        {
            (sets![existential.Index], isOwnSet[existential.Index]) = ([.. sets[existential.Index] ?? []], true);
        }

        return sets![existential.Index]!;
    }

    /// <summary>
    /// As in qrat-trim, a new variable is as deep as the clauses that hold it in its first polarity, up to the first one
    /// with the other. Any placement is sound, since it stays the same for the whole proof.
    /// </summary>
    private void InferLevels(RatProof proof)
    {
        var unsettled = new HashSet<int>();
        foreach (var step in proof)
        {
            var deepest = 0;
            foreach (var number in step.Numbers)
            {
                if (variables.TryAdd(Math.Abs(number), new Variable(levels.Count)))
                {
                    levels.Add(0);
                    unsettled.Add(number);
                }

                unsettled.Remove(-number);
                deepest = Math.Max(deepest, levels[this[number].Index]);
            }

            // A new variable is existential, so its level is even.
            foreach (var number in step.Numbers)
            {
                if (step.Kind == RatStep.Add && unsettled.Contains(number))
                {
                    levels[this[number].Index] = deepest + (deepest % 2);
                }
            }
        }
    }
}

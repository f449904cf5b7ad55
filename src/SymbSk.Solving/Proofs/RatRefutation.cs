namespace SymbSk.Solving.Proofs;

/// <summary>
/// Writes an expansion refutation as QRAT or DQRAT, in the blocks of Breitenbrunner's thesis: reduce the input,
/// define a copy of each existential per assignment to its universals, derive the instances of the clauses, delete the originals and the
/// definitions, reduce the universals, and refute what is left. Copies under different values of a universal share no
/// clause, which is what extended reduction needs; in DQRAT the same fact first lets each dependency go.
/// </summary>
internal sealed class RatRefutation(Formula formula, bool withSets, Budget budget)
{
    private readonly Prefix prefix = formula.Cnf.Prefix;
    private readonly RatProof proof = new(Answer.False);
    private readonly SatSolver solver = new(budget.Spend, new ResolutionProof());
    private readonly ClauseList clauses = new();
    private readonly List<Variable> sources = [];
    private readonly Dictionary<Variable, int> numbers = [];
    private readonly int firstFree = (int)Math.Max(formula.Numbers.MaxNumber, Math.Min(formula.Header.Variables, Source.MaxVariable)) + 1;

    public RatProof Write(List<Literal[]> plays)
    {
        Preprocess();
        Instantiate(plays);
        if (solver.Solve())
        {
            throw new InvalidOperationException("The expansion is not a refutation.");
        }

        var (resolution, core) = (solver.Proof!, solver.Proof!.Core());
        var leaves = core.FindAll(id => resolution.Chain(id).IsEmpty);
        var copies = leaves.SelectMany(id => resolution.Literals(id).ToArray()).Select(literal => literal.Variable).Distinct().ToList();
        copies.ForEach(Define);
        var instances = leaves.ConvertAll(id => (Universals: Universals(resolution.Tag(id)), Copies: Numbers(resolution.Literals(id))));
        instances.ForEach(instance => proof.Add(RatStep.Add, [.. instance.Copies, .. instance.Universals.Select(formula.Numbers.Number)]));
        DeleteOriginals(copies);
        foreach (var universal in withSets ? prefix.Universals : [])
        {
            budget.Spend(copies.Count);
            copies.FindAll(copy => prefix.Sees(sources[copy.Index], universal)).ForEach(copy => proof.Add(RatStep.Existential, [numbers[copy], -formula.Numbers.Number(universal)]));
        }

        // Innermost first, and one universal throughout the formula before the next.
        var reductions = instances.SelectMany(instance => instance.Universals.Select((literal, at) => (literal, instance, at)));
        foreach (var (_, instance, at) in reductions.OrderByDescending(reduction => Place(reduction.literal)))
        {
            proof.Add(RatStep.Reduce, [.. instance.Universals.Skip(at).Select(formula.Numbers.Number), .. instance.Copies]);
        }

        core.Except(leaves).ToList().ForEach(id => proof.Add(RatStep.Add, Numbers(resolution.Literals(id))));
        if (core.Count == leaves.Count)
        {
            proof.Add(RatStep.Add, []);
        }

        return proof;
    }

    private (int, int) Place(Literal literal) => (prefix.Level(literal), literal.Index);

    private Literal[] Universals(int clause) => [.. clauses[clause].ToArray().Where(prefix.IsUniversal).Distinct().OrderByDescending(Place)];

    private int[] Numbers(ReadOnlySpan<Literal> clause) => Array.ConvertAll(clause.ToArray(), literal => numbers[literal.Variable] * (literal.IsNegative ? -1 : 1));

    private void Preprocess()
    {
        foreach (var original in formula.Cnf.Clauses)
        {
            var clause = original.ToArray().Distinct().ToList();
            if (Literal.Normalize(original.ToArray()) < 0)
            {
                continue;
            }

            budget.Spend(8);
            var unseen = clause.Where(universal => prefix.IsUniversal(universal) && !clause.Exists(other => !prefix.IsUniversal(other) && prefix.Sees(other.Variable, universal.Variable)));
            foreach (var universal in unseen.OrderByDescending(Place).ToList())
            {
                clause.Remove(universal);
                proof.Add(RatStep.Reduce, [.. clause.Prepend(universal).Select(formula.Numbers.Number)]);
            }

            clauses.Add(clause.AsSpan());
        }
    }

    private void Instantiate(List<Literal[]> plays)
    {
        var (values, current, instance) = (new bool[prefix.VariableCount], new Variable[prefix.VariableCount], new List<Literal>());
        var groups = prefix.Existentials.GroupBy(variable => prefix.HasDependencySets ? prefix.Dependencies(variable) : (object)prefix.Level(variable))
            .Select(group => (Members: group.ToArray(), Set: prefix.Dependencies(group.First()), Firsts: new Dictionary<Literal[], int>(LiteralsComparer.Instance))).ToList();
        foreach (var play in plays)
        {
            Array.ForEach(play, literal => values[literal.Index] = !literal.IsNegative);
            foreach (var (members, set, firsts) in groups)
            {
                var first = firsts.GetOrAdd(Array.ConvertAll(set, universal => universal.Is(values[universal.Index])), () =>
                {
                    sources.AddRange(members);
                    return sources.Count - members.Length;
                });
                for (var i = 0; i < members.Length; i++)
                {
                    current[members[i].Index] = new Variable(first + i);
                }
            }

            solver.EnsureVariables(sources.Count);
            budget.Spend(clauses.LiteralCount);
            for (var index = 0; index < clauses.Count; index++)
            {
                var isSatisfied = false;
                instance.Clear();
                foreach (var literal in clauses[index])
                {
                    isSatisfied |= prefix.IsUniversal(literal) && values[literal.Index] != literal.IsNegative;
                    instance.AddRange(prefix.IsUniversal(literal) ? [] : [current[literal.Index].Is(!literal.IsNegative)]);
                }

                if (!isSatisfied)
                {
                    solver.AddTagged(instance.AsSpan(), index);
                }
            }
        }
    }

    private void Define(Variable copy)
    {
        var (number, source) = (numbers[copy] = firstFree + numbers.Count, formula.Numbers.Number(sources[copy.Index]));
        if (withSets)
        {
            proof.Add(RatStep.Existential, [number, .. prefix.Dependencies(sources[copy.Index]).Select(formula.Numbers.Number)]);
        }

        proof.Add(RatStep.Add, [number, -source]);
        proof.Add(RatStep.Add, [-number, source]);
    }

    private void DeleteOriginals(List<Variable> copies)
    {
        foreach (var clause in clauses)
        {
            if (clause.Length > 0)
            {
                proof.Add(RatStep.Delete, [.. clause.ToArray().Select(formula.Numbers.Number)]);
            }
        }

        foreach (var copy in copies)
        {
            var source = formula.Numbers.Number(sources[copy.Index]);
            proof.Add(RatStep.Delete, [numbers[copy], -source]);
            proof.Add(RatStep.Delete, [-numbers[copy], source]);
        }
    }
}

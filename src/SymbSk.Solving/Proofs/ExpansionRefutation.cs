using System.Collections;

namespace SymbSk.Solving.Proofs;

/// <summary>A clause of the reduced formula under one play, with a copy in place of each existential.</summary>
internal readonly record struct Instance(int Clause, int Play, int[] Copies);

/// <summary>An existential under the values that a play gives to its universals.</summary>
internal readonly record struct Copy(int Number, Variable Source, int Play);

/// <summary>
/// What QRAT and DQRAT refutations share: reduce the input, instantiate it for some plays, and refute the instances by
/// SAT. A subclass writes the steps in between, which get from the formula to the instances that the refutation uses.
/// </summary>
internal abstract class ExpansionRefutation(Formula formula, Budget budget)
{
    private readonly SatSolver solver = budget.NewSolver(new ResolutionProof());
    private readonly List<(Variable Source, int Play)> origins = [];
    private readonly List<(int Clause, int Play)> tags = [];
    private readonly Dictionary<Variable, int> numbers = [];
    private int lastNumber = formula.LastNumber;

    protected Prefix Prefix { get; } = formula.Cnf.Prefix;

    protected Names Numbers => formula.Numbers;

    protected Budget Budget => budget;

    protected RatProof Proof { get; } = new(Answer.False);

    /// <summary>The formula after universal reduction, without tautologies.</summary>
    protected ClauseList Clauses { get; } = new();

    /// <summary>The value of every universal in each play, by the variable's index.</summary>
    protected List<BitArray> Plays { get; } = [];

    /// <param name="plays">Plays of the universals whose instances are jointly unsatisfiable.</param>
    /// <param name="isStepwise">Whether each resolution gets a line of its own.</param>
    public RatProof Write(List<Literal[]> plays, bool isStepwise)
    {
        Preprocess();
        Instantiate(plays);
        if (solver.Solve())
        {
            throw new InvalidOperationException("The expansion is not a refutation.");
        }

        var (resolution, core) = (solver.Proof!, solver.Proof!.Core());
        var leaves = core.FindAll(id => resolution.Chain(id).IsEmpty);
        var copies = leaves.SelectMany(id => resolution.Literals(id).ToArray()).Select(literal => literal.Variable).Distinct()
            .Select(copy => new Copy(numbers[copy] = NewNumber(), origins[copy.Index].Source, origins[copy.Index].Play)).ToList();
        Derive(copies, leaves.ConvertAll(id =>
            new Instance(tags[resolution.Tag(id)].Clause, tags[resolution.Tag(id)].Play, Numbered(resolution.Literals(id)))));
        if (isStepwise || core.Sum(id => (long)resolution.Chain(id).Length) <= budget[Tunables.StepwiseLinks])
        {
            new StepwiseLemmas(solver.VariableCount, clause => Proof.Add(RatStep.Add, Numbered(clause)), budget)
                .Write(resolution, core);
            return Proof;
        }

        core.Except(leaves).ToList().ForEach(id => Proof.Add(RatStep.Add, Numbered(resolution.Literals(id))));
        if (core.Count == leaves.Count)
        {
            Proof.Add(RatStep.Add, []);
        }

        return Proof;
    }

    protected abstract void Derive(List<Copy> copies, List<Instance> instances);

    protected int NewNumber() => ++lastNumber;

    protected (int, int) Place(Literal literal) => (Prefix.Level(literal), literal.Index);

    private int[] Numbered(ReadOnlySpan<Literal> clause) =>
        Array.ConvertAll(clause.ToArray(), literal => numbers[literal.Variable] * (literal.IsNegative ? -1 : 1));

    private void Preprocess()
    {
        var clause = new List<Literal>();
        foreach (var original in formula.Cnf.Clauses)
        {
            budget.Spend(8);
            clause.Clear();
            clause.AddRange(original);
            if (Literal.Normalize(clause.AsSpan()) is >= 0 and var length)
            {
                clause.RemoveRange(length, clause.Count - length);
                Reduce(clause);
                Clauses.Add(clause.AsSpan());
            }
        }
    }

    private void Reduce(List<Literal> clause)
    {
        List<Literal>? unseen = null;
        foreach (var literal in clause)
        {
            if (Prefix.IsReducible(literal, clause.AsSpan()))
            {
                (unseen ??= []).Add(literal);
            }
        }

        foreach (var universal in unseen?.OrderByDescending(Place) ?? Enumerable.Empty<Literal>())
        {
            clause.Remove(universal);
            Proof.Add(RatStep.Reduce, [.. clause.Prepend(universal).Select(Numbers.Number)]);
        }
    }

    private void Instantiate(List<Literal[]> plays)
    {
        var (values, current) = (new BitArray(Prefix.VariableCount), new Variable[Prefix.VariableCount]);
        var groups = Prefix.Existentials.GroupBy(variable => Prefix.HasDependencySets
            ? Prefix.Dependencies(variable)
            : (object)Prefix.Level(variable))
            .Select(group => (Members: group.ToArray(), Set: Prefix.Dependencies(group.First()),
            Firsts: new Dictionary<Literal[], int>(LiteralsComparer.Instance)))
            .ToList();
        foreach (var play in plays)
        {
            Array.ForEach(play, literal => values[literal.Index] = !literal.IsNegative);
            foreach (var (members, set, firsts) in groups)
            {
                var first = firsts.GetOrAdd(Array.ConvertAll(set, universal => universal.Is(values[universal.Index])), () =>
                {
                    origins.AddRange(members.Select(member => (member, Plays.Count)));
                    return origins.Count - members.Length;
                });
                for (var i = 0; i < members.Length; i++)
                {
                    current[members[i].Index] = new Variable(first + i);
                }
            }

            AddInstances(values, current);
            Plays.Add(new BitArray(values));
        }
    }

    /// <summary>
    /// In a QBF, a reduced clause's deepest copy fixes the rest of its instance. So without a copy that this play made,
    /// the instance is one that the solver has already.
    /// </summary>
    private void AddInstances(BitArray values, Variable[] copies)
    {
        var (instance, firstNewCopy) = (new List<Literal>(), solver.VariableCount);
        solver.EnsureVariables(origins.Count);
        budget.Spend(Clauses.LiteralCount);
        for (var index = 0; index < Clauses.Count; index++)
        {
            var (isSatisfied, isNew) = (false, Plays.Count == 0 || Prefix.HasDependencySets);
            instance.Clear();
            foreach (var literal in Clauses[index])
            {
                if (Prefix.IsUniversal(literal))
                {
                    isSatisfied |= values[literal.Index] != literal.IsNegative;
                }
                else
                {
                    instance.Add(copies[literal.Index].Is(!literal.IsNegative));
                    isNew |= copies[literal.Index].Index >= firstNewCopy;
                }
            }

            if (isNew && !isSatisfied)
            {
                solver.AddTagged(instance.AsSpan(), tags.Count);
                tags.Add((index, Plays.Count));
            }
        }
    }
}

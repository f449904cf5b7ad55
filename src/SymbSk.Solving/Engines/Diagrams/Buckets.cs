using System.Diagnostics;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>
/// Quantifies variables out of the factors, one bucket at a time: the factors that read a variable, directly or through a
/// name. Existentials need their bucket conjoined; a universal goes into each factor by itself. The next variable is the
/// one whose bucket reads the fewest others, so the buckets are the bags of a minimum-degree tree decomposition.
/// </summary>
internal sealed class Buckets(DiagramStore store, Factors factors, GateDiagrams gates, EliminationRecord? record, Budget budget)
{
    private static readonly Counter Eliminated = new("eliminatedVariables");
    private static readonly Counter Parities = new("solvedParities");

    private readonly List<Term> terms = factors.Terms;
    private readonly HashSet<Factor> gathered = [];
    private long[] marks = [];
    private long stamp;

    public int EliminatedCount { get; private set; }

    /// <summary>Eliminates those of the variables that may go, given what their bucket reads. Says whether any did.</summary>
    public bool Eliminate(IEnumerable<int> variables, bool areUniversal, Func<int, IEnumerable<int>, bool> mayGo, Action onStep)
    {
        var (open, queue, before) = (variables.Where(factors.Occurs).ToHashSet(), new PriorityQueue<int, (long, int)>(), EliminatedCount);
        var costs = new Dictionary<int, long>();
        void Price(int variable)
        {
            if (Cost(variable) is var cost && costs.GetValueOrDefault(variable, -1) != cost)
            {
                queue.Enqueue(variable, (costs[variable] = cost, variable));
            }
        }

        open.ToList().ForEach(Price);
        while (!factors.IsFalse && queue.TryDequeue(out var variable, out var priority))
        {
            if (!open.Contains(variable) || priority.Item1 != costs[variable] || !mayGo(variable, Neighbours(variable)))
            {
                continue;
            }

            var substituted = areUniversal ? [] : SolveParity(variable);
            var results = WriteOut(variable, conjoins: !areUniversal);
            var read = results.SelectMany(result => result.Support).Distinct().ToList();
            var around = read.Concat(substituted).SelectMany(term => terms[term].IsName ? terms[term].Inputs : [term]).Distinct().ToList();
            var local = read.FindAll(other => open.Contains(other) && !factors.Occurs(other) && mayGo(other, around));
            Quantify(results, local, areUniversal);
            open.ExceptWith(local);
            open.Remove(variable);
            around.FindAll(open.Contains).ForEach(Price);
            onStep();
        }

        return EliminatedCount > before;
    }

    /// <summary>Takes the variable's bucket out of the factors, with every name that reads the variable replaced by its gate.</summary>
    public List<Factor> WriteOut(int variable, bool conjoins)
    {
        Gather(variable).FindAll(factor => factor.Unbuilt is not null).ForEach(gates.Build);
        var results = Gather(variable);
        results.ForEach(factors.Remove);
        results = conjoins && results.Count > 1 ? [Conjoin(results)] : results;

        // A gate comes after those that it reads, so it is written out before them.
        foreach (var name in factors.NamesReading(variable).OrderByDescending(name => (terms[name].Meaning.Node, -name)).ToList())
        {
            var definition = terms[name].Definition!.Diagram;
            results = results.ConvertAll(result => result.Support.Contains(name)
                ? factors.Describe(store.Compose(result.Diagram, name, store.Hold(definition)))
                : result);
            store.Release(definition);
            terms[name].Definition = null;
        }

        Debug.Assert(!factors.Occurs(variable), "No factor outside the bucket reads the variable.");
        return results;
    }

    /// <summary>The conjunction of all factors, which must read only these variables, directly or through names.</summary>
    public Held ConjoinAll(IEnumerable<int> variables)
    {
        foreach (var variable in variables.TakeWhile(_ => !factors.IsFalse))
        {
            if (factors.NamesReading(variable).Count > 0 || factors.Reading(variable) is [_, _, ..] or [{ Unbuilt: not null }])
            {
                WriteOut(variable, conjoins: true).ForEach(result => factors.Add(factors.Describe(result.Diagram)));
            }
        }

        return factors.False ?? store.All(factors.All.Select(factor => factor.Diagram));
    }

    /// <summary>
    /// A step of Gaussian elimination. If a factor says that the variable is the parity of some others, that takes its place in
    /// the bucket's other factors, each by itself. Their conjunction would double with each. Returns what those factors read.
    /// </summary>
    private List<int> SolveParity(int variable)
    {
        if (factors.NamesReading(variable).Count > 0 || factors.Reading(variable).Count <= 2)
        {
            return [];
        }

        // The clauses of one equation read the same variables.
        Literal[] Key(Factor factor) => [.. factor.Support.Order().Select(term => new Variable(term).Positive)];
        var groups = WriteOut(variable, conjoins: false).GroupBy(Key, LiteralsComparer.Instance).Select(group => group.ToList());
        var parts = groups.Select(group => group.Count > 1 ? Conjoin(group) : group[0].Copy()).ToList();
        var equation = parts.Where(part => part.Support.Contains(variable) && store.IsParity(part.Diagram)).MinBy(part => part.Size);
        if (equation is null || parts.Count <= 2)
        {
            parts.ForEach(factors.Add);
            return [];
        }

        budget.Count(Parities);
        CountEliminated(1);
        var solution = new Equation(variable, store.Hold(equation.Diagram), store.Cofactor(store.Hold(equation.Diagram), variable, true));
        var solved = record is null ? null : new Solved(record.Now, store.TestOf(variable), store.Freeze(solution.Value), []);
        var read = new List<int>();
        foreach (var part in parts)
        {
            var result = factors.Describe(store.Substitute(part.Diagram, [solution]));
            solved?.Factors.Add((part.Diagram.Origin, result.Diagram.Origin));
            factors.Add(result);
            read.AddRange(result.Support);
        }

        store.Release(solution.Relation);
        store.Release(solution.Value);
        record?.Steps.Add(solved!);
        return [.. read, .. equation.Support];
    }

    private List<Factor> Gather(int variable)
    {
        gathered.Clear();
        return [.. factors.NamesReading(variable).Append(variable).SelectMany(factors.Reading).Where(gathered.Add)];
    }

    private IEnumerable<int> Neighbours(int variable) => Gather(variable).SelectMany(factor => factor.Support).Distinct()
        .SelectMany(term => terms[term].IsName ? terms[term].Inputs : [term]);

    /// <summary>The terms that the bucket will read, and among equals, its nodes.</summary>
    private long Cost(int variable)
    {
        Spans.Reach(ref marks, terms.Count);
        var (width, nodes, names) = (0L, 0L, factors.NamesReading(variable));
        stamp++;
        names.ForEach(name => marks[name] = stamp);
        foreach (var factor in Gather(variable).Concat(names.Select(name => terms[name].Definition!)))
        {
            budget.Spend(2 + (factor.Support.Length / 16));
            nodes += factor.Size;
            foreach (var term in factor.Support)
            {
                width += marks[term] == stamp ? 0 : 1;
                marks[term] = stamp;
            }
        }

        return (width << 32) + nodes;
    }

    private Factor Conjoin(List<Factor> parts)
    {
        var queue = new PriorityQueue<Held, int>(parts.Select(part => (part.Diagram, part.Size)));
        while (queue.Count > 2)
        {
            var both = store.And(queue.Dequeue(), queue.Dequeue());
            queue.Enqueue(both, store.Size(both));
        }

        return factors.Describe(store.And(queue.Dequeue(), queue.Dequeue()));
    }

    private void Quantify(List<Factor> bucket, List<int> variables, bool areUniversal)
    {
        if (variables.Count == 0)
        {
            bucket.ForEach(factor => factors.Add(factor.Copy()));
            return;
        }

        CountEliminated(variables.Count);
        var frozen = record is null ? null : bucket.ConvertAll(factor => store.Freeze(factor.Diagram));
        budget.Spend(frozen?.Sum(diagram => 2L * diagram.Size) ?? 0);
        HashSet<Signal> inputs = [.. variables.Select(variable => terms[variable].Meaning)];
        var step = record is null ? null : new Quantified(record.Now, Answers.Of(!areUniversal), inputs, []);
        foreach (var (index, factor) in bucket.Index())
        {
            // A factor holds in every play, so where its negation is true, so is "false".
            var result = areUniversal ? ~store.Exists(~factor.Diagram, variables, Signal.False) : store.Exists(factor.Diagram, variables);
            step?.Bucket.Add(new Changed(frozen![index], factor.Diagram.Origin, result.Origin));
            factors.Add(factors.Describe(result));
        }

        record?.Steps.Add(step!);
    }

    private void CountEliminated(int count)
    {
        EliminatedCount += count;
        budget.Count(Eliminated, count);
    }
}

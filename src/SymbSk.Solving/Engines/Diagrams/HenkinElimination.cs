namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>
/// Takes the universals out of a DQBF's diagrams. An existential may go once it sees all that its bucket reads, and a universal once
/// no existential sees it. Where neither holds, one universal is expanded.
/// </summary>
internal sealed class HenkinElimination(
    Prefix prefix, Aig aig, DiagramStore store, Factors factors, Buckets buckets, EliminationRecord? record, Budget budget)
{
    private static readonly Counter Expansions = new("expandedUniversals");

    private readonly List<Term> terms = factors.Terms;

    /// <summary>The variables that expansion has added, which are numbered after the formula's.</summary>
    public int CopyCount { get; private set; }

    /// <summary>Goes on until only existentials are left, or a factor is false.</summary>
    public void RemoveUniversals(Action onStep)
    {
        var shared = new Dictionary<Variable[], HashSet<int>>();
        foreach (var variable in prefix.Existentials)
        {
            var set = prefix.Dependencies(variable);
            terms[variable.Index].Seen = shared.GetOrAdd(set, () => [.. set.Select(universal => universal.Index)]);
        }

        while (!factors.IsFalse
            && prefix.Universals.Select(universal => universal.Index).Where(factors.Occurs).ToHashSet() is { Count: > 0 } live)
        {
            var existentials = Enumerable.Range(0, terms.Count)
                .Where(term => terms[term].Seen is not null && factors.Occurs(term)).ToList();
            var sets = existentials.Select(term => terms[term].Seen!).Distinct().ToList();
            sets.ForEach(set => set.IntersectWith(live));
            budget.Spend(terms.Count + sets.Sum(set => (long)set.Count));
            var unseen = live.Except(sets.SelectMany(set => set)).ToList();
            if (unseen.Count > 0)
            {
                buckets.Eliminate(unseen, areUniversal: true, (_, _) => true, onStep);
            }
            else if (!buckets.Eliminate(existentials, areUniversal: false, SeesAll, onStep) && live.All(factors.Occurs)
                && existentials.TrueForAll(factors.Occurs))
            {
                budget.Spend(2L * sets.Count * sets.Sum(set => 8 + set.Count));
                Expand(InTheWay(sets) ?? live.First(), existentials);
            }
        }
    }

    private static int? InTheWay(List<HashSet<int>> sets) =>
        Dependencies.MostInTheWay([.. sets.Select(set => set.Order().Select(index => new Variable(index)).ToArray())])?.Index;

    private bool SeesAll(int existential, IEnumerable<int> others) => others.All(other => terms[other].Seen is { } set
        ? set == terms[existential].Seen || set.IsSubsetOf(terms[existential].Seen!)
        : terms[existential].Seen!.Contains(other));

    /// <summary>Writes the universal's factors for both of its values, with a copy of each existential that sees it.</summary>
    private void Expand(int universal, List<int> existentials)
    {
        budget.Count(Expansions);
        var seeing = existentials.FindAll(term => terms[term].Seen!.Contains(universal));
        var touched = seeing.Append(universal).SelectMany(term => buckets.WriteOut(term, conjoins: false)).ToList();
        var frozen = record is null ? null : touched.ConvertAll(factor => store.Freeze(factor.Diagram));
        var originals = seeing.ToDictionary(term => term, store.TestOf);
        var copies = seeing.ToDictionary(term => term, term => Copy(term, universal));
        foreach (var (index, factor) in touched.Index())
        {
            var copied = Array.FindAll(factor.Support, copies.ContainsKey);
            var renamings = Array.ConvertAll(copied, term => store.Variable(copies[term], term));
            var tests = copied.ToDictionary(term => originals[term], term => (store.TestOf(term), store.TestOf(copies[term])));
            var (moment, test) = (record?.Now ?? default, store.TestOf(universal));
            var high = store.Cofactor(store.Hold(factor.Diagram), universal, true);
            foreach (var (term, copy) in copied.Zip(renamings))
            {
                high = store.Compose(high, term, copy);
            }

            var low = store.Cofactor(factor.Diagram, universal, false);
            record?.Steps.Add(
                new Expanded(moment, test, new Changed(frozen![index], factor.Diagram.Origin, low.Origin), high.Origin, tests));
            factors.Add(factors.Describe(low));
            factors.Add(factors.Describe(high));
        }
    }

    /// <summary>The term itself goes on as the copy for the universal's value false.</summary>
    private int Copy(int term, int universal)
    {
        var (low, high) = (NewVariable(), NewVariable());
        record?.Steps.Add(new Copied(record.Now, aig.VariableOf(terms[term].Meaning), new Variable(universal), low, high));
        terms[term].Meaning = aig.Input(low);
        terms.Add(new Term(aig.Input(high), terms[term].Level) { Seen = terms[term].Seen });
        return terms.Count - 1;
    }

    private Variable NewVariable() => new(prefix.VariableCount + CopyCount++);
}

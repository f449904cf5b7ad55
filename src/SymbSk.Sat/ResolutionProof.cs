namespace SymbSk.Sat;

/// <summary>One link of a chain: resolve with this clause, which holds the pivot. A chain's first link has no pivot.</summary>
internal readonly record struct Resolution(int Clause, Literal Pivot);

/// <summary>Every clause that a solver was given or learned, the latter with a linear chain of resolutions.</summary>
internal sealed class ResolutionProof
{
    private readonly List<Entry> entries = [new(0, 0, 0)];
    private readonly List<Literal> literals = [];
    private readonly List<Resolution> links = [];

    public int Count => entries.Count - 1;

    public int LinkCount => links.Count;

    /// <summary>After an unsatisfiable call, the clause of negated core assumptions: empty if none was needed.</summary>
    public int Conclusion { get; set; } = -1;

    public ReadOnlySpan<Literal> Literals(int id) => literals.AsSpan()[entries[id].LiteralEnd..entries[id + 1].LiteralEnd];

    /// <summary>Empty for a given clause.</summary>
    public ReadOnlySpan<Resolution> Chain(int id) => links.AsSpan()[entries[id].LinkEnd..entries[id + 1].LinkEnd];

    /// <summary>What the caller said of a given clause.</summary>
    public int Tag(int id) => entries[id + 1].Tag;

    public int Add(ReadOnlySpan<Literal> clause, ReadOnlySpan<Resolution> chain, int tag = 0)
    {
        literals.AddRange(clause);
        links.AddRange(chain);
        entries.Add(new Entry(literals.Count, links.Count, tag));
        return Count - 1;
    }

    /// <summary>Frees the chains so far, for a reader that is done with them and will not ask for them again.</summary>
    public void ForgetChains()
    {
        links.Clear();
        entries[^1] = entries[^1] with { LinkEnd = 0 };
    }

    /// <summary>The clauses that the conclusion rests on, premises first.</summary>
    public List<int> Core() => Core([Conclusion]);

    /// <summary>The tags of the given clauses that the conclusion rests on.</summary>
    public IEnumerable<int> UsedTags() => Core().Where(id => Chain(id).IsEmpty).Select(Tag);

    public List<int> Core(List<int> conclusions)
    {
        var used = new bool[Count];
        var core = new List<int>();
        conclusions.ForEach(id => used[id] = true);
        for (var id = Count - 1; id >= 0; id--)
        {
            if (used[id])
            {
                core.Add(id);
                foreach (var link in Chain(id))
                {
                    used[link.Clause] = true;
                }
            }
        }

        core.Reverse();
        return core;
    }

    private readonly record struct Entry(int LiteralEnd, int LinkEnd, int Tag);
}

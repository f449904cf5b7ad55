using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// The scopes of a DQBF are arbitrary sets, kept as bits over the BDD levels and shared where equal. A set holds only the words
/// in which it has a bit, so many small sets cost no more than the prefix that lists them.
/// </summary>
internal sealed class DependencyScopes : Scopes
{
    private readonly Kernel kernel;
    private readonly List<Word[]> sets = [];
    private readonly List<int> keys = [];
    private readonly Walker walker;

    /// <summary>A bit for each universal that has not retired.</summary>
    private readonly ulong[] live;

    /// <summary>All zero, except while <see cref="Project"/> gathers what a clause sees.</summary>
    private readonly ulong[] seen;

    public DependencyScopes(Prefix prefix, Variable[] order, Kernel kernel)
        : base(prefix, order)
    {
        this.kernel = kernel;
        walker = new Walker(kernel.Table);
        seen = new ulong[(order.Length + 63) / 64];
        live = new ulong[seen.Length];
        Array.Fill(live, ulong.MaxValue);
        var known = new Dictionary<Variable[], int>();
        for (var index = 0; index < prefix.VariableCount; index++)
        {
            var set = prefix.IsUniversal(new Variable(index)) ? [] : prefix.Dependencies(new Variable(index));
            if (known.TryAdd(set, sets.Count))
            {
                sets.Add(WordsOf(set));
            }

            keys.Add(known[set]);
        }
    }

    public override Variable AddCopy(Variable variable)
    {
        keys.Add(keys[variable.Index]);
        return base.AddCopy(variable);
    }

    public override bool Retire(int bddLevel)
    {
        live[bddLevel >> 6] &= ~(1UL << bddLevel);
        return base.Retire(bddLevel);
    }

    public override bool IsWithin(Variable inner, Variable outer)
    {
        var (small, large) = (sets[Key(inner)], sets[Key(outer)]);
        if (small == large)
        {
            return true;
        }

        var at = 0;
        foreach (var word in small)
        {
            while (at < large.Length && large[at].Place < word.Place)
            {
                at++;
            }

            var covered = at < large.Length && large[at].Place == word.Place ? large[at].Bits : 0;
            if ((word.Bits & live[word.Place] & ~covered) != 0)
            {
                return false;
            }
        }

        return true;
    }

    public override int Key(Variable variable) => keys[variable.Index];

    public override int[]? KeysFreedBy(int bddLevel) => null;

    public override Edge Project(Edge set, params ReadOnlySpan<Literal> literals)
    {
        if (set.IsConstant)
        {
            return set;
        }

        foreach (var literal in literals)
        {
            foreach (var word in sets[keys[literal.Index]])
            {
                seen[word.Place] |= word.Bits & live[word.Place];
            }
        }

        List<int>? hidden = null;
        foreach (var node in walker.Nodes(set))
        {
            if (kernel.Table[node].Level is var level && (seen[level >> 6] & (1UL << level)) == 0)
            {
                (hidden ??= []).Add(level);
            }
        }

        foreach (var literal in literals)
        {
            foreach (var word in sets[keys[literal.Index]])
            {
                seen[word.Place] = 0;
            }
        }

        return hidden is null ? set : kernel.Exists(set, kernel.PositiveCube(hidden));
    }

    public override IEnumerable<int> Splittable() => Enumerable.Range(0, Order.Length).Where(bddLevel => !IsRetired(bddLevel));

    public override bool IsInnermost(Variable variable) => true;

    private Word[] WordsOf(Variable[] set)
    {
        var words = new List<Word>();
        foreach (var level in set.Select(BddLevel).Order())
        {
            if (words.Count == 0 || words[^1].Place != level >> 6)
            {
                words.Add(new Word(level >> 6, 0));
            }

            words[^1] = words[^1] with { Bits = words[^1].Bits | (1UL << level) };
        }

        return [.. words];
    }

    /// <summary>The 64 levels from 64 times <paramref name="Place"/> on.</summary>
    private readonly record struct Word(int Place, ulong Bits);
}

using System.Diagnostics;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>One conjunct of the matrix. A small one stays a signal until needed, which keeps its variables out of the order.</summary>
internal sealed class Factor(int[] support, int size)
{
    public int[] Support => support;

    public int Size => size;

    public Held Diagram { get; init; }

    public Signal? Unbuilt { get; init; }

    public bool IsRemoved { get; set; }

    /// <summary>What can be added in place of a removed factor.</summary>
    public Factor Copy() => new(support, size) { Diagram = Diagram, Unbuilt = Unbuilt };
}

/// <summary>A variable of the diagrams: one of the formula's, a copy of one, or the name of a gate.</summary>
internal sealed class Term(Signal meaning, int level)
{
    /// <summary>An input for a variable or a copy, and the gate for a name.</summary>
    public Signal Meaning { get; set; } = meaning;

    public int Level => level;

    public bool IsName { get; init; }

    /// <summary>For a name, the gate's diagram, from when its level is reached until it is written out.</summary>
    public Factor? Definition { get; set; }

    /// <summary>For a name, the variables of the current level that its gate reads.</summary>
    public int[] Inputs { get; set; } = [];

    /// <summary>For a variable, the names that have it among their inputs.</summary>
    public List<int> Readers { get; } = [];

    /// <summary>In a DQBF, the universals that an existential sees.</summary>
    public HashSet<int>? Seen { get; set; }

    public List<Factor> Factors { get; } = [];
}

/// <summary>The matrix as a conjunction of diagrams, by the terms that they read. The formula's variables come first.</summary>
internal sealed class Factors(DiagramStore store, List<Term> terms)
{
    private readonly List<Factor> all = [];

    public List<Term> Terms => terms;

    /// <summary>The first factor that has become false, if any has.</summary>
    public Held? False { get; private set; }

    public bool IsFalse => False is not null;

    /// <summary>The factors that have become true, if the store keeps a trace.</summary>
    public List<Operand> Satisfied { get; } = [];

    public int Count { get; private set; }

    public List<Factor> All => Living(all);

    public List<Factor> Reading(int term) => Living(terms[term].Factors);

    /// <summary>The names that read the variable and are not written out yet.</summary>
    public List<int> NamesReading(int variable)
    {
        terms[variable].Readers.RemoveAll(name => terms[name].Definition is null);
        return terms[variable].Readers;
    }

    public bool Occurs(int variable) => Reading(variable).Count > 0 || NamesReading(variable).Count > 0;

    public Factor Describe(Held diagram) => new(store.Support(diagram, out var size), size) { Diagram = diagram };

    public void Add(Factor factor)
    {
        Debug.Assert(!factor.IsRemoved, "A factor is added only once.");
        if (factor is { Unbuilt: null, Diagram.Edge.IsFalse: true })
        {
            False ??= factor.Diagram;
            return;
        }

        if (factor is { Unbuilt: null, Diagram.Edge.IsTrue: true })
        {
            if (store.Trace is not null)
            {
                Satisfied.Add(factor.Diagram.Origin);
            }

            return;
        }

        all.Add(factor);
        Count++;
        Array.ForEach(factor.Support, term => terms[term].Factors.Add(factor));
    }

    /// <summary>The factor's diagram stays held, for the caller.</summary>
    public void Remove(Factor factor)
    {
        factor.IsRemoved = true;
        Count--;
    }

    private static List<Factor> Living(List<Factor> factors)
    {
        factors.RemoveAll(factor => factor.IsRemoved);
        return factors;
    }
}

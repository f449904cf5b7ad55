using System.Diagnostics;

namespace SymbSk;

/// <summary>The steps that built a strategy came in an order from which no strategy follows.</summary>
internal sealed class StepOrderException(string message) : InvalidOperationException(message);

/// <summary>
/// The winner's functions while they are being built: one signal per variable, false until set. Input i of the AIG is
/// variable i. A function may read the winner's own outer variables until <see cref="Closed"/> composes them away.
/// </summary>
internal sealed class Strategy(Answer answer, Aig aig)
{
    private readonly List<Signal> kept = [];
    private Signal[] functions = [];

    public Strategy(Answer answer)
        : this(answer, new Aig())
    {
    }

    public Answer Answer => answer;

    public Aig Aig => aig;

    /// <summary>In those of Herbrand functions, an own variable stands for its final function.</summary>
    public Lemmas Lemmas { get; set; } = new();

    /// <summary>For a formula over words, the rounds of steps that have led to the matrix which the lemmas are about.</summary>
    public IReadOnlyList<Words.WordStep[]> WordSteps { get; set; } = [];

    /// <summary>The variables whose function is not the constant false.</summary>
    public IEnumerable<Variable> Assigned =>
        Enumerable.Range(0, functions.Length).Where(index => functions[index] != Signal.False).Select(index => new Variable(index));

    public Signal this[Variable variable]
    {
        get => variable.Index < functions.Length ? functions[variable.Index] : Signal.False;
        set
        {
            Debug.Assert(value.Node < aig.Count, "A function is a signal of the strategy's own AIG.");
            Spans.Reach(ref functions, variable.Index);
            functions[variable.Index] = value;
        }
    }

    public Signal this[Literal literal]
    {
        get => this[literal.Variable] ^ literal.IsNegative;
        set => this[literal.Variable] = value ^ literal.IsNegative;
    }

    /// <summary>A copy without dead gates in which each of these variables is replaced by its function wherever it is read.</summary>
    public Strategy Closed(IEnumerable<Variable> variables)
    {
        var closed = new Strategy(answer);
        var own = variables.ToList();
        var isOwn = new bool[own.Count == 0 ? 0 : own.Max(variable => variable.Index) + 1];
        own.ForEach(variable => isOwn[variable.Index] = true);
        var done = new bool[isOwn.Length];
        var copier = new AigCopier(aig, closed.Aig, variable =>
            variable.Index >= isOwn.Length || !isOwn[variable.Index] ? closed.Aig.Input(variable)
            : done[variable.Index] ? closed[variable]
            : throw new StepOrderException("A function reads a variable that is played after it."));
        foreach (var variable in own)
        {
            closed[variable] = copier.Copy(this[variable]);
            done[variable.Index] = true;
        }

        closed.AddLemmas(Lemmas, copier.Copy);
        return closed;
    }

    /// <summary>Adds a lemma without its false signals, unless it is plainly true.</summary>
    public void AddLemma(params ReadOnlySpan<Signal> clause)
    {
        kept.Clear();
        foreach (var signal in clause)
        {
            if (signal != Signal.False && (kept.Count == 0 || kept[0] != signal))
            {
                kept.Add(signal);
            }
        }

        if (kept.Count > 0 && !clause.Contains(Signal.True) && (kept is not [var first, var second] || first != ~second))
        {
            Lemmas.Clauses.Add(kept.AsSpan());
        }
    }

    public void AddEquality(Signal first, Signal second)
    {
        AddLemma(~first, second);
        AddLemma(first, ~second);
    }

    /// <summary>Adds lemmas with an image for each signal. Their clauses are only for the plays in which the conditions hold.</summary>
    public void AddLemmas(Lemmas lemmas, Func<Signal, Signal> image, params ReadOnlySpan<Signal> conditions)
    {
        Lemmas.Script.AddImages(lemmas.Script, image);
        foreach (var lemma in new Disjunctions(lemmas.Clauses.Signals.Count).AddImages(lemmas.Clauses, image, conditions))
        {
            AddLemma(lemma);
        }
    }

    /// <summary>Forgets the functions of the variables from this index on.</summary>
    public void Truncate(int count) => functions.AsSpan(Math.Min(count, functions.Length)).Clear();

    /// <summary>Takes over the functions and the lemmas of a strategy for a formula with other indices.</summary>
    public void Absorb(Strategy other, Func<Variable, Variable> rename) =>
        Absorb(other, variable => rename(variable), read => aig.Input(rename(read)));

    /// <summary>The same where a function may have no variable here, and what is read may be any signal of this AIG.</summary>
    public void Absorb(Strategy other, Func<Variable, Variable?> rename, Func<Variable, Signal> image)
    {
        var copier = new AigCopier(other.Aig, aig, image);
        foreach (var variable in other.Assigned)
        {
            if (rename(variable) is { } own)
            {
                this[own] = copier.Copy(other[variable]);
            }
        }

        AddLemmas(other.Lemmas, copier.Copy);
    }
}

namespace SymbSk;

/// <summary>
/// The winner's functions while they are being built: one signal per variable, false until set. Input i of the AIG is
/// variable i. A function may read the winner's own outer variables until <see cref="Closed"/> composes them away.
/// </summary>
internal sealed class Strategy(Answer answer, Aig aig)
{
    private Signal[] functions = [];

    public Strategy(Answer answer)
        : this(answer, new Aig())
    {
    }

    public Answer Answer => answer;

    public Aig Aig => aig;

    /// <summary>The variables whose function is not the constant false.</summary>
    public IEnumerable<Variable> Assigned =>
        Enumerable.Range(0, functions.Length).Where(index => functions[index] != Signal.False).Select(index => new Variable(index));

    public Signal this[Variable variable]
    {
        get => variable.Index < functions.Length ? functions[variable.Index] : Signal.False;
        set
        {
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
            : throw new InvalidOperationException("A function reads a variable that is played after it."));
        foreach (var variable in own)
        {
            closed[variable] = copier.Copy(this[variable]);
            done[variable.Index] = true;
        }

        return closed;
    }

    /// <summary>Forgets the functions of the variables from this index on.</summary>
    public void Truncate(int count) => functions.AsSpan(Math.Min(count, functions.Length)).Clear();

    /// <summary>Takes over the functions of a strategy for a formula with other indices.</summary>
    public void Absorb(Strategy other, Func<Variable, Variable> rename)
    {
        var copier = new AigCopier(other.Aig, aig, variable => aig.Input(rename(variable)));
        foreach (var variable in other.Assigned)
        {
            this[rename(variable)] = copier.Copy(other[variable]);
        }
    }
}

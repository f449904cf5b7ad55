namespace SymbSk.Words;

/// <summary>A part of a matrix that is reached on one way alone, through negations and conjunctions. So it has one polarity.</summary>
internal sealed class Scope
{
    /// <summary>An ancestor, so far up that any other is reached in logarithmic time (Myers, 1983). The whole matrix has itself.</summary>
    private readonly Scope jump;

    /// <summary>The whole matrix.</summary>
    public Scope(Term matrix)
    {
        Term = matrix;
        Gainer = Answer.True;
        jump = this;
    }

    public Scope(Term operand, Scope parent)
    {
        Term = operand;
        Parent = parent;
        Depth = parent.Depth + 1;
        Gainer = parent.Term.Operator == Operator.Not ? parent.Gainer.Opposite() : parent.Gainer;
        jump = parent.Depth - parent.jump.Depth == parent.jump.Depth - parent.jump.jump.Depth ? parent.jump.jump : parent;
    }

    public Term Term { get; }

    public Scope? Parent { get; }

    public int Depth { get; }

    /// <summary>The player who gains by its being true.</summary>
    public Answer Gainer { get; }

    /// <summary>The smallest scope that holds both.</summary>
    public Scope Join(Scope other)
    {
        var (deep, shallow) = Depth > other.Depth ? (this, other) : (other, this);
        while (deep.Depth > shallow.Depth)
        {
            deep = deep.jump.Depth >= shallow.Depth ? deep.jump : deep.Parent!;
        }

        while (deep != shallow)
        {
            (deep, shallow) = deep.jump == shallow.jump ? (deep.Parent!, shallow.Parent!) : (deep.jump, shallow.jump);
        }

        return deep;
    }
}

/// <summary>Miniscoping: for each term, the smallest <see cref="Scope"/> that holds all its occurrences.</summary>
internal sealed class Scopes
{
    private readonly Dictionary<Term, Scope> homes = [];
    private readonly Dictionary<Term, int> readerCounts = [];

    public Scopes(Term matrix, Budget budget)
    {
        var cone = Term.Cone([matrix]);
        foreach (var operand in cone.SelectMany(term => term.Operands))
        {
            readerCounts[operand] = readerCounts.GetValueOrDefault(operand) + 1;
        }

        homes[matrix] = new Scope(matrix);
        foreach (var term in Enumerable.Reverse(cone))
        {
            budget.Spend(8 + (8 * term.Operands.Length));
            var home = homes[term];
            var passesPolarity = home.Term == term && term.Operator is Operator.Not or Operator.And;
            foreach (var operand in term.Operands)
            {
                homes[operand] = passesPolarity && IsReadOnce(operand)
                    ? new Scope(operand, home)
                    : homes.GetValueOrDefault(operand, home).Join(home);
            }
        }
    }

    public bool IsReadOnce(Term term) => readerCounts.GetValueOrDefault(term) <= 1;

    /// <summary>The smallest scope that holds all of these, or null if none occurs.</summary>
    public Scope? Of(params IEnumerable<Term> terms)
    {
        Scope? scope = null;
        foreach (var term in terms)
        {
            if (homes.TryGetValue(term, out var home))
            {
                scope = scope?.Join(home) ?? home;
            }
        }

        return scope;
    }
}

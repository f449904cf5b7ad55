namespace SymbSk.Words;

/// <summary>A part of a matrix that is reached on one way alone, through negations and conjunctions. So it has one polarity.</summary>
internal sealed class Scope(Term term, Scope? parent)
{
    public Term Term => term;

    public Scope? Parent => parent;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    /// <summary>The player who gains by its being true.</summary>
    public Answer Gainer { get; } = parent is null ? Answer.True
        : parent.Term.Operator == Operator.Not ? parent.Gainer.Opposite()
        : parent.Gainer;

    /// <summary>The smallest scope that holds both.</summary>
    public Scope Join(Scope other, Budget budget)
    {
        var own = this;
        while (own != other)
        {
            budget.Spend(1);
            if (own.Depth > other.Depth)
            {
                own = own.Parent!;
            }
            else
            {
                other = other.Parent!;
            }
        }

        return own;
    }
}

/// <summary>Miniscoping: for each term, the smallest <see cref="Scope"/> that holds all its occurrences.</summary>
internal sealed class Scopes
{
    private readonly Dictionary<Term, Scope> homes = [];
    private readonly Dictionary<Term, int> readerCounts = [];
    private readonly Budget budget;

    public Scopes(Term matrix, Budget budget)
    {
        this.budget = budget;
        var cone = Term.Cone([matrix]);
        foreach (var operand in cone.SelectMany(term => term.Operands))
        {
            readerCounts[operand] = readerCounts.GetValueOrDefault(operand) + 1;
        }

        homes[matrix] = new Scope(matrix, parent: null);
        foreach (var term in Enumerable.Reverse(cone))
        {
            budget.Spend(8 + (8 * term.Operands.Length));
            var home = homes[term];
            var passesPolarity = home.Term == term && term.Operator is Operator.Not or Operator.And;
            foreach (var operand in term.Operands)
            {
                homes[operand] = passesPolarity && IsReadOnce(operand)
                    ? new Scope(operand, home)
                    : homes.GetValueOrDefault(operand, home).Join(home, budget);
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
                scope = scope?.Join(home, budget) ?? home;
            }
        }

        return scope;
    }
}

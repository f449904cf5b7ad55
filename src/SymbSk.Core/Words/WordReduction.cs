namespace SymbSk.Words;

/// <summary>A formula's matrix after some rounds of <see cref="WordStep"/>s. The solver and the checker go the same way with it.</summary>
internal sealed class WordReduction(WordFormula formula, Terms terms, Term matrix, Budget budget)
{
    public WordReduction(WordFormula formula, Budget budget)
        : this(formula, new Terms(budget), budget)
    {
    }

    private WordReduction(WordFormula formula, Terms terms, Budget budget)
        : this(formula, terms, terms.Table.Adopt(formula.Matrix)[0], budget)
    {
    }

    public WordFormula Formula => formula;

    public Terms Terms => terms;

    public Term Matrix { get; private set; } = matrix;

    public List<WordStep[]> Rounds { get; } = [];

    /// <summary>Told of each step, of the part that its player wants true, and of what takes that part's place.</summary>
    public Action<WordStep, Term, Term>? OnStep { get; set; }

    /// <summary>Takes each step within the scope of its variables. One whose scope lies inside another's is lost.</summary>
    public void Apply(params WordStep[] round)
    {
        var scopes = new Scopes(Matrix, budget);
        var images = new Dictionary<Term, Term>();
        foreach (var step in round)
        {
            if (scopes.Of(step.Variables) is { } scope)
            {
                var negates = scope.Gainer != formula.OwnerOf(step.Variables[0]);
                var goal = terms.NotIf(negates, images.GetValueOrDefault(scope.Term, scope.Term));
                var instance = step.Instantiate(goal, terms);
                OnStep?.Invoke(step, goal, instance);
                images[scope.Term] = terms.NotIf(negates, instance);
            }
        }

        var replacement = new Replacement(terms);
        foreach (var (term, image) in images)
        {
            replacement.Set(term, image);
        }

        Matrix = replacement.Of(Matrix);
        Rounds.Add(round);
    }
}

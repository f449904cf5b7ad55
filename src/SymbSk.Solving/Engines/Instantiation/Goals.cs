using SymbSk.Bdd;
using SymbSk.Solving.Structure;
using SymbSk.Words;

namespace SymbSk.Solving.Engines.Instantiation;

/// <summary>
/// A part of the matrix that the last player wants true, with the variables that it alone reads, and the terms tried for them.
/// </summary>
/// <param name="truth">The part.</param>
/// <param name="variables">Those variables.</param>
/// <param name="placeholder">What stands for it in <see cref="Goals.Skeleton"/>.</param>
internal sealed class Goal(Term truth, Term[] variables, Term placeholder)
{
    public Term Truth => truth;

    public Term[] Variables => variables;

    public Term Placeholder => placeholder;

    /// <summary>Each condition is the goal's instance for those values.</summary>
    public List<WordCase> Cases { get; } = [];

    /// <summary>Where one of the cases reaches it.</summary>
    public Term Reached(Terms terms) => terms.Or([.. Cases.Select(option => option.Condition)]);

    public void Add(Term[] values, Terms terms) =>
        Cases.Add(new WordCase(new WordStep(variables, []).ReplacementFor(values, terms).Of(truth), values));
}

/// <summary>
/// Miniscoping for the last block. In "exists x y: f(x) and g(y)", ten terms for x and ten for y cover what would take a hundred pairs.
/// So the quantifiers are pushed inwards as far as the operands of a conjunction or a disjunction share none of their variables.
/// </summary>
internal sealed class Goals
{
    private const int NoOperand = -1;

    private readonly HashSet<Term> block;
    private readonly Terms terms;
    private readonly Budget budget;

    public Goals(Term matrix, Answer player, HashSet<Term> block, Terms terms, Budget budget)
    {
        this.block = block;
        this.terms = terms;
        this.budget = budget;
        Skeleton = Split(matrix, isWanted: player == Answer.True);
    }

    public List<Goal> All { get; } = [];

    /// <summary>The matrix with a placeholder for each goal.</summary>
    public Term Skeleton { get; }

    /// <summary>The matrix if the player has only the cases so far to choose from.</summary>
    public Term Abstraction()
    {
        var replacement = new Replacement(terms);
        All.ForEach(goal => replacement.Set(goal.Placeholder, goal.Reached(terms)));
        return replacement.Of(Skeleton);
    }

    private Term Split(Term term, bool isWanted)
    {
        DeepStack.Guard();
        if (term.Operator == Operator.Not)
        {
            return terms.Not(Split(term.Operands[0], !isWanted));
        }

        var parts = new List<Term>();
        foreach (var (conjuncts, variables) in Components(term.Conjuncts()))
        {
            if (variables.Length == 0)
            {
                parts.AddRange(conjuncts);
            }
            else if (conjuncts is [{ Operator: Operator.Not } only])
            {
                parts.Add(Split(only, isWanted));
            }
            else
            {
                // No word has a bar in its name.
                All.Add(new Goal(terms.NotIf(!isWanted, terms.And(conjuncts)), variables, terms.Variable($"|{All.Count}", 1)));
                parts.Add(terms.NotIf(!isWanted, All[^1].Placeholder));
            }
        }

        return terms.And(parts.AsSpan());
    }

    /// <summary>The conjuncts in classes that share no variable of the block, each with the variables that it reads.</summary>
    private List<(Term[] Conjuncts, Term[] Variables)> Components(List<Term> conjuncts)
    {
        var classes = new DisjointSets(conjuncts.Count);

        // For each term that reads the block, the first conjunct that has it.
        var readers = new Dictionary<Term, int>();
        var variables = new List<Term>();
        foreach (var (index, conjunct) in conjuncts.Index())
        {
            foreach (var term in Term.Cone([conjunct], readers.ContainsKey))
            {
                budget.Spend(12);
                var readsBlock = block.Contains(term);
                if (readsBlock)
                {
                    variables.Add(term);
                }

                foreach (var operand in term.Operands.Where(operand => readers[operand] != NoOperand))
                {
                    readsBlock = true;
                    classes.Union(index, readers[operand]);
                }

                readers[term] = readsBlock ? index : NoOperand;
            }

            if (readers[conjunct] != NoOperand)
            {
                classes.Union(index, readers[conjunct]);
            }
        }

        var variablesOf = variables.ToLookup(variable => classes.Find(readers[variable]));
        return [.. conjuncts.Index().GroupBy(pair => classes.Find(pair.Index), pair => pair.Item)
            .Select(component => (component.ToArray(), variablesOf[component.Key].ToArray()))];
    }
}

using System.Numerics;
using SymbSk.Words;

namespace SymbSk.Solving.Engines.Instantiation;

/// <summary>Turns the values with which a goal was reached in one play into terms that reach it in that play, and in many others.</summary>
/// <remarks>
/// The variables take their turns from the last, and each treats the earlier ones as given. So in "x + y = t and x > 0", y becomes t - x
/// whatever x is, and x is then chosen for what is left.
/// </remarks>
internal sealed class Generalizer
{
    private const int MostKeptPlays = 24;
    private const int MostOuterTerms = 64;

    private readonly Terms terms;
    private readonly Random random;
    private readonly Budget budget;
    private readonly List<Replacement> plays = [];

    /// <summary>The smallest terms of the matrix that do not read the block.</summary>
    private readonly List<Term> outerTerms;

    public Generalizer(Term matrix, HashSet<Term> block, Terms terms, Random random, Budget budget)
    {
        this.terms = terms;
        this.random = random;
        this.budget = budget;
        var cone = Term.Cone([matrix]);
        var readers = ReadersOf(block, cone);
        outerTerms = [.. cone.Where(term => term.Width > 1 && !readers.Contains(term)).OrderBy(term => term.Height).Take(MostOuterTerms)];
    }

    /// <summary>Whether a variable that a hard operator reads keeps its number.</summary>
    public bool KeepsFactorsConstant { get; init; }

    /// <summary>These variables, and the terms of a cone that read any of them.</summary>
    public static HashSet<Term> ReadersOf(IEnumerable<Term> variables, List<Term> cone)
    {
        var readers = variables.ToHashSet();
        readers.UnionWith(cone.Where(term => Array.Exists(term.Operands, readers.Contains)));
        return readers;
    }

    public void Remember(Replacement play)
    {
        plays.Insert(0, play);
        plays.Truncate(Math.Min(plays.Count, MostKeptPlays));
    }

    /// <param name="goal">It holds in the play.</param>
    /// <param name="play">Has a constant for each variable of the matrix.</param>
    public Term[] TermsFor(Goal goal, Replacement play)
    {
        var values = Array.ConvertAll(goal.Variables, play.Of);
        var truth = goal.Truth;
        var work = WorkFor(goal);
        var workUntil = budget.Spent + work;
        for (var index = values.Length - 1; index >= 0 && budget.Spent < workUntil; index--)
        {
            var variable = goal.Variables[index];
            var readers = ReadersOf([variable], Term.Cone([truth]));
            var own = terms.And([.. truth.Conjuncts().Where(readers.Contains)]);
            if (variable.Width > 1 && !own.IsConstant && !(KeepsFactorsConstant && readers.Any(HardOperators.IsHard)))
            {
                var task = new TermTask(variable, own, goal.Reached(terms), outerTerms, [play, .. plays]);
                values[index] = BestTerm(task, (workUntil - budget.Spent) / (index + 1));
            }

            truth = new Replacement(terms).Set(variable, values[index]).Of(truth);
        }

        return values;
    }

    /// <summary>
    /// Mostly a small term will do. The longer a goal stays open, the more it is worth to look at large ones now and then.
    /// </summary>
    private long WorkFor(Goal goal)
    {
        var round = goal.Cases.Count + 1;
        var work = (long)budget[Tunables.TermWork];
        return round < 4 || !int.IsPow2(round) ? work : work * Math.Min(round * round, budget[Tunables.TermWorkGrowth]);
    }

    private Term BestTerm(TermTask task, long work)
    {
        var widest = Term.Cone([task.Truth, task.Reached, .. task.OuterTerms]).Max(term => term.Width);
        return widest <= 64 ? new TermFinder<ulong>(task, terms, random, budget).Find(work)
            : widest <= 128 ? new TermFinder<UInt128>(task, terms, random, budget).Find(work)
            : new TermFinder<BigInteger>(task, terms, random, budget).Find(work);
    }
}

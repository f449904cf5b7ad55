using System.Diagnostics;
using SymbSk.Solving.Engines;
using SymbSk.Solving.Refuting;

namespace SymbSk.Solving.Views;

/// <summary>
/// A DQBF with universals expanded until its dependency sets are nested, which makes it a QBF. If e sees {u} and f sees
/// {v}, expanding u writes the clauses twice: with e where u is false, and with a copy e' where it is true. Neither sees
/// u any more. On the way back e = ite(u, e', e), and a refutation begins with both instances of the clauses.
/// </summary>
internal sealed class ExpandedView : View
{
    private readonly List<Step> steps;

    private ExpandedView(View source, Cnf cnf, List<Step> steps)
        : base(ViewKind.Expanded, source, new Formula(cnf, source.Formula.Numbers.Numbered(cnf.Prefix.VariableCount))) =>
        this.steps = steps;

    /// <summary>The view, or null if making it takes more than this work.</summary>
    public static ExpandedView? Of(View source, long maxWork, Budget budget)
    {
        var (cnf, steps, work) = (source.Formula.Cnf, new List<Step>(), 0L);
        while (cnf.Prefix.HasDependencySets)
        {
            var sets = Dependencies.Sets(cnf.Prefix).OfType<Variable[]>().Distinct().ToList();
            var cost = (sets.Count * sets.Sum(set => 4L + set.Length)) + (8L * cnf.Clauses.LiteralCount);
            if ((work += cost) > maxWork)
            {
                return null;
            }

            budget.Spend(cost);
            steps.Add(new Step(Dependencies.MostInTheWay(sets)!.Value, []));
            cnf = Expand(cnf, steps[^1], budget);
        }

        return new ExpandedView(source, cnf, steps);
    }

    protected override Variable? SourceOf(Variable variable) => null;

    protected override Verdict Back(Verdict verdict) => verdict.Translated(JoinCopies, Source.Formula, Derive);

    /// <summary>The universal stays in the prefix, unused, so that all other variables keep their indices.</summary>
    private static Cnf Expand(Cnf cnf, Step step, Budget budget)
    {
        var (universal, copies) = step;
        Debug.Assert(cnf.Prefix.IsUniversal(universal), "Only a universal is expanded.");
        var prefix = WithCopies(cnf.Prefix, step);
        var clauses = new ClauseList();
        Literal Copy(Literal literal) => copies.GetValueOrDefault(literal.Variable, literal.Variable).Is(!literal.IsNegative);
        foreach (var clause in cnf.Clauses)
        {
            budget.Spend(clause.Length);
            var low = Array.FindAll(clause.ToArray(), literal => literal.Variable != universal);
            var high = Array.ConvertAll(low, Copy);
            if (!clause.Contains(universal.Negative))
            {
                clauses.Add(low);
            }

            if (!clause.Contains(universal.Positive) && (low.Length < clause.Length || !LiteralsComparer.Same(low, high)))
            {
                clauses.Add(high);
            }
        }

        return new Cnf(prefix, clauses);
    }

    /// <summary>Gives each existential that sees the universal a copy, notes it in the step, and takes the universal from both.</summary>
    private static Prefix WithCopies(Prefix prefix, Step step)
    {
        var sets = Dependencies.Sets(prefix).ToList();
        var smaller = new Dictionary<Variable[], Variable[]>();
        foreach (var variable in prefix.Existentials.Where(variable => prefix.Sees(variable, step.Universal)))
        {
            var set = sets[variable.Index]!;
            step.Copies[variable] = new Variable(sets.Count);
            sets[variable.Index] = smaller.GetOrAdd(set, () => Array.FindAll(set, other => other != step.Universal));
            sets.Add(sets[variable.Index]);
        }

        return Prefix.FromDependencies([.. sets]);
    }

    private Strategy JoinCopies(Strategy strategy)
    {
        var joined = new Strategy(strategy.Answer);
        joined.Absorb(strategy, variable => variable);
        foreach (var (universal, copies) in Enumerable.Reverse(steps))
        {
            foreach (var (variable, copy) in copies)
            {
                joined[variable] = joined.Aig.Ite(joined.Aig.Input(universal), joined[copy], joined[variable]);
            }
        }

        joined.Truncate(Source.Formula.Cnf.Prefix.VariableCount);
        return Source.Formula.FromCnf(joined);
    }

    private Func<Variable, Signal> Derive(RefutationBuilder builder)
    {
        var cnf = Source.Formula.Cnf;
        List<Signal> values = [.. Variable.Range(cnf.Prefix.VariableCount).Select(builder.Value)];
        foreach (var (universal, copies) in steps)
        {
            var clauses = Disjunctions.Of(cnf.Clauses, variable => values[variable.Index], builder.Budget);
            var lemmas = builder.AddLemmas(clauses, signal => signal);
            builder.Refutation.Instantiate(lemmas.AsSpan(), [universal.Negative]);
            builder.Refutation.Instantiate(lemmas.AsSpan(), [universal.Positive]);
            var (low, high) = (builder.Refutation.AssignmentOf(universal.Negative), builder.Refutation.AssignmentOf(universal.Positive));
            values.AddRange([.. copies.Keys.Select(variable => builder.Under(values[variable.Index], high))]);
            foreach (var variable in copies.Keys)
            {
                values[variable.Index] = builder.Under(values[variable.Index], low);
            }

            cnf = Expand(cnf, new Step(universal, []), builder.Budget);
        }

        return variable => values[variable.Index];
    }

    private sealed record Step(Variable Universal, Dictionary<Variable, Variable> Copies);
}

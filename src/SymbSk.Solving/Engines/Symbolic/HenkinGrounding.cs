using SymbSk.Solving.Engines.Arbiters;
using SymbSk.Solving.Refuting;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// Writes a DQBF as a SAT problem, with one variable for each existential and each assignment to its dependency set that
/// some clause reaches. A clause is written only for the scenarios that falsify its universal literals, so a formula
/// that uses universals as addresses stays as small as the SAT problem that it spells out.
/// </summary>
internal sealed class HenkinGrounding(Cnf cnf)
{
    private static readonly Counter Copies = new("copies");

    private readonly Prefix prefix = cnf.Prefix;
    private readonly bool[] values = new bool[cnf.Prefix.VariableCount];
    private readonly Dictionary<Literal[], Variable>?[] copies = new Dictionary<Literal[], Variable>?[cnf.Prefix.VariableCount];
    private readonly List<(int Clause, long Scenario)> instances = [];
    private int copyCount;

    /// <summary>Whether it takes at most about so many literals.</summary>
    public bool Fits(double size)
    {
        for (var index = 0; index < cnf.Clauses.Count && size >= 0; index++)
        {
            size -= Math.Pow(2, OpenUniversals(index).Length) * (4 + (2 * cnf.Clauses[index].Length));
        }

        return size >= 0;
    }

    /// <summary>The SAT problem. The methods below speak of its variables and clauses.</summary>
    public Cnf Ground(Budget budget)
    {
        var clauses = new ClauseList();
        for (var index = 0; index < cnf.Clauses.Count; index++)
        {
            var (clause, open) = (cnf.Clauses[index].ToArray(), OpenUniversals(index));
            var existentials = Array.FindAll(clause, literal => !prefix.IsUniversal(literal));
            for (var scenario = 0L; scenario < 1L << open.Length && Enter(clause, open, scenario); scenario++)
            {
                clauses.Add(Array.ConvertAll(existentials, literal => CopyOf(literal, budget)));
                instances.Add((index, scenario));
                budget.Spend(8);
            }
        }

        budget.Count(Copies, copyCount);
        return new Cnf(new Prefix(new int[copyCount]), clauses);
    }

    /// <summary>The Skolem functions that a model spells out.</summary>
    public Strategy Tables(Func<Variable, bool> model, Budget budget)
    {
        var strategy = new Strategy(Answer.True);
        foreach (var variable in prefix.Existentials.Where(variable => copies[variable.Index] is not null))
        {
            var function = new DefaultFunction(prefix.Dependencies(variable), budget);
            foreach (var (point, copy) in copies[variable.Index]!)
            {
                function.Add(new Arbiter(point, copy) { Value = model(copy) });
            }

            function.Refit(function.Arbiters);
            strategy[variable] = function.Build(strategy.Aig);
        }

        return strategy;
    }

    /// <summary>Derives these clauses of the SAT problem, each as an instance under a play.</summary>
    public void Instantiate(IEnumerable<int> clauses, RefutationBuilder builder)
    {
        var lemmas = new Dictionary<int, Operand>();
        Operand LemmaOf(int clause) => lemmas.GetOrAdd(instances[clause].Clause, () => builder.AddClause(instances[clause].Clause));
        foreach (var play in clauses.GroupBy(PlayOf, LiteralsComparer.Instance))
        {
            builder.Budget.Spend(play.Count() * (8L + play.Key.Length));
            builder.Refutation.Instantiate([.. play.Select(LemmaOf)], play.Key);
        }
    }

    /// <summary>The copy that each variable of the SAT problem stands for.</summary>
    public Signal[] CopiesIn(Refutation refutation)
    {
        var signals = new Signal[copyCount];
        foreach (var variable in prefix.Existentials)
        {
            foreach (var (point, copy) in copies[variable.Index] ?? [])
            {
                signals[copy.Index] = refutation.CopyOf(variable, refutation.AssignmentOf(point));
            }
        }

        return signals;
    }

    private Literal[] PlayOf(int clause)
    {
        var (index, scenario) = instances[clause];
        Array.Clear(values);
        Enter(cnf.Clauses[index].ToArray(), OpenUniversals(index), scenario);
        return Point(prefix.Universals);
    }

    /// <summary>The universals that the clause's existentials see, and that it does not fix.</summary>
    private Variable[] OpenUniversals(int index)
    {
        var variables = Array.ConvertAll(cnf.Clauses[index].ToArray(), literal => literal.Variable);
        return [.. variables.Where(variable => !prefix.IsUniversal(variable)).SelectMany(prefix.Dependencies).Except(variables)];
    }

    /// <summary>Sets the universals for one instance of the clause. Fails for a tautology.</summary>
    private bool Enter(Literal[] clause, Variable[] open, long scenario)
    {
        for (var bit = 0; bit < open.Length; bit++)
        {
            values[open[bit].Index] = (scenario >> bit & 1) == 1;
        }

        Array.ForEach(clause, literal => values[literal.Index] = literal.IsNegative);
        return Array.TrueForAll(clause, literal => !prefix.IsUniversal(literal) || values[literal.Index] == literal.IsNegative);
    }

    private Literal[] Point(IEnumerable<Variable> universals) => [.. universals.Select(universal => universal.Is(values[universal.Index]))];

    private Literal CopyOf(Literal literal, Budget budget)
    {
        var point = Point(prefix.Dependencies(literal.Variable));
        budget.Spend(4 + (point.Length / 2));
        var own = copies[literal.Index] ??= new(LiteralsComparer.Instance);
        return own.GetOrAdd(point, () => new Variable(copyCount++)).Is(!literal.IsNegative);
    }
}

namespace SymbSk.Tests.Checking.Forgery;

/// <summary>How many steps would have changed the answer, all of which were rejected, and how many others were accepted.</summary>
internal sealed class Tally
{
    public long Unjustified { get; set; }

    public long Accepted { get; set; }
}

/// <summary>
/// The judge of forged steps. A scenario gives bit i to universal i, a set of scenarios is a truth table, and a formula
/// is decided by writing each existential once for every value of the universals that it sees.
/// </summary>
internal static class Scenarios
{
    public const int MaxUniversals = 3;
    public const int Count = 1 << MaxUniversals;
    public const int All = (1 << Count) - 1;

    public static int Where(Func<int, bool> holds) => Enumerable.Range(0, Count).Sum(scenario => holds(scenario) ? 1 << scenario : 0);

    public static bool Has(int set, int bit) => (set >> bit & 1) == 1;

    public static int Cofactor(int set, int universal, bool value) =>
        Where(scenario => Has(set, value ? scenario | (1 << universal) : scenario & ~(1 << universal)));

    public static bool Reads(int set, int universal) => Cofactor(set, universal, false) != Cofactor(set, universal, true);

    /// <summary>Whether in every scenario of each clause's set one of its existential literals can be made true.</summary>
    public static bool IsTrue(IEnumerable<(Literal[] Literals, int Set)> clauses, Func<int, int> sight)
    {
        var ground = new List<int[]>();
        foreach (var (literals, set) in clauses)
        {
            for (var scenario = 0; scenario < Count; scenario++)
            {
                if (Has(set, scenario))
                {
                    ground.Add(Array.ConvertAll(literals, literal =>
                        (1 + (literal.Index * Count) + (scenario & sight(literal.Index))) * (literal.IsNegative ? -1 : 1)));
                }
            }
        }

        return BruteForce.IsSatisfiable(ground);
    }

    public static int Sight(Prefix prefix, Variable variable) =>
        prefix.Universals.Select((universal, bit) => prefix.Sees(variable, universal) ? 1 << bit : 0).Sum();

    /// <summary>The scenarios in which the clause's universal literals are false.</summary>
    public static int Falsifying(Literal[] clause, List<Variable> universals) => Where(scenario =>
        Array.TrueForAll(clause, literal => universals.IndexOf(literal.Variable) is var bit
            && (bit < 0 || Has(scenario, bit) == literal.IsNegative)));

    /// <summary>A formula of a few short clauses, so that one step often decides it. Variable i has the number i + 1.</summary>
    public static Formula Tiny(Random random, bool isDqbf)
    {
        var (universals, existentials) = (random.Next(isDqbf ? 2 : 1, MaxUniversals + 1), random.Next(2, 5));
        var count = universals + existentials;
        bool[] isUniversal = [.. Enumerable.Range(0, count).Select(index => index < universals)];
        random.Shuffle(isUniversal.AsSpan(0, isDqbf ? 0 : count));
        var prefix = Enumerable.Range(1, count).Select(number => isUniversal[number - 1] ? $"a {number} 0\n"
            : isDqbf ? $"d {number} {string.Join(' ', Enumerable.Range(1, universals).Where(_ => random.Next(2) == 0))} 0\n"
            : $"e {number} 0\n").ToList();
        int[] own = [.. Enumerable.Range(1, count).Where(number => !isUniversal[number - 1])];
        string Clause() => string.Join(' ', Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(1, count + 1))
            .Prepend(random.Pick(own)).Distinct().Select(number => random.Next(2) == 0 ? number : -number)) + " 0\n";
        return Dimacs.Parse(
            $"{string.Concat(prefix)}{string.Concat(Enumerable.Range(0, random.Next(2, 9)).Select(_ => Clause()))}");
    }

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    public static bool OneIn(this Random random, int cases) => random.Next(cases) == 0;

    public static Literal[][] Clauses(Formula formula) =>
        [.. Enumerable.Range(0, formula.Cnf.Clauses.Count).Select(index => formula.Cnf.Clauses[index].ToArray())];
}

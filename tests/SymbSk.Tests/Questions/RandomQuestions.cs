namespace SymbSk.Tests.Questions;

/// <summary>Small formulas to ask about, and the tunings under which one method has to answer alone.</summary>
internal static class RandomQuestions
{
    private static readonly Tunable[] Shares =
    [
        Tunables.PortfolioShare, Tunables.MoveExpansionShare, Tunables.OtherExpansionShare, Tunables.ProjectionShare,
        Tunables.EquationsShare, Tunables.CoreGuidedShare, Tunables.RegionsShare,
    ];

    /// <summary>Clauses or a circuit, with either player first. Some clauses are dropped, so that there are several moves.</summary>
    public static Formula Draw(Random random)
    {
        if (random.Next(2) == 0)
        {
            return Formula.Parse(RandomFormulas.Qcir(random, prenex: random.Next(4) > 0).Text);
        }

        var conjuncts = new Conjuncts(RandomFormulas.Qbf(random, maxVariables: 9).Formula);
        var drops = random.Next(3);
        return conjuncts.Only([.. Enumerable.Range(0, conjuncts.Count).Where(_ => random.Next(4) >= drops)]);
    }

    /// <summary>Random limits, and only the method of this share. With no name, all methods race.</summary>
    public static Tuning Alone(string share, Random random)
    {
        var drawn = Tunings.Draw(random);
        return new Tuning(tunable => !Shares.Contains(tunable) ? drawn[tunable] : share == "" || tunable.Name == share ? 1 : 0);
    }

    public static string[] Some(IEnumerable<string> names, Random random) => [.. names.Where(_ => random.Next(3) > 0)];

    /// <summary>All values of these variables.</summary>
    public static IEnumerable<Literal[]> Points(Formula formula, IReadOnlyList<string> names) => Enumerable.Range(0, 1 << names.Count)
        .Select(point => names.Select((name, bit) => formula.VariableNamed(name).Is((point >> bit & 1) == 1)).ToArray());

    public static bool IsTrueAfter(Formula formula, Literal[] played) =>
        BruteForce.IsTrueAfter(formula, played, values => BruteForce.Matrix(formula, values));

    /// <summary>The evidence as it reads back from its file.</summary>
    public static T Stored<T>(Evidence evidence)
        where T : Evidence => (T)Expect.Reread(evidence.Writer("any"));

    public static void Rejects(Formula formula, Evidence evidence)
    {
        var result = Checker.Check(formula, evidence);
        Assert.AreEqual(Validity.Invalid, result.Validity, $"{result.Message}\n{RandomFormulas.Text(formula)}");
    }
}

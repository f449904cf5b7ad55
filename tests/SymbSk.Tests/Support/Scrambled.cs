using SymbSk.Solving.Engines.Symbolic;

namespace SymbSk.Tests.Support;

internal static class Scrambled
{
    /// <summary>The symbolic rules after a random run of steps and splits, under random efforts.</summary>
    public static Rules Rules(Formula formula, Random random)
    {
        var rules = new Rules(formula.Cnf, keepLog: true, Tunings.Budget(random), random.Next());
        for (var round = random.Next(4); round > 0; round--)
        {
            rules.Formula.Effort = new Effort(random.Next(-6, 4), random.Next(2, 8), random.Next(1, 20), IsPartial: random.Next(2) == 0);
            for (var steps = random.Next(1 << random.Next(9)); steps > 0; steps--)
            {
                rules.Step();
            }

            _ = random.Next(2) == 0 && rules.Split();
        }

        rules.Formula.Effort = Effort.Careful(0, Tuning.Default);
        return rules;
    }
}

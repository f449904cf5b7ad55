namespace SymbSk.Solving.Proofs;

/// <summary>
/// For a stepwise proof. As in Breitenbrunner's thesis: define each copy as its source, derive the instances with their universals,
/// delete the originals and the definitions, and reduce the universals. Copies under different values of a universal
/// share no clause, which is what extended reduction needs.
/// </summary>
internal sealed class QratRefutation(Formula formula, Budget budget) : ExpansionRefutation(formula, budget)
{
    protected override void Derive(List<Copy> copies, List<Instance> instances)
    {
        WriteDefinitions(RatStep.Add, copies);
        var derived = instances.ConvertAll(instance => (instance.Copies, Universals: Universals(instance.Clause)));
        derived.ForEach(clause => Proof.Add(RatStep.Add, [.. clause.Copies, .. clause.Universals.Select(Numbers.Number)]));
        foreach (var clause in Clauses)
        {
            if (clause.Length > 0)
            {
                Proof.Add(RatStep.Delete, [.. clause.ToArray().Select(Numbers.Number)]);
            }
        }

        WriteDefinitions(RatStep.Delete, copies);

        // Innermost first, and one universal throughout the formula before the next.
        var reductions = derived.SelectMany(clause => clause.Universals.Select((literal, at) => (literal, clause, at)));
        foreach (var (_, clause, at) in reductions.OrderByDescending(reduction => Place(reduction.literal)))
        {
            Proof.Add(RatStep.Reduce, [.. clause.Universals.Skip(at).Select(Numbers.Number), .. clause.Copies]);
        }
    }

    private Literal[] Universals(int clause) => [.. Clauses[clause].ToArray().Where(Prefix.IsUniversal).OrderByDescending(Place)];

    private void WriteDefinitions(RatStep step, List<Copy> copies)
    {
        foreach (var (number, source, _) in copies)
        {
            Proof.Add(step, [number, -Numbers.Number(source)]);
            Proof.Add(step, [-number, Numbers.Number(source)]);
        }
    }
}

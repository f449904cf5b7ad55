namespace SymbSk.Solving.Proofs;

/// <summary>
/// A copy equals its source only under its own values of the universals. So all its clauses hold each universal in one
/// polarity, no pure path reaches it from the other, and its dependencies may go. Then one variable per play implies
/// that play's instances; the play implies the variable, and reducing the play leaves it as a unit. Nothing is deleted,
/// because dqrat-check goes on following paths through deleted clauses until it next collects them.
/// </summary>
internal sealed class DqratRefutation(Formula formula, Budget budget) : ExpansionRefutation(formula, budget)
{
    protected override void Derive(List<Copy> copies, List<Instance> instances)
    {
        foreach (var (number, source, play) in copies)
        {
            var elsewhere = Denial(play, Prefix.Dependencies(source));
            Proof.Add(RatStep.Existential, [number, .. elsewhere.Select(Math.Abs)]);
            Proof.Add(RatStep.Add, [number, -Numbers.Number(source), .. elsewhere]);
            Proof.Add(RatStep.Add, [-number, Numbers.Number(source), .. elsewhere]);
        }

        // All at once, since any new clause makes a checker look for the paths again.
        foreach (var (number, source, _) in copies.Where(copy => Prefix.Dependencies(copy.Source).Length > 0))
        {
            Proof.Add(RatStep.Existential, [number, .. Prefix.Dependencies(source).Select(universal => -Numbers.Number(universal))]);
        }

        foreach (var group in instances.GroupBy(instance => instance.Play))
        {
            var (holds, elsewhere) = (NewNumber(), Denial(group.Key, [.. Prefix.Universals]));
            Proof.Add(RatStep.Existential, [holds]);
            group.ToList().ForEach(instance => Proof.Add(RatStep.Add, [-holds, .. instance.Copies]));
            Proof.Add(RatStep.Add, [holds, .. elsewhere]);
            for (var at = 0; at < elsewhere.Length; at++)
            {
                Budget.Spend(elsewhere.Length);
                Proof.Add(RatStep.Reduce, [.. elsewhere.AsSpan(at), holds]);
            }
        }
    }

    /// <summary>The clause that is false just where these universals have the play's values.</summary>
    private int[] Denial(int play, Variable[] universals)
    {
        Budget.Spend(universals.Length);
        return Array.ConvertAll(universals, universal => Numbers.Number(universal.Is(!Plays[play][universal.Index])));
    }
}

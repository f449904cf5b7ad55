using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Export;

/// <summary>
/// Writes the needed steps of a refutation as LRAT. Its gates are new variables, whose clauses are blocked. Hints are put in
/// order and trimmed, since strict checkers want each to be unit.
/// </summary>
internal sealed class LratWriter
{
    private readonly HintedProof proof;
    private readonly Budget budget;
    private readonly int[] lastUses;
    private readonly List<Signal> gates;
    private readonly ClauseNumbers numbers;
    private readonly Propagation propagation;
    private readonly Disjunctions cited = new();
    private readonly List<int> citedIds = [];

    /// <summary>The id of each step, and of each gate's first clause, or 0 if it has no line.</summary>
    private readonly int[] stepIds;
    private readonly int[] gateIds;
    private int lastId;

    public LratWriter(HintedProof proof, Func<Variable, int> number, int lastNumber, Budget budget)
    {
        (this.proof, this.budget, (lastUses, gates), lastId) = (proof, budget, proof.Trim(), proof.GivenCount);
        (numbers, propagation) = (new ClauseNumbers(proof.Aig, number, gates, lastNumber), new Propagation(proof.Aig.Count));
        stepIds = [.. Enumerable.Range(0, proof.Clauses.Count).Select(step => step < proof.GivenCount ? step + 1 : 0)];
        gateIds = new int[proof.Aig.Count];
    }

    public void Write(Stream stream)
    {
        using var writer = new NumberWriter(stream);
        foreach (var gate in gates)
        {
            // The long clause is blocked because it clashes with both short ones, so those go first.
            var clauses = GateClauses.Of(proof.Aig, gate);
            gateIds[gate.Node] = lastId + 1;
            var (left, right) = (WriteLine(writer, clauses[1], []), WriteLine(writer, clauses[2], []));
            WriteLine(writer, clauses[0], [-left, -right]);
        }

        for (var step = proof.GivenCount; step < stepIds.Length; step++)
        {
            if (lastUses[step] > 0 && numbers.Spell(proof.Clauses[step]))
            {
                stepIds[step] = WriteLine(writer, proof.Clauses[step], Hints(step));
                if (numbers.Clause.Count == 0)
                {
                    return;
                }

                WriteDeletions(writer, step);
            }
        }
    }

    private int WriteLine(NumberWriter writer, ReadOnlySpan<Signal> clause, ReadOnlySpan<int> hints)
    {
        numbers.Spell(clause);
        writer.Write(++lastId);
        writer.Write(numbers.Clause.AsSpan());
        writer.Write(0);
        writer.Write(hints);
        writer.WriteLine(0);
        return lastId;
    }

    private int[] Hints(int step)
    {
        Span<Signal> room = stackalloc Signal[3];
        cited.Truncate(0);
        citedIds.Clear();
        foreach (var hint in proof.Hints(step))
        {
            if ((hint < 0 ? stepIds[~hint] : gateIds[hint / 3]) is > 0 and var id)
            {
                cited.Add(hint < 0 ? proof.Clauses[~hint] : GateClauses.Read(proof.Aig, hint, room));
                citedIds.Add(hint < 0 ? id : id + (hint % 3));
            }
        }

        var places = propagation.Refute(cited, proof.Clauses[step], int.MaxValue, budget)
            ?? throw new InvalidOperationException("A step does not follow from its hints.");
        return [.. places.Select(place => citedIds[place])];
    }

    private void WriteDeletions(NumberWriter writer, int step)
    {
        int[] spent = [.. proof.Hints(step).ToArray().Distinct()
            .Where(hint => hint < 0 && lastUses[~hint] == step && stepIds[~hint] > 0).Select(hint => stepIds[~hint])];
        if (spent.Length > 0)
        {
            writer.Write(lastId);
            writer.WriteBytes("d "u8);
            writer.Write(spent);
            writer.WriteLine(0);
        }
    }
}

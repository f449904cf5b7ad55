using SymbSk.Recovery.Proving;
using SymbSk.Solving.Proofs;

namespace SymbSk.Solving.Export;

/// <summary>
/// Writes the needed steps of a refutation as LRAT. Its gates are new variables, whose clauses are blocked. Hints are put in
/// order and trimmed, since strict checkers want each to be unit.
/// </summary>
internal sealed class LratWriter
{
    private readonly HintedProof proof;
    private readonly int[] lastUses;
    private readonly List<Signal> gates;
    private readonly ClauseNumbers numbers;
    private readonly OrderedHints ordered;

    /// <summary>The id of each step, and of each gate's first clause, or 0 if it has no line.</summary>
    private readonly int[] stepIds;
    private readonly int[] gateIds;
    private int lastId;

    public LratWriter(HintedProof proof, Func<Variable, int> number, int lastNumber, Budget budget)
    {
        (this.proof, (lastUses, gates), lastId) = (proof, proof.Trim(), proof.GivenCount);
        (numbers, ordered) = (new ClauseNumbers(proof.Aig, number, gates, lastNumber), new OrderedHints(proof, budget));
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

    private int[] Hints(int step) => [.. ordered.Of(step, hint => IdOf(hint) > 0).Select(IdOf)];

    private int IdOf(int hint) => hint < 0 ? stepIds[~hint] : gateIds[hint / 3] > 0 ? gateIds[hint / 3] + (hint % 3) : 0;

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

namespace SymbSk;

/// <summary>
/// Spells out the search engine's chains as QRP, one resolvent to a step. Successive resolvents differ in a few literals,
/// so the one at hand is kept as the bytes of the file, and a step costs a copy. Literals of one width share a row, where
/// the last can fill any gap.
/// </summary>
internal sealed class ResolventWriter(QProof proof, NumberWriter writer)
{
    private readonly ProofSteps steps = proof.Steps;
    private readonly Prefix prefix = proof.Prefix;
    private readonly Row[] rows = [.. Enumerable.Range(0, NumberWriter.Widest + 1).Select(_ => new Row())];

    /// <summary>For each literal of the resolvent, its row and one more than its place there.</summary>
    private readonly (int Width, int End)[] places = new (int, int)[2 * proof.Prefix.VariableCount];
    private readonly int[] losersAtLevel = new int[proof.Prefix.Blocks.Length];
    private readonly List<Literal> winners = [];
    private readonly int[] ids = new int[proof.Steps.Count];
    private int lastId;
    private int deepestLoser;
    private int deepestWinner;

    /// <summary>A leaf is one step and a link another. A chain that starts by reducing has one more.</summary>
    public static int CountSteps(QProof proof) => Enumerable.Range(0, proof.Steps.Count).Sum(step =>
        proof.Steps.Antecedents(step) is { IsEmpty: false } chain ? chain.Length - (StartsByReducing(proof, chain) ? 0 : 1) : 1);

    public void Write()
    {
        foreach (var takesLeaves in (ReadOnlySpan<bool>)[true, false])
        {
            for (var step = 0; step < steps.Count; step++)
            {
                if (steps.Antecedents(step).IsEmpty == takesLeaves)
                {
                    ids[step] = WriteChain(step, steps.Antecedents(step));
                }
            }
        }
    }

    private static bool StartsByReducing(QProof proof, ReadOnlySpan<int> chain)
    {
        var deepest = -1;
        foreach (var literal in proof.Steps.Clauses[chain[0]])
        {
            deepest = Math.Max(deepest, proof.Prefix.Level(literal));
        }

        return proof.Steps.Antecedents(chain[0]).IsEmpty && deepest >= 0 && (deepest % 2 == 1) != proof.IsOnCubes;
    }

    private int WriteChain(int step, ReadOnlySpan<int> chain)
    {
        (deepestLoser, deepestWinner) = (-1, -1);
        Include(steps.Clauses[chain.IsEmpty ? step : chain[0]]);
        var id = chain.IsEmpty ? WriteStep() : ids[chain[0]];
        if (!chain.IsEmpty && StartsByReducing(proof, chain))
        {
            Reduce();
            id = WriteStep(id);
        }

        for (var link = 1; link < chain.Length; link++)
        {
            Include(steps.Clauses[chain[link]]);
            Reduce();
            id = WriteStep(id, ids[chain[link]]);
        }

        foreach (var row in rows)
        {
            while (row.Literals.Count > 0)
            {
                Remove(row.Literals[^1]);
            }
        }

        winners.Clear();
        return id;
    }

    private bool IsLosers(Literal literal) => prefix.IsUniversal(literal) == proof.IsOnCubes;

    /// <summary>The one clash among the loser's literals is the pivot.</summary>
    private void Include(ReadOnlySpan<Literal> clause)
    {
        foreach (var literal in clause)
        {
            if (places[(~literal).Code].End > 0 && IsLosers(literal))
            {
                Remove(~literal);
            }
            else if (places[literal.Code].End == 0)
            {
                Add(literal);
            }
        }
    }

    private void Reduce()
    {
        while (deepestLoser >= 0 && losersAtLevel[deepestLoser] == 0)
        {
            deepestLoser--;
        }

        if (deepestWinner > deepestLoser)
        {
            winners.FindAll(literal => prefix.Level(literal) > deepestLoser).ForEach(Remove);
            winners.RemoveAll(literal => places[literal.Code].End == 0);
            deepestWinner = deepestLoser;
        }
    }

    private void Add(Literal literal)
    {
        var bytes = writer.Spell(QrpWriter.NumberOf(literal, proof, writer));
        var width = bytes.Length;
        var (row, level) = (rows[width], prefix.Level(literal));
        Spans.Reach(ref row.Bytes, (row.Literals.Count + 1) * width);
        bytes.CopyTo(row.Bytes.AsSpan(row.Literals.Count * width));
        row.Literals.Add(literal);
        places[literal.Code] = (width, row.Literals.Count);
        if (IsLosers(literal))
        {
            losersAtLevel[level]++;
            deepestLoser = Math.Max(deepestLoser, level);
        }
        else
        {
            winners.Add(literal);
            deepestWinner = Math.Max(deepestWinner, level);
        }
    }

    private void Remove(Literal literal)
    {
        var (width, end) = places[literal.Code];
        var (row, last) = (rows[width], rows[width].Literals.Count - 1);
        row.Bytes.AsSpan(last * width, width).CopyTo(row.Bytes.AsSpan((end - 1) * width));
        places[(row.Literals[end - 1] = row.Literals[last]).Code].End = end;
        places[literal.Code].End = 0;
        row.Literals.RemoveAt(last);
        losersAtLevel[prefix.Level(literal)] -= IsLosers(literal) ? 1 : 0;
    }

    private int WriteStep(params ReadOnlySpan<int> antecedents)
    {
        writer.Write(++lastId);
        for (var width = 1; width < rows.Length; width++)
        {
            writer.WriteBytes(rows[width].Bytes.AsSpan(0, rows[width].Literals.Count * width));
        }

        writer.Write(0);
        writer.Write(antecedents);
        writer.WriteLine(0);
        return lastId;
    }

    private sealed class Row
    {
        public byte[] Bytes = [];

        public List<Literal> Literals { get; } = [];
    }
}

namespace SymbSk.Tests.Support;

internal static class Circuits
{
    /// <summary>The ports in sorted order, and each output's truth table with the first input as the lowest bit.</summary>
    public static string Table(Certificate circuit)
    {
        var order = circuit.Inputs.Order(StringComparer.Ordinal).ToList();
        var plays = 1 << order.Count;
        var rows = new List<ulong[]>();
        foreach (var bit in circuit.Inputs.Select(name => order.IndexOf(name)))
        {
            rows.Add(new ulong[(plays + 63) / 64]);
            for (var play = 0; play < plays; play++)
            {
                rows[^1][play / 64] |= (ulong)(play >> bit & 1) << play;
            }
        }

        string Column(ulong[] row) => string.Concat(Enumerable.Range(0, plays).Select(play => row[play / 64] >> play & 1));
        var columns = circuit.Outputs.Zip(circuit.EvaluateBatch(rows), (name, row) => $"{name}:{Column(row)}");
        return $"{string.Join(' ', order)} > {string.Join(' ', columns.Order(StringComparer.Ordinal))}";
    }
}

namespace SymbSk.Solving.Reconstruction;

internal static class LostPlays
{
    /// <summary>
    /// An engine reasons about the plays that the strategy would lose. Lemmas of Skolem functions must hold in all plays,
    /// so each gets the matrix as a way out, and the matrix is the last of them.
    /// </summary>
    public static void UnlessWon(this Strategy strategy, Circuit circuit)
    {
        if (strategy.Answer == Answer.True && strategy.Lemmas is { IsEmpty: false } lemmas)
        {
            var matrix = circuit.Aig == strategy.Aig
                ? circuit.Matrix
                : new AigCopier(circuit.Aig, strategy.Aig, variable =>
                    circuit.Prefix.IsUniversal(variable) ? strategy.Aig.Input(variable) : strategy[variable]).Copy(circuit.Matrix);
            strategy.Lemmas = new Lemmas();
            strategy.AddLemmas(lemmas, signal => signal, ~matrix);
            strategy.AddLemma(matrix);
        }
    }
}

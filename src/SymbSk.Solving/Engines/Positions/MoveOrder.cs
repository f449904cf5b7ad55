using System.Numerics;

namespace SymbSk.Solving.Engines.Positions;

/// <summary>
/// Learns which moves win, in general and in answer to the move before. Each win is a step of softmax regression: the
/// winning move gains what the scores did not expect of it, and its rivals lose what they did.
/// </summary>
internal sealed class MoveOrder
{
    private const float Rate = 0.05f;

    /// <summary>A win that took n positions counts n to this power, since the rare choices near the start matter most.</summary>
    private const float EffortPower = 0.2f;

    /// <summary>An answer to one move is seen less often than the move at all, and is trusted less.</summary>
    private const float AnswerWeight = 0.5f;

    private readonly float[] merits = new float[64];
    private readonly float[] answers = new float[64 * 64];

    public int Best(ulong lanes, int previous)
    {
        var (best, most) = (BitOperations.TrailingZeroCount(lanes), float.MinValue);
        for (; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            (best, most) = Score(lane, previous) is var score && score > most ? (lane, score) : (best, most);
        }

        return best;
    }

    /// <summary>Of these candidates, this one was found to win, by a search of so many positions.</summary>
    public void Learn(ulong candidates, int previous, int winner, long positions)
    {
        Span<float> odds = stackalloc float[64];
        var (most, sum) = (Score(Best(candidates, previous), previous), 0f);
        for (var lanes = candidates; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            sum += odds[lane] = MathF.Exp(Score(lane, previous) - most);
        }

        var rate = Rate * MathF.Pow(positions, EffortPower);
        for (var lanes = candidates; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            var step = rate * ((lane == winner ? 1 : 0) - (odds[lane] / sum));
            merits[lane] += step;
            answers[(64 * previous) + lane] += step;
        }
    }

    private float Score(int lane, int previous) => merits[lane] + (AnswerWeight * answers[(64 * previous) + lane]);
}

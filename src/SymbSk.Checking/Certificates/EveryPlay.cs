using System.Runtime.Intrinsics;
using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>Proves obligations over few inputs by trying all their values. Multipliers defeat SAT long before they defeat this.</summary>
/// <remarks>
/// A row holds a signal's value in 256 plays, which are the values of the first eight inputs. The number of a round gives the values
/// of the other inputs. The threads take the rounds in batches, and the obligations are proved once all batches are counted as won.
/// </remarks>
internal sealed class EveryPlay
{
    private const int InputsInRow = 8;
    private const int RoundsInBatch = 16;

    /// <summary>How many rows are computed in the time of one unit of work.</summary>
    private const int RowsPerWork = 8;

    private static readonly Vector256<ulong>[] Patterns =
    [
        Vector256.Create(0xAAAAAAAAAAAAAAAA), Vector256.Create(0xCCCCCCCCCCCCCCCC), Vector256.Create(0xF0F0F0F0F0F0F0F0),
        Vector256.Create(0xFF00FF00FF00FF00), Vector256.Create(0xFFFF0000FFFF0000), Vector256.Create(0xFFFFFFFF00000000),
        Vector256.Create(0, ulong.MaxValue, 0, ulong.MaxValue), Vector256.Create(0, 0, ulong.MaxValue, ulong.MaxValue),
    ];

    private readonly Aig aig;
    private readonly Disjunctions obligations;
    private readonly Budget budget;
    private readonly List<Signal> inputs;
    private readonly List<Signal> gates;
    private long takenBatches;
    private long wonBatches;
    private LostPlay? lost;
    private volatile bool isStopped;

    public EveryPlay(Aig aig, Disjunctions obligations, Budget budget)
    {
        this.aig = aig;
        this.obligations = obligations;
        this.budget = budget;
        var cone = aig.Cone(obligations.Signals);
        inputs = cone.FindAll(aig.IsInput);
        gates = cone.FindAll(aig.IsGate);
    }

    /// <summary>The work that <see cref="Try"/> takes in all.</summary>
    public double Work => Math.ScaleB(WorkPerRound, Math.Max(0, inputs.Count - InputsInRow));

    private long WorkPerRound => 1 + ((gates.Count + obligations.Signals.Count) / RowsPerWork);

    private long Rounds => 1L << Math.Max(0, inputs.Count - InputsInRow);

    private long Batches => (Rounds + RoundsInBatch - 1) / RoundsInBatch;

    public ProofOutcome Try()
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(inputs.Count, 64);
        var helpers = new List<Thread>();
        try
        {
            for (var count = 1; count < Math.Min(budget.Threads, Batches); count++)
            {
                var rows = new Vector256<ulong>[aig.Count];
                if (DeepStack.TryStart(() => TakeBatches(rows, payer: null)) is { } helper)
                {
                    helpers.Add(helper);
                }
            }

            TakeBatches(new Vector256<ulong>[aig.Count], budget);
        }
        finally
        {
            isStopped = true;
            helpers.ForEach(helper => helper.Join());
        }

        if (lost is not null)
        {
            return lost;
        }

        return wonBatches == Batches ? new Proved(CheckMethod.EveryPlay, $"all 2^{inputs.Count} plays") : throw new UnconfirmedException();
    }

    private static Vector256<ulong> Filled(bool value) => Vector256.Create(value ? ulong.MaxValue : 0);

    private static Vector256<ulong> Row(Vector256<ulong>[] rows, Signal signal) =>
        rows[signal.Node] ^ Vector256.Create((ulong)-(long)(signal.Code & 1));

    /// <summary>One thread's work. A batch that it has taken is played to its end.</summary>
    private void TakeBatches(Vector256<ulong>[] rows, Budget? payer)
    {
        while (!isStopped)
        {
            var first = RoundsInBatch * (Interlocked.Increment(ref takenBatches) - 1);
            if (first >= Rounds)
            {
                return;
            }

            for (var round = first; round < Math.Min(Rounds, first + RoundsInBatch); round++)
            {
                payer?.Spend(WorkPerRound);
                Simulate(rows, round);
                if (FindLostPlay(rows) is { } found)
                {
                    lost = found;
                    isStopped = true;
                    return;
                }
            }

            Interlocked.Increment(ref wonBatches);
        }
    }

    private void Simulate(Vector256<ulong>[] rows, long round)
    {
        for (var index = 0; index < inputs.Count; index++)
        {
            rows[inputs[index].Node] = index < InputsInRow ? Patterns[index] : Filled((round >> (index - InputsInRow) & 1) == 1);
        }

        foreach (var gate in gates.AsSpan())
        {
            rows[gate.Node] = Row(rows, aig.Left(gate)) & Row(rows, aig.Right(gate));
        }
    }

    private LostPlay? FindLostPlay(Vector256<ulong>[] rows)
    {
        for (var index = 0; index < obligations.Count; index++)
        {
            var won = Vector256<ulong>.Zero;
            foreach (var signal in obligations[index])
            {
                won |= Row(rows, signal);
            }

            if (won != Vector256<ulong>.AllBitsSet)
            {
                return new LostPlay(index, FirstPlayIn(~won, rows));
            }
        }

        return null;
    }

    private Func<Variable, bool> FirstPlayIn(Vector256<ulong> plays, Vector256<ulong>[] rows)
    {
        var word = Enumerable.Range(0, Vector256<ulong>.Count).First(at => plays[at] != 0);
        var bit = (int)ulong.TrailingZeroCount(plays[word]);
        return variable => (Row(rows, aig.FindInput(variable) ?? Signal.False)[word] >> bit & 1) == 1;
    }
}

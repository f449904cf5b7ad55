using System.Diagnostics;

namespace SymbSk.Sat;

/// <summary>Variables by score, highest first, in a binary heap that knows where each one is.</summary>
internal sealed class VariableHeap
{
    private const double RescaleAt = 1e100;

    private double[] scores = [];

    /// <summary>Slots count from 1, so that 0 can mean absent.</summary>
    private int[] slotOf = [];
    private int[] heap = [];
    private double increment = 1;

    public int Count { get; private set; }

    public Variable Top => new(heap[1]);

    public double Score(Variable variable) => scores[variable.Index];

    public void Declare(Variable variable)
    {
        Spans.Reach(ref scores, variable.Index);
        Spans.Reach(ref slotOf, variable.Index);
        Spans.Reach(ref heap, scores.Length);
    }

    public void Insert(Variable variable)
    {
        if (slotOf[variable.Index] == 0)
        {
            Raise(variable.Index, ++Count);
        }
    }

    public Variable Pop()
    {
        Debug.Assert(Count > 0, "The heap is not empty.");
        Debug.Assert(Count == 1 || scores[heap[1]] >= scores[heap[2]], "No child has a higher score than the top.");
        var top = heap[1];
        var last = heap[Count--];
        slotOf[top] = 0;
        if (Count > 0)
        {
            Lower(last, 1);
        }

        return new Variable(top);
    }

    public void SetScore(Variable variable, double score)
    {
        scores[variable.Index] = score;
        if (slotOf[variable.Index] != 0)
        {
            Raise(variable.Index, slotOf[variable.Index]);
            Lower(variable.Index, slotOf[variable.Index]);
        }
    }

    public void Bump(Variable variable)
    {
        scores[variable.Index] += increment;
        if (slotOf[variable.Index] != 0)
        {
            Raise(variable.Index, slotOf[variable.Index]);
        }
    }

    /// <summary>Makes later bumps count for more, which is the same as letting all scores fade.</summary>
    public void Decay(double factor)
    {
        increment /= factor;
        if (increment > RescaleAt)
        {
            increment /= RescaleAt;
            foreach (ref var score in scores.AsSpan())
            {
                score /= RescaleAt;
            }
        }
    }

    private void Raise(int index, int slot)
    {
        for (var score = scores[index]; slot > 1 && scores[heap[slot >> 1]] < score; slot >>= 1)
        {
            Place(heap[slot >> 1], slot);
        }

        Place(index, slot);
    }

    private void Lower(int index, int slot)
    {
        var score = scores[index];
        for (var child = 2 * slot; child <= Count; slot = child, child *= 2)
        {
            if (child < Count && scores[heap[child + 1]] > scores[heap[child]])
            {
                child++;
            }

            if (scores[heap[child]] <= score)
            {
                break;
            }

            Place(heap[child], slot);
        }

        Place(index, slot);
    }

    private void Place(int index, int slot) => (heap[slot], slotOf[index]) = (index, slot);
}

namespace SymbSk.Solving.Structure;

/// <summary>A queue of small integers in which each waits at most once.</summary>
internal sealed class WorkQueue
{
    private readonly Queue<int> queue = new();
    private bool[] isWaiting = [];

    public int Count => queue.Count;

    public void Add(int item)
    {
        Spans.Reach(ref isWaiting, item);
        if (!isWaiting[item])
        {
            isWaiting[item] = true;
            queue.Enqueue(item);
        }
    }

    public bool TryTake(out int item)
    {
        if (!queue.TryDequeue(out item))
        {
            return false;
        }

        isWaiting[item] = false;
        return true;
    }
}

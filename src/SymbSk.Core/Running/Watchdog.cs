namespace SymbSk;

/// <summary>
/// One thread that polls all watched <see cref="Limits"/>, and sleeps while there are none. A timer would need a thread from the pool at
/// each tick, and the runtime ends the process if it cannot make one, which is just what happens when memory is full.
/// </summary>
internal static class Watchdog
{
    private const int MillisecondsBetweenPolls = 10;
    private const int StackBytes = 1 << 20;

    /// <summary>It is also the lock for both fields.</summary>
    private static readonly List<Limits> Watched = [];
    private static bool isStarted;

    public static void Add(Limits limits)
    {
        lock (Watched)
        {
            if (!isStarted)
            {
                new Thread(PollForEver, StackBytes) { IsBackground = true, Name = "limits" }.Start();
                isStarted = true;
            }

            Watched.Add(limits);
            Monitor.Pulse(Watched);
        }
    }

    public static void Remove(Limits limits)
    {
        lock (Watched)
        {
            Watched.Remove(limits);
        }
    }

    private static void PollForEver()
    {
        while (true)
        {
            for (var index = 0; At(index) is { } limits; index++)
            {
                limits.Poll();
            }

            Thread.Sleep(MillisecondsBetweenPolls);
        }
    }

    /// <summary>Null past the last one. Nothing is copied, since there may be no memory for that.</summary>
    private static Limits? At(int index)
    {
        lock (Watched)
        {
            while (Watched.Count == 0)
            {
                Monitor.Wait(Watched);
            }

            return index < Watched.Count ? Watched[index] : null;
        }
    }
}

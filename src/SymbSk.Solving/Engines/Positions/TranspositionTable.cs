namespace SymbSk.Solving.Engines.Positions;

/// <summary>
/// The positions before one stage that are decided. Each is a result: who wins, how, and the signals that this rests on, so
/// that it holds for every position that agrees in those.
/// </summary>
internal sealed class TranspositionTable(int signals, int remembered)
{
    private readonly PositionSet positions = new(signals);
    private readonly List<int> followers = [];
    private readonly int[] recent = new int[remembered];
    private ulong[] masks = [];
    private Entry[] entries = [];
    private int recentCount;

    public int Count => positions.Count;

    /// <summary>The results that were last of use, the latest first.</summary>
    public ReadOnlySpan<int> Recent => recent.AsSpan(0, recentCount);

    /// <summary>The result of exactly this position, or -1.</summary>
    public int Find(ReadOnlySpan<ulong> position) => positions.Find(position);

    public void Prefetch(ReadOnlySpan<ulong> position) => positions.Prefetch(position);

    public ReadOnlySpan<ulong> Position(int result) => positions[result];

    public Span<ulong> Mask(int result) => masks.AsSpan(result * positions.Words, positions.Words);

    public Answer Winner(int result) => Answers.Of(entries[result].IsTrue);

    /// <summary>The winning move, if the mover wins.</summary>
    public int Move(int result) => entries[result].Move;

    /// <summary>
    /// The next stage's results that take over, after the winning move or after those of the loser's that do not end the game.
    /// </summary>
    public ReadOnlySpan<int> Followers(int result) =>
        followers.AsSpan().Slice(entries[result].FirstFollower, entries[result].FollowerCount);

    /// <summary>Adds a result whose mask is still to be filled in.</summary>
    public int Add(ReadOnlySpan<ulong> position, Answer winner, int move, ReadOnlySpan<int> next)
    {
        var result = positions.Add(position);
        Spans.Reach(ref masks, Count * positions.Words);
        Spans.Reach(ref entries, result);
        entries[result] = new Entry(followers.Count, (byte)next.Length, (byte)move, winner == Answer.True);
        followers.AddRange(next);
        recentCount = Math.Min(recentCount + 1, recent.Length);
        if (recentCount > 0)
        {
            recent[recentCount - 1] = result;
            Promote(recentCount - 1);
        }

        return result;
    }

    /// <summary>Moves the recent result at this place to the front.</summary>
    public void Promote(int place)
    {
        var result = recent[place];
        recent.AsSpan(0, place).CopyTo(recent.AsSpan(1));
        recent[0] = result;
    }

    private readonly record struct Entry(int FirstFollower, byte FollowerCount, byte Move, bool IsTrue);
}

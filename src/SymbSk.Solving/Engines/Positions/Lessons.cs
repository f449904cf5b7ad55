namespace SymbSk.Solving.Engines.Positions;

/// <summary>
/// The positions before one stage that are decided. Each is a lesson: who wins, how, and the signals that this rests on, so
/// that it holds for every position that agrees in those.
/// </summary>
internal sealed class Lessons(int signals, int remembered)
{
    private readonly PositionSet positions = new(signals);
    private readonly List<int> followers = [];
    private readonly int[] recent = new int[remembered];
    private ulong[] masks = [];
    private Entry[] entries = [];
    private int recentCount;

    public int Count => positions.Count;

    /// <summary>The lessons that were last of use, the latest first.</summary>
    public ReadOnlySpan<int> Recent => recent.AsSpan(0, recentCount);

    /// <summary>The lesson of exactly this position, or -1.</summary>
    public int Find(ReadOnlySpan<ulong> position) => positions.Find(position);

    public void Prefetch(ReadOnlySpan<ulong> position) => positions.Prefetch(position);

    public ReadOnlySpan<ulong> Position(int lesson) => positions[lesson];

    public Span<ulong> Mask(int lesson) => masks.AsSpan(lesson * positions.Words, positions.Words);

    public Answer Winner(int lesson) => Answers.Of(entries[lesson].IsTrue);

    /// <summary>The winning move, if the mover wins.</summary>
    public int Move(int lesson) => entries[lesson].Move;

    /// <summary>
    /// The next stage's lessons that take over, after the winning move or after those of the loser's that do not end the game.
    /// </summary>
    public ReadOnlySpan<int> Followers(int lesson) =>
        followers.AsSpan().Slice(entries[lesson].FirstFollower, entries[lesson].FollowerCount);

    /// <summary>Adds a lesson whose mask is still to be filled in.</summary>
    public int Add(ReadOnlySpan<ulong> position, Answer winner, int move, ReadOnlySpan<int> next)
    {
        var lesson = positions.Add(position);
        Spans.Reach(ref masks, Count * positions.Words);
        Spans.Reach(ref entries, lesson);
        entries[lesson] = new Entry(followers.Count, (byte)next.Length, (byte)move, winner == Answer.True);
        followers.AddRange(next);
        recentCount = Math.Min(recentCount + 1, recent.Length);
        if (recentCount > 0)
        {
            recent[recentCount - 1] = lesson;
            Promote(recentCount - 1);
        }

        return lesson;
    }

    /// <summary>Moves the recent lesson at this place to the front.</summary>
    public void Promote(int place)
    {
        var lesson = recent[place];
        recent.AsSpan(0, place).CopyTo(recent.AsSpan(1));
        recent[0] = lesson;
    }

    private readonly record struct Entry(int FirstFollower, byte FollowerCount, byte Move, bool IsTrue);
}

using System.Globalization;
using System.Runtime.InteropServices;
using SymbSk.Bdd;

namespace SymbSk;

/// <summary>
/// Reads a stored log piece by piece, and keeps none of it: the nodes, then the steps, each with the clauses that it makes, then
/// the ending. It makes sure that every reference points backwards. Whether the steps are sound is for the checker.
/// </summary>
internal sealed class LogReader
{
    private const int MaxEndingVariable = 1 << 26;

    private readonly Source source;
    private readonly List<int> numbers = [];
    private int nodeCount = 1;
    private int clauseCount;
    private bool isFirstStep = true;

    public LogReader(Source source)
    {
        this.source = source;
        var header = source.ReadLine()?.Split(' ') ?? [];
        Stamp.RequireVersion("log", header.ElementAtOrDefault(1) ?? "", LogFile.Version, source);
        if (header is not ["symbsk-log", _, "true" or "false" or "unknown", var hex]
            || !ulong.TryParse(hex, NumberStyles.HexNumber, null, out var fingerprint))
        {
            throw source.Fault(1, "the first line should be 'symbsk-log VERSION ANSWER FINGERPRINT'");
        }

        Answer = Enum.Parse<Answer>(header[2], ignoreCase: true);
        Fingerprint = fingerprint;
        Order = [.. List(Source.MaxVariable).Select(index => new Variable(index))];
    }

    public Answer Answer { get; }

    public ulong Fingerprint { get; }

    public Variable[] Order { get; }

    public InputException Damage() => source.Fault(0, "the log is damaged: a number is out of range");

    /// <summary>The number of nodes, or after those the number of steps.</summary>
    public int ReadCount() => Below(int.MaxValue);

    public LogNode ReadNode()
    {
        var node = new LogNode(Below(Order.Length), Set(), Set());
        nodeCount++;
        return node.Low != node.High && !node.High.IsComplemented ? node : throw Damage();
    }

    /// <summary>The clauses that it makes are to be read next.</summary>
    public LogStep ReadStep()
    {
        var rule = (Rule)Below((int)Rule.Split + 1);
        var literal = new Literal(Below(int.MaxValue) - 1);
        var set = Set();
        var premises = List(clauseCount);
        var extras = List(rule is Rule.Block or Rule.Split ? int.MaxValue : clauseCount);
        var step = new LogStep(rule, literal, set, premises, extras, clauseCount, clauseCount + Below(int.MaxValue - clauseCount));
        var isWellFormed = step.IsWellFormed(isFirstStep);
        isFirstStep = false;
        return isWellFormed ? step : throw Damage();
    }

    public ReadOnlySpan<Literal> ReadClause(out Edge set)
    {
        var literals = List(int.MaxValue);
        set = Set();
        clauseCount++;
        return MemoryMarshal.Cast<int, Literal>(literals);
    }

    public Strategy ReadEnding()
    {
        var strategy = new Strategy(Answer);
        List<Signal> signals = [Signal.False];
        Signal Decode(int code) => signals[code / 2] ^ (code % 2 == 1);
        for (var count = Below(int.MaxValue); count > 0; count--)
        {
            var left = Below(2 * signals.Count);
            signals.Add(left == 0
                ? strategy.Aig.Input(new Variable(Below(MaxEndingVariable)))
                : strategy.Aig.And(Decode(left), Decode(Below(2 * signals.Count))));
        }

        for (var count = Below(int.MaxValue); count > 0; count--)
        {
            strategy[new Variable(Below(MaxEndingVariable))] = Decode(Below(2 * signals.Count));
        }

        return source.Peek() == Source.End ? strategy : throw source.Fault(0, "there is more after the end of the log");
    }

    private int Below(long limit) => source.ReadPacked() is var number && number < limit ? number : throw Damage();

    private Edge Set() => new(Below(2L * nodeCount));

    private int[] List(int limit)
    {
        numbers.Clear();
        for (var count = source.ReadPacked(); count > 0; count--)
        {
            numbers.Add(Below(limit));
        }

        return [.. numbers];
    }
}

using System.Globalization;
using System.Runtime.InteropServices;
using SymbSk.Bdd;

namespace SymbSk;

/// <summary>
/// The stored form of an inference log: one line of text, then packed numbers, as docs/formats.md lays out. Reading
/// makes sure that every reference points backwards; whether the steps are sound is for the checker.
/// </summary>
internal static class LogFile
{
    private const int Version = 1;

    public static void Write(InferenceLog log, Stream stream)
    {
        using var writer = new NumberWriter(stream) { IsPacked = true };
        writer.WriteText($"symbsk-log {Version} {log.Answer.Word()} {log.Fingerprint:x16}\n");
        WriteList(writer, MemoryMarshal.Cast<Variable, int>(log.Order));
        writer.Write(log.Nodes.Count - 1);
        writer.Write(MemoryMarshal.Cast<LogNode, int>(log.Nodes.AsSpan()[1..]));
        writer.Write(log.Count);
        for (var index = 0; index < log.Count; index++)
        {
            var step = log[index];
            writer.Write((int)step.Rule, step.Literal.Code + 1, step.Set.Code);
            WriteList(writer, step.Premises);
            WriteList(writer, step.Extras);
            writer.Write(step.EndMade - step.FirstMade);
            for (var id = step.FirstMade; id < step.EndMade; id++)
            {
                WriteList(writer, MemoryMarshal.Cast<Literal, int>(log.Clauses[id]));
                writer.Write(log.Sets[id].Code);
            }
        }

        WriteEnding(log.Ending ?? new Strategy(Answer.Unknown), writer);
    }

    public static InferenceLog Read(Source source)
    {
        var header = source.ReadLine()?.Split(' ') ?? [];
        Stamp.RequireVersion("log", header.ElementAtOrDefault(1) ?? "", Version, source);
        if (header is not ["symbsk-log", _, "true" or "false" or "unknown", var hex]
            || !ulong.TryParse(hex, NumberStyles.HexNumber, null, out var fingerprint))
        {
            throw source.Fault(1, "the first line should be 'symbsk-log VERSION ANSWER FINGERPRINT'");
        }

        var unpacker = new Unpacker(source);
        var log = new InferenceLog(fingerprint, [.. unpacker.List(Source.MaxVariable).Select(index => new Variable(index))]);
        for (var count = source.ReadPacked(); count > 0; count--)
        {
            var node = new LogNode(unpacker.Below(log.Order.Length), unpacker.Set(log), unpacker.Set(log));
            var isOrdered = node.Level < log.Nodes[node.Low.Node].Level && node.Level < log.Nodes[node.High.Node].Level;
            log.Nodes.Add(isOrdered && node.Low != node.High && !node.High.IsComplemented ? node : throw unpacker.Damage());
        }

        for (var count = source.ReadPacked(); count > 0; count--)
        {
            ReadStep(log, unpacker);
        }

        log.Ending = ReadEnding(Enum.Parse<Answer>(header[2], ignoreCase: true), unpacker);
        return source.Peek() == Source.End ? log : throw source.Fault(0, "there is more after the end of the log");
    }

    private static void ReadStep(InferenceLog log, Unpacker unpacker)
    {
        var (rule, literal, set) =
            ((Rule)unpacker.Below((int)Rule.Split + 1), new Literal(unpacker.Below(int.MaxValue) - 1), unpacker.Set(log));
        var premises = unpacker.List(log.Sets.Count);
        var extras = unpacker.List(rule is Rule.Block or Rule.Split ? int.MaxValue : log.Sets.Count);
        var made = unpacker.Below(int.MaxValue);
        if (!new LogStep(rule, literal, set, premises, extras, 0, made).IsWellFormed(isFirst: log.Count == 0))
        {
            throw unpacker.Damage();
        }

        log.AddStep(rule, literal, set, premises, extras);
        for (; made > 0; made--)
        {
            log.AddClause(MemoryMarshal.Cast<int, Literal>(unpacker.List(int.MaxValue)), unpacker.Set(log));
        }
    }

    private static void WriteList(NumberWriter writer, ReadOnlySpan<int> numbers)
    {
        writer.Write(numbers.Length);
        writer.Write(numbers);
    }

    private static void WriteEnding(Strategy strategy, NumberWriter writer)
    {
        var (aig, assigned) = (strategy.Aig, strategy.Assigned.ToList());
        var cone = aig.Cone(assigned.Select(variable => strategy[variable]));
        var numbers = new int[aig.Count];
        int Code(Signal signal) => numbers[signal.Node] | (signal.Code & 1);
        writer.Write(cone.Count);
        foreach (var (index, signal) in cone.Index())
        {
            numbers[signal.Node] = 2 * (index + 1);
            writer.Write(aig.IsInput(signal) ? [0, aig.VariableOf(signal).Index] : [Code(aig.Left(signal)), Code(aig.Right(signal))]);
        }

        writer.Write(assigned.Count);
        assigned.ForEach(variable => writer.Write(variable.Index, Code(strategy[variable])));
    }

    private static Strategy ReadEnding(Answer answer, Unpacker unpacker)
    {
        const int MaxEndingVariable = 1 << 26;
        var strategy = new Strategy(answer);
        List<Signal> signals = [Signal.False];
        Signal Next() => unpacker.Below(2 * signals.Count) is var code ? signals[code / 2] ^ (code % 2 == 1) : default;
        for (var count = unpacker.Below(int.MaxValue); count > 0; count--)
        {
            var left = unpacker.Below(2 * signals.Count);
            signals.Add(left == 0
                ? strategy.Aig.Input(new Variable(unpacker.Below(MaxEndingVariable)))
                : strategy.Aig.And(signals[left / 2] ^ (left % 2 == 1), Next()));
        }

        for (var count = unpacker.Below(int.MaxValue); count > 0; count--)
        {
            strategy[new Variable(unpacker.Below(MaxEndingVariable))] = Next();
        }

        return strategy;
    }

    private sealed class Unpacker(Source source)
    {
        private readonly List<int> numbers = [];

        public InputException Damage() => source.Fault(0, "the log is damaged: a number is out of range");

        public int Below(int limit) => source.ReadPacked() is var number && number < limit ? number : throw Damage();

        public Edge Set(InferenceLog log) => new(Below(2 * log.Nodes.Count));

        public int[] List(int limit)
        {
            numbers.Clear();
            for (var count = source.ReadPacked(); count > 0; count--)
            {
                numbers.Add(Below(limit));
            }

            return [.. numbers];
        }
    }
}

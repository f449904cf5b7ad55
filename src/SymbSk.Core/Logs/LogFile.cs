using System.Runtime.InteropServices;

namespace SymbSk;

/// <summary>The stored form of an inference log: one line of text, then packed numbers, as docs/formats.md lays out.</summary>
internal static class LogFile
{
    public const int Version = 1;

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
        var reader = new LogReader(source);
        var log = new InferenceLog(reader.Fingerprint, reader.Order);
        for (var count = reader.ReadCount(); count > 0; count--)
        {
            var node = reader.ReadNode();
            var isOrdered = node.Level < log.Nodes[node.Low.Node].Level && node.Level < log.Nodes[node.High.Node].Level;
            log.Nodes.Add(isOrdered ? node : throw reader.Damage());
        }

        for (var count = reader.ReadCount(); count > 0; count--)
        {
            var step = reader.ReadStep();
            log.AddStep(step.Rule, step.Literal, step.Set, step.Premises, step.Extras);
            for (var id = step.FirstMade; id < step.EndMade; id++)
            {
                log.AddClause(reader.ReadClause(out var set), set);
            }
        }

        log.Ending = reader.ReadEnding();
        return log;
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
}

namespace SymbSk;

/// <summary>
/// The lines of a stored script: a letter for the rule, the operands, a 0, the signals, and a 0. docs/formats.md has the layout.
/// Reading makes sure only that each operand is an earlier step. Whether a step is sound is for the checker.
/// </summary>
internal static class ScriptText
{
    /// <summary>In the order of <see cref="ScriptRule"/>.</summary>
    private const string Letters = "voaiecsthlnpmwr";

    /// <param name="script">What to write.</param>
    /// <param name="literal">The file's AIGER literal for a signal.</param>
    /// <param name="writer">At the start of a line.</param>
    public static void Write(Script script, Func<Signal, int> literal, NumberWriter writer)
    {
        for (var step = 1; step <= script.Count; step++)
        {
            writer.WriteBytes([(byte)Letters[(int)script.RuleOf(step)], (byte)' ']);
            foreach (var operand in script.OperandsOf(step))
            {
                // Most operands are recent, so the distance back is short. The constant counts as distance 1.
                var distance = operand.Step == 0 ? 1 : step - operand.Step + 1;
                writer.Write(operand.IsNegated ? -distance : distance);
            }

            writer.Write(0);
            foreach (var signal in script.SignalsOf(step))
            {
                // The literal of false is 0, which would end the list.
                writer.Write(literal(signal) + 1);
            }

            writer.WriteLine(0);
        }
    }

    /// <param name="source">Before the first step.</param>
    /// <param name="count">The number of steps.</param>
    /// <param name="signal">The signal of an AIGER literal. It throws if there is none.</param>
    /// <param name="script">Receives the steps, and has none yet.</param>
    public static void Read(Source source, int count, Func<int, Signal> signal, Script script)
    {
        var operands = new List<Operand>();
        var signals = new List<Signal>();
        while (script.Count < count)
        {
            var rule = ReadRule(source);
            operands.Clear();
            for (var number = source.ReadInteger(); number != 0; number = source.ReadInteger())
            {
                var distance = Math.Abs((long)number);
                if (distance > script.Count + 1)
                {
                    throw source.Fault($"operand {number} lies before the first step");
                }

                operands.Add(Operand.OfStep(distance == 1 ? 0 : script.Count + 2 - (int)distance) ^ (number < 0));
            }

            signals.Clear();
            for (var number = source.ReadInteger(); number != 0; number = source.ReadInteger())
            {
                signals.Add(signal(number - 1));
            }

            script.Add(rule, operands.AsSpan(), signals.AsSpan());
        }
    }

    private static ScriptRule ReadRule(Source source)
    {
        if (source.SkipSpace() == Source.End)
        {
            throw source.Fault("the file ends before the last step");
        }

        var word = source.ReadWord();
        var index = word.Length == 1 ? Letters.IndexOf(char.ToLowerInvariant(word[0]), StringComparison.Ordinal) : -1;
        return index >= 0 ? (ScriptRule)index : throw source.Fault($"{Source.Quote(word)} starts no step");
    }
}

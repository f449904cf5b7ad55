namespace SymbSk;

/// <summary>Writes a stored log as text while it reads it, so that the memory does not grow with the steps.</summary>
internal sealed class LogText
{
    /// <summary>A function at the log's end is spelled out if it has no more gates than this.</summary>
    private const int MostGates = 12;

    private readonly LogReader reader;
    private readonly Formula? formula;
    private readonly TextWriter writer;
    private readonly SetWords sets;
    private readonly LogWords words;

    /// <param name="reader">At the log's start.</param>
    /// <param name="formula">The one that the log was made for. It gives the names.</param>
    /// <param name="writer">Receives the text.</param>
    public LogText(LogReader reader, Formula? formula, TextWriter writer)
    {
        this.reader = reader;
        this.formula = formula;
        this.writer = writer;
        sets = new SetWords(level => words!.Name(reader.Order[level]));
        words = new LogWords(formula, sets.Describe);
    }

    public void Write(Budget budget)
    {
        WriteHeading();
        var heading = "\nSets of scenarios that are too long to repeat:\n";
        for (var count = reader.ReadCount(); count > 0; count--)
        {
            budget.Spend(8);
            if (sets.Add(reader.ReadNode()) is { } definition)
            {
                writer.WriteLine($"{heading}    {definition}");
                heading = "";
            }
        }

        var stepCount = reader.ReadCount();
        var hasEmptyClause = false;
        for (var number = 1; number <= stepCount; number++)
        {
            hasEmptyClause |= WriteStep(number, budget);
        }

        WriteEnding(reader.ReadEnding(), hasEmptyClause, stepCount);
    }

    private void WriteHeading()
    {
        writer.WriteLine(reader.Answer == Answer.Unknown
            ? "An inference log without an answer."
            : $"An inference log which says that the formula is {reader.Answer.Word()}. 'symbsk check' verifies that.");
        writer.WriteLine();
        writer.WriteLine("A scenario is one value for each universal. The clause \"[e, \u00ACf] where a\" says that e is true or f is");
        writer.WriteLine("false in every scenario in which a is 1. The lines with \"Back\" build the strategy, from last to first.");
        if (formula is null)
        {
            writer.WriteLine("Without the formula, v1 is the first variable of its prefix, v2 the second, and so on.");
        }

        if (reader.Order.Length > 0)
        {
            writer.WriteLine($"\nUniversals: {string.Join(' ', reader.Order.Select(words.Name))}");
        }
    }

    /// <summary>Returns whether it makes an empty clause.</summary>
    private bool WriteStep(int number, Budget budget)
    {
        var step = reader.ReadStep();
        writer.WriteLine($"\n{number}. {step.Rule}: {words.Forward(step)}");
        var makesEmptyClause = false;
        for (var id = step.FirstMade; id < step.EndMade; id++)
        {
            var literals = reader.ReadClause(out var set);
            budget.Spend(8 + literals.Length);
            makesEmptyClause |= literals.IsEmpty && !set.IsFalse;

            // A clause without a scenario says nothing.
            if (!set.IsFalse)
            {
                writer.WriteLine($"    ({id + 1}) {words.Clause(literals, set)}");
            }
        }

        budget.Spend(8 + step.Premises.Length);
        if (words.Backward(step, reader.Answer) is { } backward)
        {
            writer.WriteLine($"    Back: {backward}");
        }

        return makesEmptyClause;
    }

    private void WriteEnding(Strategy ending, bool hasEmptyClause, int stepCount)
    {
        if (reader.Answer == Answer.False && hasEmptyClause)
        {
            writer.WriteLine("\nA clause is empty, so the formula is false.");
            return;
        }

        var subject = stepCount == 0 ? "There is no step, so the formula itself is" : "What is left of the formula is";
        writer.WriteLine(reader.Answer == Answer.Unknown ? "\nThe log ends here."
            : !ending.Assigned.Any() ? $"\n{subject} {reader.Answer.Word()}. The way back starts with 0 for each of the winner's variables."
            : $"\n{subject} {reader.Answer.Word()}. The way back starts with these functions, and with 0 for the others:");
        foreach (var variable in ending.Assigned)
        {
            var gatesLeft = MostGates;
            var function = Spell(ending.Aig, ending[variable], ref gatesLeft);
            writer.WriteLine($"    {words.Name(variable)} = {function ?? "a longer function, which 'symbsk certify' writes"}");
        }
    }

    /// <summary>Null if it takes more gates than are left.</summary>
    private string? Spell(Aig aig, Signal signal, ref int gatesLeft)
    {
        if (!aig.IsGate(signal))
        {
            return signal.IsConstant ? (signal == Signal.True ? "1" : "0") : words.Name(aig.LiteralOf(signal));
        }

        return --gatesLeft >= 0
            && Spell(aig, aig.Left(signal) ^ signal.IsNegated, ref gatesLeft) is { } left
            && Spell(aig, aig.Right(signal) ^ signal.IsNegated, ref gatesLeft) is { } right
                ? $"({left} {(signal.IsNegated ? '\u2228' : '\u2227')} {right})"
                : null;
    }
}

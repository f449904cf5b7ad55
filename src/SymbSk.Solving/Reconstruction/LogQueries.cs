namespace SymbSk.Solving.Reconstruction;

/// <summary>What the refutation of a false formula rests on, read from its log backwards.</summary>
internal static class LogQueries
{
    /// <summary>The empty clause if the steps derive it, or else all the clauses that they leave.</summary>
    public static List<int> RefutedClauses(this InferenceLog log)
    {
        var live = LiveAtEnd(log);
        var contradiction = live.FindIndex(id => log.Clauses[id].IsEmpty && log.Sets[id].IsTrue);
        return contradiction >= 0 ? [live[contradiction]] : live;
    }

    /// <summary>For each variable of the steps, the formula's that it is or copies.</summary>
    public static List<Variable> Origins(this InferenceLog log, int variableCount)
    {
        List<Variable> origins = [.. Variable.Range(variableCount)];
        for (var index = 0; index < log.Count; index++)
        {
            if (log[index].Rule == Rule.Split)
            {
                foreach (var copied in log[index].Extras)
                {
                    origins.Add(origins[copied]);
                }
            }
        }

        return origins;
    }

    /// <summary>The premises from which the step made this clause. A split makes two halves of each, the low one first.</summary>
    public static ReadOnlySpan<int> PremisesOf(this LogStep step, int id) =>
        step.Rule == Rule.Derive ? step.Premises : step.Premises.Slice((id - step.FirstMade) / (step.Rule == Rule.Split ? 2 : 1), 1);

    private static List<int> LiveAtEnd(InferenceLog log)
    {
        var (isConsumed, eliminated) = (new bool[log.Sets.Count], new HashSet<Variable>());
        for (var index = 0; index < log.Count; index++)
        {
            var step = log[index];
            if (step.Rule != Rule.Derive)
            {
                foreach (var id in step.Premises)
                {
                    isConsumed[id] = true;
                }
            }

            if (step.Rule == Rule.Eliminate)
            {
                eliminated.Add(step.Literal.Variable);
            }
        }

        return [.. Enumerable.Range(0, isConsumed.Length).Where(id =>
            !isConsumed[id] && !log.Sets[id].IsFalse && !log.Clauses[id].ToArray().Any(literal => eliminated.Contains(literal.Variable)))];
    }
}

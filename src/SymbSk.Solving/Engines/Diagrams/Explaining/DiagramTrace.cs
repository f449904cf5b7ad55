namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>A point in a <see cref="DiagramTrace"/>: after so many steps, and so many changes of the order.</summary>
internal readonly record struct Moment(int Steps, int Epoch);

/// <summary>
/// Every operation of a <see cref="DiagramStore"/>, and the variable orders that it went through. A <see cref="ScriptWriter"/>
/// makes a script of the part that the winner needs.
/// </summary>
/// <param name="meaning">The signal that a variable of the store stands for now.</param>
/// <param name="currentOrder">The store's variables, from the top down.</param>
internal sealed class DiagramTrace(Func<int, Signal> meaning, Func<IEnumerable<int>> currentOrder)
{
    /// <summary>For each variable of the store, one of the trace for each meaning that it has had.</summary>
    private readonly Dictionary<int, List<Operand>> variables = [];

    /// <summary>The order at the end of each epoch. Within one, variables only join, so that order holds for all its steps.</summary>
    private readonly List<(int LastStep, int[] Order)> epochs = [];

    public Script Steps { get; } = new();

    public Moment Now => new(Steps.Count, epochs.Count);

    public Operand VariableOf(int variable)
    {
        var own = variables.GetOrAdd(variable, () => []);
        if (own.Count == 0 || Steps.SignalsOf(own[^1].Step)[0] != meaning(variable))
        {
            own.Add(Steps.Add(ScriptRule.Variable, [], meaning(variable)));
        }

        return own[^1];
    }

    /// <summary>To be called before variables move or leave.</summary>
    public void EndEpoch() => epochs.Add((Steps.Count, [.. currentOrder()]));

    /// <summary>Whether the step comes after the end of that epoch.</summary>
    public bool IsAfter(int step, int epoch) => epoch < epochs.Count && step > epochs[epoch].LastStep;

    public IEnumerable<Operand> OrderIn(int epoch) =>
        (epoch < epochs.Count ? epochs[epoch].Order : currentOrder()).SelectMany(variable => variables.GetValueOrDefault(variable, []));
}

using SymbSk.Bdd;

namespace SymbSk;

/// <summary>A valid log with the diagrams that a page needs to go through it, forward and then back.</summary>
/// <param name="Formula">What the log starts from.</param>
/// <param name="Log">The steps.</param>
/// <param name="Manager">Holds the diagrams. Its variable i is variable i of the log.</param>
/// <param name="Sets">The diagram for each of the log's nodes.</param>
/// <param name="Changes">The winner's functions as they change on the way back, or null if they grow too large or there are none.</param>
internal sealed record LogStory(Formula Formula, InferenceLog Log, BddManager Manager, Diagram[] Sets, List<FunctionChange>? Changes);

/// <summary>Undoing the step with this index gives the variable this function.</summary>
/// <param name="Step">The number of steps stands for the log's ending, and -1 for what is done after the first step is undone.</param>
/// <param name="Variable">One of the winner's.</param>
/// <param name="Function">Until the next change.</param>
internal readonly record struct FunctionChange(int Step, Variable Variable, Diagram Function);

namespace SymbSk;

/// <summary>A proof that a QBF or DQBF is false: a <see cref="SymbSk.Script"/> that derives a contradiction from the matrix.</summary>
/// <remarks>
/// Input i of the AIG is variable i of the formula, and the <see cref="Copies"/> follow. Two of them may turn out to be the same
/// copy, or the variable itself. The checker works that out, so whoever builds a refutation need not know the dependency sets.
/// </remarks>
internal sealed class Refutation(int variableCount, Aig aig) : Evidence
{
    private readonly Dictionary<Literal[], int> assignmentNumbers = new(LiteralsComparer.Instance);
    private readonly Dictionary<(Variable Source, int Assignment), Variable> copyNumbers = [];

    public Refutation(int variableCount)
        : this(variableCount, new Aig())
    {
    }

    public override Answer Answer => Answer.False;

    public int VariableCount => variableCount;

    public Aig Aig => aig;

    public Script Script { get; } = new();

    /// <summary>Values for some universals, each as its true literals.</summary>
    public ClauseList Assignments { get; } = new();

    /// <summary>Each is an earlier input under one of the <see cref="Assignments"/>.</summary>
    public List<(Variable Source, int Assignment)> Copies { get; } = [];

    /// <summary>The number of these values among the <see cref="Assignments"/>.</summary>
    public int AssignmentOf(params Literal[] literals)
    {
        if (assignmentNumbers.TryAdd(literals, Assignments.Count))
        {
            Assignments.Add(literals);
        }

        return assignmentNumbers[literals];
    }

    /// <summary>The input for a variable under some values.</summary>
    public Signal CopyOf(Variable source, int assignment)
    {
        if (Assignments[assignment].IsEmpty)
        {
            return aig.Input(source);
        }

        if (copyNumbers.TryAdd((source, assignment), new Variable(variableCount + Copies.Count)))
        {
            Copies.Add((source, assignment));
        }

        return aig.Input(copyNumbers[(source, assignment)]);
    }

    /// <summary>Adds the step that gives the lemmas' instances under some values.</summary>
    public void Instantiate(ReadOnlySpan<Operand> lemmas, ReadOnlySpan<Literal> literals) =>
        Script.Add(ScriptRule.Instance, lemmas, Array.ConvertAll(literals.ToArray(), aig.Input));

    public override void Save(string path) => OutputFile.Write(path, Writer(path));

    internal override Action<Stream> Writer(string path) => stream => RefutationFile.Write(this, stream);
}

using SymbSk.Recovery.Proving;
using SymbSk.Solving.Proofs;

namespace SymbSk.Solving.Export;

/// <summary>
/// Clauses that must be unsatisfiable, written as plainly as they can be: the formula's variables keep their numbers, and
/// each gate is a new variable with its textbook clauses. Whatever is clever about the check goes into the LRAT proof.
/// </summary>
internal sealed class PlainClauses(Formula formula)
{
    private readonly Names numbers = formula.Names.Numbered(formula.Prefix.VariableCount);
    private readonly List<GateDefinition> gates = [];
    private readonly List<string> sections = [];
    private int variableCount = formula.Prefix.VariableCount;
    private int described;

    public ClauseList Clauses { get; } = new();

    /// <summary>What each run of clauses says, one to a line.</summary>
    public IReadOnlyList<string> Sections => sections;

    private int Offset => field == 0 ? field = numbers.MaxNumber + 1 : field;

    public int Number(Variable variable) =>
        variable.Index < numbers.Count ? numbers.Number(variable) : variable.Index - numbers.Count + Offset;

    public void Add(params ReadOnlySpan<Literal> clause) => Clauses.Add([.. clause.ToArray().Distinct()]);

    /// <summary>Says what the clauses since the last call are.</summary>
    public void Describe(string meaning)
    {
        if (Clauses.Count > described)
        {
            sections.Add($"{(Clauses.Count == described + 1 ? "clause" : $"clauses {described + 1} to")} {Clauses.Count}: {meaning}");
            described = Clauses.Count;
        }
    }

    /// <summary>Notes gates that clauses state already.</summary>
    public void Recognize(IEnumerable<GateDefinition> stated) => gates.AddRange(stated);

    /// <summary>Makes the output, or else a new variable, the conjunction of the operands.</summary>
    public Literal Define(Literal[] operands, Literal? output = null)
    {
        var (head, distinct) = (output ?? new Variable(variableCount++).Positive, operands.Distinct().ToArray());
        gates.Add(new GateDefinition(head, distinct, IsChoice: false, [.. Enumerable.Range(Clauses.Count, distinct.Length + 1)]));
        Array.ForEach(gates[^1].Spelled(), clause => Clauses.Add(clause));
        return head;
    }

    /// <summary>Defines the gates that the roots read, and returns the literal of each root.</summary>
    public Literal[] Define(Aig aig, Signal[] roots, Func<Variable, Variable> input)
    {
        var literals = new Literal[aig.Count];
        Literal Of(Signal signal) => literals[signal.Node] ^ signal.IsNegated;
        literals[0] = Array.Exists(roots, root => root.IsConstant) ? ~Define([]) : Literal.None;
        foreach (var node in aig.Cone(roots))
        {
            literals[node.Node] = aig.IsInput(node)
                ? input(aig.VariableOf(node)).Positive
                : Define([Of(aig.Left(node)), Of(aig.Right(node))]);
        }

        return Array.ConvertAll(roots, Of);
    }

    public Refuter NewRefuter(Budget budget) => new(variableCount, Clauses, gates, budget);

    /// <summary>The clauses as NAME.cnf, and their refutation as NAME.lrat.</summary>
    public (string Name, Action<Stream> Write)[] Files(string name, HintedProof proof, Budget budget)
    {
        var last = variableCount > numbers.Count ? Number(new Variable(variableCount - 1)) : numbers.MaxNumber;
        void WriteClauses(Stream stream)
        {
            using var writer = new NumberWriter(stream);
            writer.WriteText($"p cnf {last} {Clauses.Count}\n");
            FormulaWriter.WriteClauses(Clauses, literal => Number(literal.Variable) * (literal.IsNegative ? -1 : 1), writer);
        }

        return [($"{name}.cnf", WriteClauses), ($"{name}.lrat", stream => new LratWriter(proof, Number, last, budget).Write(stream))];
    }
}

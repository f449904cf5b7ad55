using SymbSk.Bdd;

namespace SymbSk.Solving.Rewriting.Circuits;

/// <summary>
/// One round of replacing variables by functions. Each function must be a best move for its player whatever the other
/// variables are, and read only what that player knows by then. So the answer stays, and the way back is to play it.
/// </summary>
internal sealed class Substitution(Circuit circuit)
{
    private readonly Aig aig = circuit.Aig;
    private readonly Dictionary<Variable, Signal> proposals = [];
    private readonly Dictionary<Variable, Signal[]> spent = [];

    /// <summary>Each comes after those that it reads.</summary>
    private readonly List<(Variable Variable, Signal Function)> accepted = [];

    public Sight Sight { get; } = new(circuit.Prefix, circuit.Aig);

    /// <summary>Who wants a conjunction true. That is the universal player if the matrix is a disjunction, and so negates one.</summary>
    public Answer Conjoiner => Answers.Of(!aig.IsGate(circuit.Matrix) || !circuit.Matrix.IsNegated);

    /// <summary>That conjunction's parts.</summary>
    public List<Signal> Conjuncts => aig.Conjuncts(circuit.Matrix ^ (Conjoiner == Answer.False));

    /// <summary>Whether proposals for universals are turned down.</summary>
    public bool KeepsUniversals { get; init; }

    /// <summary>Whether each function is more than a best move: its variable equals it wherever the matrix holds.</summary>
    public bool IsImplied { get; set; }

    public bool ReplacesUniversals => accepted.Exists(entry => circuit.Prefix.IsUniversal(entry.Variable));

    public bool OnlyFixesUniversals =>
        accepted.TrueForAll(entry => !circuit.Prefix.IsUniversal(entry.Variable) || entry.Function.IsConstant);

    /// <summary>The values of the replaced universals, if it <see cref="OnlyFixesUniversals"/>.</summary>
    public IEnumerable<Literal> FixedUniversals =>
        accepted.Where(entry => circuit.Prefix.IsUniversal(entry.Variable))
            .Select(entry => entry.Variable.Is(entry.Function == Signal.True));

    public int Proposed => proposals.Count;

    public int Count => accepted.Count;

    /// <summary>Notes a best move, unless the variable has one or may not read it.</summary>
    /// <param name="literal">The variable, in either sign.</param>
    /// <param name="function">The literal's value.</param>
    /// <param name="satisfied">Those of the <see cref="Conjuncts"/> that always hold once it is played.</param>
    public void Propose(Literal literal, Signal function, params Signal[] satisfied)
    {
        var isKept = KeepsUniversals && circuit.Prefix.IsUniversal(literal);
        if (!isKept && !proposals.ContainsKey(literal.Variable) && Sight.Allows(literal.Variable, function))
        {
            proposals[literal.Variable] = function ^ literal.IsNegative;
            spent[literal.Variable] = satisfied;
        }
    }

    /// <summary>The circuit without the variables. Where proposals form a cycle, the variable that closes it stays.</summary>
    public Circuit Apply(Budget budget)
    {
        var (target, images, isOpen) = (new Aig(), new Signal?[aig.Count], new bool[aig.Count]);
        images[0] = Signal.False;
        Signal Replaced(Signal input)
        {
            var variable = aig.VariableOf(input);
            if (isOpen[input.Node] || !proposals.TryGetValue(variable, out var function))
            {
                return target.Input(variable);
            }

            isOpen[input.Node] = true;
            var image = Image(function);
            if (images[input.Node] is null)
            {
                accepted.Add((variable, function));
            }

            return images[input.Node] ?? image;
        }

        Signal Image(Signal signal)
        {
            if (images[signal.Node] is null)
            {
                DeepStack.Guard();
                budget.Spend(3);
                var image = aig.IsInput(signal) ? Replaced(signal) : target.And(Image(aig.Left(signal)), Image(aig.Right(signal)));
                images[signal.Node] = image;
            }

            return images[signal.Node]!.Value ^ signal.IsNegated;
        }

        // Inputs go first, so that a gate is seldom entered again from below itself.
        foreach (var variable in proposals.Keys)
        {
            Image(aig.Input(variable));
        }

        var gone = accepted.SelectMany(entry => spent[entry.Variable]).ToHashSet();
        var matrix = gone.Count == 0
            ? Image(circuit.Matrix)
            : target.All([.. Conjuncts.Where(conjunct => !gone.Contains(conjunct)).Select(Image)]) ^ (Conjoiner == Answer.False);
        return Compacted(new Circuit(circuit.Prefix, target, matrix));
    }

    /// <summary>That all replaced variables equal their functions, in another AIG with a signal for each variable.</summary>
    public Signal Equations(Aig target, Func<Variable, Signal> input)
    {
        var copier = new AigCopier(aig, target, input);
        return target.All([.. accepted.Select(entry => ~target.Xor(input(entry.Variable), copier.Copy(entry.Function)))]);
    }

    /// <summary>A private copy without dead gates.</summary>
    public static Circuit Compacted(Circuit circuit)
    {
        var aig = new Aig();
        return circuit with { Aig = aig, Matrix = new AigCopier(circuit.Aig, aig, aig.Input).Copy(circuit.Matrix) };
    }

    /// <summary>Gives the winner's replaced variables their functions. These read the opponent's real moves, replaced or not.</summary>
    public void Undo(Strategy strategy)
    {
        bool IsOwn(Variable variable) => circuit.Prefix.Owner(variable) == strategy.Answer;
        var copier = new AigCopier(aig, strategy.Aig, variable => IsOwn(variable) ? strategy[variable] : strategy.Aig.Input(variable));
        foreach (var (variable, function) in accepted.Where(entry => IsOwn(entry.Variable)))
        {
            strategy[variable] = copier.Copy(function);
        }
    }
}

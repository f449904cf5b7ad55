using SymbSk.Recovery;
using SymbSk.Recovery.Proving;

namespace SymbSk.Checking;

/// <summary>
/// Checks functions given as gates: dependencies by their cones, then random plays in parallel, then SAT or a walk over
/// the positions. A variable without a function is the opponent's.
/// </summary>
internal sealed class StrategyChecker(Formula formula, Answer claim, Budget budget)
{
    private readonly Prefix prefix = formula.Prefix;

    /// <summary>Input i is variable i of the formula.</summary>
    public Aig Aig { get; } = new();

    public static string DescribeClause(Formula formula, int index)
    {
        const int Shown = 20;
        var clause = formula.Cnf.Clauses[index].ToArray();
        var literals = string.Join(' ', clause.Take(Shown).Select(formula.Names.Text));
        return $"clause {index + 1} ({literals}{(clause.Length > Shown ? " ..." : "")})";
    }

    public CheckResult Check(CircuitCertificate certificate) =>
        CheckPlays(Import(certificate), $"functions, {Aig.GateCount} gates", certificate.Explained);

    /// <summary>The functions as signals of <see cref="Aig"/>, if they read only what they may.</summary>
    public Dictionary<Variable, Signal> Import(CircuitCertificate certificate)
    {
        var roots = certificate.Outputs.Select(formula.Names.Find).Index().Where(pair => pair.Item is not null)
            .Select(pair => (pair.Item!.Value, certificate.Functions[pair.Index]));
        string Name(Variable input) => certificate.Inputs[input.Index];
        return Import(certificate.Aig, [.. roots], input => formula.Names.Find(Name(input)), Name);
    }

    public CheckResult Check(Strategy strategy)
    {
        Variable? Known(Variable input) => input.Index < prefix.VariableCount ? input : null;
        var functions = Import(strategy.Aig, [.. prefix.Owned(claim).Select(variable => (variable, strategy[variable]))], Known, input =>
            Known(input) is null ? "an unknown variable" : formula.Names[input]);
        return CheckPlays(functions, "functions");
    }

    /// <summary>Whether the functions, which are signals of <see cref="Aig"/>, win every play.</summary>
    public CheckResult CheckPlays(Dictionary<Variable, Signal> functions, string form, CircuitCertificate? withLemmas = null)
    {
        Signal Value(Variable variable) => functions.TryGetValue(variable, out var function) ? function : Aig.Input(variable);
        var gates = claim == Answer.False && !formula.IsCircuit ? new GateSubstitution(formula.Cnf, Aig, functions, budget) : null;
        var obligations = gates is null
            ? MatrixUnder(Value)
            : Disjunctions.Each([~gates.Matrix(GateRecovery.Recover(formula.Cnf, budget).Definitions)]);
        var kind = claim == Answer.True ? (prefix.HasDependencySets ? "Henkin" : "Skolem") : "Herbrand";
        var failure = RandomPlays.FindFailure(Aig, obligations, budget);
        if (failure is null && withLemmas is not null)
        {
            var guided = Guided(obligations, withLemmas, gates is null ? Value : gates.Value);
            if ((failure = guided.FindFailure()) is not var (wrong, _))
            {
                return CheckResult.Valid(claim, $"{kind} {form}, {withLemmas.Lemmas.Count} lemmas");
            }

            // The verdict is on the functions, which may win whatever was said about them.
            var fault = $"lemma {-wrong} is {(guided.HasGivenUp ? "too hard" : "wrong")}, so none was used";
            (failure, form) = wrong < 0 ? (null, $"{form}; {fault}") : (failure, form);
        }

        var prover = new GameProver(Aig, obligations, budget);
        if ((failure ?? prover.FindFailure(formula, claim, Value)) is not var (failed, play))
        {
            return CheckResult.Valid(claim, $"{kind} {form}{(prover.Positions is { } count ? $", {count} positions" : "")}");
        }

        var message = claim == Answer.False ? "the matrix can be satisfied"
            : formula.IsCircuit ? "the circuit's output is false"
            : $"{DescribeClause(formula, failed)} is not satisfied";
        var opposing = prefix.Variables.Where(variable => !functions.ContainsKey(variable));
        return CheckResult.Invalid(message, opposing.ToDictionary(variable => formula.Names[variable], gates?.Complete(play) ?? play));
    }

    private Dictionary<Variable, Signal> Import(
        Aig source,
        List<(Variable Variable, Signal Root)> roots,
        Func<Variable, Variable?> meaning,
        Func<Variable, string> name)
    {
        // Scopes only widen along the prefix, so a gate that passed for one function passes for the later ones.
        var (functions, owner) = (new Dictionary<Variable, Signal>(roots.Count), default(Variable));
        var copier =
            new AigCopier(source, Aig, input => meaning(input) is { } read && prefix.Owner(read) != claim && prefix.Sees(owner, read)
            ? Aig.Input(read)
            : throw new RejectionException($"the function of {formula.Names[owner]} reads {name(input)}, which it may not depend on"));
        var groups = prefix.HasDependencySets
            ? roots.GroupBy(root => prefix.Dependencies(root.Variable)).Select(group => group.AsEnumerable())
            : [roots.OrderBy(root => prefix.Level(root.Variable))];
        foreach (var group in groups)
        {
            copier.Reset();
            foreach (var (variable, root) in group)
            {
                owner = variable;
                functions[variable] = copier.Copy(root);
                budget.Spend(1 + copier.Work);
            }
        }

        return functions;
    }

    public Disjunctions MatrixUnder(Func<Variable, Signal> value)
    {
        if (!formula.IsCircuit)
        {
            return Disjunctions.Of(formula.Cnf.Clauses, value, budget);
        }

        var (_, aig, matrix) = formula.Circuit;
        var copier = new AigCopier(aig, Aig, value);
        return Disjunctions.Each(aig.Conjuncts(matrix ^ (claim == Answer.False)).Select(copier.Copy));
    }

    /// <summary>The lemmas of Herbrand functions follow from the whole matrix, so for them its negation is one obligation.</summary>
    private Prover Guided(Disjunctions obligations, CircuitCertificate certificate, Func<Variable, Signal> value)
    {
        var goal = claim == Answer.True ? obligations : Disjunctions.Each([Aig.All(obligations.Signals.AsSpan())]);
        Signal[] moves = claim == Answer.True ? [] : [.. prefix.Universals.Select(value)];
        return new Prover(Aig, goal, budget) { Lemmas = certificate.LemmasIn(Aig, formula, value), Moves = moves };
    }
}

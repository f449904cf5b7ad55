using SymbSk.Recovery;
using SymbSk.Recovery.Proving;

namespace SymbSk.Checking;

/// <summary>Checks a strategy whose functions are gates.</summary>
/// <remarks>
/// A strategy wins if each function reads only what the prefix lets it see, and the matrix has the claimed value whatever the
/// opponent plays (Balabanov and Jiang, 2012). The first is checked while the functions are copied into one AIG. The second
/// becomes a list of obligations: clauses over that AIG's signals which must hold for all values of its inputs. Random plays
/// find most faults at once, and a <see cref="MethodPicker"/> or a <see cref="GameProver"/> then proves the obligations.
/// A variable without a function is left to the opponent.
/// </remarks>
internal sealed class StrategyChecker(Formula formula, Answer claim, Budget budget)
{
    private readonly Prefix prefix = formula.Prefix;

    /// <summary>Input i is variable i of the formula.</summary>
    public Aig Aig { get; } = new();

    /// <summary>If set, the functions need win only the plays in which this holds.</summary>
    public Predicate? Premise { get; init; }

    /// <summary>If set, a play is won only if this holds in it too.</summary>
    public Predicate? Demand { get; init; }

    private string Kind => KindOf(formula, claim);

    public static string KindOf(Formula formula, Answer claim) =>
        claim == Answer.False ? "Herbrand" : formula.Prefix.HasDependencySets ? "Henkin" : "Skolem";

    public static string DescribeClause(Formula formula, int index)
    {
        const int Shown = 20;
        var clause = formula.Cnf.Clauses[index].ToArray();
        var literals = string.Join(' ', clause.Take(Shown).Select(formula.Names.Text));
        return $"clause {index + 1} ({literals}{(clause.Length > Shown ? " ..." : "")})";
    }

    public CheckResult Check(CircuitCertificate certificate) =>
        CheckPlays(Import(certificate), $"functions, {Aig.GateCount} gates", certificate.Explained);

    public CheckResult Check(Strategy strategy)
    {
        Variable? Meaning(Variable input) => input.Index < prefix.VariableCount ? input : null;
        string Name(Variable input) => Meaning(input) is null ? "an unknown variable" : formula.Names[input];
        var roots = prefix.Owned(claim).Select(variable => (variable, strategy[variable]));
        return CheckPlays(Import(strategy.Aig, [.. roots], Meaning, Name), "functions");
    }

    /// <summary>The functions as signals of <see cref="Aig"/>. It rejects them unless they read only what they may.</summary>
    public Dictionary<Variable, Signal> Import(CircuitCertificate certificate)
    {
        var roots = new List<(Variable, Signal)>();
        foreach (var (name, function) in certificate.Outputs.Zip(certificate.Functions))
        {
            if (formula.Names.Find(name) is { } variable)
            {
                roots.Add((variable, function));
            }
        }

        string Name(Variable input) => certificate.Inputs[input.Index];
        return Import(certificate.Aig, roots, input => formula.Names.Find(Name(input)), Name);
    }

    /// <summary>Whether the functions, which are signals of <see cref="Aig"/>, win every play.</summary>
    /// <param name="functions">For each of the winner's variables that has one.</param>
    /// <param name="form">How the result describes them.</param>
    /// <param name="withLemmas">The certificate that they come from, if it has lemmas.</param>
    public CheckResult CheckPlays(Dictionary<Variable, Signal> functions, string form, CircuitCertificate? withLemmas = null)
    {
        Signal Value(Variable variable) => functions.TryGetValue(variable, out var function) ? function : Aig.Input(variable);
        var gates = claim == Answer.False && !formula.IsCircuit ? new GateSubstitution(formula.Cnf, Aig, functions, budget) : null;
        var obligations = gates is null
            ? MatrixUnder(Value)
            : Disjunctions.Each([~gates.Matrix(GateRecovery.Recover(formula.Cnf, budget).Definitions)]);
        Func<Variable, Signal> played = gates is null ? Value : gates.Value;
        if (Demand is not null)
        {
            obligations.Add(Demand.In(Aig, played));
        }

        var premise = Premise?.In(Aig, played) ?? Signal.True;
        var guarded = premise == Signal.True ? obligations : new Disjunctions().AddImages(obligations, signal => signal, premise);
        if (RandomPlays.FindFailure(Aig, guarded, budget) is var (obligation, play))
        {
            return Rejection(new LostPlay(obligation, play), functions, gates);
        }

        ProofOutcome? outcome = null;
        if (withLemmas?.LemmasIn(Aig, formula, played) is { } lemmas)
        {
            ProofOutcome ByLemmas(Budget payer) => ProveWithLemmas(obligations, premise, lemmas, played, payer);
            outcome = new MethodPicker(Aig, guarded).Prove(lemmas, ByLemmas, budget);
        }

        if (outcome is Unexplained failed)
        {
            // The verdict is on the functions, which may win whatever was said about them.
            form += $"; {failed.Reason}, so no lemma was used";
            outcome = null;
        }

        return (outcome ?? new GameProver(Aig, guarded, budget).Prove(formula, claim, Value)) switch
        {
            Proved(var method, var account) =>
                CheckResult.Valid(claim, account is null ? $"{Kind} {form}" : $"{Kind} {form}, {account}") with { Method = method },
            LostPlay lost => Rejection(lost, functions, gates),
            _ => throw new UnconfirmedException(),
        };
    }

    /// <summary>The obligations that give the matrix the claimed value, with a signal in place of each variable.</summary>
    public Disjunctions MatrixUnder(Func<Variable, Signal> value)
    {
        if (!formula.IsCircuit)
        {
            return Disjunctions.Of(formula.Cnf.Clauses, value, budget);
        }

        var (_, aig, matrix) = formula.Circuit;
        var copier = new AigCopier(aig, Aig, value);
        return Disjunctions.Each(aig.Conjuncts(claim == Answer.True ? matrix : ~matrix).Select(copier.Copy));
    }

    /// <param name="source">Holds the functions.</param>
    /// <param name="roots">The winner's variables, each with its function.</param>
    /// <param name="meaning">The formula's variable that an input of the source stands for, if any.</param>
    /// <param name="name">What a message calls that input.</param>
    private Dictionary<Variable, Signal> Import(
        Aig source, List<(Variable Variable, Signal Root)> roots, Func<Variable, Variable?> meaning, Func<Variable, string> name)
    {
        var functions = ForcedMoves();
        var owner = default(Variable);
        var copier = new AigCopier(source, Aig, input =>
            meaning(input) is { } read && prefix.Owner(read) != claim && prefix.Sees(owner, read)
                ? functions.GetValueOrDefault(read, Aig.Input(read))
                : throw new RejectionException($"the function of {formula.Names[owner]} reads {name(input)}, which it may not depend on"));

        // The copier visits a gate only once. That is safe within a group, where each function may read all that the one
        // before it may: a QBF's functions in the order of the prefix, or a DQBF's with equal dependencies.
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

    /// <summary>
    /// Constants for the opponent's variables that are conjuncts of the premise, since no other values matter. With those written
    /// in, many gates of the functions fall together with the formula's.
    /// </summary>
    private Dictionary<Variable, Signal> ForcedMoves()
    {
        var forced = new Dictionary<Variable, Signal>();
        if (Premise is var (aig, root))
        {
            foreach (var literal in aig.Conjuncts(root).Where(aig.IsInput).Select(aig.LiteralOf))
            {
                if (prefix.Owner(literal.Variable) != claim)
                {
                    forced[literal.Variable] = Signal.Of(!literal.IsNegative);
                }
            }
        }

        return forced;
    }

    /// <summary>The lemmas of Herbrand functions follow from the whole matrix, so for them its negation is one obligation.</summary>
    private ProofOutcome ProveWithLemmas(
        Disjunctions obligations, Signal premise, Lemmas lemmas, Func<Variable, Signal> value, Budget payer)
    {
        var statements = new Statements();
        ScriptChecker script;
        try
        {
            script = new ScriptChecker(Aig, lemmas.Script, statements, payer);
            script.Run();
        }
        catch (RejectionException rejection)
        {
            return new Unexplained(rejection.Message);
        }

        var firstClause = statements.Clauses.Count;
        foreach (var clause in lemmas.Clauses)
        {
            statements.Step++;
            statements.Add(Role.Lemma, clause);
        }

        var goals = obligations;
        if (claim == Answer.False)
        {
            goals = Disjunctions.Each([Aig.All(obligations.Signals.AsSpan())]);
            statements.Moves.AddRange(prefix.Universals.Select(value));
        }

        string NounFor(int index) => index < firstClause ? "step" : "lemma";
        return new Prover(Aig, goals, payer) { Premise = premise, Lemmas = statements }.Prove() switch
        {
            Proved => new Proved(CheckMethod.Lemmas, lemmas.Describe() + (script.Positions > 0 ? $", {script.Positions} positions" : "")),
            BadLemma(var index, var isTooHard) =>
                new Unexplained($"{NounFor(index)} {statements.Steps[index]} is {(isTooHard ? "too hard" : "wrong")}"),
            var lost => lost,
        };
    }

    private CheckResult Rejection(LostPlay lost, Dictionary<Variable, Signal> functions, GateSubstitution? gates)
    {
        var message = Demand is not null ? "a play is lost, or has a worse value"
            : claim == Answer.False ? "the matrix can be satisfied"
            : formula.IsCircuit ? "the circuit's output is false"
            : $"{DescribeClause(formula, lost.Obligation)} is not satisfied";
        var opposing = prefix.Variables.Where(variable => !functions.ContainsKey(variable));
        var play = gates is null ? lost.Play : gates.Complete(lost.Play);
        return CheckResult.Invalid(message, opposing.ToDictionary(variable => formula.Names[variable], play));
    }
}

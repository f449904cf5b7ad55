using SymbSk.Solving.Rewriting;

namespace SymbSk.Solving.Synthesis;

/// <param name="Circuit">The functions that were asked for. For a partial relation a last output says where a solution exists.</param>
/// <param name="Whole">Those and the functions of the other existentials.</param>
/// <param name="Specification">What the whole must be Skolem functions of, by its ports' names.</param>
/// <param name="IsTotal">Whether every input has a solution.</param>
internal sealed record Determinization(CircuitCertificate Circuit, CircuitCertificate Whole, Formula Specification, bool IsTotal);

/// <summary>
/// Boolean relation determinization (Balabanov's thesis, chapter 4): functions for a relation's outputs are Skolem
/// functions of "for all inputs there are outputs", or Herbrand functions of its negation.
/// </summary>
internal sealed class Relation
{
    private readonly Formula total;
    private readonly string[] outputs;

    private Relation(Formula total, string[] outputs) => (this.total, this.outputs) = (total, outputs);

    /// <summary>
    /// A circuit relates those values of its ports for which all its outputs are true. In a formula the existentials are
    /// the outputs.
    /// </summary>
    public static Relation Read(Source source, string[] patterns)
    {
        if (!FileKinds.Of(source).IsNetlist())
        {
            return Of(Formula.Read(source), patterns);
        }

        var circuit = Netlist.Read(source) is { Boxes: [] } netlist
            ? netlist.Circuit
            : throw new UsageException("a circuit with black boxes goes after --partial");
        var chosen = patterns.Length > 0
            ? Match(circuit.Inputs, patterns)
            : throw new UsageException("name the relation's outputs among the circuit's inputs, with --outputs");
        var isChosen = chosen.ToHashSet();
        var prefix = new Prefix([.. circuit.Inputs.Select(name => isChosen.Contains(name) ? 2 : 1)]);
        return new Relation(
            new Formula(new Circuit(prefix, circuit.Aig, circuit.Aig.All(circuit.Functions)), new Names([.. circuit.Inputs])),
            chosen);
    }

    /// <summary>Finds functions. The caller is to check them against the result's specification.</summary>
    /// <remarks>
    /// Take the relation "x and y", with input x and output y. No y serves x = 0, so "for all x there is a y" is false. The
    /// second question is always true: a y that does as well as any rival y' chosen after it. Its answer, y = 1, gets a
    /// last output that evaluates the relation on it, here x, and so says where there is a solution.
    /// </remarks>
    /// <param name="solve">Gives the winner's strategy for a formula, verified if it is not for the answer that is hoped for.</param>
    /// <param name="throughNegation">Whether to refute the negation instead.</param>
    public Determinization Determinize(Func<Formula, Answer, CircuitCertificate> solve, bool throughNegation)
    {
        Strategy? Skolem(Formula formula) => throughNegation ? SkolemByRefuting(formula, solve) : SkolemDirectly(formula, solve);
        return Skolem(total) is { } functions ? Total(functions) : Partial(total.FromGates(Skolem(BestEffort())!));
    }

    /// <summary>The Skolem functions, or null if the formula is false.</summary>
    private static Strategy? SkolemDirectly(Formula formula, Func<Formula, Answer, CircuitCertificate> solve)
    {
        var winner = solve(formula, Answer.True);
        return winner.Answer == Answer.True ? winner.ToStrategy(formula) : null;
    }

    /// <summary>The same, as the Herbrand functions of the negation.</summary>
    private static Strategy? SkolemByRefuting(Formula formula, Func<Formula, Answer, CircuitCertificate> solve)
    {
        var negation = formula.Negated();
        var winner = solve(negation, Answer.False);
        return winner.Answer == Answer.False ? formula.FromNegation(winner.ToStrategy(negation)) : null;
    }

    private static Relation Of(Formula formula, string[] patterns)
    {
        var (prefix, names) = (formula.Prefix, formula.Names);
        if (prefix.HasDependencySets || prefix.Blocks.Length > 3)
        {
            throw new UsageException(
                "a relation has universal inputs and then existential outputs; 'solve --certificate' handles other prefixes");
        }

        var chosen = Match([.. prefix.Existentials.Select(variable => names[variable])], patterns.Length > 0 ? patterns : ["*"]);
        var flat = new Prefix([.. Levels(prefix)]);
        var relation = formula.IsCircuit
            ? new Formula(formula.Circuit with { Prefix = flat }, names)
            : new Formula(formula.Cnf with { Prefix = flat }, names);
        return new Relation(relation, chosen);
    }

    private static List<int> Levels(Prefix prefix) =>
        [.. Enumerable.Range(0, prefix.VariableCount).Select(index => prefix.IsUniversal(new Variable(index)) ? 1 : 2)];

    private static string[] Match(IReadOnlyList<string> names, string[] patterns)
    {
        return patterns.FirstOrDefault(pattern => !names.Any(name => NamePatterns.Fits(pattern, name))) is { } unmatched
            ? throw new UsageException($"no output of the relation matches {Source.Quote(unmatched)}")
            : [.. names.Where(name => patterns.Any(pattern => NamePatterns.Fits(pattern, name)))];
    }

    private Determinization Total(Strategy functions)
    {
        var whole = CircuitCertificate.Of(total, functions);
        return new Determinization(whole.Only(outputs).ToCircuit(), whole, total, IsTotal: true);
    }

    private Determinization Partial(Strategy bestEffort)
    {
        var whole = WithSolvable(CircuitCertificate.Of(total, bestEffort));
        var solvable = whole.Outputs[^1];
        return new Determinization(whole.Only([.. outputs, solvable]).ToCircuit(), whole, PartialSpecification(solvable), IsTotal: false);
    }

    /// <summary>The outputs must do as well as any rival values that are chosen after them.</summary>
    private Formula BestEffort()
    {
        var (prefix, source, matrix) = total.OnGates();
        var (aig, levels) = (new Aig(), Levels(prefix));
        var holds = new AigCopier(source, aig, aig.Input).Copy(matrix);
        var rivalHolds = RivalHolds(aig, levels, universal => universal);
        return new Formula(new Circuit(new Prefix([.. levels]), aig, aig.Or(holds, ~rivalHolds)), Names.Counting(levels.Count));
    }

    /// <summary>The extra output says whether the others satisfy the relation, and where it says no, no rival values do.</summary>
    private Formula PartialSpecification(string solvableName)
    {
        var (aig, levels) = (new Aig(), Levels(total.Prefix));
        var holds = new AigCopier(total.Circuit.Aig, aig, aig.Input).Copy(total.Circuit.Matrix);
        var solvable = aig.Input(new Variable(levels.Count));
        levels.Add(2);
        var sources = total.GateSources();
        var rivalHolds = RivalHolds(aig, levels, universal => sources[universal.Index]);

        // No name from a file holds a line end.
        var names = levels.Select((_, index) => index < total.Names.Count ? total.Names[new Variable(index)]
            : index == total.Names.Count ? solvableName
            : $"\n{index}");
        return new Formula(
            new Circuit(new Prefix([.. levels]), aig, aig.And(~aig.Xor(solvable, holds), aig.Or(solvable, ~rivalHolds))),
            new Names([.. names]));
    }

    /// <summary>The relation over the same inputs and over outputs of its own, which join the levels as innermost universals.</summary>
    private Signal RivalHolds(Aig aig, List<int> levels, Func<Variable, Variable> input)
    {
        var (prefix, source, matrix) = total.OnGates();
        var rivals = prefix.Existentials.Index().ToDictionary(pair => pair.Item, pair => new Variable(levels.Count + pair.Index));
        levels.AddRange(rivals.Select(_ => 3));
        return new AigCopier(source, aig, variable => aig.Input(rivals.TryGetValue(variable, out var rival) ? rival : input(variable)))
            .Copy(matrix);
    }

    private CircuitCertificate WithSolvable(CircuitCertificate whole)
    {
        var values = whole.Inputs.Select((_, index) => whole.Aig.Input(new Variable(index))).Concat(whole.Functions);
        var byName = whole.Inputs.Concat(whole.Outputs).Zip(values.ToList()).ToDictionary();
        var solvable = new AigCopier(total.Circuit.Aig, whole.Aig, variable => byName[total.Names[variable]]).Copy(total.Circuit.Matrix);
        var name = Enumerable.Range(0, int.MaxValue).Select(count => "solvable" + new string('_', count))
            .First(name => !byName.ContainsKey(name));
        return new CircuitCertificate(Answer.Unknown, whole.Inputs, [.. whole.Outputs, name], whole.Aig, [.. whole.Functions, solvable]);
    }
}

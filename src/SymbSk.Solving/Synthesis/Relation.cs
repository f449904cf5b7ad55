using System.IO.Enumeration;

namespace SymbSk.Solving.Synthesis;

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
        if (FileKinds.Of(source) is not (FileKind.Aiger or FileKind.Blif))
        {
            return Of(Formula.Read(source), patterns);
        }

        var circuit = Netlist.Read(source) is { Boxes: [] } netlist
            ? netlist.Circuit
            : throw new UsageException("a circuit with black boxes goes after --partial");
        var chosen = patterns.Length > 0
            ? Match(circuit.Inputs, patterns)
            : throw new UsageException("name the relation's outputs among the circuit's inputs, with --outputs");
        var prefix = new Prefix([.. circuit.Inputs.Select(name => chosen.Contains(name) ? 2 : 1)]);
        return new Relation(
            new Formula(new Circuit(prefix, circuit.Aig, circuit.Aig.All(circuit.Functions)), new Names([.. circuit.Inputs])),
            chosen);
    }

    /// <summary>The functions, and whether the relation is total. If not, a last output says where a solution exists.</summary>
    /// <param name="solve">Gives a verified certificate for a formula.</param>
    /// <param name="throughNegation">Whether to refute the negation instead.</param>
    public (CircuitCertificate Circuit, bool IsTotal) Determinize(Func<Formula, CircuitCertificate> solve, bool throughNegation)
    {
        Strategy? Skolem(Formula formula)
        {
            var subject = throughNegation ? formula.Negated() : formula;
            var strategy = solve(subject).ToStrategy(subject);
            return strategy.Answer != Answers.Of(!throughNegation) ? null : throughNegation ? formula.FromNegation(strategy) : strategy;
        }

        if (Skolem(total) is { } functions)
        {
            return (CircuitCertificate.Of(total, functions).Only(outputs).ToCircuit(), true);
        }

        var (prefix, source, matrix) = total.Gates?.Circuit ?? total.Circuit;
        var (aig, rivals) = (new Aig(),
            prefix.Existentials.Index().ToDictionary(pair => pair.Item, pair => new Variable(prefix.VariableCount + pair.Index)));

        // The outputs must do as well as any rival values that are chosen after them.
        var holds = new AigCopier(source, aig, aig.Input).Copy(matrix);
        var rivalHolds = new AigCopier(source, aig, variable => aig.Input(rivals.GetValueOrDefault(variable, variable))).Copy(matrix);
        var ownLevels = Enumerable.Range(0, prefix.VariableCount).Select(index => prefix.IsUniversal(new Variable(index)) ? 1 : 2);
        int[] levels = [.. ownLevels, .. rivals.Select(_ => 3)];
        var best = Skolem(new Formula(
            new Circuit(new Prefix(levels), aig, aig.Or(holds, ~rivalHolds)),
            new Names([.. Enumerable.Range(1, levels.Length)])))!;
        var whole = CircuitCertificate.Of(total, total.Gates?.Lift(best) ?? best);
        var (chosen, values) = (whole.Only(outputs).ToCircuit(),
            whole.Inputs.Select((_, index) => whole.Aig.Input(new Variable(index))).Concat(whole.Functions));
        var byName = whole.Inputs.Concat(whole.Outputs).Zip(values.ToList()).ToDictionary();
        var solvable = new AigCopier(total.Circuit.Aig, whole.Aig, variable => byName[total.Names[variable]]).Copy(total.Circuit.Matrix);
        var name = Enumerable.Range(0, int.MaxValue).Select(count => "solvable" + new string('_', count))
            .First(name => !byName.ContainsKey(name));
        return (new CircuitCertificate(
            Answer.Unknown, [.. whole.Inputs], [.. chosen.Outputs, name], whole.Aig, [.. chosen.Functions, solvable]), false);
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
        var flat = new Prefix(
            [.. Enumerable.Range(0, prefix.VariableCount).Select(index => prefix.IsUniversal(new Variable(index)) ? 1 : 2)]);
        var relation = formula.IsCircuit
            ? new Formula(formula.Circuit with { Prefix = flat }, names)
            : new Formula(formula.Cnf with { Prefix = flat }, names);
        return new Relation(relation, chosen);
    }

    private static string[] Match(IReadOnlyList<string> names, string[] patterns)
    {
        static bool Fits(string pattern, string name) =>
            pattern == name || FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);
        return patterns.FirstOrDefault(pattern => !names.Any(name => Fits(pattern, name))) is { } unmatched
            ? throw new UsageException($"no output of the relation matches {Source.Quote(unmatched)}")
            : [.. names.Where(name => patterns.Any(pattern => Fits(pattern, name)))];
    }
}

using System.Numerics;
using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>
/// Checks that the rest of a formula is true just where a condition on the kept variables is, and reads a count off that.
/// </summary>
/// <remarks>
/// Each case has a region, and a strategy that must win there. The kept variables are played first, by that strategy's opponent.
/// The regions of the Skolem functions must cover the condition, and those of the Herbrand functions its negation.
/// </remarks>
internal sealed class ConditionChecker(Formula formula, ConditionEvidence evidence, Budget budget)
{
    private readonly Variable[] kept = [.. evidence.Condition.Inputs.Select(name =>
        formula.Names.Find(name) ?? throw new RejectionException($"the condition reads {name}, which is no variable of the formula"))];

    private HashSet<Variable> IsKept => field ??= [.. kept];

    /// <summary>Whether two circuits with one output each are the same function of their named inputs.</summary>
    public static bool AreSame(CircuitCertificate first, CircuitCertificate second, Budget budget)
    {
        var aig = new Aig();
        var inputs = new Dictionary<string, Signal>();
        Signal Input(string name) => inputs.GetOrAdd(name, () => aig.Input(new Variable(inputs.Count)));
        var difference = aig.Xor(OutputOf(first, aig, Input), OutputOf(second, aig, Input));
        return new MethodPicker(aig, Disjunctions.Each([~difference])).Prove(budget) is Proved;
    }

    public CheckResult Check()
    {
        RejectionException.Unless(IsKept.Count == kept.Length, "the condition has a variable twice");
        var condition = Read(evidence.Condition);
        CheckSide(Answer.True, condition);
        CheckSide(Answer.False, ~condition);
        var subject = ClaimText.Variables(evidence.Condition.Inputs);
        if (evidence.Count is not { } claimed)
        {
            return CheckResult.Valid(Answer.Unknown, $"a condition on {subject} that holds just where the formula does");
        }

        var level = formula.Prefix.OutermostLevel;
        var isOfMove = Array.TrueForAll(kept, variable => formula.Prefix.Level(variable) == level);
        RejectionException.Unless(isOfMove, "a variable that is counted is no part of the move");
        var player = Answers.ForLevel(level);
        var count = CountModels(player == Answer.True ? condition : ~condition);
        RejectionException.Unless(count == claimed, $"the count is {count}, and not {claimed}");
        var winner = count > 0 ? player : player.Opposite();
        return CheckResult.Valid(winner, $"{count} winning {(count == 1 ? "move" : "moves")} over {subject}");
    }

    private static Signal OutputOf(CircuitCertificate circuit, Aig target, Func<string, Signal> input)
    {
        RejectionException.Unless(circuit.Functions.Length == 1, "a condition or a region has one output");
        return new AigCopier(circuit.Aig, target, port => input(circuit.Inputs[port.Index])).Copy(circuit.Functions[0]);
    }

    private Predicate Read(CircuitCertificate circuit)
    {
        var aig = new Aig();
        return new Predicate(aig, OutputOf(circuit, aig, name => formula.Names.Find(name) is { } variable && IsKept.Contains(variable)
            ? aig.Input(variable)
            : throw new RejectionException($"a region reads {name}, which is not kept")));
    }

    private void CheckSide(Answer winner, Predicate side)
    {
        var opened = formula.OpenedBy(winner.Opposite(), kept);
        var regions = new List<Predicate>();
        foreach (var (region, strategy) in evidence.Cases.Where(one => one.Strategy.Answer == winner))
        {
            regions.Add(Read(region));
            var result = new CertificateChecker(opened, strategy, budget) { Premise = regions[^1] }.Check();
            RejectionException.Unless(result.Validity == Validity.Valid, $"a strategy for \"{winner.Word()}\" loses: {result.Message}");
        }

        var aig = new Aig();
        var isCovered = aig.Or(~side.In(aig), Predicate.Any(regions).In(aig));
        RejectionException.Unless(
            new MethodPicker(aig, Disjunctions.Each([isCovered])).Prove(budget) is Proved,
            $"the condition is {winner.Word()} at a point where no strategy shows that");
    }

    /// <summary>Builds the diagram in the order of the kept variables.</summary>
    private BigInteger CountModels(Predicate predicate)
    {
        var (aig, root) = predicate;
        var diagrams = new Diagrams(budget.Spend);
        var levels = kept.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var edges = new Edge[aig.Count];
        edges[0] = Edge.False;
        Edge Of(Signal signal) => edges[signal.Node] ^ signal.IsNegated;
        foreach (var node in aig.Cone([root]))
        {
            edges[node.Node] = aig.IsInput(node)
                ? diagrams.Literal(levels[aig.VariableOf(node)], true)
                : diagrams.And(Of(aig.Left(node)), Of(aig.Right(node)));
        }

        // Each value is a count over all kept variables, of which a branch gets half.
        var all = BigInteger.One << kept.Length;
        return diagrams.Fold(Of(root), [], leaf => leaf.IsTrue ? all : 0, (_, low, high) => (low + high) / 2);
    }
}

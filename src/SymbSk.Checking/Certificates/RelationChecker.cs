using SymbSk.Recovery;

namespace SymbSk.Checking;

/// <summary>
/// Checks that functions satisfy a relation wherever any values of its outputs do, and that a further output, if one is
/// named, is true just there. It shows that the condition implies the relation under the functions, and that rival values
/// which satisfy the relation imply the condition.
/// </summary>
internal static class RelationChecker
{
    public static CheckResult Check(FillsRelation claims, CircuitCertificate certificate, Budget budget)
    {
        var relation = claims.Relation;
        var (prefix, checker) = (relation.Prefix, new StrategyChecker(relation, Answer.True, budget));
        RejectionException.Unless(prefix.IsForAllExists, "a relation has universal inputs and then existential outputs");
        var aig = checker.Aig;
        var inputs = new AigCopier(certificate.Aig, aig, input =>
            relation.Names.Find(certificate.Inputs[input.Index]) is { } variable && prefix.IsUniversal(variable)
                ? aig.Input(variable)
                : throw new RejectionException($"a function reads {certificate.Inputs[input.Index]}, which is no input of the relation"));
        var functions = new Dictionary<string, Signal>();
        foreach (var (name, function) in certificate.Outputs.Zip(certificate.Functions))
        {
            RejectionException.Unless(functions.TryAdd(name, inputs.Copy(function)), $"there are two functions for {name}");
        }

        Signal Function(string name) =>
            functions.TryGetValue(name, out var function) ? function : throw new RejectionException($"there is no function for {name}");
        Signal[] values = [.. Enumerable.Range(0, prefix.VariableCount).Select(index => new Variable(index))
            .Select(variable => prefix.IsUniversal(variable) ? aig.Input(variable) : Function(relation.Names[variable]))];
        var holds = checker.MatrixUnder(variable => values[variable.Index]);
        var rivalHolds = RivalHolds(relation, aig, budget);
        void Require(Signal premise, Disjunctions obligations, string complaint) =>
            RejectionException.Unless(new Prover(aig, obligations, budget) { Premise = premise }.FindFailure() is null, complaint);
        if (claims.Condition is not { } conditionName)
        {
            Require(rivalHolds, holds, "the functions fail on inputs that have a solution");
        }
        else
        {
            var condition = Function(conditionName);
            Require(condition, holds, $"the functions fail where {conditionName} is true");
            Require(rivalHolds, Disjunctions.Each(aig.Conjuncts(condition)), $"{conditionName} is false on inputs that have a solution");
        }

        if (claims.Unsolvable is { } trueInputs)
        {
            var play = aig.All([.. prefix.Universals.Select(input => aig.Input(input.Is(trueInputs.Contains(input))))]);
            Require(aig.And(play, rivalHolds), Disjunctions.Each([Signal.False]), "the inputs that are said to have no solution have one");
        }

        return CheckResult.Valid(Answer.Unknown, "functions that are right wherever there is a solution");
    }

    /// <summary>The outputs' own inputs are read by no function, and stand for the rival values. No gate may replace a universal.</summary>
    private static Signal RivalHolds(Formula relation, Aig aig, Budget budget) => relation.IsCircuit
        ? new AigCopier(relation.Circuit.Aig, aig, aig.Input).Copy(relation.Circuit.Matrix)
        : new GateSubstitution(relation.Cnf, aig, relation.Prefix.Universals.ToDictionary(input => input, aig.Input), budget)
            .Matrix(GateRecovery.Recover(relation.Cnf, budget).Definitions);
}

using SymbSk.Recovery;

namespace SymbSk.Checking;

/// <summary>Checks the result of synthesis: functions f that satisfy a relation R(x, y) for every x for which some y does.</summary>
/// <remarks>
/// That is the error formula of John and others (2015): R(x, y) must imply R(x, f(x)), where y stands for any rival values.
/// If there is a further function c, which is said to be true just where a solution exists, then c(x) must imply R(x, f(x)),
/// and R(x, y) must imply c(x).
/// </remarks>
internal static class RelationChecker
{
    public static CheckResult Check(FillsRelation claim, CircuitCertificate certificate, Budget budget)
    {
        var (relation, prefix) = (claim.Relation, claim.Relation.Prefix);
        RejectionException.Unless(prefix.IsForAllExists, "a relation has universal inputs and then existential outputs");
        var checker = new StrategyChecker(relation, Answer.True, budget);
        var aig = checker.Aig;
        var functions = Import(certificate, relation, aig);
        Signal Function(string name) =>
            functions.TryGetValue(name, out var function) ? function : throw new RejectionException($"there is no function for {name}");
        void Require(Signal premise, Disjunctions obligations, string complaint) =>
            RejectionException.Unless(new Prover(aig, obligations, budget) { Premise = premise }.Prove() is Proved, complaint);

        Signal[] values = [.. Variable.Range(prefix.VariableCount)
            .Select(variable => prefix.IsUniversal(variable) ? aig.Input(variable) : Function(relation.Names[variable]))];
        var holds = checker.MatrixUnder(variable => values[variable.Index]);
        var rivalHolds = RivalHolds(relation, aig, budget);
        if (claim.Condition is null)
        {
            Require(rivalHolds, holds, "the functions fail on inputs that have a solution");
        }
        else
        {
            var condition = Function(claim.Condition);
            Require(condition, holds, $"the functions fail where {claim.Condition} is true");
            Require(rivalHolds, Disjunctions.Each(aig.Conjuncts(condition)), $"{claim.Condition} is false on inputs that have a solution");
        }

        if (claim.Unsolvable is { } trueInputs)
        {
            var play = aig.All([.. prefix.Universals.Select(input => aig.Input(input.Is(trueInputs.Contains(input))))]);
            Require(aig.And(play, rivalHolds), Disjunctions.Each([Signal.False]), "the inputs that are said to have no solution have one");
        }

        return CheckResult.Valid(Answer.Unknown, "functions that are right wherever there is a solution");
    }

    /// <summary>The functions by name, as signals of an AIG whose input i is variable i of the relation.</summary>
    private static Dictionary<string, Signal> Import(CircuitCertificate certificate, Formula relation, Aig aig)
    {
        var copier = new AigCopier(certificate.Aig, aig, input =>
            relation.Names.Find(certificate.Inputs[input.Index]) is { } variable && relation.Prefix.IsUniversal(variable)
                ? aig.Input(variable)
                : throw new RejectionException($"a function reads {certificate.Inputs[input.Index]}, which is no input of the relation"));
        var functions = new Dictionary<string, Signal>();
        foreach (var (name, function) in certificate.Outputs.Zip(certificate.Functions))
        {
            RejectionException.Unless(functions.TryAdd(name, copier.Copy(function)), $"there are two functions for {name}");
        }

        return functions;
    }

    /// <summary>R(x, y). No function reads the AIG's inputs for y, so they are free to be the rival values.</summary>
    private static Signal RivalHolds(Formula relation, Aig aig, Budget budget)
    {
        if (relation.IsCircuit)
        {
            return new AigCopier(relation.Circuit.Aig, aig, aig.Input).Copy(relation.Circuit.Matrix);
        }

        // Each x is given itself as a function, so that no gate replaces it.
        return new GateSubstitution(relation.Cnf, aig, relation.Prefix.Universals.ToDictionary(input => input, aig.Input), budget)
            .Matrix(GateRecovery.Recover(relation.Cnf, budget).Definitions);
    }
}

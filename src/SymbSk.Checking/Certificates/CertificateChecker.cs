namespace SymbSk.Checking;

/// <summary>Matches a certificate's ports with the formula's variables, and picks the check for its form.</summary>
internal sealed class CertificateChecker(Formula formula, Certificate certificate, Budget budget)
{
    /// <summary>For each port its variable, or null. The inputs are not stored, since a circuit may declare millions.</summary>
    private readonly IEnumerable<Variable?> inputs = certificate.Inputs.Select(formula.Names.Find);
    private readonly Variable?[] outputs = [.. certificate.Outputs.Select(formula.Names.Find)];

    /// <summary>As in <see cref="StrategyChecker"/>, and only for a circuit.</summary>
    public Predicate? Premise { get; init; }

    /// <summary>The same.</summary>
    public Predicate? Demand { get; init; }

    public CheckResult Check()
    {
        var claim = certificate.Answer == Answer.Unknown ? AnswerByPorts() : certificate.Answer;
        var result = CheckAs(claim == Answer.Unknown ? Answer.True : claim);

        // A file with no ports and no stated answer claims that the matrix is constant, without saying which.
        if (claim == Answer.Unknown && result.Validity != Validity.Valid)
        {
            result = CheckAs(Answer.False);
        }

        var isForeign = outputs.Length > 0 && outputs.Concat(inputs).All(port => port is null);
        return result.Validity == Validity.Invalid && isForeign
            ? CheckResult.Invalid($"no port of the certificate, such as '{certificate.Outputs[0]}', is a variable of the formula")
            : result;
    }

    /// <summary>The winner owns the outputs, and the opponent the inputs.</summary>
    private Answer AnswerByPorts()
    {
        if (outputs.FirstOrDefault(output => output is not null) is { } own)
        {
            return formula.Prefix.Owner(own);
        }

        return inputs.FirstOrDefault(input => input is not null) is { } opposing
            ? formula.Prefix.Owner(opposing).Opposite()
            : Answer.Unknown;
    }

    private CheckResult CheckAs(Answer claim)
    {
        foreach (var (name, output) in certificate.Outputs.Zip(outputs))
        {
            RejectionException.Unless(
                output is null || formula.Prefix.Owner(output.Value) == claim,
                $"there is a function for {name}, which is the opponent's variable");
        }

        RejectionException.Unless(formula.Prefix.HasFunctions(claim), "a false DQBF is certified by a proof, not by functions");
        if (certificate is Forest forest)
        {
            return new ForestChecker(formula, forest, [.. inputs], outputs, budget).Check(claim);
        }

        // The verdict is on the functions, which may win whatever the steps say.
        var circuit = certificate.ToCircuit();
        return (formula.Words is null ? null : CheckOnWords(circuit, claim)) ?? CheckGates(formula, circuit, claim);
    }

    /// <summary>Null unless that shows the certificate to be valid.</summary>
    private CheckResult? CheckOnWords(CircuitCertificate circuit, Answer claim)
    {
        var rounds = circuit.WordSteps ?? [];
        var checker = new WordStepChecker(formula, circuit, claim, budget);
        if (!checker.Follow(rounds))
        {
            return null;
        }

        var steps = rounds.Sum(round => round.Length);
        var onWords = steps == 0 ? "" : $", {steps} {(steps == 1 ? "step" : "steps")} on words";
        if (Demand is null && checker.WinsAbstractly())
        {
            var kind = StrategyChecker.KindOf(formula, claim);
            return CheckResult.Valid(claim, $"{kind} functions, {circuit.Gates.Count} gates{onWords}, by facts about products");
        }

        return steps > 0 && CheckGates(new Formula(checker.Reduced), circuit, claim) is { Validity: Validity.Valid } result
            ? CheckResult.Valid(claim, result.Message + onWords)
            : null;
    }

    private CheckResult CheckGates(Formula subject, CircuitCertificate circuit, Answer claim) =>
        new StrategyChecker(subject, claim, budget) { Premise = Premise, Demand = Demand }.Check(circuit);
}

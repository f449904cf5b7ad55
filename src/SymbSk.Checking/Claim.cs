using System.Numerics;

namespace SymbSk.Checking;

/// <summary>A statement that evidence may prove. A new kind of question needs a new claim, and no new entry to the checker.</summary>
internal abstract record Claim
{
    /// <summary>Whether the evidence proves it. This may throw, and <see cref="Checker"/> turns that into a result.</summary>
    public abstract CheckResult Test(Evidence evidence, Budget budget);
}

/// <summary>The formula has this answer. With an unknown answer, what the evidence itself claims is true of it.</summary>
internal sealed record HasAnswer(Formula Formula, Answer Answer = Answer.Unknown) : Claim
{
    /// <summary>The steps that a resolution proof may take.</summary>
    public Calculus Allowed { get; init; } = Calculus.LquPlus;

    public override CheckResult Test(Evidence evidence, Budget budget)
    {
        var result = Against(Formula, evidence, budget);

        // The oldest stored logs and proofs count a variable for each unused binding of a name.
        if (result.Validity == Validity.Invalid && evidence is not (Certificate or QuestionEvidence)
            && Formula.WithUnusedBindings is { } padded && Against(padded, evidence, budget) is { Validity: Validity.Valid } stored)
        {
            result = stored with { Subject = padded };
        }

        var provesTheOpposite = result.Validity == Validity.Valid && Answer != Answer.Unknown && result.Answer != Answer;
        return provesTheOpposite ? CheckResult.Invalid($"it proves that the formula is {result.Answer.Word()}") : result;
    }

    private CheckResult Against(Formula subject, Evidence evidence, Budget budget) => Checker.Guarded(() => evidence switch
    {
        Certificate certificate => new CertificateChecker(subject, certificate, budget).Check(),
        InferenceLog log => new LogChecker(subject, log, budget).Check(),
        QProof proof => QProofChecker.Check(subject, proof, Allowed, budget),
        Refutation refutation => RefutationChecker.Check(subject, refutation, budget),
        RatProof proof => RatChecker.Check(subject, proof, budget),
        QuestionEvidence when subject.Prefix.HasDependencySets => CheckResult.Invalid("this evidence is for a QBF, not a DQBF"),
        ConditionEvidence condition => new ConditionChecker(subject.WithUnusedVariables(), condition, budget).Check(),
        OptimumEvidence optimum => OptimumChecker.Check(subject.WithUnusedVariables(), optimum, budget),
        CoreEvidence core => CoreChecker.Check(subject, core, budget),
        _ => CheckResult.Undecided("this kind of evidence is not supported"),
    });
}

/// <summary>The player of the outermost block wins after these values. The evidence is for the formula that they leave.</summary>
internal sealed record MoveWins(Formula Formula, IReadOnlyDictionary<string, bool> Move) : Claim
{
    public override CheckResult Test(Evidence evidence, Budget budget) =>
        new HasAnswer(Formula.After(Move), Answers.ForLevel(Formula.Prefix.OutermostLevel)).Test(evidence, budget);
}

/// <summary>The strategy wins for the objective's player, with this value or a better one.</summary>
internal sealed record Achieves(Formula Formula, Objective Objective, BigInteger Value) : Claim
{
    public override CheckResult Test(Evidence evidence, Budget budget) =>
        OptimumChecker.CheckStrategy(Formula, Objective, Value, ((Certificate)evidence).ToCircuit(), budget);
}

/// <summary>The circuit or diagram is the same function as this condition.</summary>
internal sealed record EqualsCondition(CircuitCertificate Condition) : Claim
{
    public override CheckResult Test(Evidence evidence, Budget budget) =>
        ConditionChecker.AreSame(Condition, ((Certificate)evidence).ToCircuit(), budget)
            ? CheckResult.Valid(Answer.Unknown, "the same function as the condition")
            : CheckResult.Invalid("it is another function than the condition");
}

/// <summary>The functions satisfy the relation wherever any values of its outputs do.</summary>
/// <param name="Relation">Its universals are the inputs, and its existentials the outputs.</param>
/// <param name="Condition">The name of a further function, which is said to be true just where there is a solution.</param>
/// <param name="Unsolvable">The inputs that are true in a case which is said to have no solution.</param>
internal sealed record FillsRelation(Formula Relation, string? Condition = null, HashSet<Variable>? Unsolvable = null) : Claim
{
    public override CheckResult Test(Evidence evidence, Budget budget) =>
        RelationChecker.Check(this, ((Certificate)evidence).ToCircuit(), budget);
}

/// <summary>Each function of a certificate that states its answer reads only what it may. That does not prove the answer.</summary>
internal sealed record KeepsDependencies(Formula Formula) : Claim
{
    public override CheckResult Test(Evidence evidence, Budget budget)
    {
        new StrategyChecker(Formula, evidence.Answer, budget).Import(((Certificate)evidence).ToCircuit());
        return CheckResult.Valid(evidence.Answer, "dependencies only");
    }
}

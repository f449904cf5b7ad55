using System.Numerics;

namespace SymbSk;

/// <summary>Evidence for more than "true" or "false". It states its own claim, and holds the strategies that prove it.</summary>
internal abstract class QuestionEvidence : Evidence
{
    /// <summary>The checker says which answer follows from the claim, if any does.</summary>
    public override Answer Answer => Answer.Unknown;

    public override void Save(string path) => OutputFile.Write(path, Writer(path));

    internal override Action<Stream> Writer(string path) => stream => QuestionFile.Write(this, stream);
}

/// <summary>A strategy that wins wherever the kept variables lie in a region, which is a circuit with one output.</summary>
internal sealed record Case(CircuitCertificate Region, CircuitCertificate Strategy);

/// <summary>The rest of the formula is true just where the condition is: the cases of each answer cover that answer's side.</summary>
/// <param name="condition">Its inputs are the kept variables, in an order in which its diagram is small.</param>
/// <param name="cases">Their strategies may read the kept variables, whoever's those are.</param>
internal sealed class ConditionEvidence(CircuitCertificate condition, IReadOnlyList<Case> cases) : QuestionEvidence
{
    public CircuitCertificate Condition => condition;

    public IReadOnlyList<Case> Cases => cases;

    /// <summary>If it is claimed too: with how many values of the kept variables the outermost block's player wins.</summary>
    public BigInteger? Count { get; init; }
}

/// <summary>The strategy wins with this value or a better one, and the refutation beats every play for a better one.</summary>
internal sealed class OptimumEvidence(Objective objective, BigInteger value, CircuitCertificate strategy, CircuitCertificate refutation)
    : QuestionEvidence
{
    public Objective Objective => objective;

    public BigInteger Value => value;

    public CircuitCertificate Strategy => strategy;

    public CircuitCertificate Refutation => refutation;
}

/// <summary>These conjuncts alone are false, and true without any one of them.</summary>
/// <param name="members">Their indices.</param>
/// <param name="refutation">Herbrand functions for them all.</param>
/// <param name="witnesses">For each member, Skolem functions for the others.</param>
internal sealed class CoreEvidence(int[] members, CircuitCertificate refutation, IEnumerable<CircuitCertificate> witnesses)
    : QuestionEvidence
{
    public int[] Members => members;

    public CircuitCertificate Refutation => refutation;

    public IEnumerable<CircuitCertificate> Witnesses => witnesses;
}

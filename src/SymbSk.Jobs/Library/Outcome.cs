using System.Numerics;
using SymbSk.Jobs;

namespace SymbSk.Solving.Problems;

/// <summary>
/// What one call of <see cref="Problem.Solve(IEnumerable{Bit})"/> found. It stays valid when the problem changes. Values go
/// by the names that the variables were given; a bit is 0 or 1.
/// </summary>
public sealed class Outcome
{
    private readonly LazyAnswer finding;
    private readonly (Bit Bit, Signal Signal)[] assumptions;
    private readonly Expressions expressions;
    private readonly SolveOptions options;
    private readonly int nameCount;

    internal Outcome(LazyAnswer finding, (Bit, Signal)[] assumptions, Expressions expressions, SolveOptions options)
    {
        (this.finding, this.assumptions, this.expressions, this.options) = (finding, assumptions, expressions, options);
        nameCount = expressions.Named.Count;
    }

    /// <summary>Whether the existential player wins, or unknown after a limit.</summary>
    public Answer Answer => finding.Answer;

    /// <summary>Why the answer is unknown.</summary>
    public string? Reason => finding.Reason;

    /// <summary>The winning values of the outermost block if its player wins, and else none. No bound variable is among them.</summary>
    public IReadOnlyDictionary<string, BigInteger> Values =>
        field ??= ByName(finding.Move.Where(literal => !expressions.Bound.Contains(literal.Variable))
            .ToDictionary(literal => literal.Variable, literal => !literal.IsNegative));

    /// <summary>The problem as it was solved, with the assumptions: to check the certificate against, or to save.</summary>
    public Formula Formula => finding.Formula();

    private IEnumerable<KeyValuePair<string, Variable[]>> Named => expressions.Named.Take(nameCount);

    /// <summary>After "false", assumptions that are enough to make it so, though fewer may be. Otherwise none.</summary>
    /// <exception cref="OperationCanceledException">It took a certificate, and that was cancelled or met a limit.</exception>
    public IReadOnlyList<Bit> Core(CancellationToken cancellation = default)
    {
        var core = Run.Require(options, finding.Core, cancellation).ToHashSet();
        return [.. assumptions.Where(assumed => core.Contains(assumed.Signal)).Select(assumed => assumed.Bit).Distinct()];
    }

    /// <summary>The winner's strategy, which opens with <see cref="Values"/>. The first call may take as long as solving afresh.</summary>
    /// <exception cref="InvalidOperationException">The answer is unknown.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled, or met a limit of the problem's options.</exception>
    public Certificate Certificate(CancellationToken cancellation = default) =>
        (Certificate)Run.Require(options, finding.Evidence, cancellation);

    /// <summary>The winner's values that these values of the loser's decide, by <see cref="Certificate"/>.</summary>
    /// <exception cref="ArgumentException">A name is no variable's, or a value does not fit its variable.</exception>
    public IReadOnlyDictionary<string, BigInteger> Reply(params IEnumerable<(string Name, BigInteger Value)> moves)
    {
        var played = new Dictionary<string, bool>();
        foreach (var (name, value) in moves)
        {
            var bits = expressions.Named.IndexOf(name) is >= 0 and var index && index < nameCount
                ? expressions.Named[name]
                : throw new ArgumentException($"The problem has no variable '{name}'.", nameof(moves));
            if (value < 0 || value.GetBitLength() > bits.Length)
            {
                throw new ArgumentException($"{value} does not fit '{name}'.", nameof(moves));
            }

            foreach (var (place, bit) in bits.Index())
            {
                played[Formula.Names[bit]] = !(value >> place).IsEven;
            }
        }

        return ByName(Certificate().Query(played).Values.ToDictionary(pair => Formula.VariableNamed(pair.Key), pair => pair.Value));
    }

    private Dictionary<string, BigInteger> ByName(Dictionary<Variable, bool> values) =>
        Named.Where(pair => Array.TrueForAll(pair.Value, values.ContainsKey)).ToDictionary(
            pair => pair.Key,
            pair => Enumerable.Reverse(pair.Value).Aggregate(BigInteger.Zero, (high, bit) => (2 * high) + (values[bit] ? 1 : 0)));
}

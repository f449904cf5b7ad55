using SymbSk.Jobs;

namespace SymbSk.Solving.Problems;

/// <summary>
/// A quantified problem that is built from named variables and expressions, and may be solved, changed and solved again.
/// What one call learns serves the later ones. A problem, with its expressions and outcomes, is for one thread at a time.
/// </summary>
public sealed class Problem
{
    private readonly AssertionStack stack = new();
    private readonly Expressions expressions;
    private readonly IncrementalJob job;
    private Block innermost;

    /// <summary>An empty problem, which is true.</summary>
    public Problem()
    {
        (expressions, job) = (new Expressions(stack), new IncrementalJob(stack));
        innermost = new Block(expressions, 0);
    }

    /// <summary>The engine, threads and limits of each later call. For a log or a proof, solve <see cref="Outcome.Formula"/>.</summary>
    /// <exception cref="NotSupportedException">The options ask for another piece than the certificate.</exception>
    public SolveOptions Options
    {
        get;
        set => field = value is
        {
            Log: false, LogFile: null, Proof: ProofKind.None, ProofFile: null, CertificateFiles: [], AllMoves: false, Check: false,
            CrossCheck: false,
        }
            ? value
            : throw new UsageException("a problem gives certificates; for any other piece, give an outcome's Formula to Solver.Solve");
    } = new();

    /// <summary>An existential block, inside all blocks so far.</summary>
    public Block Exists() => Inner(parity: 0);

    /// <summary>A universal block, inside all blocks so far.</summary>
    public Block ForAll() => Inner(parity: 1);

    /// <summary>The expression "for some value of this bit, the body holds", which may stand anywhere in another.</summary>
    public Bit Exists(string name, Func<Bit, Bit> body) => expressions.Quantify(isUniversal: false, name, null, bits => body(bits[0]));

    /// <summary>The expression "for both values of this bit, the body holds", which may stand anywhere in another.</summary>
    public Bit ForAll(string name, Func<Bit, Bit> body) => expressions.Quantify(isUniversal: true, name, null, bits => body(bits[0]));

    /// <summary>The expression "for some number of this width, the body holds".</summary>
    public Bit Exists(string name, int width, Func<BitVector, Bit> body) =>
        expressions.Quantify(isUniversal: false, name, width, bits => body(new BitVector(bits)));

    /// <summary>The expression "for every number of this width, the body holds".</summary>
    public Bit ForAll(string name, int width, Func<BitVector, Bit> body) =>
        expressions.Quantify(isUniversal: true, name, width, bits => body(new BitVector(bits)));

    /// <summary>Adds a condition that the existential player has to meet, until the innermost open <see cref="Push"/> is popped.</summary>
    /// <exception cref="ArgumentException">It is another problem's, or uses a variable outside the quantifier that binds it.</exception>
    public void Require(Bit condition) => stack.Require(expressions.Prenex(condition));

    /// <summary>Begins conditions that <see cref="Pop"/> takes back.</summary>
    public void Push() => stack.Push();

    /// <summary>Takes back the conditions since the matching <see cref="Push"/>. Variables and expressions stay.</summary>
    /// <exception cref="InvalidOperationException">No push is open.</exception>
    public void Pop() => stack.Pop();

    /// <summary>Solves the problem with these further conditions, which hold for this call alone. A limit gives "unknown".</summary>
    public Outcome Solve(params IEnumerable<Bit> assumptions) => Solve(assumptions, CancellationToken.None);

    /// <summary>The same with a way to interrupt it, after which the problem can go on.</summary>
    public Outcome Solve(IEnumerable<Bit> assumptions, CancellationToken cancellation)
    {
        Bit[] assumed = [.. assumptions];
        var signals = Array.ConvertAll(assumed, expressions.Prenex);
        return new Outcome(job.Solve(signals, [], Options, cancellation), [.. assumed.Zip(signals)], expressions, Options);
    }

    private Block Inner(int parity) => innermost = innermost.Level % 2 == parity ? innermost : new Block(expressions, innermost.Level + 1);
}

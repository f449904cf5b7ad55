using SymbSk.Jobs;

namespace SymbSk.Solving;

/// <summary>
/// Runs the jobs. A limit or a cancellation ends one with what it has, and not with an exception. Calls share no state, so any
/// number may run on separate threads.
/// </summary>
public static class Solver
{
    /// <summary>Decides a formula.</summary>
    /// <exception cref="NotSupportedException">The options cannot work together, or for this kind of formula.</exception>
    /// <exception cref="IOException">An output cannot be written. That is found out before solving.</exception>
    public static SolveResult Solve(Formula formula, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        var asked = options ?? new SolveOptions();
        return Run.Complete(asked, run => new SolveJob(run, formula, asked), cancellation);
    }

    /// <summary>Counts the moves with which the outermost block's player wins.</summary>
    /// <exception cref="NotSupportedException">The options cannot work, or the formula is a DQBF.</exception>
    public static CountResult Count(Formula formula, CountOptions? options = null, CancellationToken cancellation = default)
    {
        var asked = options ?? new CountOptions();
        return Run.Complete(asked, run => new CountJob(run, formula, asked), cancellation);
    }

    /// <summary>Finds the winning move with the least or the greatest value.</summary>
    /// <exception cref="NotSupportedException">The options cannot work, or the formula is a DQBF.</exception>
    public static OptimizeResult Optimize(Formula formula, OptimizeOptions options, CancellationToken cancellation = default) =>
        Run.Complete(options, run => new OptimizeJob(run, formula, options), cancellation);

    /// <summary>Finds the condition on some variables under which the rest of the formula is true.</summary>
    /// <exception cref="NotSupportedException">The options cannot work, or the formula is a DQBF.</exception>
    public static EliminateResult Eliminate(Formula formula, EliminateOptions? options = null, CancellationToken cancellation = default)
    {
        var asked = options ?? new EliminateOptions();
        return Run.Complete(asked, run => new EliminateJob(run, formula, asked), cancellation);
    }

    /// <summary>Finds clauses or conjuncts of a false formula that are enough to make it so, with none to spare.</summary>
    /// <exception cref="NotSupportedException">The options cannot work, or the formula is a DQBF.</exception>
    public static CoreResult Core(Formula formula, CoreOptions? options = null, CancellationToken cancellation = default)
    {
        var asked = options ?? new CoreOptions();
        return Run.Complete(asked, run => new CoreJob(run, formula, asked), cancellation);
    }

    /// <summary>Checks a certificate, a proof, a log or a question's evidence against a formula, trusting neither.</summary>
    /// <exception cref="NotSupportedException">The options cannot apply to this evidence.</exception>
    public static VerifyResult Verify(
        Formula formula, Evidence evidence, VerifyOptions? options = null, CancellationToken cancellation = default)
    {
        var asked = options ?? new VerifyOptions();
        return Run.Complete(asked, run => new VerifyJob(run, formula, evidence, asked), cancellation);
    }

    /// <summary>Turns the relation in a file into a verified circuit, or fills black boxes to meet the specification in it.</summary>
    /// <exception cref="InputException">A file cannot be read or is malformed.</exception>
    /// <exception cref="NotSupportedException">The options cannot work together, or for this input.</exception>
    public static SynthesisResult SynthesizeFile(string path, SynthesisOptions? options = null, CancellationToken cancellation = default) =>
        Synthesize(new Input<Formula>(path), options ?? new SynthesisOptions(), cancellation);

    /// <summary>Turns a relation into a verified circuit. Its universals are the inputs, and its existentials the outputs.</summary>
    /// <exception cref="NotSupportedException">The options cannot work together, or the formula is no relation.</exception>
    public static SynthesisResult Synthesize(
        Formula relation, SynthesisOptions? options = null, CancellationToken cancellation = default) =>
        Synthesize((Input<Formula>)relation, options ?? new SynthesisOptions(), cancellation);

    /// <summary>Checks an inference log or a resolution proof, and builds the winner's strategy from it.</summary>
    /// <exception cref="NotSupportedException">The evidence is not valid for this formula, or no functions follow from it.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled, or ran out of memory.</exception>
    public static Certificate Certify(Formula formula, Evidence evidence, CancellationToken cancellation = default) =>
        Run.Require(new JobOptions(), run => run.StrategyOf(run.Accept(formula, evidence)).Original, cancellation);

    private static SynthesisResult Synthesize(Input<Formula> input, SynthesisOptions options, CancellationToken cancellation) =>
        Run.Complete(options, run => SynthesisJob.For(run, input, options), cancellation);
}

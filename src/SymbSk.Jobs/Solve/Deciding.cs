using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Portfolio;

namespace SymbSk.Jobs;

/// <summary>Every race of every job gets its options here.</summary>
internal static class Deciding
{
    /// <summary>A race on the run's threads. By default the whole portfolio takes part, and keeps its strategies.</summary>
    public static RaceOptions RaceFor(this Run run, SolveOptions? options = null) => options is null
        ? new RaceOptions { Threads = run.Options.Threads, Tuning = run.Options.Tuning }
        : run.RaceFor() with
        {
            Engine = Enum.IsDefined(options.Engine)
                ? options.Engine
                : throw new UsageException("--engine must be one of the names in --help"),
            Lineup = options.Without.Count == 0 ? options.Lineup : options.Lineup.Without(options.Without),
            Simplify = options.Simplify,
            Seed = options.Seed,
        };

    /// <summary>Refuses what cannot work, and runs the engines.</summary>
    public static Decision Decide(this Run run, Formula formula, RaceOptions? race = null)
    {
        RequireFeasible(formula, race ??= run.RaceFor());
        return Decision.Reach(formula, race, run.Channel, run.Token);
    }

    /// <summary>
    /// The winner's verified strategy, for the jobs that build on an answer, and so must not go on from an unchecked one.
    /// </summary>
    public static CircuitCertificate SolveAndVerify(this Run run, Formula formula, SolveOptions? options = null)
    {
        var decision = run.Decide(formula, run.RaceFor(options));
        var certificate = decision.HasFunctions ? decision.Certificate : throw new UsageException(SolveJob.NoFunctions);
        run.Confirm(new HasAnswer(formula, decision.Answer), certificate);
        return certificate;
    }

    public static void RequireFeasible(Formula formula, RaceOptions race)
    {
        var isDqbf = formula.Prefix.HasDependencySets;
        var obstacle = race switch
        {
            { Engine: Engine.Search or Engine.Abstraction or Engine.Positions } when isDqbf =>
                "search, abstraction and positions need a linear prefix; a DQBF takes the engines auto, symbolic, expansion and bdd",
            { Engine: Engine.Terms } when isDqbf || formula.Words is null =>
                "the engine terms needs SMT-LIB without declared functions over words",
            { Proof: ProofKind.Resolution } when isDqbf => "Q-resolution cannot refute every DQBF; ask for a .dqrat proof",
            { Proof: ProofKind.Qrat } when isDqbf => "QRAT has no dependency sets; ask for a .dqrat proof",
            { Proof: ProofKind.Resolution, Engine: not (Engine.Auto or Engine.Search) } => "only the search engine gives resolution proofs",
            _ => null,
        };
        if (obstacle is not null)
        {
            throw new UsageException(obstacle);
        }
    }
}

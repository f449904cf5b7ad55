using System.Collections.Concurrent;
using System.Diagnostics;
using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Rewriting;
using static SymbSk.Jobs.SolveRequest;

namespace SymbSk.Jobs;

/// <summary>
/// Decides a formula, and then delivers the pieces one by one. The answer stands from the moment that an engine finds it, and
/// the cheap pieces come first, so that a limit costs as few as it can.
/// </summary>
internal sealed class SolveJob(Run run, Input<Formula> input, SolveOptions options) : IJob<SolveResult>
{
    public const string NoFunctions = "a false DQBF need not have Herbrand functions";

    private readonly ConcurrentQueue<IReadOnlyDictionary<string, bool>> moves = new();
    private Formula formula = null!;
    private Decision decision = null!;
    private StrategyForms strategy = null!;
    private Verifier? verifier;
    private string? engine;
    private Dictionary<string, bool>? firstMove;
    private string? verifiedOfMoves;
    private string? secondOpinion = options.CrossCheck ? "undecided" : null;

    private Pieces Pieces => run.Pieces;

    public void Work() => Solve(Promise(), run.Read(input));

    /// <summary>The first half of the work, which reads nothing.</summary>
    public SolveRequest Promise()
    {
        run.Outputs.Protect(input.Path);
        return new SolveRequest(run, options);
    }

    /// <summary>The second half, for a caller who has read the formula itself.</summary>
    public void Solve(SolveRequest request, Formula read)
    {
        formula = read;
        var race = request.RaceFor(formula);
        var enumerator = options.AllMoves ? new MoveEnumerator(formula, options) : null;
        run.Channel.Listen(Hear);
        decision = run.Decide(formula, race);
        Debug.Assert(run.KnownAnswer == decision.Answer, "The answer that was announced is the one that gets evidence.");
        verifier = options.Check ? new Verifier(run, new HasAnswer(formula, decision.Answer)) : null;
        strategy = new StrategyForms(() => options.Check ? FaultInjection.BeforeCheck(run, decision.Certificate) : decision.Certificate)
        {
            Formula = formula,
            Log = () => decision.Steps,
            IsPinned = request.ShowsValues(formula),
        };

        DeliverLog();
        DeliverCircuits(request.WantsMove(formula));
        DeliverProof();
        WriteCertificates(options.CertificateFiles.Where(CertificateFiles.NeedsDiagrams));
        if (verifier is { IsProved: false })
        {
            Pieces.Attempt(Pieces.Check, () =>
                verifier.Verify(decision.HasFunctions ? strategy.Original : decision.HasProof ? decision.Proof : decision.Log));
        }

        if (enumerator is not null && formula.HasFirstMove(decision.Answer) && verifier is not { IsProved: false })
        {
            Pieces.Attempt(TheMove, () => ListMoves(enumerator));
        }

        if (options.CrossCheck)
        {
            AskZ3();
        }
    }

    public SolveResult Result() => new(run)
    {
        Formula = formula,
        Engine = engine,
        FirstMove = run.HasFault ? null : firstMove,
        Moves = [.. moves],
        VerifiedOfMoves = verifiedOfMoves,
        SecondOpinion = secondOpinion,
    };

    /// <summary>The other engines may take a while to notice that they have lost, and a limit in that time costs no answer.</summary>
    private void Hear(SolveEvent happening)
    {
        if (happening is not AnswerFound found || engine is not null)
        {
            return;
        }

        engine = found.Engine;
        run.KnownAnswer = found.Answer;
        if (!formula.HasFirstMove(found.Answer))
        {
            Pieces.Miss(TheMove, Shortfall.Inapplicable, "the winner has no first move");
        }

        if (!formula.Prefix.HasFunctions(found.Answer))
        {
            Pieces.MissAll(Shortfall.Inapplicable, NoFunctions, [TheCertificate, .. options.CertificateFiles]);
        }
        else if (!options.UsesCertificate(formula, found.Answer))
        {
            Pieces.Miss(TheCertificate, Shortfall.Inapplicable, "it is of no use for this answer");
        }
    }

    private void DeliverLog()
    {
        // The log of a false DQBF may stop short of the empty clause, and then other evidence has to prove the answer.
        var logVerifier = decision.IsLogConclusive ? verifier : null;
        if (options.Log)
        {
            Return(TheLog, () => decision.Log, logVerifier);
        }

        if (options.LogFile is { } path && run.Outputs.Deliver(path, () => decision.Log, logVerifier) && !decision.IsLogConclusive)
        {
            run.Notes.Enqueue($"{path} is written, but 'check' cannot decide it: the log of this false DQBF stops short of the empty "
                + "clause. Use --proof OUT.skref or OUT.dqrat for evidence that can be checked.");
        }
    }

    private void DeliverCircuits(bool wantsMove)
    {
        // Files come first, since a strategy that has passed as a file needs no second check.
        WriteCertificates(options.CertificateFiles.Where(path => !CertificateFiles.NeedsDiagrams(path)));
        var returnsStrategy = options.Certificate && decision.HasFunctions && options.UsesCertificate(formula, decision.Answer);
        var isReturned = returnsStrategy && Return(TheCertificate, () => strategy.Original, verifier);
        if ((wantsMove || isReturned) && formula.HasFirstMove(decision.Answer))
        {
            Pieces.Attempt(TheMove, DeliverFirstMove);
        }
    }

    private void DeliverFirstMove()
    {
        var functions = strategy.Original.ToCircuit().Functions;
        var move = formula.OutermostBlock.Zip(functions).ToDictionary(pair => pair.First, pair => pair.Second == Signal.True);
        if (verifier is { Passed: null })
        {
            verifier.Verify(strategy.Original);
        }

        if (verifier?.Passed is { } passed && move.Except(passed.Only(move.Keys).Query(new Dictionary<string, bool>()).Values).Any())
        {
            throw new OwnEvidenceException("the V lines are not the verified strategy's");
        }

        firstMove = move;
        if (!options.AllMoves)
        {
            Pieces.Deliver(TheMove, isVerified: verifier is not null);
        }
    }

    private void DeliverProof()
    {
        if (!decision.HasProof)
        {
            Pieces.MissAll(Shortfall.Inapplicable, "this kind of proof only refutes", TheProof, options.ProofFile);
            return;
        }

        if (options.Proof != ProofKind.None || (options.ProvesFalseDqbf && !decision.HasFunctions))
        {
            Pieces.Promise(PieceKind.Proof, TheProof);
            Return(TheProof, () => decision.Proof, verifier);
        }

        if (options.ProofFile is { } path && run.Outputs.Deliver(path, () => decision.Proof, verifier)
            && OutputFile.Extension(path) == ".dqrat" && !Normalizer.HasUniversalsFirst(formula))
        {
            run.Notes.Enqueue("dqrat-check needs the universals to come first, numbered 1, 2, 3 and so on. For that checker, prove the "
                + "formula that 'symbsk convert IN OUT.dqdimacs --normalize' writes.");
        }
    }

    private void WriteCertificates(IEnumerable<string> paths)
    {
        if (decision.HasFunctions)
        {
            new CertificateWriter(run, strategy, options.CertificateOptions, verifier).Write(paths);
        }
    }

    private bool Return(string piece, Func<Evidence> build, Verifier? checker) => Pieces.Attempt(piece, () =>
    {
        checker?.Verify(build());
        Pieces.Deliver(piece, isVerified: checker is not null, build());
    });

    private void ListMoves(MoveEnumerator enumerator)
    {
        while (enumerator.Next(run) is { } move)
        {
            (options.OnMove ?? moves.Enqueue)(move);
        }

        verifiedOfMoves = enumerator.Verified;
        Pieces.Deliver(TheMove, isVerified: options.Check);
    }

    /// <summary>Z3 is a second opinion, so where it gives none, nothing is missing.</summary>
    private void AskZ3()
    {
        var certificate = decision.HasFunctions ? strategy.Original : null;
        run.Channel.Begin(Phase.Checking, "with Z3");
        var wins = certificate is null ? Answer.Unknown : AddOns.Z3.Wins(formula, certificate, run.Token);
        if (wins == Answer.False)
        {
            throw new OwnEvidenceException("Z3 finds a play that the certificate loses");
        }

        secondOpinion = wins == Answer.True ? "undecided on the formula, and accepts the certificate" : secondOpinion;
        var theirs = AddOns.Z3.Solve(formula, run.Token);
        if (theirs != Answer.Unknown)
        {
            secondOpinion = theirs == decision.Answer
                ? $"agrees with the answer{(wins == Answer.True ? ", and accepts the certificate" : "")}"
                : throw new OwnEvidenceException($"Z3 says {theirs.Word()}");
        }
    }
}

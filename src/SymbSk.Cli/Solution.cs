using System.Collections.Concurrent;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Rewriting;
using SymbSk.Z3;

namespace SymbSk.Cli;

/// <summary>What <c>solve</c> is asked for beside the answer. The first three are reserved outputs.</summary>
internal sealed record SolveRequest(string[] Certificates, string? Log, string? Proof)
{
    public bool PrintsMove { get; init; }

    /// <summary>If all winning moves are asked for, the options to find them with.</summary>
    public SolveOptions? ListsMoves { get; init; }

    public bool Checks { get; init; }

    public bool AsksZ3 { get; init; }
}

/// <summary>
/// An answer from the moment that it is known. <see cref="Deliver"/> adds the evidence piece by piece, and a limit may
/// call <see cref="Conclude"/> from another thread at any point of that.
/// </summary>
internal sealed class Solution
{
    private const string TheCheck = "the check";
    private const string TheMove = "the V lines";

    private readonly Session session;
    private readonly Formula formula;
    private readonly SolveRequest request;
    private readonly Answer answer;
    private readonly string engine;
    private readonly Verifier? verifier;
    private readonly ConcurrentQueue<string> notes = new();
    private readonly WinningMoves? moves;
    private readonly bool showsStrategy;
    private Dictionary<string, bool>? move;
    private Certificate? strategy;
    private string opinion = "undecided";

    /// <summary>Whether the lines up to the answer went ahead of the moves.</summary>
    private volatile bool isAnswerPrinted;

    public Solution(Session session, Formula formula, SolveRequest request, Answer answer, string engine)
    {
        (this.session, this.formula, this.request, this.answer, this.engine) = (session, formula, request, answer, engine);
        if (request.Checks)
        {
            verifier = new Verifier(session, formula, answer);
            Deliveries.Promise(TheCheck);
        }

        moves = request.ListsMoves is null ? null : new WinningMoves(session, formula.WithUnusedVariables(), request.Checks);
        showsStrategy = session.Terminal.Dialect?.Shows(formula, answer) == true;
        if (showsStrategy || ((request.PrintsMove || moves is not null) && Decision.HasFirstMoveFor(formula, answer)))
        {
            Deliveries.Promise(TheMove);
        }
    }

    private Deliveries Deliveries => session.Deliveries;

    /// <summary>The cheap pieces come first, so that a limit costs as few as it can.</summary>
    /// <param name="decision">The source of the evidence.</param>
    /// <param name="save">Writes the decision's certificate to one output.</param>
    public void Deliver(Decision decision, Action<string, Verifier?> save)
    {
        var byCost = request.Certificates.ToLookup(CertificateFiles.NeedsDiagrams);
        WriteLog(decision);
        WriteCertificates(decision, byCost[false], save);
        if (request.PrintsMove && decision.HasFirstMove)
        {
            Deliveries.Attempt(TheMove, () => move = FirstMove(decision));
        }

        if (showsStrategy)
        {
            Deliveries.Attempt(TheMove, () => strategy = Trusted(decision));
        }

        WriteProof(decision);
        WriteCertificates(decision, byCost[true], save);
        if (verifier is { IsProved: false })
        {
            Deliveries.Try(TheCheck, () =>
                verifier.Check(decision.HasFunctions ? decision.Certificate : decision.HasProof ? decision.Proof : decision.Log));
        }

        if (moves is not null && decision.HasFirstMove && verifier is not { IsProved: false })
        {
            Deliveries.Attempt(TheMove, () => ListMoves(moves));
        }

        if (request.AsksZ3)
        {
            AskZ3(decision);
        }
    }

    public int Conclude(string? stopReason)
    {
        var isUnverified = verifier is { IsProved: false };
        if (!isUnverified)
        {
            Deliveries.Settle(TheCheck);
        }

        var reason = stopReason ?? Deliveries.Missing(Limits.Interrupted).Select(entry => entry.Reason).FirstOrDefault();
        var report = new Report(ExitCode.Of(answer));
        if (verifier is null)
        {
            report.Field("verified", Array.Empty<string>());
        }
        else if (isAnswerPrinted)
        {
            verifier.AddNotesTo(report);
        }
        else
        {
            verifier.AddTo(report);
        }

        moves?.AddClaimTo(report);
        notes.ToList().ForEach(note => report.Note(note));
        if (request.AsksZ3)
        {
            report.Line($"c Z3 {opinion}").Field("z3", opinion);
        }

        if (isUnverified)
        {
            report.Line($"c unverified answer: {answer.Word()}").Line($"c unknown: {reason}").Field("unverified", answer.Word());
        }

        var shown = isUnverified ? null : move;
        if (!isAnswerPrinted)
        {
            report.AnswerLine(formula, isUnverified ? Answer.Unknown : answer);
        }

        report.Field("engine", engine).Field("reason", reason).Field("seconds", session.Seconds).Field("assignment", shown);
        shown?.ToList().ForEach(pair => report.Line(WinningMoves.Literals([pair])));
        (isUnverified ? null : moves)?.AddTo(report);
        report.Result = new Dialects.Result(formula, answer, strategy);
        return session.Conclude(report, ExitCode.Success, stopReason);
    }

    /// <summary>There may be no end of moves, so each line goes out as it is found, after the answer's. JSON has to wait.</summary>
    private void ListMoves(WinningMoves listing)
    {
        if (!session.Options.AsJson)
        {
            var head = new Report(ExitCode.Of(answer));
            verifier?.AddTo(head);
            session.PrintEarly(head.AnswerLine(formula, answer).Render(asJson: false));
            isAnswerPrinted = true;
        }

        listing.Find(request.ListsMoves!, answer);
    }

    /// <summary>Under <c>--check</c>, a strategy that has passed.</summary>
    private Certificate Trusted(Decision decision)
    {
        if (verifier is { Passed: null })
        {
            verifier.Check(decision.Certificate);
        }

        return verifier?.Passed ?? decision.Certificate;
    }

    private Dictionary<string, bool> FirstMove(Decision decision)
    {
        var values = decision.FirstMove;
        var played = verifier is null ? values : Trusted(decision).Only(values.Keys).Query(new Dictionary<string, bool>()).Values;
        return values.Except(played).Any() ? throw new InvalidOperationException("the V lines are not the verified strategy's") : values;
    }

    private void Write(string output, Func<Evidence> evidence)
    {
        if (verifier is null)
        {
            session.Write(output, () => evidence().Writer(output));
        }
        else
        {
            verifier.Write(output, evidence);
        }
    }

    private void Decline(string output, string why)
    {
        Deliveries.Settle(output);
        notes.Enqueue($"{output} is not written: {why}");
    }

    private void WriteLog(Decision decision)
    {
        if (request.Log is not { } output)
        {
            return;
        }

        if (decision.IsLogConclusive)
        {
            Write(output, () => decision.Log);
        }
        else if (session.Write(output, () => decision.Log.Writer(output)))
        {
            notes.Enqueue($"{output} is written, but 'check' cannot decide it: the log of this false DQBF stops short of the empty "
                + "clause. Use --proof OUT.dqrat for evidence that can be checked.");
        }
    }

    private void WriteProof(Decision decision)
    {
        if (request.Proof is not { } output)
        {
            return;
        }

        if (!decision.HasProof)
        {
            Decline(output, $"{decision.WhyNo(EvidenceKind.Proof)}. Use --certificate for the evidence of a true DQBF.");
            return;
        }

        Write(output, () => decision.Proof);
        if (OutputFile.Extension(output) == ".dqrat" && !Normalizer.HasUniversalsFirst(formula))
        {
            notes.Enqueue("note: dqrat-check needs the universals numbered 1, 2, 3 and so on. For that checker, prove the formula "
                + "that 'symbsk convert IN OUT.dqdimacs --normalize' writes.");
        }
    }

    private void WriteCertificates(Decision decision, IEnumerable<string> outputs, Action<string, Verifier?> save)
    {
        foreach (var output in outputs)
        {
            if (!decision.HasFunctions)
            {
                Decline(output, $"{decision.WhyNo(EvidenceKind.Certificate)}. Use --proof OUT.dqrat for its evidence.");
            }
            else
            {
                save(output, verifier);
            }
        }
    }

    /// <summary>Z3 is a second opinion, so where it gives none, nothing is missing.</summary>
    private void AskZ3(Decision decision)
    {
        var certificate = decision.HasFunctions ? decision.Certificate : null;
        session.Channel.Begin(Phase.Checking, "with Z3");
        var wins = certificate is null ? Answer.Unknown : CrossCheck.Wins(formula, certificate, session.Token);
        if (wins == Answer.False)
        {
            throw new InvalidOperationException("Z3 finds a play that the certificate loses");
        }

        opinion = wins == Answer.True ? "undecided on the formula, and accepts the certificate" : opinion;
        var theirs = CrossCheck.Solve(formula, session.Token);
        opinion = theirs == Answer.Unknown ? opinion
            : theirs == answer ? $"agrees with the answer{(wins == Answer.True ? ", and accepts the certificate" : "")}"
            : throw new InvalidOperationException($"Z3 says {theirs.Word()}");
    }
}

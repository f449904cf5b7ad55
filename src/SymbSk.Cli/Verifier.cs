using System.Collections.Concurrent;
using SymbSk.Checking;
using SymbSk.Solving.Reporting;

namespace SymbSk.Cli;

/// <summary>
/// Stands behind the word "verified". A file is checked as it reads back from its draft, and the claim is recorded only
/// once the file is in place. The evidence is our own, so a check that rejects it is a fault.
/// </summary>
internal sealed class Verifier(Session session, Formula formula, Answer answer)
{
    private readonly ConcurrentQueue<(string? File, string Message)> verified = new();
    private readonly ConcurrentQueue<string> drawn = new();
    private readonly ConcurrentQueue<string> excerpts = new();

    /// <summary>What has passed, or was written to a file that has.</summary>
    private readonly HashSet<Evidence> accepted = [];

    /// <summary>Whether some evidence has proved the answer.</summary>
    public bool IsProved { get; private set; }

    /// <summary>A strategy that has passed, as it was read back if it was written.</summary>
    public Certificate? Passed { get; private set; }

    /// <summary>Takes the place of the check that evidence proves the answer.</summary>
    public Func<Evidence, Budget, CheckResult>? OwnCheck { get; init; }

    /// <summary>The outcome of a check that ran to its end. A limit ends the work as it would anywhere else.</summary>
    public static CheckResult Finished(Session session, Formula formula, Evidence evidence, string? file = null) =>
        Finished(session, session.Check(formula, evidence, file));

    /// <summary>Throws unless the evidence proves the answer.</summary>
    public static CheckResult Require(Session session, Formula formula, Evidence evidence, Answer answer, string? file = null)
    {
        var outcome = Finished(session, formula, evidence, file);
        return outcome.Answer == answer ? outcome : throw Failed(outcome);
    }

    /// <summary>Reads a draft of our own, which must hold these functions and no others.</summary>
    public static Certificate ReadBack(Source draft, Certificate written) =>
        ReadBack(() => Evidence.Read(draft)) is Certificate read && read.Answer == written.Answer
        && (read is not Forest { IsTotal: false } || written is Forest { IsTotal: false })
        && read.Outputs.SequenceEqual(written.Outputs) && read.Inputs.ToHashSet().SetEquals(written.Inputs)
            ? read
            : throw new InvalidOperationException($"{draft.Name} reads back with other ports than it was written with");

    public static T ReadBack<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException fault)
        {
            throw new InvalidOperationException($"the output does not read back: {fault.Message}", fault);
        }
    }

    /// <summary>Checks evidence that no file holds.</summary>
    public void Check(Evidence evidence)
    {
        verified.Enqueue((null, Judge(evidence, null)));
        accepted.Add(evidence);
    }

    public void Write(string path, Func<Evidence> evidence) =>
        Write(path, () => evidence().Writer(path), draft => ReadBack(() => Evidence.Read(draft)));

    /// <summary>Writes some or all functions of a strategy. Some are checked together with the rest.</summary>
    public void Write(string path, Certificate part, Certificate whole, Func<Action<Stream>> writer)
    {
        if (part.Outputs.Count < whole.Outputs.Count)
        {
            excerpts.Enqueue(path);
            Write(path, writer, draft => Joined(ReadBack(draft, part), whole));
        }
        else if (Write(path, writer, draft => ReadBack(draft, part)))
        {
            accepted.Add(whole);
        }
    }

    /// <summary>Writes a picture, which cannot be read back, once the strategy that it shows has passed.</summary>
    public void Draw(string path, Certificate shown, Func<Action<Stream>> writer)
    {
        if (!accepted.Contains(shown))
        {
            Check(shown);
        }

        if (session.Write(path, writer))
        {
            drawn.Enqueue(path);
        }
    }

    /// <summary>Whether the file is in place, and is verified or pictures what is.</summary>
    public bool HasDelivered(string path) => verified.Any(claim => claim.File == path) || drawn.Contains(path);

    /// <summary>Says where "verified" covers less than a file that <c>check</c> would accept.</summary>
    public Report AddNotesTo(Report report)
    {
        drawn.ToList().ForEach(path => report.Note($"note: {path} pictures the verified strategy, but cannot be checked itself"));
        excerpts.Where(HasDelivered).ToList()
            .ForEach(path => report.Note($"note: {path} holds only some functions, and was verified together with the others"));
        return report;
    }

    public Report AddTo(Report report)
    {
        var claims = verified.ToList();
        foreach (var (file, message) in claims)
        {
            report.Line(file is null || claims.Count == 1 ? $"c verified: {message}" : $"c verified: {message} ({file})");
        }

        return AddNotesTo(report).Field("verified", claims.Select(claim => claim.Message))
            .Field("verifiedFiles", claims.Select(claim => claim.File).OfType<string>());
    }

    private static CheckResult Finished(Session session, CheckResult outcome)
    {
        if (outcome.IsAtLimit)
        {
            session.ThrowIfStopped();
            throw outcome.Message == Limits.StackReason ? new InsufficientExecutionStackException() : new InsufficientMemoryException();
        }

        return outcome;
    }

    private static InvalidOperationException Failed(CheckResult outcome) => new($"the check failed: {outcome.Message}");

    private Certificate Joined(Certificate part, Certificate whole) => part.ToRails().CompletedBy(whole.ToRails()) switch
    {
        { IsTotal: true } rails => rails.WhereTrue,
        var rails => ForestBuilder.Build(rails, new ForestShape(Layout.Layered), session.NewBudget()),
    };

    /// <summary>Returns whether the draft passed.</summary>
    private bool Write(string path, Func<Action<Stream>> writer, Func<Source, Evidence> read)
    {
        string? message = null;
        var isWritten = session.Write(path, writer, draft => message = Judge(read(draft), path));
        if (message is not null)
        {
            verified.Enqueue((isWritten ? path : null, message));
        }

        return message is not null;
    }

    private string Judge(Evidence evidence, string? file)
    {
        var outcome = OwnCheck is { } check
            ? Finished(session, session.Measure(Phase.Checking, file, budget => check(evidence, budget)))
            : Require(session, formula, evidence, answer, file);
        if (outcome.Validity != Validity.Valid)
        {
            throw Failed(outcome);
        }

        (IsProved, Passed) = (true, Passed ?? evidence as Certificate);
        return outcome.Message;
    }
}

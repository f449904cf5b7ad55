using System.CommandLine;
using SymbSk.Checking;
using SymbSk.Solving.Reporting;

namespace SymbSk.Cli.Commands;

internal sealed class QueryCommand : Subcommand
{
    private readonly Argument<string> path;
    private readonly Argument<string[]> values;
    private readonly Option<string?> formula;

    public QueryCommand()
        : base("query", "Print the strategy's replies to the opponent's values.", "query strategy.aag 1=1 2=0")
    {
        path = Argument<string>("CERTIFICATE", "A forest, an AIGER circuit or a resolution proof");
        values = Argument<string[]>("NAME=0|1", "The opponent's values");
        formula = Option<string?>("--formula", "Check against this formula first; a log and some proofs need it", "FORMULA");
    }

    public static string Format(KeyValuePair<string, bool> pair) => $"{pair.Key}={(pair.Value ? 1 : 0)}";

    public static Dictionary<string, bool> Parse(IEnumerable<string> words)
    {
        var parsed = new Dictionary<string, bool>();
        foreach (var word in words)
        {
            var (name, value) = word is [_, .., '=', '0' or '1']
                ? (word[..^2], word[^1] == '1')
                : throw new UsageException($"{Source.Quote(word)} should be NAME=0 or NAME=1");
            if (parsed.GetOrAdd(name, () => value) != value)
            {
                throw new UsageException($"{Source.Quote(name)} is given both values");
            }
        }

        return parsed;
    }

    protected override int Run(Session session)
    {
        var given = Parse(Value(values));
        session.Channel.Begin(Phase.Reading);
        var subject = Value(formula) is { } file ? Formula.Read(file, session.Reading) : null;
        var evidence = Evidence.Read(Value(path), session.Reading);

        // Replies are worked out from the steps of a log or a proof, which must therefore be sound.
        if (subject is not null)
        {
            var outcome = Verifier.Finished(session, subject, evidence);
            if (outcome.Validity == Validity.Invalid)
            {
                throw new InputException(Value(path), 0, $"this is no evidence for {Value(formula)}: {outcome.Message}");
            }

            (subject, evidence) = outcome.Validity == Validity.Valid
                ? CheckCommand.AsChecked(subject, evidence, outcome)
                : throw new UsageException(outcome.Message);
        }

        var certificate = session.Playable(subject, evidence);
        if (given.Keys.Except(certificate.Inputs).Except(certificate.Outputs).FirstOrDefault() is { } stranger)
        {
            throw new UsageException($"{Value(path)} has no variable {Source.Quote(stranger)}");
        }

        session.Channel.Begin(Phase.Playing);
        var reply = certificate.Query(given);
        var report = new Report(ExitCode.Success).Field("values", reply.Values).Field("needs", reply.Needed);
        var free = reply.Free.ToHashSet();
        foreach (var name in certificate.Outputs.Where(name => free.Contains(name) || reply.Values.ContainsKey(name)))
        {
            report.Line(free.Contains(name) ? $"{name}=free" : Format(new(name, reply.Values[name])));
        }

        Compare(given, certificate, reply, report.Field("free", reply.Free));
        var (open, all) = (certificate.Outputs.Count - reply.Values.Count - free.Count, certificate.Outputs.Count);
        _ = free.Count == 0 ? report : report.Note($"{free.Count} of {all} functions are free here: either value wins");
        return session.Finish(open == 0
            ? report
            : report.Note($"{open} of {all} functions are not decided yet; still needed: {string.Join(' ', reply.Needed)}"));
    }

    /// <summary>A value for one of the strategy's own variables changes no reply, so it is held against the reply.</summary>
    private static void Compare(Dictionary<string, bool> given, Certificate certificate, Reply reply, Report report)
    {
        var own = given.IntersectBy(certificate.Outputs.Except(certificate.Inputs), pair => pair.Key).ToLookup(pair =>
            reply.Values.TryGetValue(pair.Key, out var value) ? value == pair.Value : reply.Free.Contains(pair.Key) ? true : (bool?)null);
        own[true].ToList().ForEach(pair => report.Note($"{Format(pair)} agrees with the strategy"));
        own[false].ToList().ForEach(pair => report.Note($"{Format(pair)} conflicts with the strategy, which plays the other value"));
        own[null].ToList().ForEach(pair => report.Note($"{Format(pair)} is the strategy's own move, which these values do not decide"));
        if (own.Count > 0)
        {
            report.Field("agrees", own[true].Select(pair => pair.Key)).Field("conflicts", own[false].Select(pair => pair.Key));
        }
    }
}

using System.CommandLine;
using SymbSk.Checking;
using SymbSk.Jobs;
using SymbSk.Solving.Reporting;

namespace SymbSk.Commands;

internal sealed class QueryCommand(Host host)
    : Subcommand(host, "query", "Print the strategy's replies to the opponent's values.", "query strategy.aag 1=1 2=0")
{
    private readonly Argument<string> path = Argument<string>("CERTIFICATE", "A forest, an AIGER circuit or a resolution proof");
    private readonly Argument<string[]> values = Argument<string[]>("NAME=0|1", "The opponent's values");
    private readonly Option<string?> formula =
        Option<string?>("--formula", "Check against this formula first; a log and some proofs need it", "FORMULA");

    protected override Symbol[] Syntax => [path, values, formula];

    protected override Report Work(Run run)
    {
        var typed = Assignments.Parse(Value(values));
        run.Channel.Begin(Phase.Reading);
        var subject = Value(formula) is { } file ? Formula.Read(file, run.Reading) : null;
        var evidence = Evidence.Read(Value(path), run.Reading);

        // Whoever asks by the labels in the formula's comments is answered by them.
        var labels = subject is not null && typed.Keys.Any(key => subject.Labels.NameOf(key) != key) ? subject.Labels : Labels.None;
        var given = typed.GroupBy(pair => labels.NameOf(pair.Key), pair => pair.Value).ToDictionary(same => same.Key, same =>
            same.Distinct().Count() == 1 ? same.First() : throw new UsageException($"{Source.Quote(same.Key)} is given both values"));
        var certificate = subject is null ? run.PlayableAlone(evidence) : run.Playable(Checked(run, subject, evidence));
        if (given.Keys.Except(certificate.Inputs).Except(certificate.Outputs).FirstOrDefault() is { } stranger)
        {
            throw new UsageException($"{Value(path)} has no variable {Source.Quote(stranger)}");
        }

        run.Channel.Begin(Phase.Playing);
        return Describe(Labelled(given, labels), Labelled(certificate.Query(given), labels), certificate, labels);
    }

    private static Dictionary<string, bool> Labelled(IReadOnlyDictionary<string, bool> values, Labels labels) =>
        values.ToDictionary(pair => labels.LabelOf(pair.Key), pair => pair.Value);

    private static Reply Labelled(Reply reply, Labels labels) =>
        new(Labelled(reply.Values, labels), [.. reply.Needed.Select(labels.LabelOf)]) { Free = [.. reply.Free.Select(labels.LabelOf)] };

    private static Report Describe(Dictionary<string, bool> given, Reply reply, Certificate certificate, Labels labels)
    {
        var report = new Report(ExitCode.Success).Field("values", reply.Values).Field("needs", reply.Needed);
        var free = reply.Free.ToHashSet();
        var outputs = certificate.Outputs.Select(labels.LabelOf);
        foreach (var name in outputs.Where(name => free.Contains(name) || reply.Values.ContainsKey(name)))
        {
            report.Line(free.Contains(name) ? $"{name}=free" : Assignments.Format(new(name, reply.Values[name])));
        }

        Compare(given, certificate.Outputs.Except(certificate.Inputs).Select(labels.LabelOf), reply, report.Field("free", reply.Free));
        var (open, all) = (certificate.Outputs.Count - reply.Values.Count - free.Count, certificate.Outputs.Count);
        if (free.Count > 0)
        {
            report.Aside($"{free.Count} of {all} functions are free here: either value wins");
        }

        return open == 0
            ? report
            : report.Aside($"{open} of {all} functions are not decided yet; still needed: {string.Join(' ', reply.Needed)}");
    }

    /// <summary>A value for one of the strategy's own variables changes no reply, so it is held against the reply.</summary>
    private static void Compare(Dictionary<string, bool> given, IEnumerable<string> ownNames, Reply reply, Report report)
    {
        var own = given.IntersectBy(ownNames, pair => pair.Key).ToList();
        var conflicts = own.FindAll(pair => reply.Values.GetValueOrDefault(pair.Key, pair.Value) != pair.Value);
        var agrees = own.Except(conflicts).Where(pair => reply.Values.ContainsKey(pair.Key) || reply.Free.Contains(pair.Key)).ToList();
        void Tell(IEnumerable<KeyValuePair<string, bool>> values, string remark) =>
            report.Asides.AddRange(values.Select(pair => $"{Assignments.Format(pair)} {remark}"));
        Tell(agrees, "agrees with the strategy");
        Tell(conflicts, "conflicts with the strategy, which plays the other value");
        Tell(own.Except(agrees).Except(conflicts), "is the strategy's own move, which these values do not decide");
        if (own.Count > 0)
        {
            report.Field("agrees", agrees.Select(pair => pair.Key)).Field("conflicts", conflicts.Select(pair => pair.Key));
        }
    }

    /// <summary>Replies are worked out from the steps of a log or a proof, which must therefore be sound.</summary>
    private ValidEvidence Checked(Run run, Formula subject, Evidence evidence) => run.Check(subject, evidence) switch
    {
        { Validity: Validity.Valid } result => ValidEvidence.Of(subject, evidence, result),
        { Validity: Validity.Invalid } result =>
            throw new InputException(Value(path), 0, $"this is no evidence for {Value(formula)}: {result.Message}"),
        var result => throw new UsageException(result.Message),
    };
}

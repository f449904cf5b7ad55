using System.CommandLine;
using SymbSk.Checking;
using SymbSk.Jobs;
using SymbSk.Solving.Reporting;
using SymbSk.Words;

namespace SymbSk.Commands;

internal sealed class QueryCommand(Host host) : Subcommand(
    host,
    "query",
    "Print the strategy's replies to the opponent's values.",
    "query strategy.aag 1=1 2=0",
    "query strategy.aag x=200 'key*=0' --next")
{
    private readonly Argument<string> path = Argument<string>("CERTIFICATE", "A forest, a circuit or a resolution proof");
    private readonly Argument<string[]> values =
        Argument<string[]>("NAME=VALUE", "The opponent's values: 0 or 1 for a bit or a pattern, and any number for a word");
    private readonly Option<string?> formula =
        Option<string?>("--formula", "Check against this formula first; a log and some proofs need it", "FORMULA");
    private readonly Option<bool> words = Option<bool>("--words", "Print bits such as x[0], x[1] or x_0, x_1 as one number");
    private readonly Option<bool> next = Option<bool>("--next", "Print only the strategy's first move after the values given");

    protected override Symbol[] Syntax => [path, values, formula, words, next];

    protected override Report Work(Run run)
    {
        var typed = new QueryValues(Value(values));
        run.Channel.Begin(Phase.Reading);
        var subject = Value(formula) is { } file ? Formula.Read(file, run.Reading) : null;
        var evidence = Evidence.Read(Value(path), run.Reading);
        var certificate = subject is null ? run.PlayableAlone(evidence) : run.Playable(Checked(run, subject, evidence));
        List<Word> WordsOf(IReadOnlyList<string> names) => certificate.WordsOf(names, subject);
        var labels = subject?.Labels ?? Labels.None;
        typed.Resolve([.. certificate.Inputs.Union(certificate.Outputs)], WordsOf, labels, Value(path));
        labels = typed.HasLabels || Value(words) ? labels : Labels.None;

        run.Channel.Begin(Phase.Playing);
        var shown = Value(next) ? certificate.Only(NextMove(certificate, subject, typed.Bits.Keys)) : certificate;
        var reply = Labelled(shown.Query(typed.Bits.IntersectBy(shown.Inputs, pair => pair.Key).ToDictionary()), labels);
        var inWords = Value(words) || typed.HasWords || certificate.IsOverWords() || subject?.Words is not null;
        List<Word> Grouped(IReadOnlyList<string> names) =>
            inWords ? WordsOf([.. names.Select(labels.LabelOf)]) : [.. names.Select(name => Word.Boolean(labels.LabelOf(name)))];
        var report = Describe(reply, Grouped(shown.Inputs), Grouped(shown.Outputs), inWords);
        var own = Grouped([.. shown.Outputs.Except(shown.Inputs)]);
        return Compare(Labelled(typed.Bits, labels), own, reply, report);
    }

    /// <summary>The strategy's first block after the last one that has a given value.</summary>
    private static List<string> NextMove(Certificate certificate, Formula? subject, IEnumerable<string> given)
    {
        var levels = certificate.Levels(subject)
            ?? throw new UsageException("--next needs the order of the moves, which an AIGER file of ours has, and a QBF under --formula");
        var last = given.Select(name => levels.GetValueOrDefault(name, -1)).DefaultIfEmpty(-1).Max();
        var later = certificate.Outputs.Where(name => levels.GetValueOrDefault(name, -1) > last).GroupBy(name => levels[name]);
        return later.MinBy(block => block.Key)?.ToList() ?? throw new UsageException("--next: the strategy has no move after these");
    }

    private static Dictionary<string, bool> Labelled(IReadOnlyDictionary<string, bool> values, Labels labels) =>
        values.ToDictionary(pair => labels.LabelOf(pair.Key), pair => pair.Value);

    private static Reply Labelled(Reply reply, Labels labels) =>
        new(Labelled(reply.Values, labels), [.. reply.Needed.Select(labels.LabelOf)]) { Free = [.. reply.Free.Select(labels.LabelOf)] };

    /// <summary>A word is one line if all its bits are decided, and else each decided bit is.</summary>
    private static Report Describe(Reply reply, List<Word> inputs, List<Word> outputs, bool inWords)
    {
        var report = new Report(ExitCode.Success).Field("values", reply.Values).Field("needs", reply.Needed).Field("free", reply.Free);
        var free = reply.Free.ToHashSet();
        foreach (var word in outputs)
        {
            if (word.ValueIn(reply.Values) is { } number)
            {
                report.Line($"{word.Name}={number}");
                continue;
            }

            foreach (var bit in word.Bits.Where(bit => free.Contains(bit) || reply.Values.ContainsKey(bit)))
            {
                report.Line(free.Contains(bit) ? $"{bit}=free" : Assignments.Format(new(bit, reply.Values[bit])));
            }
        }

        var all = outputs.Sum(word => word.Width);
        if (free.Count > 0)
        {
            report.Aside($"{free.Count} of {all} functions are free here: either value wins");
        }

        if (all - reply.Values.Count - free.Count is > 0 and var open)
        {
            var needed = reply.Needed.ToHashSet();
            var names = inputs.Where(word => needed.Overlaps(word.Bits)).Select(word => word.Name);
            report.Aside($"{open} of {all} functions are not decided yet; still needed: {string.Join(' ', names)}");
        }

        return inWords ? report.Words(outputs, reply.Values) : report;
    }

    /// <summary>A value for one of the strategy's own variables changes no reply, so it is held against the reply.</summary>
    private static Report Compare(Dictionary<string, bool> given, List<Word> outputs, Reply reply, Report report)
    {
        IEnumerable<Word> GivenOf(Word word) =>
            word.ValueIn(given) is null ? word.Bits.Where(given.ContainsKey).Select(Word.Boolean) : [word];
        bool IsDecided(string bit) => reply.Values.ContainsKey(bit) || reply.Free.Contains(bit);
        IEnumerable<string> Told(IEnumerable<Word> words, string remark) =>
            words.Select(word => $"{word.Name}={word.ValueIn(given)} {remark}");

        var own = outputs.SelectMany(GivenOf).ToList();
        var conflicts = own.FindAll(word => word.Bits.Any(bit => reply.Values.GetValueOrDefault(bit, given[bit]) != given[bit]));
        var agrees = own.Except(conflicts).Where(word => word.Bits.All(IsDecided)).ToList();
        report.Asides.InsertRange(0, [
            .. Told(agrees, "agrees with the strategy"),
            .. Told(conflicts, "conflicts with the strategy, which plays the other value"),
            .. Told(own.Except(agrees).Except(conflicts), "is the strategy's own move, which these values do not decide"),
        ]);
        return own.Count == 0
            ? report
            : report.Field("agrees", agrees.Select(word => word.Name)).Field("conflicts", conflicts.Select(word => word.Name));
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

using System.Numerics;
using SymbSk.Solving;

namespace SymbSk.Jobs;

/// <summary>An objective as a user gives it: words, names and patterns, with weights there or in a file.</summary>
internal sealed class ObjectiveList
{
    private readonly Run run;
    private readonly OptimizeOptions options;
    private readonly string option;

    /// <summary>Refuses a request that has no direction, or two.</summary>
    public ObjectiveList(Run run, OptimizeOptions options)
    {
        (this.run, this.options, option) = (run, options, options.Maximize.Count > 0 ? "--maximize" : "--minimize");
        if ((options.Minimize.Count > 0) == (options.Maximize.Count > 0))
        {
            throw new UsageException("give either --minimize or --maximize");
        }
    }

    public Objective For(Formula formula)
    {
        // A pattern such as * means the move if it can, since the outputs and the later blocks would match too.
        var outputs = formula.Parts?.Outputs.Keys.ToList() ?? [];
        var variables = formula.Variables.Where(name => !formula.IsGateBound(formula.VariableNamed(name))).ToList();
        var groups = new[] { formula.OutermostBlock, outputs, variables }
            .Select(names => (Search: Searcher(names, formula.Labels), Known: names.ToHashSet())).ToList();
        var weights = ReadWeights([.. variables, .. outputs], formula.Labels);
        var terms = new OrderedDictionary<string, BigInteger>();
        foreach (var entry in options.Minimize.Concat(options.Maximize))
        {
            var (pattern, weight) = groups.Exists(group => group.Known.Contains(entry)) ? (entry, null) : Split(entry);
            var members = groups.OrderBy(group => !group.Known.Contains(pattern))
                .Select(group => group.Search(pattern)).FirstOrDefault(found => found.Length > 0)
                ?? throw new UsageException($"{option}: the formula has no variable, word or output {Source.Quote(pattern)}");
            foreach (var (name, place) in members)
            {
                terms.TryAdd(name, (weight ?? weights.GetValueOrDefault(name, 1)) << place);
            }
        }

        if (weights.Keys.FirstOrDefault(name => !terms.ContainsKey(name)) is { } idle)
        {
            run.Notes.Enqueue($"{options.WeightsFile} has a weight for {Source.Quote(idle)}, which {option} does not name");
        }

        var objective = new Objective(options.Maximize.Count > 0, [.. terms.Select(term => (term.Key, term.Value))]);
        if (objective.CanBeEvaded(formula))
        {
            throw new UsageException(
                $"{option}: the circuit's constraints read existential inputs, which could break them and so evade the objective; "
                + "make the constraints an output that must be 1, or give those inputs to --forall");
        }

        if (!objective.IsOfMove(formula) && !formula.Prefix.Existentials.Any())
        {
            var (own, other) = objective.Maximizes ? ("least", "--minimize") : ("greatest", "--maximize");
            run.Notes.Enqueue($"all inputs are the opponent's, so the value is the {own} that they can cause; {other} gives the other end");
        }

        return objective;
    }

    private static Func<string, (string Name, int Place)[]> Searcher(IReadOnlyList<string> names, Labels labels) =>
        NamePatterns.Searcher(names, labels, Members, member => (labels.NameOf(member.Name), member.Place));

    /// <summary>The names that a pattern gives, each with its binary place if it is a bit of the word of that name.</summary>
    private static (string Name, int Place)[] Members(IReadOnlyList<string> names, HashSet<string> known, string pattern) =>
        !known.Contains(pattern) && !pattern.AsSpan().ContainsAny('*', '?')
            ? [.. NamePatterns.BitsOf(names, pattern)]
            : [.. NamePatterns.Find(names, known, pattern).Select(name => (name, 0))];

    private (string Pattern, BigInteger? Weight) Split(string entry)
    {
        var colon = entry.LastIndexOf(':');
        return colon < 0 ? (entry, null)
            : BigInteger.TryParse(entry.AsSpan(colon + 1), out var weight) ? (entry[..colon], weight)
            : throw new UsageException($"{option}: the weight in {Source.Quote(entry)} should be a whole number");
    }

    private Dictionary<string, BigInteger> ReadWeights(List<string> names, Labels labels)
    {
        var weights = new Dictionary<string, BigInteger>();
        if (options.WeightsFile is null)
        {
            return weights;
        }

        var search = Searcher(names, labels);
        using var source = Source.Open(options.WeightsFile, run.Reading);
        for (var line = source.Line; source.ReadLine() is { } text; line = source.Line)
        {
            var words = source.RequireText(text, line).Split([' ', '\t', '\u00A0', ','], StringSplitOptions.RemoveEmptyEntries);
            if (words is [] or [['#', ..], ..] or ["\u001A"])
            {
                continue;
            }

            if (words is not [var pattern, var number] || !BigInteger.TryParse(number, out var weight))
            {
                throw source.Fault(line, "a line should have a name and a whole number");
            }

            var members = search(pattern);
            if (members.Length == 0)
            {
                throw source.Fault(line, $"the formula has no variable, word or output {Source.Quote(pattern)}");
            }

            foreach (var (name, _) in members)
            {
                if (weights.GetOrAdd(name, () => weight) != weight)
                {
                    throw source.Fault(line, $"{Source.Quote(name)} has another weight already");
                }
            }
        }

        return weights.Count > 0 ? weights : throw source.Fault(0, "the file has no weights");
    }
}

using System.Text.Json.Nodes;
using SymbSk.Bdd;
using SymbSk.Drawing;

namespace SymbSk.Pictures;

/// <summary>What the page of a log shows: its steps in words, its clauses, and the functions after each step back.</summary>
internal sealed class LogPage
{
    private readonly LogStory story;
    private readonly InferenceLog log;
    private readonly LogWords words;

    /// <summary>The sets and the functions, each with its place among the page's diagrams.</summary>
    private readonly OrderedDictionary<Edge, int> diagrams = [];

    public LogPage(LogStory story)
    {
        this.story = story;
        log = story.Log;
        words = new LogWords(story.Formula, set => Spelled(DiagramOf(set)) ?? "its diagram says");
    }

    public JsonObject Describe()
    {
        // The steps come first, since they give the copies their names.
        var steps = DescribeSteps();
        var clauses = Enumerable.Range(0, log.Sets.Count).Select(DescribeClause).ToJson();
        var changes = story.Changes?.Select(DescribeChange).ToJson();
        string[] names = [.. Variable.Range(story.Manager.VariableCount).Select(words.Name)];
        NamedChoice[] roots = [.. diagrams.Keys.Select(edge => new NamedChoice("", Choice.Total(edge)))];
        var data = Page.Describe(new NamedForest(story.Manager, names, [], roots));
        var opposing = log.Answer == Answer.False ? story.Formula.Prefix.Existentials : [];
        data["answer"] = log.Answer.Word();
        data["steps"] = steps;
        data["clauses"] = clauses;
        data["changes"] = changes;
        data["universals"] = log.Order.Select(universal => universal.Index).ToJson();
        data["opposing"] = opposing.Select(variable => variable.Index).ToJson();
        data["own"] = story.Formula.Prefix.Owned(log.Answer).Select(variable => variable.Index).ToJson();
        data["given"] = new JsonArray();
        return data;
    }

    private Edge DiagramOf(Edge set) => story.Sets[set.Node].Edge.Below(set);

    private int PlaceOf(Edge diagram) => diagrams.TryAdd(diagram, diagrams.Count) ? diagrams.Count - 1 : diagrams[diagram];

    private string? Spelled(Edge diagram) => diagram.IsConstant
        ? (diagram.IsTrue ? "1" : "0")
        : Wording.Formula(story.Manager.Kernel, diagram, level => words.Name(new Variable(story.Manager.VariableAt(level))));

    private JsonArray DescribeSteps()
    {
        var steps = new JsonArray();
        var isGone = new bool[log.Sets.Count];
        var occurrences = Enumerable.Range(0, log.Sets.Count)
            .SelectMany(id => log.Clauses[id].ToArray(), (id, literal) => (literal.Variable, Id: id))
            .ToLookup(occurrence => occurrence.Variable, occurrence => occurrence.Id);
        for (var index = 0; index < log.Count; index++)
        {
            var step = log[index];
            var removed = Removed(step, occurrences).FindAll(id => !isGone[id]);
            removed.ForEach(id => isGone[id] = true);
            int[] used = step.Rule is Rule.Block or Rule.Split ? [.. step.Premises] : [.. step.Premises, .. step.Extras];
            steps.Add((JsonNode)new JsonObject
            {
                ["rule"] = $"{step.Rule}",
                ["forward"] = words.Forward(step),
                ["backward"] = words.Backward(step, log.Answer),
                ["used"] = used.ToJson(),
                ["removed"] = removed.ToJson(),
                ["end"] = step.EndMade,
            });
        }

        return steps;
    }

    /// <summary>An elimination takes all clauses of its variable, and names only those that define it.</summary>
    private static List<int> Removed(LogStep step, ILookup<Variable, int> occurrences)
    {
        var firstMade = step.FirstMade;
        return step.Rule switch
        {
            Rule.Derive => [],
            Rule.Eliminate => [.. occurrences[step.Literal.Variable].Where(id => id < firstMade)],
            _ => [.. step.Premises],
        };
    }

    private JsonObject DescribeClause(int id) =>
        new() { ["text"] = words.Clause(log.Clauses[id], log.Sets[id]), ["diagram"] = PlaceOf(DiagramOf(log.Sets[id])) };

    private JsonObject DescribeChange(FunctionChange change) => new()
    {
        ["step"] = change.Step,
        ["variable"] = change.Variable.Index,
        ["text"] = Spelled(change.Function.Edge),
        ["diagram"] = PlaceOf(change.Function.Edge),
    };
}

using System.Numerics;
using System.Text;
using System.Text.Json.Nodes;
using SymbSk.Jobs;
using SymbSk.Solving;
using SymbSk.Words;

namespace SymbSk.Commands;

internal static class ExitCode
{
    public const int Success = 0;
    public const int BadInput = 1;
    public const int Invalid = 2;
    public const int Fault = 3;
    public const int Undecided = 4;
}

/// <summary>A command's result, both as lines and as the fields of a JSON object.</summary>
internal sealed class Report(int exitCode)
{
    public const string NotVerified = "c not verified";

    /// <summary>A value may be long, so it is built only if JSON is asked for.</summary>
    private readonly OrderedDictionary<string, Func<JsonNode>> fields = [];
    private readonly StringBuilder lines = new();

    public int ExitCode { get; set; } = exitCode;

    /// <summary>Lines for standard error, which follow the report.</summary>
    public List<string> Asides { get; } = [];

    /// <summary>The answer and the pieces that it tells of.</summary>
    public JobResult? Result { get; set; }

    /// <summary>Whether it names each piece that a limit has cost. One that has no result to tell need not.</summary>
    public bool ListsMissing { get; init; } = true;

    /// <summary>Whether the lines that start with c go to standard error, since a client could not read them.</summary>
    public bool HasRemarksAside { get; init; }

    /// <summary>Whether its JSON went out early, as lines.</summary>
    public bool IsJsonPrinted { get; init; }

    /// <summary>The exit code if there is such a piece.</summary>
    public int ExitCodeIfIncomplete { get; init; } = Commands.ExitCode.Undecided;

    public static string AnswerText(Answer answer, long variables, long clauses) =>
        $"s cnf {answer switch { Answer.True => 1, Answer.False => 0, _ => -1 }} {variables} {clauses}";

    /// <summary>An object with a field for each item.</summary>
    public static JsonObject Object<T>(IEnumerable<T> items, Func<T, string> name, Func<T, JsonNode?> value) =>
        new(items.Select(item => KeyValuePair.Create(name(item), value(item))));

    public Report Line(string line)
    {
        if (HasRemarksAside && line is ['c', ' ', ..])
        {
            return Aside(line);
        }

        lines.Append(line).Append('\n');
        return this;
    }

    /// <summary>Puts lines before all others.</summary>
    public Report Preface(IEnumerable<string> first)
    {
        if (HasRemarksAside)
        {
            Asides.InsertRange(0, first);
        }
        else
        {
            lines.Insert(0, string.Concat(first.Select(line => line + "\n")));
        }

        return this;
    }

    /// <summary>The QDIMACS answer. Its counts are zero if the formula was not read in time.</summary>
    public Report AnswerLine(Formula? formula, Answer answer)
    {
        var (variables, clauses) = formula?.Header ?? default;
        return Line(AnswerText(answer, variables, clauses))
            .Field("answer", answer.Word()).Field("variables", variables).Field("clauses", clauses);
    }

    /// <summary>Adds a line for each check that the run's own evidence has passed, or one that says there was none.</summary>
    /// <param name="run">Has the checks.</param>
    /// <param name="isAskedFor">Whether a check was asked for. If none has passed then, the line on the limit says so.</param>
    /// <param name="remedy">How to get one.</param>
    public Report VerifiedLines(Run run, bool isAskedFor, string remedy = "--check does that")
    {
        var checks = run.PassedChecks.ToList();
        if (checks.Count == 0 && !isAskedFor)
        {
            return Line($"{NotVerified}: {remedy}").Field("verified", Array.Empty<string>());
        }

        foreach (var check in checks)
        {
            Line(check.File is null || checks.Count == 1 ? $"c verified: {check.Message}" : $"c verified: {check.Message} ({check.File})");
        }

        return Field("verified", checks.Select(check => check.Message))
            .Field("verifiedFiles", checks.Select(check => check.File).OfType<string>());
    }

    /// <summary>
    /// Tells what became of the pieces. A fault decides the exit code before a failed write does, and that before a limit.
    /// </summary>
    public Report AddOutcomes(JobResult result, bool hasFault)
    {
        Asides.AddRange(result.Notes.Select(note => $"note: {note}"));
        var cutShort = result.Outcomes.Where(piece => piece.Shortfall == Shortfall.Limit).ToList();
        if (ListsMissing && cutShort.Count > 0)
        {
            ExitCode = ExitCodeIfIncomplete;
            Preface(cutShort.Select(piece => $"c missing: {piece.Name} ({piece.Reason})"));
            Field("unfinished", () => Object(cutShort, piece => piece.Name, piece => piece.Reason));
        }

        foreach (var piece in result.Outcomes.Where(piece => piece.Shortfall == Shortfall.Failure))
        {
            ExitCode = Commands.ExitCode.BadInput;
            Aside($"error: {piece.Reason}");
        }

        if (hasFault)
        {
            ExitCode = Commands.ExitCode.Fault;
            Error(result.Reason!);
        }

        return result.Outcomes.Count == 0 ? this : Field("pieces", () => new JsonArray([.. result.Outcomes.Select(Describe)]));
    }

    /// <summary>Says why the files that the answer has no use for are not written.</summary>
    public Report NotWritten(JobResult result)
    {
        Asides.AddRange(result.Outcomes.Where(piece => piece is { IsFile: true, Shortfall: Shortfall.Inapplicable })
            .Select(piece => $"{piece.Name} is not written: {piece.Reason}"));
        return this;
    }

    public Report Error(string message) => Field("error", message).Aside($"error: {message}");

    /// <summary>The notes and warnings, for JSON.</summary>
    public Report Notes(List<string> notes) => notes.Count == 0 ? this : Field("notes", notes);

    public Report Aside(string line)
    {
        Asides.Add(line);
        return this;
    }

    public Report Field(string name, string? value) => value is null ? this : Field(name, () => value);

    public Report Field(string name, double value) => Field(name, () => value);

    /// <summary>As text, since many readers of JSON round a long number.</summary>
    public Report Number(string name, BigInteger? value) => value is { } number ? Field(name, () => $"{number}") : this;

    public Report Field(string name, IEnumerable<string> values) => Field(name, () => new JsonArray([.. values]));

    public Report Field(string name, IReadOnlyDictionary<string, bool>? values) => values is null ? this : Field(name, () => Bits(values));

    public Report Field(string name, IEnumerable<IReadOnlyDictionary<string, bool>> assignments) =>
        Field(name, () => new JsonArray([.. assignments.Select(Bits)]));

    /// <summary>The numbers of those words that have a value for every bit.</summary>
    public Report Words(List<Word> words, IReadOnlyDictionary<string, bool> values) => Field("words", () => Numbers(words, values));

    public static JsonObject Numbers(List<Word> words, IReadOnlyDictionary<string, bool> values) =>
        Object(words.Where(word => word.ValueIn(values) is not null), word => word.Name, word => $"{word.ValueIn(values)}");

    public Report Field(string name, Func<JsonNode> value)
    {
        fields[name] = value;
        return this;
    }

    public JsonObject ToJson() => Object(fields, field => field.Key, field => field.Value());

    public string Render(bool asJson)
    {
        if (!asJson)
        {
            return lines.ToString();
        }

        return IsJsonPrinted ? "" : $"{ToJson().ToJsonString()}\n";
    }

    private static JsonObject Bits(IReadOnlyDictionary<string, bool> values) =>
        Object(values, pair => pair.Key, pair => pair.Value ? 1 : 0);

    private static JsonObject Describe(Piece piece)
    {
        var json = new JsonObject
        {
            ["name"] = piece.Name,
            ["kind"] = $"{piece.Kind}".ToLowerInvariant(),
            ["state"] = $"{piece.State}".ToLowerInvariant(),
        };
        if (piece.State == PieceState.Missing)
        {
            json["shortfall"] = $"{piece.Shortfall}".ToLowerInvariant();
            json["reason"] = piece.Reason;
        }

        return json;
    }
}

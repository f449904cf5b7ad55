using System.Text;
using System.Text.Json;
using SymbSk.Jobs;
using SymbSk.Solving;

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
    private readonly List<Action<Utf8JsonWriter>> fields = [];
    private readonly StringBuilder lines = new();

    public int ExitCode { get; set; } = exitCode;

    /// <summary>Lines for standard error, which follow the report.</summary>
    public List<string> Asides { get; } = [];

    /// <summary>The answer and the pieces that it tells of.</summary>
    public JobResult? Result { get; set; }

    /// <summary>Whether it names each piece that a limit has cost. One that has no result to tell need not.</summary>
    public bool ListsMissing { get; init; } = true;

    /// <summary>The exit code if there is such a piece.</summary>
    public int ExitCodeIfIncomplete { get; init; } = Commands.ExitCode.Undecided;

    public static string AnswerText(Answer answer, long variables, long clauses) =>
        $"s cnf {answer switch { Answer.True => 1, Answer.False => 0, _ => -1 }} {variables} {clauses}";

    public Report Line(string line)
    {
        lines.Append(line).Append('\n');
        return this;
    }

    /// <summary>Puts lines before all others.</summary>
    public Report Preface(IEnumerable<string> first)
    {
        lines.Insert(0, string.Concat(first.Select(line => line + "\n")));
        return this;
    }

    /// <summary>The QDIMACS answer. Its counts are zero if the formula was not read in time.</summary>
    public Report AnswerLine(Formula? formula, Answer answer)
    {
        var (variables, clauses) = formula?.Header ?? default;
        return Line(AnswerText(answer, variables, clauses))
            .Field("answer", answer.Word()).Field("variables", variables).Field("clauses", clauses);
    }

    /// <summary>Adds a line for each check that the run's own evidence has passed.</summary>
    public Report VerifiedLines(Run run)
    {
        var checks = run.PassedChecks.ToList();
        foreach (var check in checks)
        {
            Line(check.File is null || checks.Count == 1 ? $"c verified: {check.Message}" : $"c verified: {check.Message} ({check.File})");
        }

        return Field("verified", checks.Select(check => check.Message))
            .Field("verifiedFiles", checks.Select(check => check.File).OfType<string>());
    }

    /// <summary>Tells what became of the pieces. A fault decides the exit code before a failed write does, and that before a limit.</summary>
    public Report AddOutcomes(JobResult result, bool hasFault)
    {
        Asides.AddRange(result.Notes.Select(note => $"note: {note}"));
        var cutShort = result.Outcomes.Where(piece => piece.Shortfall == Shortfall.Limit).ToList();
        if (ListsMissing && cutShort.Count > 0)
        {
            ExitCode = ExitCodeIfIncomplete;
            Preface(cutShort.Select(piece => $"c missing: {piece.Name} ({piece.Reason})"));
            Object("unfinished", json => cutShort.ForEach(piece => json.WriteString(piece.Name, piece.Reason)));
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

        return result.Outcomes.Count == 0 ? this : Add(json => json.WriteObjects("pieces", result.Outcomes, piece => Write(piece, json)));
    }

    public Report Error(string message) => Field("error", message).Aside($"error: {message}");

    /// <summary>The notes and warnings, for JSON.</summary>
    public Report Notes(List<string> notes) => notes.Count == 0 ? this : Field("notes", notes);

    public Report Aside(string line)
    {
        Asides.Add(line);
        return this;
    }

    public Report Field(string name, string? value) => value is null ? this : Add(writer => writer.WriteString(name, value));

    public Report Field(string name, double value) => Add(writer => writer.WriteNumber(name, value));

    public Report Field(string name, IEnumerable<string> values) => Add(writer =>
    {
        writer.WriteStartArray(name);
        values.ToList().ForEach(writer.WriteStringValue);
        writer.WriteEndArray();
    });

    public Report Field(string name, IReadOnlyDictionary<string, bool>? values) =>
        values is null ? this : Object(name, json => Write(values, json));

    public Report Field(string name, IEnumerable<IReadOnlyDictionary<string, bool>> assignments) =>
        Add(json => json.WriteObjects(name, assignments, values => Write(values, json)));

    public Report Object(string name, Action<Utf8JsonWriter> writeFields) => Add(json =>
    {
        json.WriteStartObject(name);
        writeFields(json);
        json.WriteEndObject();
    });

    public string Render(bool asJson) => !asJson ? lines.ToString() : OutputFile.ToText(stream =>
    {
        using var writer = new Utf8JsonWriter(stream);
        writer.WriteStartObject();
        fields.ForEach(field => field(writer));
        writer.WriteEndObject();
    }) + "\n";

    public Report Add(Action<Utf8JsonWriter> field)
    {
        fields.Add(field);
        return this;
    }

    private static void Write(IReadOnlyDictionary<string, bool> values, Utf8JsonWriter json)
    {
        foreach (var (name, value) in values)
        {
            json.WriteNumber(name, value ? 1 : 0);
        }
    }

    private static void Write(Piece piece, Utf8JsonWriter json)
    {
        json.WriteString("name", piece.Name);
        json.WriteString("kind", $"{piece.Kind}".ToLowerInvariant());
        json.WriteString("state", $"{piece.State}".ToLowerInvariant());
        if (piece.State == PieceState.Missing)
        {
            json.WriteString("shortfall", $"{piece.Shortfall}".ToLowerInvariant());
            json.WriteString("reason", piece.Reason);
        }
    }
}

internal static class JsonLists
{
    /// <summary>An array with an object for each item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}

using System.Text;
using System.Text.Json;

namespace SymbSk.Cli;

/// <summary>A command's result, both as lines and as the fields of a JSON object.</summary>
internal sealed class Report(int exitCode)
{
    private readonly List<Action<Utf8JsonWriter>> fields = [];
    private readonly StringBuilder lines = new();

    public int ExitCode { get; set; } = exitCode;

    /// <summary>For standard error.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What <c>solve</c> has found, for another solver's lines to tell.</summary>
    public Dialects.Result? Result { get; set; }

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

    /// <summary>Puts the pieces that a limit cost, each with its reason, before the other lines.</summary>
    public Report Lacking(List<(string Piece, string Reason)> missing, int exitCode)
    {
        ExitCode = exitCode;
        return Preface(missing.Select(entry => $"c missing: {entry.Piece} ({entry.Reason})")).Add(writer =>
        {
            writer.WriteStartObject("unfinished");
            missing.ForEach(entry => writer.WriteString(entry.Piece, entry.Reason));
            writer.WriteEndObject();
        });
    }

    public Report Note(string note)
    {
        Notes.Add(note);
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

    public Report Field(string name, IReadOnlyDictionary<string, bool>? values) => values is null ? this : Add(writer =>
    {
        writer.WritePropertyName(name);
        Write(values, writer);
    });

    public Report Field(string name, List<IReadOnlyDictionary<string, bool>> assignments) => Add(writer =>
    {
        writer.WriteStartArray(name);
        assignments.ForEach(values => Write(values, writer));
        writer.WriteEndArray();
    });

    public string Render(bool asJson)
    {
        if (!asJson)
        {
            return lines.ToString();
        }

        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream))
        {
            writer.WriteStartObject();
            fields.ForEach(field => field(writer));
            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray()) + "\n";
    }

    public Report Add(Action<Utf8JsonWriter> field)
    {
        fields.Add(field);
        return this;
    }

    private static void Write(IReadOnlyDictionary<string, bool> values, Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        values.ToList().ForEach(pair => writer.WriteNumber(pair.Key, pair.Value ? 1 : 0));
        writer.WriteEndObject();
    }
}

using System.Numerics;
using System.Text;

namespace SymbSk;

/// <summary>The evidence for a question as text: the claim, and then its circuits as ASCII AIGER. docs/formats.md has the layout.</summary>
internal sealed class QuestionFile(Source source)
{
    public const string Mark = "symbsk-evidence";

    private const int Version = 1;

    /// <summary>The words of the line that is to be read next.</summary>
    private string[] words = [];
    private long line;

    public static void Write(QuestionEvidence evidence, Stream stream)
    {
        var (claim, circuits) = Content(evidence);
        stream.Write(Encoding.UTF8.GetBytes($"{Mark} {Version}\n{string.Join('\n', claim)}\n"));
        foreach (var circuit in circuits)
        {
            using var text = new MemoryStream();
            AigerWriter.WriteAscii(circuit, text);
            var lines = text.GetBuffer().AsSpan(0, (int)text.Length).Count((byte)'\n');
            stream.Write(Encoding.UTF8.GetBytes($"circuit {lines}\n"));
            text.WriteTo(stream);
        }

        stream.Write("end\n"u8);
    }

    public QuestionEvidence Read()
    {
        Advance();
        Stamp.RequireVersion("evidence", Take(Mark, 1)[0], Version, source);
        QuestionEvidence evidence = words.FirstOrDefault() switch
        {
            "condition" or "count" => ReadCondition(),
            "minimum" or "maximum" => ReadOptimum(),
            "core" => ReadCore(),
            _ => throw Unexpected("condition, count, minimum, maximum or core"),
        };
        Take("end", 0);
        return words.Length == 0 ? evidence : throw source.Fault(line, "there is more after the end");
    }

    private static (IEnumerable<string> Claim, IEnumerable<CircuitCertificate> Circuits) Content(QuestionEvidence evidence)
    {
        switch (evidence)
        {
            case ConditionEvidence condition:
                var cases = condition.Cases.SelectMany(one => new[] { one.Region, one.Strategy });
                return ([condition.Count is { } count ? $"count {count}" : "condition"], cases.Prepend(condition.Condition));
            case OptimumEvidence optimum:
                var head = $"{(optimum.Objective.Maximizes ? "maximum" : "minimum")} {optimum.Value}";
                var terms = optimum.Objective.Terms.Select(term => $"term {term.Weight} {Uri.EscapeDataString(term.Name)}");
                return (terms.Prepend(head), [optimum.Strategy, optimum.Refutation]);
            default:
                var core = (CoreEvidence)evidence;
                return (core.Members.Select(index => $"member {index + 1}").Prepend("core"), core.Witnesses.Prepend(core.Refutation));
        }
    }

    private ConditionEvidence ReadCondition()
    {
        BigInteger? count = words[0] == "count" ? Number(1) : null;
        Take(words[0], count is null ? 0 : 1);
        var condition = ReadCircuit();
        var cases = new List<Case>();
        while (words is ["circuit", ..])
        {
            cases.Add(new Case(ReadCircuit(), ReadCircuit()));
        }

        return new ConditionEvidence(condition, cases) { Count = count };
    }

    private OptimumEvidence ReadOptimum()
    {
        var maximizes = words[0] == "maximum";
        var value = Number(1);
        Take(words[0], 1);
        var terms = new List<(string, BigInteger)>();
        while (words is ["term", ..])
        {
            var weight = Number(1);
            terms.Add((Uri.UnescapeDataString(Take("term", 2)[1]), weight));
        }

        return new OptimumEvidence(new Objective(maximizes, [.. terms]), value, ReadCircuit(), ReadCircuit());
    }

    private CoreEvidence ReadCore()
    {
        Take("core", 0);
        var members = new List<int>();
        while (words is ["member", ..])
        {
            members.Add(PositiveNumber() - 1);
            Take("member", 1);
        }

        return new CoreEvidence([.. members], ReadCircuit(), members.ConvertAll(_ => ReadCircuit()));
    }

    private CircuitCertificate ReadCircuit()
    {
        var length = words is ["circuit", _] ? PositiveNumber() : throw Unexpected("'circuit' and a number of lines");
        var start = line;
        using var text = new MemoryStream();
        for (var index = 0; index < length; index++)
        {
            var next = source.ReadLine() ?? throw source.Fault("the file is cut short inside a circuit");
            text.Write(Encoding.UTF8.GetBytes(next + "\n"));
        }

        Advance();
        text.Position = 0;
        try
        {
            using var part = new Source(source.Name, text, new ReadOptions { Strict = true, Cancellation = source.Cancellation });
            return new AigerReader(part).Read().AsCertificate(part);
        }
        catch (InputException fault)
        {
            throw source.Fault(start + fault.Line, fault.Cause);
        }
    }

    private BigInteger Number(int at) => BigInteger.TryParse(words.ElementAtOrDefault(at), out var number)
        ? number
        : throw source.Fault(line, $"'{words[0]}' should be followed by a whole number");

    private int PositiveNumber() => Number(1) is var number && number > 0 && number <= int.MaxValue
        ? (int)number
        : throw source.Fault(line, $"the number after '{words[0]}' should be between 1 and {int.MaxValue}");

    /// <summary>Passes a line with this keyword and so many more words, and returns those.</summary>
    private string[] Take(string keyword, int count)
    {
        var rest = words.Length == count + 1 && words[0] == keyword ? words[1..] : throw Unexpected($"'{keyword}' with {count} more words");
        Advance();
        return rest;
    }

    private void Advance()
    {
        source.SkipSpace();
        line = source.Line;
        words = source.ReadLine()?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? [];
    }

    private InputException Unexpected(string wanted) => source.Fault(
        line, words.Length == 0 ? "the file is cut short" : $"expected {wanted}, but found {Source.Quote(string.Join(' ', words))}");
}

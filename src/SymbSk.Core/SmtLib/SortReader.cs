using SymbSk.Words;

namespace SymbSk.SmtLib;

/// <summary>A sort's name: declared, or defined by a body over some parameters.</summary>
internal sealed record SortName(string[] Parameters, SExpression? Body);

/// <summary>Reads sorts, and the numerals in them.</summary>
internal sealed class SortReader(Source source)
{
    public Symbols<SortName> Names { get; } = new();

    public Sort Read(SExpression sort) => Read(sort, []);

    public Sort Vector(long width, SExpression where) => width switch
    {
        < 1 => throw source.Fault(where.Line, "a bit-vector has at least one bit"),
        > Term.MaxWidth => throw source.Refusal(where.Line, $"a bit-vector of {width} bits is wider than the limit of {Term.MaxWidth}"),
        _ => new Sort((int)width),
    };

    public int Index(SExpression numeral)
    {
        if (numeral.Plain?.All(char.IsAsciiDigit) != true)
        {
            throw source.Fault(numeral.Line, $"expected a number, but found {Source.Quote($"{numeral}")}");
        }

        return int.TryParse(numeral.Text, out var index)
            ? index
            : throw source.Refusal(numeral.Line, $"{Source.Quote(numeral.Text)} is above the limit of {int.MaxValue}");
    }

    public Sort Read(SExpression sort, Dictionary<string, Sort> parameters)
    {
        Bdd.DeepStack.Guard();
        if (sort.Items is [{ Plain: "_" }, { Symbol: "BitVec" }, var width])
        {
            return Vector(Index(width), sort);
        }

        var head = sort.Items is [{ Plain: "_" }, var indexed, ..] ? indexed : sort.Items.FirstOrDefault(sort);
        var name = head.Symbol ?? throw source.Fault(sort.Line, $"expected a sort, but found {Source.Quote($"{sort}")}");
        if (sort.Kind != Token.List && (parameters.TryGetValue(name, out var given) || name == "Bool"))
        {
            return given;
        }

        var known = Names.Find(name)
            ?? throw source.Refusal(sort.Line, $"the sort {Source.Quote(name)} is not supported; there are Bool and (_ BitVec N)");
        if (Math.Max(0, sort.Items.Length - 1) != known.Parameters.Length)
        {
            throw source.Fault(sort.Line, $"the sort {Source.Quote(name)} takes {known.Parameters.Length} parameters");
        }

        var arguments = new Dictionary<string, Sort>();
        foreach (var (parameter, argument) in known.Parameters.Zip(sort.Items.Skip(1)))
        {
            arguments[parameter] = Read(argument, parameters);
        }

        return known.Body is null ? new Sort(0, name) : Read(known.Body, arguments);
    }
}

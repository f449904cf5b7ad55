using System.Globalization;
using System.Numerics;
using SymbSk.Bdd;

namespace SymbSk;

/// <summary>
/// An unsigned value, lowest bit first. Verilog widens operands to their context before it applies an operator, so
/// <c>~a</c> has ones above the width of a. <see cref="Fill"/> is what all those higher bits would be.
/// </summary>
internal sealed record Bits(Signal[] Signals, Signal Fill = default)
{
    public int Width => Signals.Length;

    public Signal this[int bit] => bit < Width ? Signals[bit] : Fill;
}

/// <summary>Builds the gates of Verilog's bitwise, logical and selecting expressions, by precedence climbing.</summary>
/// <param name="lexer">The tokens.</param>
/// <param name="graph">Takes the gates.</param>
/// <param name="readNets">Reads a name with its selection, and returns those nets, lowest first.</param>
internal sealed class VerilogExpressions(VerilogLexer lexer, NetGraph graph, Func<string[]> readNets)
{
    public const int MaxWidth = 1 << 16;
    private const int MaxNesting = 1000;

    private static readonly string[][] Levels = [["||"], ["&&"], ["|"], ["^", "~^", "^~"], ["&"], ["==", "!="], [">>"]];

    private readonly Aig aig = graph.Sketch;
    private int nesting;

    public Bits Read() => Nested(() =>
    {
        var test = ReadBinary(0);
        if (!lexer.Accept("?"))
        {
            return test;
        }

        var (holds, then) = (aig.Any(test.Signals), Read());
        lexer.Expect(":");
        return Zip(then, Read(), (high, low) => aig.Ite(holds, high, low));
    });

    private static Bits Zip(Bits left, Bits right, Func<Signal, Signal, Signal> gate) => new(
        [.. Enumerable.Range(0, Math.Max(left.Width, right.Width)).Select(bit => gate(left[bit], right[bit]))],
        gate(left.Fill, right.Fill));

    private Bits Nested(Func<Bits> read)
    {
        DeepStack.Guard();
        var bits = ++nesting > MaxNesting ? throw lexer.Fault($"an expression is nested deeper than the limit of {MaxNesting}") : read();
        nesting--;
        return bits;
    }

    private Bits ReadBinary(int lowest)
    {
        var left = ReadUnary();
        while (Array.FindIndex(Levels, operators => operators.Contains(lexer.Next)) is var level && level >= lowest)
        {
            var (symbol, right) = (lexer.Take(), ReadBinary(level + 1));
            left = symbol switch
            {
                "||" => new Bits([aig.Or(aig.Any(left.Signals), aig.Any(right.Signals))]),
                "&&" => new Bits([aig.And(aig.Any(left.Signals), aig.Any(right.Signals))]),
                "|" => Zip(left, right, aig.Or),
                "&" => Zip(left, right, aig.And),
                "==" or "!=" => new Bits([aig.Any(Zip(left, right, aig.Xor).Signals) ^ (symbol == "==")]),
                ">>" => Shift(left, right),
                _ => Zip(left, right, (one, other) => aig.Xor(one, other) ^ (symbol != "^")),
            };
        }

        return left;
    }

    /// <summary>Yosys writes a lookup table as a constant that is shifted by the inputs.</summary>
    private Bits Shift(Bits value, Bits amount)
    {
        if (value.Fill != Signal.False)
        {
            throw lexer.Fault("a shift of an inverted value is not supported; assign that value to a wire first");
        }

        foreach (var (place, bit) in amount.Signals.Index().Reverse())
        {
            value = Zip(new Bits([.. value.Signals.Skip(1 << Math.Min(place, 30))]), value, (moved, kept) => aig.Ite(bit, moved, kept));
        }

        return value;
    }

    private Bits ReadUnary()
    {
        if (lexer.Next is not ("~" or "!" or "&" or "|" or "^" or "~&" or "~|" or "~^" or "^~"))
        {
            return ReadPrimary();
        }

        var (symbol, operand) = (lexer.Take(), Nested(ReadUnary));
        return symbol switch
        {
            "~" => new Bits(Array.ConvertAll(operand.Signals, signal => ~signal), ~operand.Fill),
            "&" or "~&" => new Bits([aig.All(operand.Signals) ^ (symbol != "&")]),
            "|" or "~|" or "!" => new Bits([aig.Any(operand.Signals) ^ (symbol != "|")]),
            _ => new Bits([operand.Signals.Aggregate(aig.Xor) ^ (symbol != "^")]),
        };
    }

    private Bits ReadPrimary()
    {
        var line = lexer.Line;
        if (lexer.Accept("("))
        {
            var inner = Read();
            lexer.Expect(")");
            return inner;
        }

        return lexer.Accept("{") ? Nested(ReadConcatenation)
            : lexer.IsAtName ? new Bits(Array.ConvertAll(readNets(), net => graph.Read(net, line)))
            : ReadConstant();
    }

    private Bits ReadConcatenation()
    {
        var count = int.TryParse(lexer.Next, out var number) ? number : 0;
        List<Signal[]> parts = [Read().Signals];
        if (count is > 0 and <= MaxWidth && lexer.Accept("{"))
        {
            parts = [.. Enumerable.Repeat(Nested(ReadConcatenation).Signals, count)];
        }

        while (lexer.Accept(","))
        {
            parts.Add(Read().Signals);
        }

        lexer.Expect("}");
        return parts.Sum(part => (long)part.Length) > MaxWidth
            ? throw lexer.Fault($"a value is wider than the limit of {MaxWidth} bits")
            : new Bits([.. Enumerable.Reverse(parts).SelectMany(part => part)]);
    }

    private Bits ReadConstant()
    {
        var (size, radix, digits) = lexer.Next.Replace("_", "").ToLowerInvariant().Split('\'') switch
        {
            [var plain] => ("32", 'd', plain),
            [var given, [var letter, .. var rest]] => (given == "" ? "32" : given, letter, rest),
            _ => ("", ' ', ""),
        };
        var style = radix switch { 'b' => NumberStyles.BinaryNumber, 'h' => NumberStyles.HexNumber, _ => NumberStyles.None };
        var isUndefined = digits.AsSpan().ContainsAny('x', 'z');
        var value = BigInteger.Zero;
        if (!int.TryParse(size, out var width) || width is < 1 or > MaxWidth || radix is not ('b' or 'h' or 'd')
            || digits.Length is 0 or > MaxWidth || !(isUndefined || BigInteger.TryParse($"0{digits}", style, null, out value)))
        {
            throw lexer.Expected("a net, or an unsigned constant such as 1'b0");
        }

        // An x is a net that nothing drives, so it is an error only where an output reads it.
        var (line, bytes) = (lexer.Line, value.ToByteArray());
        var undefined = graph.Read($"{lexer.Take()} ", line);
        return new Bits([.. Enumerable.Range(0, width)
            .Select(bit => isUndefined ? undefined : Signal.Of((bytes.ElementAtOrDefault(bit / 8) >> (bit % 8) & 1) == 1))]);
    }
}

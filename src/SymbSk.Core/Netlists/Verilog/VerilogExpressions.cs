using SymbSk.Bdd;

namespace SymbSk;

/// <summary>
/// Builds the gates of Verilog's bitwise, logical and selecting expressions, by precedence climbing. Arithmetic is for constants
/// alone, as in <c>[N-1:0]</c>.
/// </summary>
internal sealed class VerilogExpressions(VerilogLexer lexer, NetGraph graph, VerilogScope scope)
{
    private const int MaxNesting = 1000;

    private static readonly string[][] Levels =
        [["||"], ["&&"], ["|"], ["^", "~^", "^~"], ["&"], ["==", "!="], [">>", "<<"], ["+", "-"], ["*"]];

    private readonly Aig aig = graph.Sketch;
    private readonly VerilogConstants constants = new(lexer, graph);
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

    /// <summary>What follows a name in brackets, if anything does: <c>[3]</c>, <c>[3:0]</c>, <c>[4 +: 2]</c> or <c>[5 -: 2]</c>.</summary>
    /// <param name="whole">The range of the name, which gives the last two their direction.</param>
    public BitRange? ReadRange(BitRange? whole = null)
    {
        if (!lexer.Accept("["))
        {
            return null;
        }

        var first = Number(Read());
        var range = new BitRange(first, lexer.Accept(":") ? Number(Read()) : first);
        if (lexer.Next is "+:" or "-:")
        {
            var direction = lexer.Take() == "+:" ? 1 : -1;
            var width = Number(Read());
            var other = first + (direction * (width - 1L));
            if (width == 0 || other is < 0 or > int.MaxValue)
            {
                throw lexer.Fault("this selection is empty, or goes beyond its vector");
            }

            var ascending = new BitRange(Math.Min(first, (int)other), Math.Max(first, (int)other));
            range = whole is { Ascends: true } ? ascending : new BitRange(ascending.Last, ascending.First);
        }

        lexer.Expect("]");
        return range;
    }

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
                "<<" or "+" or "-" or "*" => Calculate(symbol, left, right),
                _ => Zip(left, right, (one, other) => aig.Xor(one, other) ^ (symbol != "^")),
            };
        }

        return left;
    }

    /// <summary>An index or a count.</summary>
    private int Number(Bits bits) => bits.Constant is { } value && value < int.MaxValue
        ? (int)value
        : throw lexer.NeedsYosys("an index or a count that is negative, or no constant,");

    /// <summary>A result that fits the operands' width is the same in every context. Any other is left to Yosys.</summary>
    private Bits Calculate(string symbol, Bits left, Bits right)
    {
        if (left.Constant is not { } one || right.Constant is not { } other || left.Fill != Signal.False || right.Fill != Signal.False)
        {
            throw lexer.NeedsYosys($"'{symbol}'");
        }

        var width = symbol == "<<" ? left.Width : Math.Max(left.Width, right.Width);
        var result = symbol switch
        {
            "+" => one + other,
            "-" => one - other,
            "*" => one * other,
            _ => one << (other < width ? (int)other : width),
        };

        // The top one of 32 bits or more may be a sign.
        var room = width < 32 ? width : width - 1;
        return result >= 0 && result.GetBitLength() <= room
            ? Bits.Of(result, width)
            : throw lexer.NeedsYosys($"a '{symbol}' that overflows");
    }

    /// <summary>Yosys writes a lookup table as a constant that is shifted by the inputs.</summary>
    private Bits Shift(Bits value, Bits amount)
    {
        if (value.Fill != Signal.False)
        {
            throw lexer.NeedsYosys("a shift of an inverted value");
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

        if (lexer.Accept("{"))
        {
            return Nested(ReadConcatenation);
        }

        if (!lexer.IsAtName)
        {
            return constants.Read();
        }

        var name = lexer.TakeName();
        return lexer.Next == "(" ? throw lexer.NeedsYosys("a call") : scope.Value(name, ReadRange(scope.RangeOf(name)), line);
    }

    /// <summary>The rest of <c>{a, b}</c> or of <c>{3{a, b}}</c>.</summary>
    private Bits ReadConcatenation()
    {
        List<Signal[]> parts = [Read().Signals];
        var count = 1;
        if (lexer.Accept("{"))
        {
            count = Number(new Bits(parts[0])) is > 0 and var number ? number : throw lexer.NeedsYosys("an empty replication");
            parts = [Nested(ReadConcatenation).Signals];
        }
        else
        {
            while (lexer.Accept(","))
            {
                parts.Insert(0, Read().Signals);
            }
        }

        lexer.Expect("}");
        if (count * parts.Sum(part => (long)part.Length) > Bits.MaxWidth)
        {
            throw lexer.Fault($"a value is wider than the limit of {Bits.MaxWidth} bits");
        }

        // The copies of an x must not cancel each other.
        var signals = Enumerable.Repeat(parts, count).SelectMany(copy => copy).SelectMany(part => part);
        return new Bits([.. signals.Select(signal => count > 1 && graph.IsUndefined(signal) ? graph.Undefined(lexer.Line) : signal)]);
    }
}

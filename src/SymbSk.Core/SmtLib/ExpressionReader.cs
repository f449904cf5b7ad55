using System.Globalization;
using System.Numerics;

namespace SymbSk.SmtLib;

/// <summary>Resolves the names in a term, and checks its sorts. What lies outside Booleans and bit-vectors is refused by name.</summary>
internal sealed class ExpressionReader(Source source, SortReader sorts)
{
    private readonly Symbols<Expression> locals = new();

    /// <summary>How many quantifiers and parameter lists are open.</summary>
    private int binderCount;

    public Symbols<Function> Functions { get; } = new();

    /// <summary>The functions whose declarations were refused.</summary>
    public Symbols<InputException> Refused { get; } = new();

    /// <summary>Told of each term that has the attribute <c>:named</c>, and of that name.</summary>
    public required Action<SExpression, Expression> OnNamed { get; init; }

    public Expression Read(SExpression term, Sort sort) => Require(Read(term), sort, term);

    public Expression Read(SExpression term)
    {
        Bdd.DeepStack.Guard();
        return term switch
        {
            { Symbol: { } name } => locals.Find(name) ?? ReadCall(term, []),
            { Kind: not Token.List } => ReadLiteral(term),
            { Items: [{ Plain: "_" }, { Plain: ['b', 'v', .. var digits] }, var width] }
                when digits is [_, ..] && digits.All(char.IsAsciiDigit) =>
                new Numeral(BigInteger.Parse(digits), sorts.Vector(sorts.Index(width), term)),
            { Items: [{ Plain: "let" }, { Kind: Token.List } bindings, var body] } => ReadLet(bindings, body),
            { Items: [{ Plain: "forall" or "exists" } word, { Items: [_, ..] } list, var body] } => ReadQuantifier(word, list, body),
            { Items: [{ Plain: "!" }, var inner, .. var attributes] } => ReadAnnotated(inner, attributes),
            { Items: [{ Plain: "as" }, var inner, var sort] } => Read(inner, sorts.Read(sort)),
            { Items: [{ Plain: "let" or "forall" or "exists" } word, ..] } =>
                throw source.Fault(term.Line, $"'{word}' takes a list of bindings, and then one term"),
            { Items: [{ Plain: "_" }, var name, ..] } => throw Unsupported(name),
            { Items: [{ Plain: "match" or "lambda" } word, ..] } => throw Unsupported(word),
            { Items: [var head, _, ..] } => ReadApplication(head, term.Items[1..]),
            { Items: [{ Plain: "and" or "or" } head] } => ReadApplication(head, []),
            _ => throw source.Fault(term.Line, $"{Source.Quote($"{term}")} is no term"),
        };
    }

    /// <summary>Reads a list such as <c>((x Bool) (y Bool))</c>, and then a body in which those names are bound.</summary>
    public (BoundVariable[] Variables, Expression Body) ReadBinder(SExpression list, SExpression body, Sort sort)
    {
        BoundVariable[] variables = [.. Pairs(list, "a sort").Select(pair => new BoundVariable(pair.Name, sorts.Read(pair.Value)))];
        var mark = locals.Mark;
        binderCount += variables.Length;
        try
        {
            Array.ForEach(variables, variable => locals.Add(variable.Name, variable));
            return (variables, Read(body, sort));
        }
        finally
        {
            binderCount -= variables.Length;
            locals.BackTo(mark);
        }
    }

    private Expression Require(Expression expression, Sort sort, SExpression where) => expression.Sort == sort
        ? expression
        : throw source.Fault(where.Line, $"{Source.Quote($"{where}")} is of sort {expression.Sort}, where {sort} is needed");

    private InputException Unsupported(SExpression name) =>
        source.Refusal(name.Line, $"{Source.Quote($"{name}")} is not declared, and is no operator on Booleans or bit-vectors");

    private List<(string Name, SExpression Value)> Pairs(SExpression list, string second)
    {
        var pairs = new List<(string, SExpression)>();
        var names = new HashSet<string>();
        foreach (var item in list.Items)
        {
            if (item.Items is not [{ Symbol: { } name }, var value])
            {
                throw source.Fault(item.Line, $"expected a name and {second} in parentheses, but found {Source.Quote($"{item}")}");
            }

            pairs.Add(names.Add(name) ? (name, value) : throw source.Fault(item.Line, $"{Source.Quote(name)} is bound twice in one list"));
        }

        return pairs;
    }

    private Numeral ReadLiteral(SExpression literal) => literal.Plain switch
    {
        ['#', 'b', .. var digits] when digits.All(digit => digit is '0' or '1') =>
            ReadDigits(literal, 1, NumberStyles.AllowBinarySpecifier),
        ['#', 'x', .. var digits] when digits.All(char.IsAsciiHexDigit) => ReadDigits(literal, 4, NumberStyles.AllowHexSpecifier),
        ['#' or ':', ..] => throw source.Fault(literal.Line, $"{Source.Quote(literal.Text)} is no term"),
        _ => throw source.Refusal(
            literal.Line,
            $"integers, reals and strings such as {Source.Quote($"{literal}")} are not supported; five in eight bits is (_ bv5 8)"),
    };

    private Numeral ReadDigits(SExpression literal, int bitsPerDigit, NumberStyles style)
    {
        var sort = sorts.Vector((literal.Text.Length - 2L) * bitsPerDigit, literal);
        return new Numeral(BigInteger.Parse($"0{literal.Text[2..]}", style), sort);
    }

    private Expression ReadLet(SExpression bindings, SExpression body)
    {
        var values = Pairs(bindings, "a term").ConvertAll(pair => (pair.Name, Value: Read(pair.Value)));
        var mark = locals.Mark;
        try
        {
            values.ForEach(binding => locals.Add(binding.Name, binding.Value));
            return Read(body);
        }
        finally
        {
            locals.BackTo(mark);
        }
    }

    private Quantifier ReadQuantifier(SExpression word, SExpression list, SExpression body)
    {
        var (variables, matrix) = ReadBinder(list, body, Sort.Bool);
        return Array.Find(variables, variable => variable.Sort.Declared is not null) is { } other
            ? throw source.Refusal(list.Line, $"a quantifier over the declared sort {other.Sort} is not supported")
            : new Quantifier(word.Text == "forall", variables, matrix);
    }

    /// <summary>Patterns and all other attributes are only advice.</summary>
    private Expression ReadAnnotated(SExpression inner, SExpression[] attributes)
    {
        var expression = Read(inner);
        foreach (var (_, name) in attributes.Zip(attributes.Skip(1)).Where(pair => pair.First.Plain == ":named"))
        {
            if (binderCount > 0 && expression.Free is not [])
            {
                throw source.Refusal(name.Line, $"the term that is named {Source.Quote($"{name}")} reads a bound variable");
            }

            OnNamed(name, expression);
        }

        return expression;
    }

    private Expression ReadApplication(SExpression head, SExpression[] arguments)
    {
        if (head.Items is [{ Plain: "_" }, var name, .. var indices])
        {
            var indexed = Builtins.FindIndexed(name.Text) ?? throw Unsupported(name);
            return ReadOperation(name, indexed, Array.ConvertAll(indices, sorts.Index), arguments);
        }

        if (head.Symbol is null)
        {
            throw Unsupported(head);
        }

        // As in Z3, a constant that is called xor does not hide the operator.
        return Functions.Find(head.Text) is null or { Domain: [] } && Builtins.Find(head.Text) is { } builtin
            ? ReadOperation(head, builtin, [], arguments)
            : ReadCall(head, arguments);
    }

    private Expression ReadCall(SExpression name, SExpression[] arguments)
    {
        if (Functions.Find(name.Text) is not { } function)
        {
            if (name.Text is "true" or "false" && arguments is [])
            {
                return new Numeral(name.Text == "true" ? 1 : 0, Sort.Bool);
            }

            if (Refused.Find(name.Text) is { } refusal)
            {
                throw source.Refusal(name.Line, $"{Source.Quote(name.Text)} was refused: {refusal.Cause}");
            }

            throw arguments is [] ? source.Fault(name.Line, $"{Source.Quote(name.Text)} is not declared") : Unsupported(name);
        }

        if (arguments.Length != function.Domain.Length)
        {
            throw source.Fault(
                name.Line, $"{Source.Quote(name.Text)} takes {function.Domain.Length} arguments, and has {arguments.Length}");
        }

        if (function is { Body: { } constant, Domain: [] })
        {
            return constant;
        }

        var operands = new Expression[arguments.Length];
        for (var place = 0; place < operands.Length; place++)
        {
            operands[place] = Read(arguments[place], function.Domain[place]);
            if (operands[place] is BoundVariable variable)
            {
                variable.ArgumentOf ??= function.Body is null ? (function, place) : function.Parameters[place].ArgumentOf;
            }
        }

        return new Call(function, operands, name.Line);
    }

    private Operation ReadOperation(SExpression name, Builtin builtin, int[] indices, SExpression[] arguments)
    {
        if (arguments.Length < builtin.Least || arguments.Length > builtin.Most)
        {
            var count = builtin.Least == builtin.Most ? $"{builtin.Least}" : $"at least {builtin.Least}";
            throw source.Fault(name.Line, $"'{name}' takes {count} arguments, and has {arguments.Length}");
        }

        if (indices.Length != builtin.IndexCount)
        {
            throw source.Fault(name.Line, $"'{name}' takes {builtin.IndexCount} indices, and has {indices.Length}");
        }

        var operands = Array.ConvertAll(arguments, Read);
        for (var place = 0; place < operands.Length; place++)
        {
            var sort = operands[place].Sort;
            if (sort.Declared is not null)
            {
                throw source.Refusal(name.Line, $"'{name}' on the declared sort {sort} is not supported; its values may only be arguments");
            }

            if (!sort.IsVector && builtin.Signature is not (Signature.Connective or Signature.Equality or Signature.Ite))
            {
                throw source.Fault(name.Line, $"'{name}' takes bit-vectors, and {Source.Quote($"{arguments[place]}")} is of sort Bool");
            }

            var needed = builtin.Signature switch
            {
                Signature.Connective => Sort.Bool,
                Signature.Ite => place == 0 ? Sort.Bool : operands[1].Sort,
                Signature.Concat => sort,
                _ => operands[0].Sort,
            };
            Require(operands[place], needed, arguments[place]);
        }

        return new Operation(builtin, indices, SortOf(builtin.Signature, indices, operands, name), operands);
    }

    private Sort SortOf(Signature signature, int[] indices, Expression[] operands, SExpression name) => signature switch
    {
        Signature.Ite or Signature.Arithmetic => operands[^1].Sort,
        Signature.Reduction => new Sort(1),
        Signature.Concat => sorts.Vector(operands.Sum(operand => (long)operand.Sort.Width), name),
        Signature.Extension => sorts.Vector((long)operands[0].Sort.Width + indices[0], name),
        Signature.Repeat => sorts.Vector((long)operands[0].Sort.Width * indices[0], name),
        Signature.Extract => indices[1] <= indices[0] && indices[0] < operands[0].Sort.Width
            ? new Sort(indices[0] - indices[1] + 1)
            : throw source.Fault(name.Line, $"{operands[0].Sort} has no bits from {indices[0]} down to {indices[1]}"),
        _ => Sort.Bool,
    };
}

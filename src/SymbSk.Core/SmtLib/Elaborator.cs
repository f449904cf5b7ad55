using System.Collections.Immutable;
using SymbSk.Words;

namespace SymbSk.SmtLib;

/// <summary>Turns a script's expressions into terms: it writes out defined functions, and pulls the quantifiers into a prefix.</summary>
/// <remarks>
/// A bound variable goes to the first level of its kind that sees all that the quantified formula reads. There it can play the witness,
/// and that is its best move wherever the formula stands. Under a negation a quantifier changes its kind. Where it stands in both
/// polarities, as in "p = exists y: f", a new existential says whether it holds, and must be right: true needs a y of its own player's,
/// and false must survive every y of the opponent's.
/// </remarks>
internal sealed class Elaborator(Source source, Terms terms)
{
    private const long MostGates = 1 << 25;

    private readonly WordPrefix prefix = new(terms);
    private readonly Dictionary<Function, string> names = [];
    private readonly Dictionary<BoundVariable, Binding> bindings = [];
    private readonly Dictionary<Application, Term> applications = [];

    /// <summary>For each declared function over words, the universals that it is applied to.</summary>
    private readonly Dictionary<Function, Term[]> arguments = [];

    /// <summary>The universals that the present conjunct has bound.</summary>
    private readonly HashSet<Term> boundHere = [];
    private readonly List<Term> sideConditions = [];
    private readonly Frame root = new(Depth: 0, Level: 0, []);
    private Frame? inner;
    private Func<Function, Term[], Term>? interpretation;
    private int conjunctCount;
    private long line;

    private enum Polarity
    {
        Both,
        Positive,
        Negative,
    }

    public Terms Terms => terms;

    private Frame Current => inner ?? root;

    /// <summary>A term without a quantifier.</summary>
    /// <param name="expression">It.</param>
    /// <param name="interpret">In a model, this gives each declared function over words a value for any arguments.</param>
    public Term TermOf(Expression expression, Func<Function, Term[], Term>? interpret = null)
    {
        interpretation = interpret;
        return Evaluate(expression, Polarity.Both);
    }

    /// <summary>Whether a model has given a value to a declared function over words. Its terms then serve no other question.</summary>
    public bool HasInterpreted { get; private set; }

    /// <summary>The body of a defined function at these arguments.</summary>
    public Term TermOf(Function function, Term[] values) =>
        Within(function.Parameters, values, new int[values.Length], [], function.Body!, Polarity.Both);

    /// <summary>The name of the word for a declared function.</summary>
    public string NameOf(Function function) => names.GetOrAdd(function, () => prefix.NewName(function.Name));

    /// <summary>The question whether the assertions can hold together. An elaborator makes only one.</summary>
    /// <param name="query">Each of its constants is a word, also one that nothing reads.</param>
    /// <param name="askedAt">The line for a message.</param>
    public Formula FormulaOf(SmtQuery query, long askedAt)
    {
        line = askedAt;
        foreach (var function in query.Declared)
        {
            NameOf(function);
            if (function.Domain.Length == 0)
            {
                Apply(function, []);
            }
        }

        (string Name, Term Term)[] assertions =
            [.. query.Assertions.Select((assertion, index) => (assertion.Name ?? $"{index + 1}", Require(assertion.Expression)))];
        var matrix = terms.And(Array.ConvertAll(assertions, assertion => assertion.Term));
        RequireSize([matrix]);
        var (words, quantifiers) = prefix.Build(hasDependencySets: arguments.Count > 0);
        var formula = new WordFormula(words, quantifiers, assertions, matrix)
        {
            Arguments = arguments.ToDictionary(pair => NameOf(pair.Key), pair => Array.ConvertAll(pair.Value, argument => argument.Name)),
        };
        var boundBits = prefix.BoundBitCount;
        return new Formula(formula)
        {
            GateBoundCount = boundBits,
            Free = quantifiers.Blocks[0].Where(variable => variable.Index < quantifiers.VariableCount - boundBits),
        };
    }

    public void RequireSize(IEnumerable<Term> roots)
    {
        if (Blaster.Size(roots) is > MostGates and var size)
        {
            throw source.Refusal(line, $"the assertions would take about {size} gates, and the limit is {MostGates}");
        }
    }

    private static Polarity Opposite(Polarity polarity) => polarity switch
    {
        Polarity.Positive => Polarity.Negative,
        Polarity.Negative => Polarity.Positive,
        _ => Polarity.Both,
    };

    private static Polarity PolarityOfOperand(Operation operation, int place, Polarity own)
    {
        var builtin = operation.Builtin;
        if (builtin == Builtins.Not || (builtin == Builtins.Implies && place < operation.Operands.Length - 1))
        {
            return Opposite(own);
        }

        var isMonotone = builtin == Builtins.And || builtin == Builtins.Or || builtin == Builtins.Implies
            || (builtin == Builtins.Ite && place > 0);
        return isMonotone ? own : Polarity.Both;
    }

    /// <summary>Conjunct by conjunct, since those may share the universals that a declared function is applied to.</summary>
    private Term Require(Expression assertion)
    {
        var conjuncts = new List<Term>();
        var seen = new HashSet<Expression>();
        var pending = new Stack<Expression>([assertion]);
        while (pending.TryPop(out var expression))
        {
            if (!seen.Add(expression))
            {
                continue;
            }

            if (expression is Operation { HasQuantifier: true } operation && operation.Builtin == Builtins.And)
            {
                Array.ForEach([.. operation.Operands.Reverse()], pending.Push);
                continue;
            }

            conjunctCount++;
            boundHere.Clear();
            conjuncts.Add(Evaluate(expression, Polarity.Positive));
        }

        conjuncts.AddRange(sideConditions);
        sideConditions.Clear();
        return terms.And(conjuncts.AsSpan());
    }

    private Term Evaluate(Expression expression, Polarity polarity)
    {
        Bdd.DeepStack.Guard();
        if (expression is BoundVariable variable)
        {
            return bindings[variable].Term;
        }

        var key = expression.HasQuantifier ? (expression, polarity, conjunctCount) : (expression, Polarity.Both, 0);
        var memo = HomeOf(expression).Memo;
        if (!memo.TryGetValue(key, out var term))
        {
            memo[key] = term = expression switch
            {
                Numeral numeral => terms.Constant(numeral.Value, numeral.Sort.Bits),
                Operation operation => Operate(operation, polarity),
                Call call => Invoke(call, polarity),
                _ => polarity == Polarity.Both ? Flag((Quantifier)expression) : Bind((Quantifier)expression, polarity),
            };
        }

        return term;
    }

    /// <summary>The innermost frame that it reads from. Its term stays the same for as long as that is open.</summary>
    private Frame HomeOf(Expression expression)
    {
        var home = expression.Free is null ? Current : root;
        foreach (var variable in expression.Free ?? [])
        {
            var frame = bindings[variable].Frame;
            home = frame.Depth > home.Depth ? frame : home;
        }

        return home;
    }

    /// <summary>The deepest level that it reads.</summary>
    private int LevelOf(Expression expression) =>
        expression.Free?.Select(variable => bindings[variable].Level).DefaultIfEmpty(0).Max() ?? Current.Level;

    private Term Operate(Operation operation, Polarity polarity)
    {
        var operands = new Term[operation.Operands.Length];
        for (var place = 0; place < operands.Length; place++)
        {
            operands[place] = Evaluate(operation.Operands[place], PolarityOfOperand(operation, place, polarity));
        }

        return operation.Builtin.Build(terms, operands, operation.Indices);
    }

    private Term Invoke(Call call, Polarity polarity)
    {
        var function = call.Function;
        var values = Array.ConvertAll(call.Operands, operand => Evaluate(operand, Polarity.Both));
        if (function.Body is not { } body)
        {
            return Array.Exists(function.Domain, sort => sort.Declared is null) ? ApplyToWords(call, values) : Apply(function, values);
        }

        Term Expand() => Within(function.Parameters, values, Array.ConvertAll(call.Operands, LevelOf), Current.Universals, body, polarity);
        return body.HasQuantifier ? Expand() : applications.GetOrAdd(new Application(function, values), Expand);
    }

    private Term Within(
        BoundVariable[] variables, Term[] values, int[] levels, ImmutableStack<Term> universals, Expression body, Polarity polarity)
    {
        var outer = inner;
        inner = new Frame(Current.Depth + 1, Math.Max(Current.Level, levels.DefaultIfEmpty(0).Max()), universals);
        try
        {
            for (var index = 0; index < variables.Length; index++)
            {
                bindings[variables[index]] = new Binding(values[index], levels[index], inner);
            }

            return Evaluate(body, polarity);
        }
        finally
        {
            inner = outer;
        }
    }

    /// <summary>
    /// A constant, or a function of values of declared sorts. Nothing compares those, so they may all differ, and each application is a
    /// constant of its own.
    /// </summary>
    private Term Apply(Function function, Term[] elements) => applications.GetOrAdd(new Application(function, elements), () =>
    {
        var name = elements.Length == 0
            ? NameOf(function)
            : prefix.NewName($"{function.Name}({string.Join(',', elements.Select(element => element.Name))})");
        return function.Range.Declared is null ? NewWord(name, function.Range, level: 0, [], isBound: false) : terms.Variable(name, 1);
    });

    /// <summary>A function that always has the same universals for arguments is an existential that sees just those.</summary>
    private Term ApplyToWords(Call call, Term[] values)
    {
        var function = call.Function;
        if (interpretation is not null)
        {
            HasInterpreted = true;
            return interpretation(function, values);
        }

        var areUniversals = Array.TrueForAll(values, prefix.IsUniversal) && values.Distinct().Count() == values.Length;
        if (!areUniversals || !arguments.GetOrAdd(function, () => values).SequenceEqual(values))
        {
            throw source.Refusal(
                call.Line,
                $"the function {Source.Quote(function.Name)} is supported only if its arguments are always the same universal variables");
        }

        return applications.GetOrAdd(new Application(function, values), () =>
            NewWord(NameOf(function), function.Range, level: 2, [.. values], isBound: false));
    }

    private Term Bind(Quantifier quantifier, Polarity polarity)
    {
        var isUniversal = quantifier.IsUniversal == (polarity == Polarity.Positive);
        var level = LevelOf(quantifier);
        level += (level % 2 == 1) == isUniversal ? 0 : 1;
        var universals = Current.Universals;
        var values = new List<Term>();
        foreach (var variable in quantifier.Variables)
        {
            var value = (isUniversal ? SharedUniversal(variable) : null)
                ?? NewWord(prefix.NewName(variable.Name), variable.Sort, level, Current.Universals, isBound: true);
            values.Add(value);
            if (isUniversal)
            {
                universals = universals.Push(value);
                boundHere.Add(value);
            }
        }

        int[] levels = [.. Enumerable.Repeat(level, values.Count)];
        return Within(quantifier.Variables, [.. values], levels, universals, quantifier.Operands[0], polarity);
    }

    /// <summary>"For all x: p(f(x)), and for all y: q(f(y))" needs only one variable, and f then has the same argument in both.</summary>
    private Term? SharedUniversal(BoundVariable variable) =>
        variable.ArgumentOf is var (function, place) && arguments.TryGetValue(function, out var earlier)
        && !boundHere.Contains(earlier[place])
            ? earlier[place]
            : null;

    private Term Flag(Quantifier quantifier)
    {
        var level = LevelOf(quantifier);
        var flag = NewWord(prefix.NewName("holds"), Sort.Bool, level + (level % 2), Current.Universals, isBound: true);
        var ifTrue = Evaluate(quantifier, Polarity.Positive);
        var ifFalse = terms.Not(Evaluate(quantifier, Polarity.Negative));
        sideConditions.Add(terms.Or(terms.Not(flag), ifTrue));
        sideConditions.Add(terms.Or(flag, ifFalse));
        return flag;
    }

    private Term NewWord(string name, Sort sort, int level, ImmutableStack<Term> seen, bool isBound) =>
        prefix.BitCount + sort.Bits <= WordPrefix.MostBits
            ? prefix.Add(name, sort, level, seen, isBound)
            : throw source.Refusal(line, $"the variables have more bits than the limit of {WordPrefix.MostBits}");

    /// <summary>The top of the script, or the body of a quantifier or of a defined function while it is evaluated.</summary>
    /// <param name="Depth">How many frames lie around it.</param>
    /// <param name="Level">The deepest that it or those bind.</param>
    /// <param name="Universals">All that are bound here.</param>
    private sealed record Frame(int Depth, int Level, ImmutableStack<Term> Universals)
    {
        public Dictionary<(Expression, Polarity, int Conjunct), Term> Memo { get; } = [];
    }

    private readonly record struct Binding(Term Term, int Level, Frame Frame);

    private readonly record struct Application(Function Function, Term[] Arguments)
    {
        public bool Equals(Application other) => Function == other.Function && Arguments.SequenceEqual(other.Arguments);

        public override int GetHashCode() => Arguments.Aggregate(Function.GetHashCode(), HashCode.Combine);
    }
}

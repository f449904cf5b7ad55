using System.Collections.Immutable;

namespace SymbSk.SmtLib;

/// <summary>Something that must hold.</summary>
/// <param name="Expression">A truth value.</param>
/// <param name="Name">That of <c>:named</c>, or an assumption's text.</param>
internal sealed record SmtAssertion(Expression Expression, string? Name = null);

/// <summary>A bit-vector that is to be least or greatest, read without a sign.</summary>
internal sealed record SmtObjective(Expression Expression, bool Maximizes, string Text);

/// <summary>What a script has said up to some point, oldest first. It never changes, so a push only has to remember it.</summary>
internal sealed record SmtQuery
{
    public ImmutableList<Function> Declared { get; init; } = [];

    public ImmutableList<Function> Defined { get; init; } = [];

    public ImmutableList<SmtAssertion> Assertions { get; init; } = [];

    public ImmutableList<SmtObjective> Objectives { get; init; } = [];

    /// <summary>The terms that have the attribute <c>:named</c>.</summary>
    public ImmutableList<SmtAssertion> Named { get; init; } = [];

    /// <summary>Why an assertion is missing here, if one was refused. Then a model of the others says nothing.</summary>
    public string? Gap { get; init; }

    public SmtQuery With(params IEnumerable<SmtAssertion> more) => this with { Assertions = Assertions.AddRange(more) };
}

/// <summary>Carries out the commands of a script that declare, define, assert, push and pop. One that fails changes nothing.</summary>
internal sealed class SmtContext
{
    private const int MostLevels = 1 << 20;

    private readonly Source source;
    private readonly SortReader sorts;
    private readonly Stack<Level> levels = new();

    public SmtContext(Source source)
    {
        this.source = source;
        sorts = new SortReader(source);
        Reader = new ExpressionReader(source, sorts) { OnNamed = Name };
    }

    public ExpressionReader Reader { get; }

    public SmtQuery Query { get; private set; } = new();

    public int Depth => levels.Count;

    private Level Now => new(Query, Reader.Functions.Mark, Reader.Refused.Mark, sorts.Names.Mark);

    /// <summary>False if the command is of another kind.</summary>
    public bool TryExecute(SExpression command)
    {
        var before = Now;
        try
        {
            return Execute(command);
        }
        catch (InputException fault)
        {
            BackTo(before);
            var introducesName = command.Items is [{ Plain: "declare-const" or "declare-fun" or "define-fun" or "define-const" }, _, ..];
            if (fault.IsRefusal && introducesName)
            {
                Reader.Refused.Add(command.Items[1].Text, fault);
            }
            else if (fault.IsRefusal && command.Items[0].Plain is not ("define-sort" or "declare-sort"))
            {
                Query = Query with { Gap = Query.Gap ?? fault.Message };
            }

            throw;
        }
    }

    /// <summary>The assumptions of a <c>check-sat</c> or <c>check-sat-assuming</c>, or null for another command.</summary>
    public List<SmtAssertion>? AssumptionsOf(SExpression command)
    {
        var terms = command.Items switch
        {
            [{ Plain: "check-sat" }, .. var listed] => listed,
            [{ Plain: "check-sat-using" }, ..] => [],
            [{ Plain: "check-sat-assuming" }, { Kind: Token.List } list] => list.Items,
            [{ Plain: "check-sat-assuming" }, ..] => throw source.Fault(command.Line, "'check-sat-assuming' takes one list of terms"),
            _ => null,
        };
        return terms?.Select(term => new SmtAssertion(Reader.Read(term, Sort.Bool), $"{term}")).ToList();
    }

    private bool Execute(SExpression command)
    {
        switch (command.Items)
        {
            case [{ Plain: "assert" }, var term]:
                Assert(term);
                break;
            case [{ Plain: "declare-const" }, var name, var sort]:
                Declare(name, [], sorts.Read(sort));
                break;
            case [{ Plain: "declare-fun" }, var name, { Kind: Token.List } domain, var range]:
                Declare(name, Array.ConvertAll(domain.Items, sorts.Read), sorts.Read(range));
                break;
            case [{ Plain: "define-fun" }, var name, { Kind: Token.List } parameters, var range, var body]:
                var (variables, definition) = Reader.ReadBinder(parameters, body, sorts.Read(range));
                Query = Query with { Defined = Query.Defined.Add(Define(name, variables, definition)) };
                break;
            case [{ Plain: "define-const" }, var name, var sort, var body]:
                Query = Query with { Defined = Query.Defined.Add(Define(name, [], Reader.Read(body, sorts.Read(sort)))) };
                break;
            case [{ Plain: "define-sort" }, var name, { Kind: Token.List } parameters, var body]:
                DefineSort(name, parameters.Items, body);
                break;
            case [{ Plain: "declare-sort" }, var name, .. var arity] when arity is [] or [{ Plain: "0" }]:
                DefineSort(name, [], body: null);
                break;
            case [{ Plain: "minimize" or "maximize" } word, var term, ..]:
                AddObjective(term, word.Text == "maximize");
                break;
            case [{ Plain: "push" }, .. var count] when count.Length <= 1:
                Push(count is [var pushed] ? sorts.Index(pushed) : 1, command);
                break;
            case [{ Plain: "pop" }, .. var count] when count.Length <= 1:
                Pop(count is [var popped] ? sorts.Index(popped) : 1, command);
                break;
            case [{ Plain: "reset" }]:
                levels.Clear();
                BackTo(new Level(new SmtQuery(), 0, 0, 0));
                break;
            case [{ Plain: "reset-assertions" }]:
                // As in Z3, what was declared before the first push stays.
                Pop(levels.Count, command);
                Query = Query with { Assertions = [], Objectives = [], Gap = null };
                break;
            default:
                RefuseOtherChanges(command);
                return false;
        }

        return true;
    }

    /// <summary>A command that is skipped must not be one that could change an answer.</summary>
    private void RefuseOtherChanges(SExpression command)
    {
        var name = command.Items.FirstOrDefault()?.Plain
            ?? throw source.Fault(command.Line, $"expected a command in parentheses, but found {Source.Quote($"{command}")}");
        if (name is "assert" or "declare-const" or "declare-fun" or "define-fun" or "define-const" or "define-sort" or "push" or "pop"
            or "minimize" or "maximize" or "reset" or "reset-assertions")
        {
            throw source.Fault(command.Line, $"'{name}' has the wrong arguments");
        }

        var onlyAsks = name.StartsWith("get-", StringComparison.Ordinal)
            || name is "check-sat" or "check-sat-assuming" or "check-sat-using" or "eval" or "echo" or "exit";
        if (!onlyAsks && name is not ("set-logic" or "set-info" or "set-option"))
        {
            throw source.Refusal(command.Line, $"the command {Source.Quote(name)} is not supported");
        }
    }

    private void Assert(SExpression term)
    {
        var assertion = new SmtAssertion(Reader.Read(term, Sort.Bool));
        if (term.Items is [{ Plain: "!" }, _, .. var attributes])
        {
            assertion = assertion with { Name = attributes.SkipWhile(word => word.Plain != ":named").ElementAtOrDefault(1)?.ToString() };
        }

        Query = Query.With(assertion);
    }

    private void AddObjective(SExpression term, bool maximizes)
    {
        var expression = Reader.Read(term);
        if (!expression.Sort.IsVector || expression.HasQuantifier)
        {
            throw source.Refusal(term.Line, "an objective must be a bit-vector without a quantifier");
        }

        Query = Query with { Objectives = Query.Objectives.Add(new SmtObjective(expression, maximizes, $"{term}")) };
    }

    private void Declare(SExpression name, Sort[] domain, Sort range)
    {
        var takesWords = Array.Exists(domain, sort => sort.Declared is null);
        if (takesWords && domain.Append(range).Any(sort => sort.Declared is not null))
        {
            throw source.Refusal(name.Line, $"{Source.Quote(name.Text)} takes words and has a declared sort too, which is not supported");
        }

        var function = new Function(NewName(name), domain, range);
        Reader.Functions.Add(function.Name, function);
        Query = Query with { Declared = Query.Declared.Add(function) };
    }

    private Function Define(SExpression name, BoundVariable[] parameters, Expression body)
    {
        var domain = Array.ConvertAll(parameters, parameter => parameter.Sort);
        var function = new Function(NewName(name), domain, body.Sort) { Parameters = parameters, Body = body };
        Reader.Functions.Add(function.Name, function);
        return function;
    }

    private void Name(SExpression name, Expression expression)
    {
        Define(name, [], expression);
        Query = Query with { Named = Query.Named.Add(new SmtAssertion(expression, $"{name}")) };
    }

    private string NewName(SExpression name)
    {
        var symbol = source.RequireText(SymbolOf(name), name.Line);
        return Reader.Functions.Find(symbol) is null && symbol is not ("true" or "false")
            ? symbol
            : throw source.Fault(name.Line, $"{Source.Quote(symbol)} is declared already");
    }

    private string SymbolOf(SExpression name) =>
        name.Symbol ?? throw source.Fault(name.Line, $"expected a name, but found {Source.Quote($"{name}")}");

    private void DefineSort(SExpression name, SExpression[] parameters, SExpression? body)
    {
        if (sorts.Names.Find(SymbolOf(name)) is not null || name.Text is "Bool" or "BitVec")
        {
            throw source.Fault(name.Line, $"the sort {Source.Quote(name.Text)} is declared already");
        }

        // With any sort for each parameter it must be one, and it cannot name itself.
        string[] names = Array.ConvertAll(parameters, SymbolOf);
        if (body is not null)
        {
            sorts.Read(body, names.Distinct().ToDictionary(parameter => parameter, _ => Sort.Bool));
        }

        sorts.Names.Add(name.Text, new SortName(names, body));
    }

    private void Push(int count, SExpression command)
    {
        if (count > MostLevels - levels.Count)
        {
            throw source.Refusal(command.Line, $"the limit is {MostLevels} open pushes");
        }

        for (var level = 0; level < count; level++)
        {
            levels.Push(Now);
        }
    }

    private void Pop(int count, SExpression command)
    {
        if (count > levels.Count)
        {
            throw source.Fault(command.Line, $"'pop' takes back {count} levels, and only {levels.Count} are open");
        }

        for (var level = 0; level < count; level++)
        {
            BackTo(levels.Pop());
        }
    }

    private void BackTo(Level level)
    {
        Query = level.Query;
        Reader.Functions.BackTo(level.Functions);
        Reader.Refused.BackTo(level.Refused);
        sorts.Names.BackTo(level.Sorts);
    }

    private readonly record struct Level(SmtQuery Query, int Functions, int Refused, int Sorts);
}

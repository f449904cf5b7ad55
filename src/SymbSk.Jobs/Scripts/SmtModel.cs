using System.Numerics;
using SymbSk.SmtLib;
using SymbSk.Words;

namespace SymbSk.Jobs;

/// <summary>Values for a script's declared constants and functions, under which all its assertions hold.</summary>
internal sealed class SmtModel
{
    private readonly Elaborator elaborator;
    private readonly Func<Term, BigInteger> valueOf;
    private readonly Func<string, WordFunction?> functionOf;

    /// <param name="elaborator">Has made the terms that were solved.</param>
    /// <param name="valueOf">The value of one of its variables. Those that it makes later are zero.</param>
    /// <param name="functionOf">The function of a word that has arguments, if the assertions apply it.</param>
    public SmtModel(Elaborator elaborator, Func<Term, BigInteger> valueOf, Func<string, WordFunction?> functionOf)
    {
        this.elaborator = elaborator;
        this.valueOf = valueOf;
        this.functionOf = functionOf;
    }

    private Terms Terms => elaborator.Terms;

    /// <summary>The model that a strategy of the existential player's opens with.</summary>
    public static SmtModel Of(Elaborator elaborator, Formula formula, CircuitCertificate strategy, Budget budget)
    {
        var bits = strategy.Outputs.Zip(strategy.Functions).ToDictionary();
        var words = formula.Words!;
        BigInteger ValueOf(Term variable) => words.Has(variable)
            ? Arithmetic.FromBits(variable.Width, bit => bits[formula.Names[words.BitOf(variable, bit)]] == Signal.True)
            : 0;
        var functions = new Lazy<List<WordFunction>>(() => new WordFunctions(strategy, formula, budget).Outputs);
        WordFunction? FunctionOf(string name) =>
            words.Arguments.ContainsKey(name) ? functions.Value.Find(own => own.Word.Name == name) : null;
        return new SmtModel(elaborator, ValueOf, FunctionOf);
    }

    /// <summary>Of an expression without a quantifier.</summary>
    public BigInteger ValueOf(Expression expression)
    {
        var term = elaborator.TermOf(expression, Apply);
        var values = new Replacement(Terms);
        term.Variables().ForEach(variable => values.Set(variable, Terms.Constant(valueOf(variable), variable.Width)));
        return values.Of(term).Value;
    }

    /// <summary>As <c>get-model</c> prints it.</summary>
    public string Definition(Function function)
    {
        var name = SmtText.Symbol(function.Name);
        if (function.Domain.Length == 0)
        {
            return $"(define-fun {name} () {function.Range}\n  {SmtText.Value(ValueOf(new Call(function, [], 0)), function.Range)})";
        }

        if (functionOf(elaborator.NameOf(function)) is { } found)
        {
            return new SmtText(word => word).Definition(found, function.Name);
        }

        var parameters = function.Domain.Select((sort, place) => $"(x!{place} {sort})");
        return $"(define-fun {name} ({string.Join(' ', parameters)}) {function.Range}\n  {SmtText.Value(0, function.Range)})";
    }

    private Term Apply(Function function, Term[] arguments)
    {
        if (functionOf(elaborator.NameOf(function)) is not { } found)
        {
            return Terms.Constant(0, function.Range.Bits);
        }

        var replacement = new Replacement(Terms);
        foreach (var (parameter, argument) in found.Parameters.Zip(arguments))
        {
            replacement.Set(Terms.Variable(parameter.Name, parameter.Width), argument);
        }

        return replacement.Of(Terms.Table.Adopt(found.Term)[0]);
    }
}

using SymbSk.Words;

namespace SymbSk.SmtLib;

/// <summary>Reads an SMT-LIB file as a formula or as a certificate, without answering any of its commands.</summary>
internal static class SmtLibReader
{
    /// <summary>What the last <c>check-sat</c> asks, or without one, all that is asserted at the end.</summary>
    public static Formula ReadFormula(Source source) => Bdd.DeepStack.Run(() =>
    {
        var context = new SmtContext(source);
        SmtQuery? asked = null;
        var (count, line) = (0, 0L);
        while (SExpression.Read(source) is { } command && command.Items is not [{ Plain: "exit" }])
        {
            if (!context.TryExecute(command) && context.AssumptionsOf(command) is { } assumptions)
            {
                asked = context.Query.With(assumptions);
                line = command.Line;
                count++;
            }
        }

        if (count > 1)
        {
            source.Warn(line, $"the script asks {count} times, and this last question is taken as its formula");
        }

        if (asked is null && context.Query.Assertions.IsEmpty)
        {
            throw source.Fault(0, "the script has neither an assert nor a check-sat, so it is no formula");
        }

        return new Elaborator(source, new Terms(new Budget(source.Cancellation))).FormulaOf(asked ?? context.Query, line);
    });

    /// <summary>Each defined function is a word of the winner's, and its parameters are the opponent's words of those names.</summary>
    public static CircuitCertificate ReadCertificate(Source source) => Bdd.DeepStack.Run(() =>
    {
        var spelling = new Spelling(source);
        while (source.SkipSpace() == ';')
        {
            spelling.Note(source.ReadLine()!.TrimStart(';'));
        }

        var context = new SmtContext(source);
        while (SExpression.Read(source) is { } read)
        {
            // A model, as get-model prints it, is a list of definitions.
            foreach (var command in read.Items is [{ Kind: Token.List }, ..] ? read.Items : [read])
            {
                if (command.Items is not [{ Plain: "define-fun" }, ..] || !context.TryExecute(command))
                {
                    throw source.Fault(command.Line, "a certificate in SMT-LIB has only define-fun commands");
                }
            }
        }

        return CertificateOf([.. context.Query.Defined], spelling, source);
    });

    private static CircuitCertificate CertificateOf(Function[] defined, Spelling spelling, Source source)
    {
        var parameters = defined.SelectMany(function => function.Parameters).Select(parameter => (parameter.Name, parameter.Sort));
        (string Name, Sort Sort)[] ports = [.. parameters.Distinct(), .. defined.Select(function => (function.Name, function.Range))];
        var words = spelling.Ports(ports.Select(port => port.Name))
            .Zip(ports, (name, port) => port.Sort.IsVector ? Word.Vector(name, port.Sort.Width) : Word.Boolean(name)).ToArray();
        if (Array.Exists(defined, function => function.Body!.HasQuantifier) || words.Sum(word => (long)word.Width) > WordPrefix.MostBits)
        {
            throw source.Fault(0, $"a certificate has no quantifier, and at most {WordPrefix.MostBits} bits");
        }

        var budget = new Budget(source.Cancellation);
        var terms = new Terms(budget);
        var variables = ports.Zip(words).ToDictionary(pair => pair.First.Name, pair => terms.Variable(pair.Second.Name, pair.Second.Width));
        var elaborator = new Elaborator(source, terms);
        var values = Array.ConvertAll(defined, function =>
            (variables[function.Name], elaborator.TermOf(function, Array.ConvertAll(function.Parameters, read => variables[read.Name]))));
        elaborator.RequireSize(values.Select(pair => pair.Item2));
        var inputs = words[..^defined.Length];
        var ofInputs = new WordFormula(inputs, new Prefix(new int[inputs.Sum(word => word.Width)]), [], terms.True);
        var blaster = ofInputs.NewBlaster(new Aig(), budget);
        string[] BitsOf(Word[] some) => [.. some.SelectMany(word => word.Bits)];
        Signal[] functions = [.. values.SelectMany(pair => blaster.Bits(pair.Item2))];
        var outputs = BitsOf(words[inputs.Length..]);
        return new CircuitCertificate(spelling.Answer ?? Answer.Unknown, BitsOf(inputs), outputs, blaster.Aig, functions)
        {
            WordSteps = values.Length == 0 ? [] : [[WordStep.Of(terms, values)]],
        };
    }
}

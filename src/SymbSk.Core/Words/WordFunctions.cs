namespace SymbSk.Words;

/// <summary>One of the winner's words, as a term over the opponent's.</summary>
/// <param name="Word">It.</param>
/// <param name="Parameters">The opponent's words that it may see, or if that is not known, those that it reads.</param>
/// <param name="Term">Its value.</param>
/// <param name="Phrase">The same for people.</param>
internal sealed record WordFunction(Word Word, Word[] Parameters, Term Term, Phrase Phrase);

/// <summary>
/// A certificate in words. A word gets the term of its <see cref="WordStep"/> if that has just the certificate's gates, and else those
/// gates, bit by bit. So the terms are the same functions as the gates, whatever the steps say.
/// </summary>
internal sealed class WordFunctions
{
    private readonly CircuitCertificate certificate;
    private readonly Terms terms;
    private readonly Budget budget;

    /// <summary>The inputs and then the outputs, so that a bit's number is its port's.</summary>
    private readonly WordFormula ports;
    private readonly Dictionary<Signal, Term> gates = [];
    private readonly Term[] inputBits;

    /// <param name="part">The functions that are wanted.</param>
    /// <param name="formula">If it is at hand, it says which words there are, and what each may see.</param>
    /// <param name="budget">Charged for the work.</param>
    public WordFunctions(CircuitCertificate part, Formula? formula, Budget budget)
        : this(part, names => part.WordsOf(names, formula), budget, formula)
    {
    }

    /// <summary>The same with another way to group the ports into words.</summary>
    public WordFunctions(CircuitCertificate part, Func<IReadOnlyList<string>, List<Word>> wordsOf, Budget budget, Formula? formula = null)
    {
        this.budget = budget;
        var wanted = wordsOf(part.Outputs);
        certificate = part.Whole is { } whole && !wanted.Except(wordsOf(whole.Outputs)).Any() ? whole : part;
        terms = new Terms(budget);
        Inputs = wordsOf(certificate.Inputs);
        var outputs = wordsOf(certificate.Outputs);
        if (Inputs.Select(word => word.Name).Intersect(outputs.Select(word => word.Name)).FirstOrDefault() is { } twice)
        {
            throw new UsageException($"{Source.Quote(twice)} has bits among the inputs and among the outputs, so it cannot be one word");
        }

        var bitCount = certificate.Inputs.Count + certificate.Outputs.Count;
        ports = new WordFormula([.. Inputs, .. outputs], new Prefix(new int[bitCount]), [], terms.True);
        var bitTerms = new Dictionary<string, Term>();
        foreach (var word in Inputs)
        {
            foreach (var (place, bit) in word.Bits.Index())
            {
                bitTerms[bit] = terms.Extract(VariableOf(word), place, 1);
            }
        }

        inputBits = [.. certificate.Inputs.Select(bit => bitTerms[bit])];

        var values = ClosedTerms(outputs);
        var phrasing = new Phrasing(Inputs.ToDictionary(word => word.Name));
        var sight = certificate.Sight(formula);
        Outputs = wanted.ConvertAll(word =>
        {
            var term = values(word);
            return new WordFunction(word, ParametersOf(word, term, formula, sight), term, phrasing.Of(term));
        });
    }

    public List<Word> Inputs { get; }

    public List<WordFunction> Outputs { get; }

    public Answer Answer => certificate.Answer;

    private Term VariableOf(Word word) => terms.Variable(word.Name, word.Width);

    private Word[] ParametersOf(Word word, Term term, Formula? formula, Func<string, string, bool>? sees)
    {
        if (formula?.Words?.Arguments.GetValueOrDefault(word.Name) is { } arguments)
        {
            return [.. arguments.Select(name => Inputs.First(input => input.Name == name))];
        }

        var read = term.Variables().Select(variable => variable.Name).ToHashSet();
        budget.Spend(Inputs.Count);
        return [.. Inputs.Where(input => read.Contains(input.Name) || sees?.Invoke(word.Bits[0], input.Bits[0]) == true)];
    }

    private Func<Word, Term> ClosedTerms(List<Word> outputs)
    {
        var functions = certificate.Outputs.Zip(certificate.Functions).ToDictionary();
        var stated = StatedTerms(functions);
        var byName = outputs.ToDictionary(word => word.Name);
        var closed = new Dictionary<Word, Term>();
        var replacement = new Replacement(terms);
        Term Close(Word word) => closed.GetOrAdd(word, () =>
        {
            // A term is taken out first, so that a cycle ends in gates.
            Bdd.DeepStack.Guard();
            if (!stated.Remove(word.Name, out var term))
            {
                return terms.Concat(Array.ConvertAll(word.Bits, bit => TermOf(functions[bit])));
            }

            foreach (var own in term.Variables().Where(variable => byName.ContainsKey(variable.Name)))
            {
                replacement.Set(own, Close(byName[own.Name]));
            }

            return replacement.Of(term);
        });
        return word => Close(byName[word.Name]);
    }

    /// <summary>The steps' terms that have the certificate's own gates. They may read the winner's other words.</summary>
    private Dictionary<string, Term> StatedTerms(Dictionary<string, Signal> functions)
    {
        var aig = new Aig();
        var own = new AigCopier(certificate.Aig, aig, input => aig.Input(ports.Names.Find(certificate.Inputs[input.Index])!.Value));
        var blaster = ports.NewBlaster(new Aig(), budget);
        Signal Played(Variable bit) => functions.TryGetValue(ports.Names[bit], out var root) ? own.Copy(root) : aig.Input(bit);
        bool IsOwn(Term variable) => functions.ContainsKey(ports.Names[ports.BitOf(variable, 0)]);
        var inPlay = new AigCopier(blaster.Aig, aig, Played);
        var stated = new Dictionary<string, Term>();
        foreach (var given in certificate.WordSteps?.SelectMany(round => round).Where(ports.Admits) ?? [])
        {
            var step = given.In(terms.Table);
            foreach (var (index, variable) in step.Variables.Index().Where(pair => IsOwn(pair.Item)))
            {
                var term = step.FunctionOf(index, terms);
                if (blaster.Bits(term).Select(inPlay.Copy).SequenceEqual(blaster.Bits(variable).Select(inPlay.Copy)))
                {
                    stated[variable.Name] = term;
                }
            }
        }

        return stated;
    }

    private Term TermOf(Signal signal)
    {
        Bdd.DeepStack.Guard();
        var aig = certificate.Aig;
        var term = gates.GetOrAdd(signal.Regular, () =>
            signal.IsConstant ? terms.False
            : aig.IsInput(signal) ? inputBits[aig.VariableOf(signal).Index]
            : !aig.IsIte(signal, out var test, out var then, out var otherwise)
                ? terms.Table.Make(Operator.And, 1, [TermOf(aig.Left(signal)), TermOf(aig.Right(signal))])
            : then == ~otherwise ? terms.Xor(TermOf(test), TermOf(otherwise))
            : terms.Ite(TermOf(test), TermOf(then), TermOf(otherwise)));
        return terms.NotIf(signal.IsNegated, term);
    }
}

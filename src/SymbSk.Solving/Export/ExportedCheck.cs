using SymbSk.Recovery;
using SymbSk.Recovery.Proving;
using SymbSk.Solving.Proofs;

namespace SymbSk.Solving.Export;

/// <summary>
/// The check of a valid certificate as files for someone who trusts none of our code: clauses that say "the strategy loses
/// a play", their refutation, and an account of what to compare. No verdict of ours rests on this.
/// </summary>
internal sealed class ExportedCheck(Formula formula, Certificate certificate, Answer answer, Budget budget)
{
    private readonly Rails rails = certificate.ToRails();
    private readonly PlainClauses losing = new(formula);
    private readonly PlainClauses clashing = new(formula);

    /// <summary>Whether the certificate's lemmas are known to be right. A wrong script would unfold into a wrong proof.</summary>
    public bool UsesLemmas { get; init; } = true;

    /// <summary>Whether the diagrams of the gates, in an order of our own, are known to stay small.</summary>
    public bool UsesDiagrams { get; init; }

    /// <summary>Each file's name and writer. The account comes last.</summary>
    public List<(string Name, Action<Stream> Write)> Files()
    {
        List<(Variable Variable, Signal WhereTrue, Signal WhereFalse)> functions = [.. rails.Outputs.Select(formula.Names.Find).Index()
            .Where(output => output.Item is not null)
            .Select(output => (output.Item!.Value, rails.Roots[output.Index], rails.Roots[rails.Outputs.Count + output.Index]))];
        var holds = StateLoss();
        StateStrategy(functions);
        var refuter = losing.NewRefuter(budget);
        Refute(refuter, functions.Select(own => own.Variable).Where(formula.Prefix.IsUniversal), LemmasFor(refuter, holds));
        List<(string Name, Action<Stream> Write)> files = [.. losing.Files("check", refuter.Proof, budget)];
        if (functions.FindAll(function => function.WhereTrue != ~function.WhereFalse) is { Count: > 0 } partial)
        {
            var both = clashing.Define(rails.Aig, [.. partial.Select(own => rails.Aig.And(own.WhereTrue, own.WhereFalse))], Input);
            clashing.Describe("the strategy's gates, and for each function with gaps, a gate that says it is both true and false");
            clashing.Add(both);
            clashing.Describe("one of those is true");
            Refute(refuter = clashing.NewRefuter(budget), [], new Lemmas());
            files.AddRange(clashing.Files("consistency", refuter.Proof, budget));
        }

        return [.. files, ("account.txt", OutputFile.AsText(new Account(formula, answer, losing, clashing).Write))];
    }

    private static void Refute(Refuter refuter, IEnumerable<Variable> moves, Lemmas lemmas)
    {
        if (!refuter.Refute(moves, lemmas))
        {
            throw new InvalidOperationException("The strategy loses a play.");
        }
    }

    private Variable Input(Variable input) => formula.Names.Find(rails.Inputs[input.Index])!.Value;

    /// <summary>Returns the literals that are true just if the existentials win, where the proof has to show that.</summary>
    private Literal[] StateLoss()
    {
        if (formula.IsCircuit)
        {
            var output = losing.Define(formula.Circuit.Aig, [formula.Circuit.Matrix], variable => variable)[0];
            losing.Describe("the formula's circuit, as gates of two operands");
            losing.Add(output ^ (answer == Answer.True));
            losing.Describe($"its output is {answer.Opposite().Word()}");
            return answer == Answer.True ? [output] : [];
        }

        var clauses = Enumerable.Range(0, formula.Cnf.Clauses.Count).Select(index => formula.Cnf.Clauses[index].ToArray());
        if (answer == Answer.False)
        {
            clauses.ToList().ForEach(clause => losing.Add(clause));
            losing.Describe("the formula's clauses, in their order");
            losing.Recognize(GateRecovery.Recover(formula.Cnf, budget).Definitions);
            return [];
        }

        Literal[] fails = [.. clauses.Select(clause => losing.Define(Array.ConvertAll(clause, literal => ~literal)))];
        losing.Describe("for each of the formula's clauses, in their order, a gate that is true where all its literals are false");
        losing.Add(fails);
        losing.Describe("one of those gates is true");
        return Array.ConvertAll(fails, literal => ~literal);
    }

    private void StateStrategy(List<(Variable Variable, Signal WhereTrue, Signal WhereFalse)> functions)
    {
        var roots = losing.Define(rails.Aig, [.. functions.SelectMany(own => new[] { own.WhereTrue, own.WhereFalse })], Input);
        losing.Describe("the strategy's gates");
        foreach (var ((variable, _, _), sides) in functions.Zip(roots.Chunk(2)))
        {
            if (sides[0] == ~sides[1])
            {
                losing.Define([sides[0]], variable.Positive);
            }
            else
            {
                losing.Add(variable.Positive, ~sides[0]);
                losing.Add(variable.Negative, ~sides[1]);
            }
        }

        losing.Describe("the ties of each of the winner's variables: (x -T) and (-x -F) make x true where T is, and false where F is");
    }

    /// <summary>The certificate's own, and then the parts of the matrix, from the inputs upwards.</summary>
    private Lemmas LemmasFor(Refuter refuter, Literal[] holds)
    {
        var aig = refuter.Proof.Aig;
        var explained = UsesLemmas ? (certificate as CircuitCertificate)?.Explained : null;
        var lemmas = explained?.LemmasIn(aig, formula, refuter.Value) ?? new Lemmas();
        var parts = holds.Select(literal => refuter.Value(literal.Variable) ^ literal.IsNegative).SelectMany(part => aig.Conjuncts(part));
        foreach (var part in parts.OrderBy(part => part.Node).ToList())
        {
            lemmas.Clauses.Add(part);
        }

        if (UsesDiagrams)
        {
            var obligations = answer == Answer.True ? lemmas.Clauses : refuter.Refuted();
            return new Lemmas { Script = GateScript.Propose(aig, obligations, budget), Clauses = lemmas.Clauses };
        }

        return lemmas;
    }
}

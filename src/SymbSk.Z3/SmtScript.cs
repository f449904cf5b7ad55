using System.Text;

namespace SymbSk.Z3;

/// <summary>Puts questions in SMT-LIB. Variables go by index, so users' names never enter the script.</summary>
internal static class SmtScript
{
    /// <summary>Satisfiable exactly if the formula is true. Henkin functions become uninterpreted functions.</summary>
    public static string ForAnswer(Formula formula)
    {
        var (prefix, text, open) = (formula.Prefix, new StringBuilder(), 1);
        var functions = prefix.HasDependencySets ? prefix.Existentials.ToDictionary(variable => variable, prefix.Dependencies) : [];
        foreach (var (variable, set) in functions)
        {
            text.Append($"(declare-fun f{variable.Index} ({string.Join(' ', set.Select(_ => "Bool"))}) Bool)\n");
        }

        text.Append("(assert ");
        foreach (var block in prefix.Blocks.Where(block => block.Length > 0 && !functions.ContainsKey(block[0])))
        {
            var bound = string.Concat(block.Select(variable => $"({Name(variable)} Bool)"));
            text.Append($"({(prefix.IsUniversal(block[0]) ? "forall" : "exists")} ({bound})\n");
            open++;
        }

        open += Bind(text, functions.Select(pair =>
            (Name(pair.Key),
                pair.Value.Length == 0 ? $"f{pair.Key.Index}" : $"(f{pair.Key.Index} {string.Join(' ', pair.Value.Select(Name))})")));
        Matrix(formula, text);
        return text.Append(')', open).ToString();
    }

    /// <summary>Satisfiable exactly if the certificate loses some play.</summary>
    public static string ForCertificate(Formula formula, CircuitCertificate certificate)
    {
        var text =
            new StringBuilder(string.Concat(formula.Prefix.Variables.Select(variable => $"(declare-const {Name(variable)} Bool)\n")));
        string InputName(Variable input) => Name(formula.VariableNamed(certificate.Inputs[input.Index]));
        text.Append("(assert ");
        var open = 1 + Gates(text, certificate.Aig, certificate.Functions, "c", InputName);
        open += Bind(text, certificate.Outputs.Zip(certificate.Functions, (name, function) =>
            (Name(formula.VariableNamed(name)), Term(certificate.Aig, function, "c", InputName))));
        text.Append(certificate.Answer == Answer.True ? "(not " : "(and true ");
        Matrix(formula, text);
        return text.Append(')', open + 1).ToString();
    }

    private static string Name(Variable variable) => $"v{variable.Index}";

    private static void Matrix(Formula formula, StringBuilder text)
    {
        if (formula.IsCircuit)
        {
            var (_, aig, matrix) = formula.Circuit;
            var open = Gates(text, aig, [matrix], "g", Name);
            text.Append(Term(aig, matrix, "g", Name)).Append(')', open);
            return;
        }

        text.Append("(and true");
        foreach (var clause in formula.Cnf.Clauses)
        {
            text.Append("\n(or false");
            foreach (var literal in clause)
            {
                text.Append(literal.IsNegative ? $" (not {Name(literal.Variable)})" : $" {Name(literal.Variable)}");
            }

            text.Append(')');
        }

        text.Append(')');
    }

    private static int Gates(StringBuilder text, Aig aig, Signal[] roots, string stem, Func<Variable, string> input) =>
        aig.Cone(roots).Where(aig.IsGate).Sum(gate =>
            Bind(text,
                [($"{stem}{gate.Node}", $"(and {Term(aig, aig.Left(gate), stem, input)} {Term(aig, aig.Right(gate), stem, input)})")]));

    private static string Term(Aig aig, Signal signal, string stem, Func<Variable, string> input)
    {
        var name = signal.IsConstant ? "false" : aig.IsInput(signal) ? input(aig.VariableOf(signal)) : $"{stem}{signal.Node}";
        return signal.IsNegated ? $"(not {name})" : name;
    }

    /// <summary>Opens a let, and returns how many parentheses that leaves open.</summary>
    private static int Bind(StringBuilder text, IEnumerable<(string Name, string Term)> bindings)
    {
        var list = string.Concat(bindings.Select(binding => $"({binding.Name} {binding.Term})"));
        text.Append(list.Length > 0 ? $"(let ({list})\n" : "");
        return list.Length > 0 ? 1 : 0;
    }
}

namespace SymbSk;

/// <summary>Writes a circuit as SMT-LIB: a Boolean constant for each input, and a definition for each gate and output.</summary>
internal sealed class SmtLibWriter(CircuitCertificate circuit)
{
    /// <summary>Quoting does not tell a user's name from these.</summary>
    private static readonly string[] Builtins = ["true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite"];

    public void Write(TextWriter writer)
    {
        var aig = circuit.Aig;
        var (written, comments) = Spelling.Choose(circuit.Inputs.Concat(circuit.Outputs), IsReserved);
        var stem = NetlistWriter.FreshStem(circuit.Inputs.Concat(circuit.Outputs));
        string Node(Signal signal) =>
            aig.IsInput(signal) ? $"|{written[circuit.Inputs[aig.VariableOf(signal).Index]]}|" : $"{stem}{signal.Node}";
        string Term(Signal signal) => signal.IsConstant ? Answers.Of(signal == Signal.True).Word()
            : signal.IsNegated ? $"(not {Node(signal)})"
            : Node(signal);

        comments.ForEach(comment => writer.WriteLine($"; {comment}"));
        foreach (var name in circuit.Inputs)
        {
            writer.WriteLine($"(declare-const |{written[name]}| Bool)");
        }

        foreach (var gate in circuit.Gates)
        {
            writer.WriteLine($"(define-fun {Node(gate)} () Bool (and {Term(aig.Left(gate))} {Term(aig.Right(gate))}))");
        }

        foreach (var (name, function) in circuit.Outputs.Zip(circuit.Functions))
        {
            writer.WriteLine($"(define-fun |{written[name]}| () Bool {Term(function)})");
        }
    }

    private static bool IsReserved(string name, int at) =>
        name[at] is '|' or '\\' || (at == 0 && (name[0] is '@' or '.' || Builtins.Contains(name)));
}

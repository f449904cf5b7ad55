namespace SymbSk;

/// <summary>Writes a circuit as BLIF or as structural Verilog.</summary>
internal sealed class NetlistWriter(CircuitCertificate certificate, TextWriter writer)
{
    private readonly Aig aig = certificate.Aig;
    private readonly string stem = FreshStem(certificate.Inputs.Concat(certificate.Outputs));

    public void WriteBlif()
    {
        var passed = PassedThrough();
        var written = Begin("#", (name, at) => name[at] == '#' || (name[at] == '\\' && at == name.Length - 1));
        string Port(string name) => written[name];
        string Net(Signal signal) => aig.IsInput(signal) ? Port(InputName(signal)) : $"{stem}{signal.Node}";
        static char Bit(Signal signal) => signal.IsNegated ? '0' : '1';

        writer.WriteLine(".model strategy");
        writer.WriteLine(string.Join(' ', [".inputs", .. certificate.Inputs.Select(Port)]));
        writer.WriteLine(string.Join(' ', [".outputs", .. certificate.Outputs.Select(Port)]));
        foreach (var gate in certificate.Gates)
        {
            var (left, right) = (aig.Left(gate), aig.Right(gate));
            writer.WriteLine($".names {Net(left)} {Net(right)} {Net(gate)}\n{Bit(left)}{Bit(right)} 1");
        }

        foreach (var (name, function) in certificate.Outputs.Zip(certificate.Functions).Where(pair => !passed.Contains(pair.First)))
        {
            writer.WriteLine(function.IsConstant
                ? $".names {Port(name)}{(function == Signal.True ? "\n1" : "")}"
                : $".names {Net(function)} {Port(name)}\n{Bit(function)} 1");
        }

        writer.WriteLine(".end");
    }

    public void WriteVerilog()
    {
        var passed = PassedThrough();
        var written = Begin("//", (_, _) => false);

        // An escaped identifier is the same as the plain one, and no keyword or digit can harm it.
        string Port(string name) => $"\\{written[name]} ";
        string Net(Signal signal) => signal.IsConstant
            ? $"1'b{signal.Code}"
            : (signal.IsNegated ? "~" : "") + (aig.IsInput(signal) ? Port(InputName(signal)) : $"{stem}{signal.Node}");

        var gates = certificate.Gates;
        writer.WriteLine($"module strategy ({string.Join(",\n  ", certificate.Inputs.Union(certificate.Outputs).Select(Port))});");
        writer.Write(string.Concat(certificate.Inputs.Select(name => $"  {(passed.Contains(name) ? "inout" : "input")} {Port(name)};\n")));
        writer.Write(string.Concat(certificate.Outputs.Except(passed).Select(name => $"  output {Port(name)};\n")));
        gates.ForEach(gate => writer.WriteLine($"  wire {Net(gate)};"));
        gates.ForEach(gate => writer.WriteLine($"  assign {Net(gate)} = {Net(aig.Left(gate))} & {Net(aig.Right(gate))};"));
        foreach (var (name, function) in certificate.Outputs.Zip(certificate.Functions).Where(pair => !passed.Contains(pair.First)))
        {
            writer.WriteLine($"  assign {Port(name)} = {Net(function)};");
        }

        writer.WriteLine("endmodule");
    }

    /// <summary>A start for the names of gates, with which no port's name starts.</summary>
    public static string FreshStem(IEnumerable<string> ports)
    {
        var stem = "n";
        while (ports.Any(name => name.StartsWith(stem, StringComparison.Ordinal)))
        {
            stem += "_";
        }

        return stem;
    }

    /// <summary>Writes the comments at the top, and returns how each port is spelled.</summary>
    private Dictionary<string, string> Begin(string commentMark, Func<string, int, bool> isReserved)
    {
        var (written, comments) = Spelling.Choose(certificate.Inputs.Concat(certificate.Outputs), isReserved);
        comments.Prepend(Stamp.For(certificate.Answer)).ToList().ForEach(comment => writer.WriteLine($"{commentMark} {comment}"));
        return written;
    }

    /// <summary>The outputs that are inputs too. A netlist has one net of each name, so such an output must be that input.</summary>
    private HashSet<string> PassedThrough()
    {
        var passed = certificate.Outputs.Intersect(certificate.Inputs).ToHashSet();
        foreach (var (name, function) in certificate.Outputs.Zip(certificate.Functions).Where(pair => passed.Contains(pair.First)))
        {
            if (!aig.IsInput(function) || function.IsNegated || InputName(function) != name)
            {
                throw new UsageException($"{Source.Quote(name)} names an input and a different output, which BLIF and Verilog cannot hold");
            }
        }

        return passed;
    }

    private string InputName(Signal input) => certificate.Inputs[aig.VariableOf(input).Index];
}

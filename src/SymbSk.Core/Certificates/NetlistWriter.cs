using System.Text;

namespace SymbSk;

/// <summary>Writes a circuit as BLIF or as structural Verilog.</summary>
internal sealed class NetlistWriter(CircuitCertificate certificate, TextWriter writer)
{
    private readonly Aig aig = certificate.Aig;
    private readonly string stem = FreshStem(certificate);

    public void WriteBlif()
    {
        static string Port(string name) => Escape(name, "#\\=%");
        string Net(Signal signal) => aig.IsInput(signal) ? Port(InputName(signal)) : $"{stem}{signal.Node}";
        static char Bit(Signal signal) => signal.IsNegated ? '0' : '1';

        writer.WriteLine($"# {Stamp.For(certificate.Answer)}\n.model strategy");
        writer.WriteLine(string.Join(' ', [".inputs", .. certificate.Inputs.Select(Port)]));
        writer.WriteLine(string.Join(' ', [".outputs", .. certificate.Outputs.Select(Port)]));
        foreach (var gate in certificate.Gates)
        {
            var (left, right) = (aig.Left(gate), aig.Right(gate));
            writer.WriteLine($".names {Net(left)} {Net(right)} {Net(gate)}\n{Bit(left)}{Bit(right)} 1");
        }

        foreach (var (name, function) in certificate.Outputs.Zip(certificate.Functions))
        {
            writer.WriteLine(function.IsConstant
                ? $".names {Port(name)}{(function == Signal.True ? "\n1" : "")}"
                : $".names {Net(function)} {Port(name)}\n{Bit(function)} 1");
        }

        writer.WriteLine(".end");
    }

    public void WriteVerilog()
    {
        // An escaped identifier is the same as the plain one, and no keyword or digit can harm it.
        static string Port(string name) => $"\\{Escape(name, "/`\"%,;()")} ";
        string Net(Signal signal) => signal.IsConstant
            ? $"1'b{signal.Code}"
            : (signal.IsNegated ? "~" : "") + (aig.IsInput(signal) ? Port(InputName(signal)) : $"{stem}{signal.Node}");

        var gates = certificate.Gates;
        writer.WriteLine($"// {Stamp.For(certificate.Answer)}");
        writer.WriteLine($"module strategy ({string.Join(",\n  ", certificate.Inputs.Concat(certificate.Outputs).Select(Port))});");
        writer.Write(string.Concat(certificate.Inputs.Select(name => $"  input {Port(name)};\n")));
        writer.Write(string.Concat(certificate.Outputs.Select(name => $"  output {Port(name)};\n")));
        gates.ForEach(gate => writer.WriteLine($"  wire {Net(gate)};"));
        gates.ForEach(gate => writer.WriteLine($"  assign {Net(gate)} = {Net(aig.Left(gate))} & {Net(aig.Right(gate))};"));
        foreach (var (name, function) in certificate.Outputs.Zip(certificate.Functions))
        {
            writer.WriteLine($"  assign {Port(name)} = {Net(function)};");
        }

        writer.WriteLine("endmodule");
    }

    /// <summary>Writes as %XX the bytes that the format would take for syntax.</summary>
    private static string Escape(string name, string reserved) => string.Concat(
        Encoding.UTF8.GetBytes(name)
            .Select(code => code is <= 32 or >= 127 || reserved.Contains((char)code) ? $"%{code:X2}" : $"{(char)code}"));

    private static string FreshStem(Certificate certificate)
    {
        var stem = "n";
        while (certificate.Inputs.Concat(certificate.Outputs).Any(name => name.StartsWith(stem, StringComparison.Ordinal)))
        {
            stem += "_";
        }

        return stem;
    }

    private string InputName(Signal input) => certificate.Inputs[aig.VariableOf(input).Index];
}

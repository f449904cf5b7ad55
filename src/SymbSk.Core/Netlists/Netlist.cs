namespace SymbSk;

/// <summary>
/// A part of a circuit that is still to be designed: the nets that it reads, with their signals, and those that it drives.
/// </summary>
internal sealed record BlackBox((string Net, Signal Signal)[] Reads, string[] Drives);

/// <summary>A combinational circuit. The nets that black boxes drive are inputs of <see cref="Circuit"/>, after the real ones.</summary>
internal sealed record Netlist(CircuitCertificate Circuit, List<BlackBox> Boxes)
{
    public static Netlist Read(Source source) => FileKinds.Of(source) switch
    {
        FileKind.Aiger => new Netlist(new AigerReader(source).Read(), []),
        FileKind.Blif => new BlifReader(source).Read(),
        FileKind.Verilog => new Netlist(new VerilogReader(source).Read(), []),
        _ => throw source.Fault("expected a circuit, as AIGER, BLIF or Verilog"),
    };
}

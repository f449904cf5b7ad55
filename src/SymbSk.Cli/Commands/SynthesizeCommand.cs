using System.CommandLine;
using SymbSk.Solving;
using SymbSk.Solving.Synthesis;

namespace SymbSk.Cli.Commands;

internal sealed class SynthesizeCommand : CertifyingCommand
{
    private readonly Argument<string> input;
    private readonly Argument<string> output;
    private readonly Option<string[]> outputs;
    private readonly Option<bool> negation;
    private readonly Option<string?> partial;
    private readonly Option<string?> completed;
    private readonly Option<string?> proof;

    public SynthesizeCommand()
        : base(
            "synthesize",
            "Turn a relation into a verified circuit, or fill a circuit's black boxes. Exits 20 if boxes cannot be filled.",
            "synthesize data/synthesis/adder-relation.blif subtractor.v --outputs 'b*'",
            "synthesize data/synthesis/adder.blif boxes.blif --partial data/synthesis/adder-with-boxes.blif")
    {
        input = Argument<string>("IN", "A relation as AIGER, BLIF, QCIR or QDIMACS; with --partial, the specification");
        output = Argument<string>("OUT", "The circuit: .aag .aig .blif .v");
        outputs =
            Option<string[]>("--outputs", "The relation's outputs; * matches any text. By default a formula's existentials", "A,B,...");
        negation = Option<bool>("--negation", "Find the functions by refuting the negation");
        partial = Option<string?>("--partial", "A BLIF circuit with black boxes that must come to equal IN", "FILE");
        completed = Option<string?>("--completed", "Also write that circuit with its boxes filled", "OUT");
        proof = Option<string?>("--proof", "If the boxes cannot be filled, write the proof, and its formula as OUT.dqdimacs", "OUT.dqrat");
    }

    protected override int Run(Session session)
    {
        ReserveCertificates(session, [.. new[] { Value(output), Value(completed) }.OfType<string>()], Value(input), Value(partial) ?? "");
        using var source = Source.Open(Value(input), session.Reading);
        if (Value(partial) is { } path)
        {
            using var other = Source.Open(path, session.Reading);
            return Fill(session, new Topology(Netlist.Read(source).Circuit, Netlist.Read(other)));
        }

        if (Value(completed) is not null || Value(proof) is not null)
        {
            throw new UsageException("--completed and --proof go with --partial");
        }

        var relation = Relation.Read(source, [.. Value(outputs).SelectMany(list => list.Split(','))]);
        var (circuit, isTotal) = relation.Determinize(formula => session.Certify(formula).ToCircuit(), Value(negation));
        var report = Deliver(session, circuit).Field("relation", isTotal ? "total" : "partial");
        return session.Finish(isTotal
            ? report
            : report.Line($"c some inputs have no solution: output '{circuit.Outputs[^1]}' is true where there is one"));
    }

    private Report Deliver(Session session, CircuitCertificate circuit)
    {
        Save(session, circuit, Value(output));
        return new Report(ExitCode.Success).Field("gates", circuit.Gates.Count)
            .Field("depth", circuit.Depth).Field("seconds", session.Seconds)
            .Line($"c verified: {circuit.Outputs.Count} outputs, {circuit.Gates.Count} gates, depth {circuit.Depth}");
    }

    private int Fill(Session session, Topology topology)
    {
        if (Value(proof) is { } reserved)
        {
            Array.ForEach([reserved, Path.ChangeExtension(reserved, ".dqdimacs")], path => session.Reserve(path));
        }

        var result = session.SolveChecked(topology.Formula, ProofKind.Dqrat);
        if (result.Answer == Answer.False)
        {
            if (Value(proof) is { } path)
            {
                session.Write(path, () => result.Proof!.Save(path));
                session.Write(path, () => topology.Formula.Save(Path.ChangeExtension(path, ".dqdimacs")));
            }

            return session.Finish(new Report(ExitCode.Of(Answer.False)).Field("result", "impossible")
                .Line("c verified: no functions for the boxes give the specification"));
        }

        if (Value(completed) is { } whole)
        {
            Save(session, topology.Complete(result.Certificate!.ToCircuit()), whole);
        }

        return session.Finish(Deliver(session, result.Certificate!.ToCircuit()));
    }
}

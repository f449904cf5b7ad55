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
        input = Argument<string>("IN", "A relation as AIGER, BLIF, Verilog, QCIR or QDIMACS; with --partial, the specification");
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
        session.Deliveries.Protect(Value(input), Value(partial));
        ReserveCertificates(session, [.. new[] { Value(output), Value(completed) }.OfType<string>()]);
        string[] evidence = Value(partial) is not null && Value(proof) is { } file ? [Path.ChangeExtension(file, ".dqdimacs"), file] : [];
        Array.ForEach(evidence, session.Deliveries.Reserve);
        using var source = session.Open(Value(input));
        if (Value(partial) is { } path)
        {
            using var other = session.Open(path);
            var specification = Netlist.Read(source) is { Boxes: [] } netlist
                ? netlist.Circuit
                : throw new UsageException("the specification has black boxes; the circuit with boxes goes after --partial");
            return Fill(session, new Topology(specification, Netlist.Read(other)), evidence);
        }

        if (Value(completed) is not null || Value(proof) is not null)
        {
            throw new UsageException("--completed and --proof go with --partial");
        }

        var relation = Relation.Read(source, [.. Value(outputs).SelectMany(list => list.Split(','))]);
        var (circuit, whole, required, isTotal) = relation.Determinize(session.Certify, Value(negation));
        var report = Deliver(session, circuit, whole, required);
        Standing = () => isTotal ? report().Field("relation", "total") : report().Field("relation", "partial")
            .Line($"c some inputs have no solution: output '{circuit.Outputs[^1]}' is true where there is one");
        return Conclude(session);
    }

    /// <summary>Writes the circuit if it meets the requirement as it reads back, and returns the maker of the report on that.</summary>
    private Func<Report> Deliver(Session session, CircuitCertificate circuit, CircuitCertificate whole, Formula required)
    {
        var verifier = new Verifier(session, required, Answer.True);
        var written = Chosen(circuit).ToCircuit();
        var (gates, depth) = (written.Gates.Count, written.Depth);
        Standing = () =>
        {
            var report = new Report(ExitCode.Success).Field("gates", gates).Field("depth", depth).Field("seconds", session.Seconds);
            return verifier.HasDelivered(Value(output))
                ? verifier.AddNotesTo(report).Line($"c verified: {written.Outputs.Count} outputs, {gates} gates, depth {depth}")
                : report;
        };
        Save(session, new Winnings(circuit) { Whole = whole }, [Value(output)], verifier);
        return Standing;
    }

    private int Fill(Session session, Topology topology, string[] evidence)
    {
        var decision = session.Decide(topology.Formula, ProofKind.Dqrat);
        if (decision.Answer == Answer.False)
        {
            return Refute(session, topology.Formula, decision.Proof, evidence);
        }

        Array.ForEach(evidence, session.Deliveries.Settle);
        var boxes = session.Swept(decision);
        Deliver(session, boxes, boxes, topology.Formula);
        if (Value(completed) is { } path)
        {
            var whole = topology.Complete(boxes);
            void RequireEquivalent(Source draft)
            {
                var read = CertificateFiles.IsPicture(path) ? whole : Verifier.ReadBack(draft, whole).ToCircuit();
                var (miter, functions) = topology.Equivalence(read);
                Verifier.Require(session, miter, functions, Answer.True, path);
            }

            session.Write(path, () => Writer(session, whole, path), RequireEquivalent);
        }

        return Conclude(session);
    }

    private int Refute(Session session, Formula formula, Evidence refutation, string[] paths)
    {
        Verifier.Require(session, formula, refutation, Answer.False);
        new[] { Value(output), Value(completed) }.OfType<string>().ToList().ForEach(session.Deliveries.Settle);
        Standing = () => new Report(ExitCode.Of(Answer.False)).Field("result", "impossible")
            .Line("c verified: no functions for the boxes give the specification");
        if (paths is [var formulaPath, var proofPath])
        {
            var written = formula;
            session.Write(
                formulaPath, () => FormulaWriter.Writer(formula, formulaPath),
                draft => written = Verifier.ReadBack(() => Formula.Read(draft)));
            new Verifier(session, written, Answer.False).Write(proofPath, () => refutation);
        }

        return Conclude(session);
    }
}

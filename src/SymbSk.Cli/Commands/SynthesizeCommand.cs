using System.Collections.Concurrent;
using System.CommandLine;
using SymbSk.Solving;
using SymbSk.Solving.Synthesis;

namespace SymbSk.Cli.Commands;

internal sealed class SynthesizeCommand : CertifyingCommand
{
    private readonly Argument<string> input;
    private readonly Argument<string> output;
    private readonly Option<string[]> outputs;
    private readonly Option<string?> outputsFile;
    private readonly Option<string?> condition;
    private readonly Option<bool> noCondition;
    private readonly Option<string?> shrink;
    private readonly Option<bool> negation;
    private readonly Option<string?> partial;
    private readonly Option<string?> completed;
    private readonly Option<string?> proof;
    private readonly Option<bool> separateBoxes;
    private readonly ConcurrentQueue<string> writtenFiles = new();
    private volatile RelationRun? run;

    public SynthesizeCommand()
        : base(
            "synthesize",
            "Turn a relation into a verified circuit, or fill a circuit's black boxes. Exits 20 if boxes cannot be filled.",
            "synthesize data/synthesis/adder-relation.blif subtractor.v --outputs 'b*'",
            "synthesize data/synthesis/arbiter.v grants.aig --outputs-file data/synthesis/arbiter.outputs --condition ok",
            "synthesize data/synthesis/adder.blif boxes.blif --partial data/synthesis/adder-with-boxes.blif")
    {
        input = Argument<string>("IN", "A relation as a circuit, QCIR or QDIMACS; with --partial, the specification");
        output = Argument<string>("OUT", "The circuit: .aag .aig .blif .v");
        outputs =
            Option<string[]>("--outputs", "The relation's outputs; * matches any text. By default a formula's existentials", "A,B,...");
        outputsFile = Option<string?>("--outputs-file", "The same from a file, with a name or a pattern on each line", "FILE");
        condition = Option<string?>("--condition", "Add this output, true where there is a solution, even to a total relation", "NAME");
        noCondition = Option<bool>("--no-condition", "Do not add the output 'solvable' to a partial relation");
        shrink = Option<string?>("--shrink", "The most time for making the circuit small; by default under a second", "TIME");
        negation = Option<bool>("--negation", "Find the functions by refuting the negation");
        partial = Option<string?>("--partial", "A BLIF circuit with black boxes that must come to equal IN", "FILE");
        completed = Option<string?>("--completed", "Also write that circuit with its boxes filled", "OUT");
        proof = Option<string?>("--proof", "If the boxes cannot be filled, write the proof, and its formula as OUT.dqdimacs", "OUT.dqrat");
        separateBoxes = Option<bool>("--separate-boxes", "Let each box hold a function of its own, also where two have one model");
        OfferTop();
    }

    protected override int Run(Session session)
    {
        session.Deliveries.Protect(Value(input), Value(partial), Value(outputsFile));
        ReserveCertificates(session, [.. new[] { Value(output), Value(completed) }.OfType<string>()]);
        if (Value(partial) is not { } path)
        {
            Refuse("a circuit with black boxes, after --partial", completed, proof, separateBoxes);
            using var source = session.Open(Value(input));
            return Determinize(session, source);
        }

        Refuse("a relation, and not for --partial", outputs, outputsFile, condition, noCondition, shrink, negation);
        string[] evidence = [];
        if (Value(proof) is { } file)
        {
            evidence = [Path.ChangeExtension(file, ".dqdimacs"), file];
            session.Deliveries.ReserveFormula(evidence[0]);
            session.Deliveries.Reserve(evidence[1]);
        }

        return Fill(session, ReadTopology(session, path), evidence);
    }

    /// <summary>While the functions are being sought, a limit names the outputs that have none.</summary>
    protected override int GiveUp(Session session, string reason) =>
        Standing is null && run is { } running ? session.Finish(running.AddProgress(Stopped(reason))) : base.GiveUp(session, reason);

    private Topology ReadTopology(Session session, string partialPath)
    {
        using var source = session.Open(Value(input), mayLackTop: true);
        var specification = Netlist.Read(source);
        specification.RefuseBoxes(source, "the specification has black boxes; the circuit with boxes goes after --partial");
        specification.RefuseProperties(source, "a specification");
        specification.RequireGoal(source);
        specification.WarnOfSharedSymbols(source);

        using var other = session.Open(partialPath, mayLackTop: true);
        var circuit = Netlist.Read(other);
        circuit.RefuseProperties(other, "a circuit with black boxes");
        circuit.RefuseDontCares(other, "a circuit with black boxes");
        return session.Options.Top is { } top && specification.Name != top && circuit.Name != top
            ? throw new UsageException($"--top: neither file has a model {Source.Quote(top)}")
            : new Topology(specification, circuit, Value(separateBoxes));
    }

    private int Determinize(Session session, Source source)
    {
        var options = new RelationOptions(
            Value(condition) is { } name && (name == "" || name.Any(letter => char.IsWhiteSpace(letter) || char.IsControl(letter)))
                ? throw new UsageException("--condition needs a name without white space")
                : Value(condition),
            Value(noCondition) && Value(condition) is not null
                ? throw new UsageException("give either --condition or --no-condition")
                : Value(noCondition),
            Value(shrink) is { } time ? Quantities.Duration(time, "--shrink", allowsZero: true) : null,
            Value(negation));
        var list = new OutputList(List(outputs));
        if (Value(outputsFile) is { } path)
        {
            using var file = Source.Open(path, session.Reading);
            list.Read(file);
        }

        var running = run = new RelationRun(session, Relation.Read(source, list), options);
        var (circuit, whole) = running.Synthesize();
        var report = Deliver(session, circuit, whole, running.NewVerifier());
        Standing = () => running.AddOutcome(report());
        return Conclude(session);
    }

    /// <summary>Writes the circuit if it meets the requirement as it reads back, and returns the maker of the report on that.</summary>
    private Func<Report> Deliver(Session session, CircuitCertificate circuit, CircuitCertificate whole, Verifier verifier)
    {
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
        var verifier = new Verifier(session, topology.Formula, Answer.True);
        var report = Deliver(session, boxes, boxes, verifier);
        Standing = () => WithFiles(report());
        Record(Value(output), verifier.HasDelivered(Value(output)));
        if (Value(completed) is { } path)
        {
            var whole = topology.Complete(boxes);
            void RequireEquivalent(Source draft)
            {
                var read = CertificateFiles.IsPicture(path) ? whole : Verifier.ReadBack(draft, whole).ToCircuit();
                var (miter, functions) = topology.Equivalence(read);
                Verifier.Require(session, miter, functions, Answer.True, path);
            }

            Record(path, session.Write(path, () => Writer(session, whole, path), RequireEquivalent));
        }

        return Conclude(session);
    }

    private int Refute(Session session, Formula formula, Evidence refutation, string[] paths)
    {
        Verifier.Require(session, formula, refutation, Answer.False);
        new[] { Value(output), Value(completed) }.OfType<string>().ToList().ForEach(session.Deliveries.Settle);
        Standing = () => WithFiles(new Report(ExitCode.Of(Answer.False)).Field("result", "impossible")
            .Line("c verified: no functions for the boxes give the specification"));
        if (paths is [var formulaPath, var proofPath])
        {
            WriteRefutation(session, formula, formulaPath, refutation, proofPath);
        }

        return Conclude(session);
    }

    /// <summary>The proof is of no use beside another formula, so it is written only if its own is.</summary>
    private void WriteRefutation(Session session, Formula formula, string formulaPath, Evidence refutation, string proofPath)
    {
        var written = formula;
        var isWritten = session.Write(
            formulaPath, () => FormulaWriter.Writer(formula, formulaPath), draft => written = Verifier.ReadBack(() => Formula.Read(draft)));
        Record(formulaPath, isWritten);
        if (!isWritten)
        {
            session.Deliveries.Settle(proofPath);
            return;
        }

        var verifier = new Verifier(session, written, Answer.False);
        verifier.Write(proofPath, () => refutation);
        Record(proofPath, verifier.HasDelivered(proofPath));
    }

    private void Record(string path, bool isWritten)
    {
        if (isWritten)
        {
            writtenFiles.Enqueue(path);
        }
    }

    /// <summary>Which files a run on black boxes writes depends on its answer, and one of them was never named.</summary>
    private Report WithFiles(Report report)
    {
        var paths = writtenFiles.ToList();
        paths.ForEach(path => report.Line($"c wrote {path}"));
        return report.Field("written", paths);
    }
}

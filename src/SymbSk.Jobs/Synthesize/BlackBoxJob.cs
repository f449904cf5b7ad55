using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Jobs;

/// <summary>Fills a circuit's black boxes so that it equals a specification, or proves that no functions do.</summary>
internal sealed class BlackBoxJob(Run run, Input<Formula> input, SynthesisOptions options) : SynthesisJob(run, input, options)
{
    private string? FormulaFile => Path.ChangeExtension(Options.ProofFile, ".dqdimacs");

    public override SynthesisResult Result() => new(Run) { Found = Found };

    protected override void Synthesize()
    {
        UsageException.RefuseIdle(
            "a relation, and not for --partial",
            ("--outputs", Options.Outputs.Count > 0),
            ("--outputs-file", Options.OutputsFile is not null),
            ("--condition", Options.Condition is not null),
            ("--no-condition", Options.NoCondition),
            ("--shrink", Options.Shrink is not null),
            ("--negation", Options.Negation));
        Run.Outputs.Reserve(PieceKind.Formula, FormulaFile);
        Run.Outputs.Reserve(PieceKind.Proof, Options.ProofFile);
        var topology = ReadTopology();
        var proof = Options.ProofFile is null ? ProofKind.Refutation : ProofKind.Dqrat;
        var decision = Run.Decide(topology.Formula, Run.RaceFor() with { Proof = proof });
        if (decision.Answer == Answer.True)
        {
            Fill(topology, decision.Certificate);
        }
        else
        {
            Refute(topology.Formula, decision.Proof);
        }
    }

    private Topology ReadTopology()
    {
        using var source = Run.Open(Input.Path ?? throw new UsageException("--partial needs the specification's file"), mayLackTop: true);
        var specification = Netlist.Read(source);
        specification.RefuseBoxes(source, "the specification has black boxes; the circuit with boxes goes after --partial");
        specification.RefuseProperties(source, "a specification");
        specification.RequireGoal(source);
        specification.WarnOfSharedSymbols(source);
        using var other = Run.Open(Options.Partial!, mayLackTop: true);
        var circuit = Netlist.Read(other);
        circuit.RefuseProperties(other, "a circuit with black boxes");
        circuit.RefuseDontCares(other, "a circuit with black boxes");
        return Run.Options.Reading.Top is { } top && specification.Name != top && circuit.Name != top
            ? throw new UsageException($"--top: neither file has a model {Source.Quote(top)}")
            : new Topology(specification, circuit, Options.SeparateBoxes);
    }

    private void Fill(Topology topology, CircuitCertificate functions)
    {
        Run.Pieces.MissAll(Shortfall.Inapplicable, "the boxes can be filled", FormulaFile, Options.ProofFile);
        var boxes =
            Run.Measure(Phase.Rewriting, "the certificate", budget => Sweeper.Sweep(functions, budget, budget[Tunables.SweepingWork]));
        Run.KnownAnswer = Deliver(boxes, boxes, new HasAnswer(topology.Formula, Answer.True)) ? Answer.True : Answer.Unknown;
        if (Options.CompletedFile is { } path)
        {
            Run.Pieces.Attempt(path, () => WriteCompleted(topology, topology.Complete(boxes), path));
        }
    }

    /// <summary>The finished circuit is compared with the specification as it reads back. A picture of it cannot be.</summary>
    private void WriteCompleted(Topology topology, CircuitCertificate completed, string path)
    {
        var isPicture = CertificateFiles.IsPicture(path);
        Run.Outputs.Write(path, CertificateFiles.Writer(completed, path, Options.CertificateOptions.Drawing, Run.NewBudget()), draft =>
        {
            var (miter, functions) = topology.Equivalence(isPicture ? completed : Verifier.ReadBack(draft, completed).ToCircuit());
            Run.Confirm(new HasAnswer(miter, Answer.True), functions, path);
        });
        Run.Pieces.Deliver(path, isVerified: !isPicture, completed);
    }

    /// <summary>
    /// The proof is of no use beside another formula, so it is written only if its own is, and is checked against that file.
    /// </summary>
    private void Refute(Formula formula, Evidence refutation)
    {
        Run.Confirm(new HasAnswer(formula, Answer.False), refutation);
        Run.KnownAnswer = Answer.False;
        Run.Pieces.MissAll(Shortfall.Inapplicable, "the boxes cannot be filled", CircuitPiece, Options.CompletedFile);
        if (Options.ProofFile is not { } proofFile || FormulaFile is not { } formulaFile)
        {
            return;
        }

        var written = formula;
        void ReadBack(Source draft) => written = Verifier.ReadBack(() => Formula.Read(draft));
        if (!Run.Pieces.Attempt(formulaFile, () => Run.Outputs.Write(formulaFile, FormulaWriter.Writer(formula, formulaFile), ReadBack)))
        {
            Run.Pieces.Miss(proofFile, Shortfall.Inapplicable, "its formula is not written");
            return;
        }

        Run.Pieces.Deliver(formulaFile, isVerified: false);
        Run.Pieces.Attempt(proofFile, () =>
        {
            new Verifier(Run, new HasAnswer(written, Answer.False)).Write(proofFile, refutation);
            Run.Pieces.Deliver(proofFile, isVerified: true, refutation);
        });
    }
}

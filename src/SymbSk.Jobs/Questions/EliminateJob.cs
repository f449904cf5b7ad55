using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Questions;
using SymbSk.Solving.Reporting;

namespace SymbSk.Jobs;

/// <summary>Finds the condition on some variables under which the rest of a formula is true, and writes it small.</summary>
internal sealed class EliminateJob(Run run, Input<Formula> input, EliminateOptions options)
    : QuestionJob(run, input, options, "the condition"), IJob<EliminateResult>
{
    public void Work()
    {
        if (options.ConditionFile is { } reserved)
        {
            ConditionWriter.Reserve(Run, reserved, options.CertificateOptions);
        }

        var formula = Begin(options.Keep).WithUnusedVariables();
        var kept = Kept(formula);
        var open = Build("the circuit", budget => new OpenFormula(formula, kept, Race, budget));
        var condition = new ConditionSearch(open, Race, tally: null, Run.Token).Find(Run.Channel, Run.Token);
        var small = Run.Measure(Phase.Rewriting, "the condition", budget => new SmallCondition(condition, kept, budget));
        var circuit = small.Gates.ToCircuit(open, kept);
        circuit = formula.Words is null ? circuit : OverWords(circuit);

        // The strategies are for the condition as it was found, and each other form of it is compared with that.
        var isSame = new EqualsCondition(condition.Function.ToCircuit(open, kept));
        Deliver(budget => condition.ToEvidence(open, count: null, budget), () =>
        {
            if (options.Check)
            {
                Run.Confirm(isSame, circuit);
            }

            Settle(circuit);
            if (options.ConditionFile is { } path)
            {
                var verifier = options.Check ? new Verifier(Run, isSame) : null;
                new ConditionWriter(Run, open, small, circuit, verifier).Write(path, options.CertificateOptions);
            }
        });
    }

    public EliminateResult Result() => new(Run) { Formula = Formula };

    private static CircuitCertificate OverWords(CircuitCertificate circuit) =>
        new(circuit.Answer, circuit.Inputs, [.. circuit.Outputs], circuit.Aig, circuit.Functions) { WordSteps = [] };

    private Variable[] Kept(Formula formula)
    {
        if (options.Keep.Count > 0)
        {
            string[] names = [.. formula.Variables.Where(name => !formula.IsGateBound(formula.VariableNamed(name)))];
            var kept = NamePatterns.Select(names, options.Keep, "--keep: the formula has no variable", formula.Labels);
            return Array.ConvertAll(kept, formula.VariableNamed);
        }

        return formula.Shown is null && formula.Free.Any() ? [.. formula.Free] : formula.Move([]);
    }
}

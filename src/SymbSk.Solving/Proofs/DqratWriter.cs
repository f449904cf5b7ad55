using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Proofs;

/// <summary>Writes a refutation as DQRAT.</summary>
/// <remarks>
/// A copy equals its parent only under its own values of some universals. So all its clauses hold each of those in one polarity, no
/// pure path reaches it from the other, and those dependencies may go. A gate depends on just what its operands do. The rest is unit
/// propagation and reduction. Nothing is deleted, because dqrat-check goes on following paths through deleted clauses until it next
/// collects them.
/// </remarks>
internal sealed class DqratWriter
{
    private readonly Formula formula;
    private readonly Budget budget;
    private readonly HintedProof proof = new(new Aig());
    private readonly Copies copies;
    private readonly InstanceProof instances;
    private readonly RatProof lines = new(Answer.False);
    private readonly Dictionary<Variable, int> copyNumbers = [];
    private readonly Dictionary<int, Variable[]> gateDependencies = [];
    private readonly Dictionary<(Variable[], Variable[]), Variable[]> unions = [];
    private ClauseNumbers numbers = null!;
    private StepwiseLines? stepwise;

    /// <summary>Whether the empty clause is written.</summary>
    private bool isRefuted;

    /// <summary>After the play is assumed, every line says that it may be another play instead.</summary>
    private Signal excuse = Signal.False;

    private DqratWriter(Formula formula, Budget budget)
    {
        this.formula = formula;
        this.budget = budget;
        copies = new Copies(formula.Cnf.Prefix, budget);
        instances = new InstanceProof(proof, copies, budget);
    }

    private Aig Aig => proof.Aig;

    /// <param name="formula">The proof is about its clauses.</param>
    /// <param name="refutation">It must be valid.</param>
    /// <param name="isStepwise">Whether each resolution gets a line of its own, however many there are.</param>
    /// <param name="budget">Charged for all work.</param>
    public static RatProof Write(Formula formula, Refutation refutation, bool isStepwise, Budget budget)
    {
        var writer = new DqratWriter(formula, budget);
        writer.Prove(refutation);
        writer.WriteNeeded(isStepwise);
        return writer.lines;
    }

    private void Prove(Refutation refutation)
    {
        proof.Give(Disjunctions.Of(formula.Cnf.Clauses, Aig.Input, budget));
        var variables = Import(refutation);
        var script = new Script().AddImages(refutation.Script, new AigCopier(refutation.Aig, Aig, input => variables[input.Index]).Copy);
        var prover = new LemmaProver(proof, new Lemmas { Script = script }, instances.Moves.Select(move => move.Function), budget);
        for (var index = 0; index < proof.GivenCount; index++)
        {
            prover.Know(proof.Clauses[index].ToArray(), ~index);
        }

        // The refutation speaks of a circuit's gates, where its clauses have variables.
        var gates = new AigCopier(formula.IsCircuit ? formula.Circuit.Aig : Aig, Aig, Aig.Input);
        var extras = Variable.Range(formula.Cnf.Prefix.VariableCount).Skip(refutation.VariableCount);
        foreach (var extra in extras.OrderBy(extra => formula.GateOf(extra).Node))
        {
            prover.Establish(~Aig.Input(extra), gates.Copy(formula.GateOf(extra)));
            prover.Establish(Aig.Input(extra), ~gates.Copy(formula.GateOf(extra)));
        }

        prover.ProveAll(instances);
        proof.Derive([], [prover.Require()]);
    }

    /// <summary>The signal for each input of the refutation.</summary>
    private List<Signal> Import(Refutation refutation)
    {
        List<Signal> variables = [.. Variable.Range(refutation.VariableCount).Select(Aig.Input)];
        var (current, values) = (-1, new Dictionary<Variable, Literal>());
        foreach (var (source, assignment) in refutation.Copies)
        {
            if (assignment != current)
            {
                (current, values) = (assignment, refutation.Assignments[assignment].ToArray().ToDictionary(literal => literal.Variable));
            }

            var original = variables[source.Index];
            variables.Add(original.IsConstant ? original : Under(Aig.VariableOf(original), values));
        }

        return variables;
    }

    private Signal Under(Variable variable, Dictionary<Variable, Literal> values) =>
        !copies.IsUniversal(variable) ? Aig.Input(copies.Under(copies.Of(variable), values).Variable)
        : values.TryGetValue(variable, out var value) ? Signal.Of(!value.IsNegative)
        : Aig.Input(variable);

    private void WriteNeeded(bool isStepwise)
    {
        var (lastUses, gates) = proof.Trim();
        List<int> steps = [.. Enumerable.Range(0, lastUses.Length).Where(step => lastUses[step] > 0)];
        var used = UsedCopies(steps, gates);
        used.ForEach(copy => copyNumbers[copy.Variable] = formula.LastNumber + copyNumbers.Count + 1);
        int Number(Variable input) =>
            input.Index < formula.Cnf.Prefix.VariableCount ? formula.Numbers.Number(input) : copyNumbers.GetValueOrDefault(input);
        numbers = new ClauseNumbers(Aig, Number, gates, formula.LastNumber + used.Count);
        if (isStepwise || steps.Sum(step => (long)proof.Hints(step).Length) <= budget[Tunables.StepwiseLinks])
        {
            stepwise = new StepwiseLines(proof, WriteOpen, budget);
        }

        var definitions = instances.Definitions.Where(entry => lastUses[entry.Step] > 0).ToLookup(entry => entry.Copy, entry => entry.Step);
        foreach (var generation in used.GroupBy(copy => copy.Depth).OrderBy(generation => generation.Key))
        {
            DefineCopies([.. generation], definitions);
        }

        gates.ForEach(DefineGate);
        var defining = definitions.SelectMany(group => group).ToHashSet();
        if (stepwise is not null)
        {
            // The checker propagates units through all its clauses, also those that the proof does not need.
            var given = Enumerable.Range(0, proof.GivenCount).Select(step => proof.Clauses[step].ToArray());
            var defined = defining.Select(step => proof.Clauses[step].ToArray());
            foreach (var clause in given.Concat(defined).Concat(gates.SelectMany(gate => GateClauses.Of(Aig, gate))))
            {
                stepwise.Keep(clause);
            }
        }

        var derived = steps.Where(step => step >= proof.GivenCount && !defining.Contains(step));
        foreach (var step in derived.TakeWhile(_ => !isRefuted && stepwise?.IsDone != true))
        {
            WriteStep(step);
        }

        WithdrawPlay();
    }

    private List<Copy> UsedCopies(List<int> steps, List<Signal> gates)
    {
        var operands = gates.SelectMany(gate => (Signal[])[Aig.Left(gate), Aig.Right(gate)]);
        var read = steps.SelectMany(step => proof.Clauses[step].ToArray()).Concat(operands);
        var variables = read.Where(Aig.IsInput).Select(Aig.VariableOf).Where(variable => !copies.IsUniversal(variable)).ToHashSet();
        var used = variables.SelectMany(variable => copies.Of(variable).Ancestors).Select(copy => copy.Variable).ToHashSet();
        return copies.All.FindAll(copy => used.Contains(copy.Variable));
    }

    private void DefineCopies(List<Copy> generation, ILookup<Variable, int> definitions)
    {
        foreach (var copy in generation)
        {
            // Without a clause there is no dependency to remove, and dqrat-check would not look for the paths again.
            Declare(copyNumbers[copy.Variable], definitions.Contains(copy.Variable) ? copy.Parent!.Seen : copy.Seen);
            foreach (var step in definitions[copy.Variable])
            {
                Add(proof.Clauses[step]);
            }
        }

        // All at once, since any new clause makes a checker look for the paths again.
        foreach (var copy in generation.Where(copy => definitions.Contains(copy.Variable)))
        {
            var dropped = copy.Given.Select(literal => -formula.Numbers.Number(literal.Variable));
            lines.Add(RatStep.Existential, [copyNumbers[copy.Variable], .. dropped]);
        }
    }

    private void DefineGate(Signal gate)
    {
        var (left, right) = (DependenciesOf(Aig.Left(gate)), DependenciesOf(Aig.Right(gate)));
        gateDependencies[gate.Node] = left == right || right.Length == 0 ? left : unions.GetOrAdd((left, right), () =>
        {
            Variable[] union = [.. left.Union(right)];
            return union.Length == left.Length ? left : union.Length == right.Length ? right : union;
        });
        numbers.Spell(gate);
        Declare(numbers.Clause[0], gateDependencies[gate.Node]);
        Array.ForEach(GateClauses.Of(Aig, gate), clause => Add(clause));
    }

    private Variable[] DependenciesOf(Signal signal) => Aig.IsGate(signal) ? gateDependencies[signal.Node]
        : copies.IsUniversal(Aig.VariableOf(signal)) ? gateDependencies.GetOrAdd(signal.Node, () => [Aig.VariableOf(signal)])
        : copies.Of(Aig.VariableOf(signal)).Seen;

    private void Declare(int number, Variable[] dependencies)
    {
        budget.Spend(4 + dependencies.Length);
        lines.Add(RatStep.Existential, [number, .. dependencies.Select(formula.Numbers.Number)]);
    }

    private void WriteStep(int step)
    {
        var clause = proof.Clauses[step].ToArray();
        if (!numbers.Spell(clause))
        {
            return;
        }

        if (step == instances.Assumption)
        {
            excuse = ~clause[0];
            stepwise?.Keep(clause);
        }
        else if (instances.Reductions.TryGetValue(step, out var universals))
        {
            // dqrat-check overlooks a contradiction if the unit that reduction leaves is false already.
            if ((stepwise is null ? clause : stepwise.Open(clause)) is { } open)
            {
                Reduce(universals, open);
                stepwise?.Keep(open);
            }
        }
        else if (stepwise is null)
        {
            Add(clause);
        }
        else
        {
            stepwise.Write(step);
        }
    }

    /// <summary>A universal that is a unit ends the proof at once. If it stayed fixed, later reductions would meet it as a value.</summary>
    private void WriteOpen(Signal[] clause)
    {
        if (clause is [var unit] && excuse == Signal.False && Aig.IsInput(unit) && copies.IsUniversal(Aig.VariableOf(unit)))
        {
            Reduce(clause, []);
            Add([]);
        }
        else
        {
            Add(clause);
        }
    }

    /// <summary>The clause with the literals is added again first, since the line that gave it may have left some out.</summary>
    private void Reduce(Signal[] universals, Signal[] clause)
    {
        Add([.. universals, .. clause]);
        for (var at = 0; at < universals.Length && !isRefuted; at++)
        {
            budget.Spend(universals.Length);
            numbers.Spell([.. universals.AsSpan(at), .. clause]);
            lines.Add(RatStep.Reduce, numbers.Clause.AsSpan());
        }
    }

    /// <summary>
    /// The lines so far say that some universal differs from its function. No function sees the last universal, so reduction shows that
    /// an earlier one differs. That goes on until none is left.
    /// </summary>
    private void WithdrawPlay()
    {
        if (excuse == Signal.False)
        {
            return;
        }

        excuse = Signal.False;
        foreach (var (universal, function, earlier) in Enumerable.Reverse(instances.Moves))
        {
            foreach (var negate in (bool[])[false, true])
            {
                // Of the first function, one polarity is a unit by then, and dqrat-check would overlook the other.
                Signal[] rest = negate && earlier == Signal.True && !function.IsConstant ? [] : [function ^ negate, ~earlier];
                if (numbers.Spell(rest))
                {
                    Reduce([universal ^ negate], rest);
                }
            }

            Add([~earlier]);
        }
    }

    private void Add(ReadOnlySpan<Signal> clause)
    {
        budget.Spend(2 + clause.Length);
        if (!isRefuted && numbers.Spell([.. clause, excuse]))
        {
            lines.Add(RatStep.Add, numbers.Clause.AsSpan());
            isRefuted = numbers.Clause.Count == 0;
        }
    }
}

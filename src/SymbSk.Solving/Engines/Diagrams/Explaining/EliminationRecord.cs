using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>What each variable was eliminated from. That gives the strategy of either player, and a script that shows it to win.</summary>
/// <remarks>
/// The script repeats the elimination. For Skolem functions each factor implies those that it was made from, so the factors that
/// end as true imply the matrix. For Herbrand functions, and in a refutation, the matrix implies each factor, and one ends as false.
/// </remarks>
internal sealed class EliminationRecord(Prefix prefix, LevelledCircuit circuit, List<Signal> conjuncts, DiagramTrace trace)
{
    public List<EliminationStep> Steps { get; } = [];

    public Moment Now => trace.Now;

    private Aig Aig => circuit.Aig;

    /// <summary>
    /// The winner's functions. Its variables that no step names are false. Either player may be asked for, if some are kept.
    /// </summary>
    public Strategy Extract(Answer winner, Remainder remainder, Budget budget)
    {
        var strategy = new Strategy(winner, Aig);
        var writer = new ScriptWriter(trace, Aig, strategy.Lemmas.Script, budget);
        ExplainConjuncts(strategy);

        // Each function reads only the variables that were defined after it.
        var defined = new List<Variable>();
        var expanded = new List<Operand>();
        foreach (var step in Steps.Take(remainder.Steps))
        {
            switch (step)
            {
                case Quantified quantified when quantified.Owner == winner:
                    quantified.Bucket.ForEach(factor => writer.Replace(factor.After, factor.Before));
                    writer.At(step.Moment, () => defined.AddRange(Choose(quantified, writer, strategy, budget)));
                    break;
                case Solved solved when winner == Answer.True:
                    solved.Factors.ForEach(factor => writer.Replace(factor.After, factor.Before));
                    writer.At(step.Moment, () => defined.Add(PlayValue(solved, writer, strategy)));
                    break;
                case Copied copied:
                    strategy[copied.Source] = Aig.Ite(Aig.Input(copied.Universal), Aig.Input(copied.High), Aig.Input(copied.Low));
                    writer.At(step.Moment, () => defined.Add(copied.Source));
                    break;
                case Expanded expansion:
                    Replace(expansion, writer, () => expanded.Add(RenameHalves(expansion, writer)));
                    break;
            }
        }

        Finish(remainder, winner, writer);
        Enumerable.Reverse(expanded).ToList().ForEach(factor => writer.Add(ScriptRule.Hold, [factor]));
        remainder.Move.ForEach(literal => strategy[literal] = Signal.True);
        return Close(strategy, defined, remainder);
    }

    /// <summary>For a false DQBF. Its copies have the same numbers as here.</summary>
    public Refutation Refute(Remainder remainder, Budget budget)
    {
        var refutation = new Refutation(prefix.VariableCount, Aig);
        var writer = new ScriptWriter(trace, Aig, refutation.Script, budget) { Reduces = true };
        var regrouping = new Strategy(Answer.False, Aig);
        ExplainConjuncts(regrouping);
        foreach (var lemma in regrouping.Lemmas.Clauses)
        {
            refutation.Script.AddLemma(lemma);
        }

        foreach (var step in Steps.Take(remainder.Steps))
        {
            if (step is Copied copied)
            {
                refutation.Copies.Add((copied.Source, refutation.AssignmentOf(copied.Universal.Negative)));
                refutation.Copies.Add((copied.Source, refutation.AssignmentOf(copied.Universal.Positive)));
            }
            else if (step is Expanded expansion)
            {
                Replace(expansion, writer, () => InstantiateHalves(expansion, writer));
            }
        }

        Finish(remainder, Answer.False, writer);
        return refutation;
    }

    /// <summary>Left to itself, SAT would not take the conjuncts one by one, but set about the whole problem.</summary>
    private void ExplainConjuncts(Strategy strategy)
    {
        circuit.Explain(strategy);
        if (strategy.Answer == Answer.False)
        {
            conjuncts.ForEach(conjunct => strategy.AddLemma(conjunct));
        }
    }

    private static void Replace(Expanded expansion, ScriptWriter writer, Action explain)
    {
        writer.Replace(expansion.Factor.After, expansion.Factor.Before);
        writer.Replace(expansion.High, expansion.Factor.Before);
        writer.At(expansion.Moment, () =>
        {
            if (writer.IsNeeded(expansion.Factor.After) || writer.IsNeeded(expansion.High))
            {
                explain();
            }
        });
    }

    /// <summary>
    /// Ties the factors that are left to their gates, over which SAT or another engine has gone on, and writes the script.
    /// </summary>
    private static void Finish(Remainder remainder, Answer winner, ScriptWriter writer)
    {
        if (winner == Answer.True)
        {
            Array.ForEach(remainder.Satisfied, writer.Conclude);
        }

        foreach (var (factor, diagram) in remainder.Open)
        {
            var isRefuted = winner == Answer.False;
            writer.Need(factor);
            writer.At(remainder.Moment, () => writer.Imply(writer.Spell(diagram).Operand ^ isRefuted, writer[factor] ^ isRefuted));
        }

        writer.Write();
    }

    /// <summary>Only the factors that the outcome rests on get a say, which keeps the functions small.</summary>
    private static List<Variable> Choose(Quantified step, ScriptWriter writer, Strategy strategy, Budget budget)
    {
        var bucket = step.Bucket.FindAll(factor => writer.IsNeeded(factor.After));
        return bucket.Count == 0 ? [] : Choices.Make(step.Inputs, bucket, writer, strategy, budget);
    }

    private Variable PlayValue(Solved step, ScriptWriter writer, Strategy strategy)
    {
        var variable = Aig.VariableOf(step.Variable.Signal);
        var value = writer.Spell(step.Value);
        strategy[variable] = value.Signal;
        foreach (var (before, after) in step.Factors.Where(factor => writer.IsNeeded(factor.After)))
        {
            writer[after] = writer.Add(ScriptRule.Compose, [writer[before], writer[step.Variable.Variable], value.Operand]);
        }

        return variable;
    }

    /// <summary>
    /// For Skolem functions, a half implies the factor where the universal has that value, since each existential is then its copy.
    /// Returns the factor, which is left to follow from the two.
    /// </summary>
    private Operand RenameHalves(Expanded step, ScriptWriter writer)
    {
        var factor = writer[step.Factor.Before];
        foreach (var value in (bool[])[false, true])
        {
            List<Operand> operands = [~writer.Cofactor(~factor, writer[step.Universal.Variable], value)];
            foreach (var (existential, copies) in step.Copies)
            {
                var (own, copy) = (writer.Spell(existential), writer.Spell(value ? copies.High : copies.Low));
                operands.Add(own.Operand);
                operands.Add(writer.Add(ScriptRule.Ite, [own.Operand, copy.Operand, ~copy.Operand], ~Aig.Xor(own.Signal, copy.Signal)));
            }

            writer[value ? step.High : step.Factor.After] = writer.Add(ScriptRule.Substitute, operands.AsSpan());
        }

        return factor;
    }

    /// <summary>In a refutation the factor is spelled out as gates, and each half is an instance of those.</summary>
    private static void InstantiateHalves(Expanded step, ScriptWriter writer)
    {
        var factor = writer.Spell(step.Factor.Diagram);
        writer.Imply(writer[step.Factor.Before], factor.Operand);
        var lemma = writer.Add(ScriptRule.Lemma, [], factor.Signal);
        foreach (var (result, value) in ((Operand, bool)[])[(step.Factor.After, false), (step.High, true)])
        {
            Spelled Image(Test test) => test == step.Universal ? Spelled.Of(value)
                : step.Copies.TryGetValue(test, out var copies) ? writer.Spell(value ? copies.High : copies.Low)
                : writer.Spell(test);
            if (writer.IsNeeded(result))
            {
                writer.Add(ScriptRule.Instance, [lemma], step.Universal.Signal ^ !value);
                writer[result] = writer.Spell(step.Factor.Diagram, Image).Operand;
            }
        }
    }

    private Strategy Close(Strategy strategy, List<Variable> defined, Remainder remainder)
    {
        var copies = Steps.Take(remainder.Steps).OfType<Copied>().SelectMany(copied => (Variable[])[copied.Low, copied.High]);
        var constants = prefix.Owned(strategy.Answer).Concat(copies).Except(remainder.Kept).Except(defined);
        var closed = strategy.Closed(constants.Concat(Enumerable.Reverse(defined)));
        closed.Truncate(prefix.VariableCount);
        return closed;
    }
}

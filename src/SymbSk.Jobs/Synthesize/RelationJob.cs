using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Jobs;

/// <summary>Turns a relation into a small circuit that satisfies it wherever any values do.</summary>
internal sealed class RelationJob(Run run, Input<Formula> input, SynthesisOptions options) : SynthesisJob(run, input, options)
{
    private Synthesizer? synthesizer;
    private string? condition;

    public override SynthesisResult Result() =>
        new(Run) { Found = Found, Condition = condition, FunctionCount = synthesizer?.Total, Unsettled = synthesizer?.Left() ?? [] };

    protected override void Synthesize()
    {
        RefuseBadOptions();
        var relation = ReadRelation();
        if (Options.Condition is { } name && relation.FreeName(name) != name)
        {
            throw new UsageException($"--condition: the relation has a variable {Source.Quote(name)} already");
        }

        synthesizer = new Synthesizer(relation, Run.Channel);
        var found = Options.Negation && RefuteNegation(relation.Formula) is { } functions
            ? synthesizer.Adopt(functions)
            : synthesizer.Determinize(Run.RaceFor(), Run.Token);
        condition = Options.Condition ?? (found.IsTotal || Options.NoCondition ? null : relation.FreeName("solvable"));
        var eliminated = Options.Condition is null || found.IsTotal
            ? null
            : Run.Measure(Phase.Building, "the condition", budget => synthesizer.Eliminate(Run.RaceFor(), budget));
        var whole = Run.Measure(
            Phase.Rewriting, "the circuit", budget => synthesizer.Finish(found, condition, eliminated, MayShrink(budget), budget));
        var circuit = whole.Only(condition is null ? relation.Outputs : [.. relation.Outputs, condition]).ToCircuit();

        // A total relation's functions alone are Skolem functions, and are checked as any others are.
        Claim claim = found.IsTotal && condition is null
            ? new HasAnswer(relation.Formula, Answer.True)
            : new FillsRelation(relation.Formula, condition, found.Unsolvable);
        if (Deliver(circuit, whole, claim))
        {
            Run.KnownAnswer = found.IsTotal ? Answer.True : found.Unsolvable is null ? Answer.Unknown : Answer.False;
        }
    }

    private void RefuseBadOptions()
    {
        UsageException.RefuseIdle(
            "a circuit with black boxes, after --partial",
            ("--completed", Options.CompletedFile is not null),
            ("--proof", Options.ProofFile is not null),
            ("--separate-boxes", Options.SeparateBoxes));
        if (Options.Condition is { } name && (name == "" || name.Any(letter => char.IsWhiteSpace(letter) || char.IsControl(letter))))
        {
            throw new UsageException("--condition needs a name without white space");
        }

        if (Options is { NoCondition: true, Condition: not null })
        {
            throw new UsageException("give either --condition or --no-condition");
        }
    }

    private Relation ReadRelation()
    {
        var list = new OutputList(Options.Outputs);
        if (Options.OutputsFile is { } path)
        {
            using var file = Source.Open(path, Run.Reading);
            list.Read(file);
        }

        if (Input.Value is { } formula)
        {
            return Relation.Of(formula, list);
        }

        using var source = Run.Open(Input.Path!);
        return Relation.Read(source, list);
    }

    /// <summary>The functions as the Herbrand functions of the negation, or null if the relation is partial.</summary>
    private Strategy? RefuteNegation(Formula formula)
    {
        var negation = formula.Negated();
        var decision = Run.Decide(negation);
        return decision.Answer == Answer.False ? formula.FromNegation(decision.Certificate.ToStrategy(negation)) : null;
    }

    /// <summary>Without a time, shrinking is measured in work, so that runs repeat. It leaves most of a timeout for the check.</summary>
    private Func<bool> MayShrink(Budget budget)
    {
        var now = Run.Channel.Elapsed;
        var end = new[] { now + Options.Shrink, now + ((Run.Options.Timeout - now) / 4) }.Min();
        var work = Options.Shrink is null ? budget[Tunables.ShrinkingWork] : long.MaxValue;
        return () => budget.Spent < work && (end is null || Run.Channel.Elapsed < end);
    }
}

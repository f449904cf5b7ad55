using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Rewriting;
using SymbSk.Solving.Synthesis;

namespace SymbSk.Cli;

/// <summary>What the command line asks of the synthesis of a relation.</summary>
/// <param name="Condition">The name of an output that says where there is a solution, and that even a total relation gets.</param>
/// <param name="OmitsCondition">Whether a partial relation goes without that output.</param>
/// <param name="Shrinking">The time for making the circuit small, in place of a fixed amount of work.</param>
/// <param name="Negates">Whether to refute the negation first.</param>
internal sealed record RelationOptions(string? Condition, bool OmitsCondition, TimeSpan? Shrinking, bool Negates);

/// <summary>One synthesis of a relation: its circuit, the check that fits it, and the words for either outcome.</summary>
internal sealed class RelationRun(Session session, Relation relation, RelationOptions options)
{
    private const int MostNamesShown = 50;

    private readonly Synthesizer synthesizer = new(relation, session.Channel);
    private string? condition = options.Condition;
    private bool? isTotal;
    private HashSet<Variable>? unsolvable;

    /// <summary>The outputs that are written, and those with the functions of the other existentials.</summary>
    public (CircuitCertificate Circuit, CircuitCertificate Whole) Synthesize()
    {
        if (condition is not null && relation.FreeName(condition) != condition)
        {
            throw new UsageException($"--condition: the relation has a variable {Source.Quote(condition)} already");
        }

        var found = options.Negates && RefuteNegation() is { } functions
            ? synthesizer.Adopt(functions)
            : synthesizer.Determinize(session.SolveOptions(), session.Token);
        unsolvable = found.Unsolvable;
        isTotal = found.IsTotal ? true : unsolvable is null ? null : false;
        condition ??= isTotal == true || options.OmitsCondition ? null : relation.FreeName("solvable");
        var whole = session.Measure(Phase.Rewriting, "the circuit", budget => synthesizer.Finish(found, condition, Limit(budget), budget));
        return (whole.Only(condition is null ? relation.Outputs : [.. relation.Outputs, condition]).ToCircuit(), whole);
    }

    /// <summary>A total relation's functions alone are Skolem functions, and are checked as any others are.</summary>
    public Verifier NewVerifier() => new(session, relation.Formula, Answer.True)
    {
        OwnCheck = isTotal == true && condition is null
            ? null
            : (evidence, budget) =>
                Checker.CheckRelation(relation.Formula, (Certificate)evidence, new RelationClaims(condition, unsolvable), budget),
    };

    public Report AddOutcome(Report report)
    {
        report.Field("relation", isTotal switch { true => "total", false => "partial", null => "undecided" }).Field("condition", condition);
        var where = condition is null ? "the functions are right where there is one" : $"output '{condition}' is true where there is one";
        return isTotal == true ? report : report.Line($"c some inputs {(isTotal is null ? "may " : "")}have no solution: {where}");
    }

    /// <summary>For a limit that struck before the circuit was there. Any thread may call it.</summary>
    public Report AddProgress(Report report)
    {
        var (left, total) = (synthesizer.Left(), synthesizer.Total);
        report.Field("outputs", total).Field("settled", total - left.Length).Field("left", left)
            .Line($"c {new OutputsSettled(total - left.Length, total)}");
        var more = left.Length > MostNamesShown ? $" and {left.Length - MostNamesShown} more, which --json lists" : "";
        return left.Length == 0 ? report : report.Line($"c left: {string.Join(' ', left.Take(MostNamesShown))}{more}");
    }

    /// <summary>The functions as the Herbrand functions of the negation, or null if the relation is partial.</summary>
    private Strategy? RefuteNegation()
    {
        var negation = relation.Formula.Negated();
        var decision = session.Decide(negation, ProofKind.None);
        return decision.Answer == Answer.False ? relation.Formula.FromNegation(decision.Certificate.ToStrategy(negation)) : null;
    }

    /// <summary>Without a time, shrinking is measured in work, so that runs repeat. It leaves most of a timeout for the check.</summary>
    private Func<bool> Limit(Budget budget)
    {
        var now = session.Channel.Elapsed;
        var end = new[] { now + options.Shrinking, now + ((session.Options.Timeout - now) / 4) }.Min();
        var work = options.Shrinking is null ? budget[Tunables.ShrinkingWork] : long.MaxValue;
        return () => budget.Spent < work && (end is null || session.Channel.Elapsed < end);
    }
}

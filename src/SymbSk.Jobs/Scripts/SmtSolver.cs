using System.Numerics;
using SymbSk.Checking;
using SymbSk.SmtLib;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;
using SymbSk.Words;

namespace SymbSk.Jobs;

/// <summary>The answer to one <c>check-sat</c>.</summary>
internal sealed record SmtAnswer(Answer Answer)
{
    /// <summary>Why it is unknown.</summary>
    public string? Reason { get; init; }

    /// <summary>Of use only if it is true.</summary>
    public Lazy<SmtModel>? Model { get; init; }

    /// <summary>What the portfolio was asked, and its decision, if it was.</summary>
    public (Formula Formula, Decision Decision)? Race { get; init; }

    /// <summary>What a check has found.</summary>
    public string? Verified { get; init; }
}

/// <summary>Answers a script's questions. An optimum and a core are each a row of plain answers, so a check covers them too.</summary>
/// <param name="run">The script's.</param>
/// <param name="source">The script, for messages.</param>
/// <param name="options">The engines, and the evidence that is wanted.</param>
internal sealed class SmtSolver(Run run, Source source, SolveOptions options)
{
    private static readonly Builtin AtMost = Builtins.Find("bvule")!;
    private static readonly Builtin Complement = Builtins.Find("bvnot")!;

    private readonly bool mayKeep = options is { Check: false, Certificate: false, CertificateFiles: [], Engine: Engine.Auto, Without: [] };
    private KeptSmtSolver? kept;

    /// <summary>For each command.</summary>
    public TimeSpan? Timeout { get; set; }

    /// <summary>With objectives, the model is the best for the first, among those the best for the second, and so on.</summary>
    public SmtAnswer Solve(SmtQuery query, long line) => InOwnRun(
        own =>
        {
            var answer = Decide(own, query, line);
            foreach (var objective in query.Objectives.TakeWhile(_ => answer.Answer == Answer.True))
            {
                (query, answer) = Optimize(own, query, objective, answer, line);
            }

            return answer;
        },
        reason => new SmtAnswer(Answer.Unknown) { Reason = reason });

    /// <summary>Some of the candidates with which the query's other assertions cannot hold. But for a limit, none is spare.</summary>
    public List<SmtAssertion> Core(SmtQuery query, Predicate<SmtAssertion> isCandidate, long line)
    {
        var core = query.Assertions.FindAll(isCandidate).ToList();
        var others = query with { Assertions = query.Assertions.RemoveAll(isCandidate) };
        return InOwnRun(
            own =>
            {
                // Long runs of spare ones go at once, and then ever shorter ones.
                for (var length = (int)BitOperations.RoundUpToPowerOf2((uint)core.Count); length > 0; length /= 2)
                {
                    for (var start = 0; start < core.Count;)
                    {
                        List<SmtAssertion> rest = [.. core.Take(start), .. core.Skip(start + length)];
                        var isEnough = Decide(own, others.With(rest), line).Answer == Answer.False;
                        core = isEnough ? rest : core;
                        start += isEnough ? 0 : length;
                    }
                }

                return core;
            },
            _ => core);
    }

    /// <summary>A limit of this command's own ends it alone, and the script goes on.</summary>
    private T InOwnRun<T>(Func<Run, T> work, Func<string, T> atLimit)
    {
        using var own = new Run(run.Options with { Timeout = Timeout, MemoryLimit = null, OnEvent = null }, run.Token);
        own.Channel.Listen(run.Channel.Publish);
        own.Limits.Watch();
        try
        {
            return work(own);
        }
        catch (Exception exception) when (!run.Token.IsCancellationRequested && own.StopsFor(exception) && !own.HasFault)
        {
            return atLimit(own.StopReason!);
        }
    }

    /// <summary>Bisection. Each model may be better than was asked for, and "none is better" is the last false answer.</summary>
    private (SmtQuery, SmtAnswer) Optimize(Run own, SmtQuery query, SmtObjective objective, SmtAnswer best, long line)
    {
        var sort = objective.Expression.Sort;
        var cost = objective.Maximizes ? new Operation(Complement, [], sort, [objective.Expression]) : objective.Expression;
        SmtQuery Bounded(BigInteger bound) =>
            query.With(new SmtAssertion(new Operation(AtMost, [], Sort.Bool, [cost, new Numeral(bound, sort)])));
        var least = BigInteger.Zero;
        var reached = best.Model!.Value.ValueOf(cost);
        while (least < reached)
        {
            var bound = (least + reached - 1) / 2;
            var answer = Decide(own, Bounded(bound), line);
            if (answer.Answer == Answer.True)
            {
                best = answer;
                reached = answer.Model!.Value.ValueOf(cost);
            }
            else
            {
                least = bound + 1;
            }
        }

        // The kept solver's model has not outlived the later calls.
        best = best.Race is null ? Decide(own, Bounded(reached), line) : best;
        var extreme = $"the {(objective.Maximizes ? "maximum" : "minimum")} of {objective.Text}";
        return (Bounded(reached), best with { Verified = best.Verified is null ? null : $"{extreme}; {best.Verified}" });
    }

    private SmtAnswer Decide(Run own, SmtQuery query, long line)
    {
        if (mayKeep && query.Assertions.TrueForAll(assertion => !assertion.Expression.HasQuantifier))
        {
            // Until it has done its work, an exception loses it.
            var solver = kept is { IsWorn: false } ? kept : new KeptSmtSolver(source, run.Options.Tuning);
            kept = null;
            if (solver.TryDecide(query, own.NewBudget()) is { } easy)
            {
                kept = solver;
                return easy;
            }
        }

        return Race(own, query, line);
    }

    private SmtAnswer Race(Run own, SmtQuery query, long line)
    {
        own.Channel.Begin(Phase.Reading);
        var elaborator = new Elaborator(source, new Terms(run.NewBudget()));
        var formula = elaborator.FormulaOf(query, line);
        var needsRefutation = options.Check && formula.Prefix.HasDependencySets;
        var decision = own.Decide(formula, own.RaceFor(options) with { Proof = needsRefutation ? ProofKind.Refutation : ProofKind.None });
        string? verified = null;
        if (options.Check)
        {
            var evidence = decision.HasFunctions ? FaultInjection.BeforeCheck(own, decision.Certificate) : decision.Proof;
            verified = own.Confirm(new HasAnswer(formula, decision.Answer), evidence);
        }

        decision.Under(run.NewBudget());
        return new SmtAnswer(decision.Answer)
        {
            Model = new(() => SmtModel.Of(elaborator, formula, decision.Certificate, run.NewBudget())),
            Race = (formula, decision),
            Verified = verified,
        };
    }
}

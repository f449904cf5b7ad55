using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Questions;
using SymbSk.Solving.Reporting;

namespace SymbSk.Jobs;

/// <summary>Finds clauses or conjuncts of a false formula that are enough, with none to spare.</summary>
internal sealed class CoreJob(Run run, Input<Formula> input, CoreOptions options)
    : QuestionJob(run, input, options, "the core"), IJob<CoreResult>
{
    private volatile CoreSearch? search;
    private volatile Formula? core;

    public void Work()
    {
        if (options.CoreFile is { } reserved && !FormulaWriter.Handles(reserved))
        {
            throw new UsageException($"{reserved}: {FormulaWriter.Formats}");
        }

        Run.Outputs.Reserve(PieceKind.Formula, options.CoreFile);
        var formula = Begin();
        var decision = Run.Decide(formula);
        Run.KnownAnswer = decision.Answer;
        if (decision.Answer == Answer.True)
        {
            MissResult("the formula is true", options.CoreFile);
            if (options.Check)
            {
                new Verifier(Run, new HasAnswer(formula, Answer.True)).Verify(decision.Certificate);
            }

            return;
        }

        var found = search = new CoreSearch(formula, Race);
        var refutation = decision.Certificate;
        var members = Run.Measure(Phase.Rewriting, "the formula to its core", budget => found.Shrink(refutation, budget));
        Deliver(found.Evidence, () => DeliverCore(new Conjuncts(formula).Compacted(members)));
    }

    public CoreResult Result()
    {
        var members = Run.HasFault ? null : search?.Members;
        var conjuncts = members is null ? null : new Conjuncts(Formula!);
        return new CoreResult(Run) { Formula = Formula, Members = members?.Select(index => conjuncts!.Name(index)).ToList(), Core = core };
    }

    private void DeliverCore(Formula result)
    {
        core = result;
        Settle();
        if (options.CoreFile is { } path)
        {
            Run.Outputs.DeliverUnverified(path, () => FormulaWriter.Writer(result, path));
        }
    }
}

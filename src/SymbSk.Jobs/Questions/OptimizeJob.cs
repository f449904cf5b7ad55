using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Questions;

namespace SymbSk.Jobs;

/// <summary>Finds the best winning move. The best so far stands from the moment that it is found.</summary>
internal sealed class OptimizeJob(Run run, Input<Formula> input, OptimizeOptions options)
    : QuestionJob(run, input, options, "the optimum"), IJob<OptimizeResult>
{
    private Formula formula = null!;
    private Objective objective = null!;
    private CostModel model = null!;
    private volatile Incumbent? best;

    public void Work()
    {
        Run.Outputs.Protect(options.WeightsFile);
        Run.Outputs.ReserveCertificates(options.CertificateFiles, options.CertificateOptions);
        if (options.Certificate)
        {
            Run.Pieces.Promise(PieceKind.Certificate, SolveRequest.TheCertificate);
        }

        var list = new ObjectiveList(Run, options);
        formula = Begin().WithUnusedVariables();
        options.CertificateOptions.RequireKnown(formula);
        objective = list.For(formula);
        model = Build("the circuit", budget => new CostModel(formula, objective, Race, budget));
        var search = new OptimumSearch(model, Improve, Race);
        var optimum = search.Find(Run.Channel, Run.Token);
        CircuitCertificate Refutation(Budget budget) => CircuitCertificate.Of(model.Subject, search.Refutation(budget));
        if (optimum is null)
        {
            Run.KnownAnswer = model.Player.Opposite();
            MissResult("no move wins");
            DeliverStrategy(new StrategyForms(() => Build("the certificate", Refutation)), new HasAnswer(model.Subject, Run.KnownAnswer));
            return;
        }

        var value = objective.ValueOf(optimum.Cost);
        CircuitCertificate? strategy = null;
        CircuitCertificate Strategy(Budget budget) => strategy ??= CircuitCertificate.Of(model.Subject, search.StrategyOf(optimum, budget));
        Deliver(budget => new OptimumEvidence(objective, value, RequireOpening(Strategy(budget), optimum), Refutation(budget)), () =>
        {
            Settle();
            DeliverStrategy(new StrategyForms(() => Build("the certificate", Strategy)), new Achieves(formula, objective, value));
        });
    }

    public OptimizeResult Result()
    {
        var move = Run.HasFault ? null : best;
        return new OptimizeResult(Run)
        {
            Formula = Formula,
            Value = move is null ? null : objective.ValueOf(move.Cost),
            Move = move is null ? null : MoveOf(move),
        };
    }

    private void Improve(Incumbent move)
    {
        best = move;
        Run.KnownAnswer = model.Player;
        options.OnBetter?.Invoke(objective.ValueOf(move.Cost));
    }

    private Dictionary<string, bool>? MoveOf(Incumbent move)
    {
        var isTrue = move.Played.ToHashSet();
        return formula.HasFirstMove(model.Player)
            ? formula.OutermostBlock.ToDictionary(name => name, name => isTrue.Contains(formula.VariableNamed(name).Positive))
            : null;
    }

    /// <summary>A check of the strategy covers the move only if the strategy opens with that.</summary>
    private CircuitCertificate RequireOpening(CircuitCertificate strategy, Incumbent optimum)
    {
        var functions = strategy.Outputs.Zip(strategy.Functions).ToDictionary();
        return (MoveOf(optimum) ?? []).All(value => functions[value.Key] == Signal.Of(value.Value))
            ? strategy
            : throw new OwnEvidenceException("the V lines are not the strategy's");
    }

    private void DeliverStrategy(StrategyForms strategy, Claim claim)
    {
        var verifier = options.Check ? new Verifier(Run, claim) : null;
        new CertificateWriter(Run, strategy, options.CertificateOptions, verifier).Write(options.CertificateFiles);
        if (options.Certificate || (claim is HasAnswer && verifier is { IsProved: false }))
        {
            verifier?.Verify(strategy.Original);
            Run.Pieces.Deliver(SolveRequest.TheCertificate, options.Check, strategy.Original);
        }
    }
}

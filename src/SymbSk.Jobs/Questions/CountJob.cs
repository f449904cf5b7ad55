using System.Collections.Concurrent;
using System.Numerics;
using SymbSk.Solving;
using SymbSk.Solving.Questions;

namespace SymbSk.Jobs;

/// <summary>Counts the winning moves by finding their set as a diagram, and can list that set as cubes.</summary>
internal sealed class CountJob(Run run, Input<Formula> input, CountOptions options)
    : QuestionJob(run, input, options, "the count"), IJob<CountResult>
{
    private readonly ConcurrentQueue<IReadOnlyDictionary<string, bool>> cubes = new();
    private volatile Tuple<BigInteger, BigInteger?> bounds = new(0, null);
    private Formula formula = null!;
    private Variable[] kept = [];
    private Answer player;

    /// <summary>How many moves the cubes so far hold.</summary>
    private BigInteger listed;

    public void Work()
    {
        UsageException.RefuseIdle("cubes, and none are listed", (nameof(options.OnCube), options.OnCube is not null && !options.Cubes));
        if (options.Cubes)
        {
            Run.Pieces.Promise(PieceKind.Move, SolveRequest.TheMove);
        }

        formula = Begin().WithUnusedVariables();
        kept = formula.Move(options.Project);
        player = Answers.ForLevel(formula.Prefix.OutermostLevel);
        bounds = new(0, BigInteger.One << kept.Length);
        var open = Build("the circuit", budget => new OpenFormula(formula, kept, Race, budget));
        var search = new ConditionSearch(open, Race, new Tally(player, Bound, options.Cubes && !options.Check ? List : null), Run.Token);
        var condition = search.Find(Run.Channel, Run.Token);
        var moves = player == Answer.True ? condition.Function : ~condition.Function;
        var diagram = Build("the diagram", budget => MoveDiagram.Of(moves, condition.Order!, sifts: false, Allowance.Unlimited, budget));
        var count = diagram.Count;
        bounds = new(count, count);
        Run.KnownAnswer = count > 0 ? player : player.Opposite();
        Deliver(budget => condition.ToEvidence(open, count, budget), () =>
        {
            Settle();
            if (options.Cubes)
            {
                Run.Pieces.Attempt(SolveRequest.TheMove, () => ListRest(diagram, options.Check ? List : search.Announce));
            }
        });
    }

    public CountResult Result()
    {
        var (least, most) = Run.HasFault ? new(0, null) : bounds;
        return new CountResult(Run) { Formula = Formula, AtLeast = least, AtMost = most, Cubes = [.. cubes] };
    }

    private void Bound(BigInteger least, BigInteger most)
    {
        bounds = new(least, most);
        Run.KnownAnswer = least > 0 ? player : Run.KnownAnswer;
        options.OnBounds?.Invoke(least, most);
    }

    private void List(Literal[] cube)
    {
        Run.Token.ThrowIfCancellationRequested();
        Run.KnownAnswer = player;
        listed += BigInteger.One << (kept.Length - cube.Length);
        (options.OnCube ?? cubes.Enqueue)(cube.ToDictionary(literal => formula.Names[literal.Variable], literal => !literal.IsNegative));
    }

    private void ListRest(MoveDiagram diagram, Action<Literal[]> list)
    {
        foreach (var cube in diagram.Cubes())
        {
            Run.Token.ThrowIfCancellationRequested();
            list(cube);
        }

        if (listed != bounds.Item1)
        {
            throw new OwnEvidenceException("the cubes do not add up to the count");
        }

        Run.Pieces.Deliver(SolveRequest.TheMove, options.Check);
    }
}

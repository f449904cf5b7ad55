using System.Diagnostics;

namespace SymbSk.Solving.Engines.Search;

/// <summary>The clauses of a formula's negation, and for each of its named variables the formula's own.</summary>
internal sealed record DualSide(Cnf Cnf, Variable[] Sources)
{
    /// <summary>The level of each of the negation's gates in the formula's prefix, where it belongs to the universal player.</summary>
    public IEnumerable<int> GateLevels(Prefix prefix)
    {
        var levels = Cnf.Prefix.Blocks.Select((block, level) => block.Where(variable => variable.Index < Sources.Length)
            .Select(variable => prefix.Level(Sources[variable.Index])).DefaultIfEmpty(level == 0 ? 1 : prefix.Blocks.Length | 1).Max())
            .ToArray();
        return Enumerable.Range(Sources.Length, Cnf.Prefix.VariableCount - Sources.Length)
            .Select(index => levels[Cnf.Prefix.Level(new Variable(index))]);
    }
}

/// <summary>How a search ended. A true formula has steps on cubes, or with a dual side, steps that refute that side.</summary>
internal sealed record SearchResult(Answer Answer, Func<ProofSteps> Proof);

/// <summary>
/// QCDCL: search in prefix order, with clause and cube learning. Given the negation's clauses it propagates on both
/// sides at once (Goultiaeva and Bacchus), and a solution is a conflict there. Without them a cube comes from each model.
/// </summary>
internal sealed class Qcdcl
{
    private const int ConstraintsAveraged = 256;

    private static readonly Counter LearnedClauses = new("learnedClauses");
    private static readonly Counter LearnedCubes = new("learnedCubes");
    private static readonly Counter Decisions = new("decisions");

    private readonly Cnf cnf;
    private readonly DualSide? dual;
    private readonly Turn turn;
    private readonly Budget budget;
    private readonly SearchState state;
    private readonly PrefixDecider decider;
    private readonly Learner learner;
    private readonly ProofSteps? proof;
    private readonly List<Constraint> learned = [];
    private readonly List<Literal[]> matrix = [];
    private readonly Action<Literal> release;
    private readonly bool[] isChosen;
    private int shortenedUnits;
    private double meanLength;
    private double longestMean;

    public Qcdcl(Cnf cnf, DualSide? dual, Turn turn)
    {
        (this.cnf, this.dual, this.turn, budget) = (cnf, dual, turn, turn.Budget);
        proof = turn.Keeps(Yields.Strategy | Yields.Resolution) ? new ProofSteps() : null;

        // Long-distance steps are shorter, and are held back only from a proof that the user will get.
        var longDistance = turn.Options.LongDistance || !turn.Keeps(Yields.Resolution);
        int[] levels = [.. Enumerable.Range(0, cnf.Prefix.VariableCount).Select(index => cnf.Prefix.Level(new Variable(index))),
            .. dual?.GateLevels(cnf.Prefix) ?? []];
        state = new SearchState(levels, longDistance, budget);
        decider = new PrefixDecider(state, turn.Options.Seed);
        learner = new Learner(state, proof, decider.Bump, budget);
        (release, isChosen) = (decider.Release, new bool[2 * levels.Length]);
    }

    public SearchResult Solve()
    {
        var conflict = Load();
        var (restartUnit, reduceUnit) = (budget[Tunables.SearchRestarts], budget[Tunables.SearchForgetting]);
        long restarts = 0, restartAt = restartUnit;
        long reductions = 0, reduceAt = reduceUnit;
        while (true)
        {
            conflict ??= state.Propagate();
            if (conflict is null)
            {
                ShortenUnits();
                if (decider.Pick() is { IsNone: false } decision)
                {
                    budget.Count(Decisions);
                    state.Decide(decision);
                    continue;
                }

                conflict = CoverMatrix();
            }

            var constraint = learner.Learn(conflict, out var backjump);
            budget.Count(constraint.Owner == 0 ? LearnedClauses : LearnedCubes);
            if (constraint.Literals.Length == 0)
            {
                return Finish(constraint);
            }

            conflict = null;
            ReportProgress(constraint);
            decider.Decay();
            Debug.Assert(backjump < state.Depth, "A learned constraint forces its literal at an earlier depth.");
            var isRestart = learner.Conflicts >= restartAt && backjump > 0;
            state.Backtrack(isRestart ? 0 : backjump, release);
            restartAt = isRestart ? learner.Conflicts + (restartUnit * SearchSchedule.Luby(++restarts)) : restartAt;
            if (backjump > 0)
            {
                state.Attach(constraint);
                learned.Add(constraint);
            }

            if (!isRestart)
            {
                state.Assign(constraint.Literals[0], constraint);
            }
            else if (learner.Conflicts >= reduceAt)
            {
                reduceAt = learner.Conflicts + reduceUnit + (((reduceUnit + 9) / 10) * ++reductions);
                Forget();
            }
        }
    }

    /// <summary>The search ends with an empty constraint, so it is as far as its recent ones have become shorter.</summary>
    private void ReportProgress(Constraint constraint)
    {
        meanLength += (constraint.Literals.Length - meanLength) / Math.Min(learner.Conflicts, ConstraintsAveraged);
        longestMean = Math.Max(longestMean, meanLength);
        turn.Report(1 - (Math.Log(1 + meanLength) / Math.Log(1 + longestMean)));
    }

    private SearchResult Finish(Constraint empty)
    {
        var back = new Variable[state.Levels.Length];
        for (var index = 0; index < dual?.Cnf.Prefix.VariableCount; index++)
        {
            back[FromDual(new Variable(index).Positive).Index] = new Variable(index);
        }

        var isDual = empty.Owner == 1 && dual is not null;
        return new SearchResult(Answers.Of(empty.Owner == 1), () =>
            proof!.Core(empty.ProofStep, literal => isDual ? back[literal.Index].Is(!literal.IsNegative) : literal));
    }

    private Literal FromDual(Literal literal) =>
        (literal.Index < dual!.Sources.Length
            ? dual.Sources[literal.Index]
            : new Variable(literal.Index - dual.Sources.Length + cnf.Prefix.VariableCount)).Is(!literal.IsNegative);

    /// <summary>Returns a constraint that is violated from the start, if there is one.</summary>
    private Constraint? Load()
    {
        var units = new List<Constraint>();
        foreach (var (owner, side) in (ReadOnlySpan<(int, Cnf?)>)[(0, cnf), (1, dual?.Cnf)])
        {
            foreach (var clause in side?.Clauses ?? new ClauseList())
            {
                var literals = owner == 0 ? clause.ToArray() : Array.ConvertAll(clause.ToArray(), FromDual);
                if (Literal.Normalize(literals) is >= 0 and var length)
                {
                    Load(literals[..length], owner, units);
                }
            }
        }

        foreach (var unit in units)
        {
            if (unit.Literals.Length == 0 || state[unit.Literals[0]] < 0)
            {
                return unit;
            }

            if (state[unit.Literals[0]] == 0)
            {
                state.Assign(unit.Literals[0], unit);
            }
        }

        return null;
    }

    private void Load(Literal[] literals, int owner, List<Constraint> units)
    {
        // Deepest first: after reduction that is an own literal, and any second one makes a pair with it.
        Array.Sort(literals, (a, b) => state.Levels[b.Index] - state.Levels[a.Index]);
        if (dual is null)
        {
            matrix.Add([.. literals]);
        }

        var constraint = new Constraint(literals, owner, proof?.Add(literals, []) ?? 0);
        if (literals.Length > 0 && !state.IsOwn(literals[0], owner))
        {
            constraint = learner.Reduce(constraint);
            Array.Sort(constraint.Literals, (a, b) => state.Levels[b.Index] - state.Levels[a.Index]);
        }

        budget.Spend(16);
        Array.ForEach(literals, decider.Bump);
        if (constraint.Literals.Length < 2)
        {
            units.Add(constraint);
        }
        else
        {
            state.Attach(constraint);
        }
    }

    private void ShortenUnits()
    {
        for (; state.Depth == 0 && shortenedUnits < state.Trail.Count; shortenedUnits++)
        {
            var literal = state.Trail[shortenedUnits];
            state.Reasons[literal.Index] = state.Reasons[literal.Index]!.Literals.Length > 1
                ? learner.Shorten(literal)
                : state.Reasons[literal.Index];
        }
    }

    /// <summary>A cube of the model that satisfies every clause, with as few universal literals as comes cheaply.</summary>
    private Constraint CoverMatrix()
    {
        var cube = new List<Literal>();
        budget.Spend(3 * matrix.Count);
        foreach (var clause in matrix)
        {
            var best = Literal.None;
            foreach (var literal in clause)
            {
                if (isChosen[literal.Code])
                {
                    best = literal;
                    break;
                }

                if (state[literal] > 0 && (best.IsNone || !state.IsOwn(best, 0)))
                {
                    best = literal;
                }
            }

            Debug.Assert(!best.IsNone, "A full trail without a conflict satisfies every clause.");
            if (!isChosen[best.Code])
            {
                isChosen[best.Code] = true;
                cube.Add(~best);
            }
        }

        cube.ForEach(literal => isChosen[(~literal).Code] = false);
        return new Constraint([.. cube], 1, proof?.Add(cube.AsSpan(), []) ?? 0);
    }

    /// <summary>Drops the half of the learned constraints that was used longest ago, low glue counting as recent use.</summary>
    private void Forget()
    {
        foreach (var constraint in learned.OrderBy(constraint => constraint.LastUsed + (8000 / (constraint.Glue + 1)))
            .Take(learned.Count / 2))
        {
            constraint.IsRemoved = constraint.Literals.Length > 2;
        }

        learned.RemoveAll(constraint => constraint.IsRemoved);
        state.Sweep();
    }
}

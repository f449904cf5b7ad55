using SymbSk.Recovery;
using SymbSk.Solving.Engines;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Rewriting.Circuits;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Questions;

/// <summary>
/// A QBF in which some variables are kept: they are played before all others, and either player can be asked to play them.
/// </summary>
/// <remarks>
/// Every strategy here is over the formula's own variables. It has no functions for the kept ones, and may read them.
/// </remarks>
internal sealed class OpenFormula
{
    private readonly RaceOptions options;

    /// <summary>For each variable, its input or its gate.</summary>
    private readonly Signal[] signals;
    private readonly Aig gates = new();
    private readonly CircuitSimplifier simplifier;

    public OpenFormula(Formula formula, Variable[] kept, RaceOptions options, Budget budget)
    {
        (Formula, Kept, IsKept, this.options) = (formula, kept, kept.ToHashSet(), options);

        // The kept variables pose as universals, since no rule replaces those.
        var posed = formula.OpenedBy(Answer.False, kept);
        signals = [.. Variable.Range(posed.Prefix.VariableCount).Select(gates.Input)];
        var matrix = posed.IsCircuit ? new Predicate(posed.Circuit.Aig, posed.Circuit.Matrix).In(gates) : Recover(posed.Cnf, budget);
        simplifier = new CircuitSimplifier(new Circuit(posed.Prefix, gates, matrix), budget) { KeepsUniversals = true };
        simplifier.ReadStructure();
        Matrix = new Predicate(simplifier.Circuit.Aig, simplifier.Circuit.Matrix);
        Read = [.. Matrix.Aig.Cone([Matrix.Root]).Where(Matrix.Aig.IsInput).Select(Matrix.Aig.VariableOf)];
    }

    public Formula Formula { get; }

    public Variable[] Kept { get; }

    public IReadOnlySet<Variable> IsKept { get; }

    /// <summary>The matrix without the existentials that have one sensible value. For all kept values it has the same answer.</summary>
    public Predicate Matrix { get; }

    /// <summary>The variables that <see cref="Matrix"/> reads.</summary>
    public Variable[] Read { get; }

    /// <summary>A copy with constants for these variables, wherever they are read.</summary>
    public static Strategy After(Strategy strategy, IEnumerable<Literal> played)
    {
        var values = played.ToDictionary(literal => literal.Variable, literal => Signal.Of(!literal.IsNegative));
        var copy = new Strategy(strategy.Answer);
        copy.Absorb(strategy, variable => variable, read => values.TryGetValue(read, out var value) ? value : copy.Aig.Input(read));
        return copy;
    }

    /// <summary>A private copy of the closed circuit in which this player plays the kept variables.</summary>
    public Circuit CircuitFor(Answer mover)
    {
        var aig = new Aig();
        return new Circuit(Formula.Prefix.OpenedBy(mover, Kept), aig, Matrix.In(aig));
    }

    /// <summary>
    /// Turns a strategy for <see cref="Matrix"/> into one for the formula, by giving each replaced variable its function.
    /// </summary>
    public Strategy Lift(Strategy strategy)
    {
        if (strategy.Answer == Answer.False)
        {
            return strategy;
        }

        var lifted = new Strategy(Answer.True);
        lifted.Absorb(strategy, variable => variable);
        simplifier.Complete(lifted, gates, signals);
        return lifted;
    }

    /// <summary>Asks the whole portfolio whether the mover can win with values that meet the premise.</summary>
    /// <param name="mover">Plays the kept variables.</param>
    /// <param name="premise">It reads only those, and others that the mover plays with them.</param>
    /// <param name="budget">Pays for the work.</param>
    /// <param name="certifier">If the answer is known, an engine that is likely to find the strategy soon.</param>
    public Attempt Solve(Answer mover, Predicate premise, Budget budget, IEngine? certifier = null)
    {
        // Clauses stay clauses where they can, since the symbolic rules do best on those.
        var keepsClauses = !Formula.IsCircuit && (mover == Answer.True || premise.Root == Signal.True);
        var encoding = keepsClauses ? new PremiseClauses(Formula.OpenedBy(mover, Kept).Cnf, premise) : null;
        var closed = encoding?.Formula ?? WithPremise(mover, premise);
        budget.Spend(8L * (encoding is null ? closed.Circuit.Aig.Count : closed.Cnf.Clauses.LiteralCount));
        Entrant[] first = certifier is null ? [] : [new Entrant(certifier, ViewKind.AsRead, budget[Tunables.KeptShare])];
        var verdict = MethodRace.Solve(closed, options with { Lineup = [.. first, .. options.Lineup] }, budget);
        return new Attempt(verdict.Answer == mover, later => Translate(verdict, encoding, later));
    }

    /// <summary>A strategy for a player who is known to win wherever the kept variables lie in this region.</summary>
    public Strategy StrategyWhere(Answer winner, Predicate region, IEngine? certifier, Budget budget)
    {
        var hasChoice = Read.Any(variable => !IsKept.Contains(variable) && Formula.Prefix.Owner(variable) == winner);
        if (!hasChoice || region.Root == Signal.False)
        {
            return Lift(new Strategy(winner));
        }

        var attempt = Solve(winner.Opposite(), region, budget, certifier);
        return attempt.Wins ? throw new InvalidOperationException("Two engines disagree on the answer.") : attempt.Build(budget).Strategy;
    }

    private Signal Recover(Cnf cnf, Budget budget)
    {
        var recovered = GateRecovery.Recover(cnf, budget);
        var copier = new AigCopier(recovered.Circuit.Aig, gates, input => gates.Input(recovered.Sources[input.Index]));
        Array.ConvertAll(recovered.Signals, copier.Copy).CopyTo(signals, 0);
        return copier.Copy(recovered.Circuit.Matrix);
    }

    private Formula WithPremise(Answer mover, Predicate premise)
    {
        var (prefix, aig, matrix) = CircuitFor(mover);
        var holds = premise.In(aig);
        return new Formula(new Circuit(prefix, aig, mover == Answer.True ? aig.And(holds, matrix) : aig.Or(~holds, matrix)), Formula.Names);
    }

    private (Literal[] Values, Strategy Strategy) Translate(Verdict verdict, PremiseClauses? encoding, Budget budget)
    {
        var strategy = verdict.Strategy!(budget);
        var values = Array.ConvertAll(Kept, variable => variable.Is(strategy[variable] == Signal.True));
        Array.ForEach(Kept, variable => strategy[variable] = Signal.False);
        strategy.Truncate(Formula.Prefix.VariableCount);
        if (encoding is null)
        {
            return (values, Lift(strategy));
        }

        var own = new Strategy(strategy.Answer);
        own.Absorb(strategy, variable => variable, encoding.MeaningIn(own.Aig));
        return (values, own);
    }
}

/// <summary>Whether a mover can win under a premise.</summary>
/// <param name="Wins">If not, the opponent's strategy wins wherever the premise holds.</param>
/// <param name="Build">Gives the winner's strategy. If that is the mover's, it is for these values of the kept variables.</param>
internal sealed record Attempt(bool Wins, Func<Budget, (Literal[] Values, Strategy Strategy)> Build);

using SymbSk.Solving.Engines;
using SymbSk.Solving.Refuting;
using SymbSk.Solving.Rewriting;
using SymbSk.Solving.Rewriting.Circuits;

namespace SymbSk.Solving.Views;

/// <summary>What a <see cref="CircuitSimplifier"/> has left at one moment. Each replaced variable plays its function.</summary>
internal sealed class SubstitutedView : View
{
    private readonly Substitution[] rounds;
    private readonly Merger[] mergers;
    private readonly Variable[] sources;

    private SubstitutedView(View source, Formula formula, CircuitSimplifier simplifier, Variable[] sources)
        : base(ViewKind.Gates, source, formula) =>
        (rounds, mergers, this.sources) = ([.. simplifier.Rounds], [.. simplifier.Mergers], sources);

    /// <param name="source">The view whose circuit the simplifier started from.</param>
    /// <param name="simplifier">It may go on afterwards.</param>
    public static SubstitutedView Of(View source, CircuitSimplifier simplifier)
    {
        var (prefix, old, matrix) = simplifier.Circuit;
        Variable[] sources = [.. old.Cone([matrix]).Where(old.IsInput).Select(old.VariableOf).OrderBy(variable => variable.Index)];
        var aig = new Aig();
        var inputs = sources.Index().ToDictionary(pair => pair.Item, pair => aig.Input(new Variable(pair.Index)));
        var circuit = new Circuit(prefix.Only(sources), aig, new AigCopier(old, aig, variable => inputs[variable]).Copy(matrix));
        return new SubstitutedView(source, new Formula(circuit, Names.Counting(sources.Length)), simplifier, sources);
    }

    /// <summary>What one of the simplifier's later rounds shows to follow from this view's matrix, if anything.</summary>
    /// <remarks>Where the matrix holds, it still does with an existential's best move. So a later round's matrix holds too.</remarks>
    public Predicate? FactOf(List<Substitution> allRounds, int round)
    {
        if (allRounds.ElementAtOrDefault(round) is not { IsImplied: true } later
            || allRounds[rounds.Length..round].Exists(other => other.ReplacesUniversals))
        {
            return null;
        }

        var (aig, places) = (new Aig(), sources.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index)));
        return new Predicate(aig, later.Equations(aig, variable => aig.Input(places[variable])));
    }

    protected override Variable? SourceOf(Variable variable) => sources[variable.Index];

    protected override Verdict Back(Verdict verdict) =>
        verdict.Translated(PlayFunctions, Source.Formula, Array.TrueForAll(rounds, round => round.OnlyFixesUniversals) ? Derive : null);

    private Strategy PlayFunctions(Strategy strategy)
    {
        var lifted = new Strategy(strategy.Answer);
        var explains = mergers.Length > 0 && (strategy.Answer == Answer.False || strategy.Lemmas.Script.Count > 0);
        Array.ForEach(explains ? mergers : [], merger => merger.Explain(lifted));
        lifted.Absorb(strategy, variable => sources[variable.Index]);
        foreach (var round in Enumerable.Reverse(rounds))
        {
            round.Undo(lifted);
        }

        return explains ? lifted.Closed(Source.Prefix.Owned(strategy.Answer)) : lifted;
    }

    /// <summary>A best move keeps a true matrix true, so the view's follows from the instance with the fixed universals.</summary>
    private Func<Variable, Signal> Derive(RefutationBuilder builder)
    {
        var equalities = new Strategy(Answer.False, builder.Aig);
        Array.ForEach(mergers, merger => merger.Explain(equalities));
        var lemmas = builder.AddLemmas(equalities.Lemmas.Clauses, signal => signal);
        Literal[] values = [.. rounds.SelectMany(round => round.FixedUniversals)];
        if (values.Length > 0)
        {
            builder.Refutation.Instantiate([.. lemmas, builder.AddMatrix()], values);
        }

        var assignment = builder.Refutation.AssignmentOf(values);
        return variable => Prefix.IsUniversal(variable)
            ? builder.Value(sources[variable.Index])
            : builder.Under(builder.Value(sources[variable.Index]), assignment);
    }
}

using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Questions;

/// <summary>Shrinks a false formula to conjuncts of which none is spare, by trying to delete one after another.</summary>
/// <remarks>
/// Each try is a whole solve, so both of its answers are stretched. A refutation mostly beats far fewer conjuncts than it was found
/// for, and SAT says which. And Skolem functions that show one clause to be needed are changed by <see cref="Rotation"/> to show more.
/// </remarks>
internal sealed class CoreSearch(Formula formula, RaceOptions options)
{
    private static readonly Counter Solves = new("solves");
    private static readonly Counter Rotated = new("rotatedClauses");

    private readonly Conjuncts conjuncts = new(formula);

    /// <summary>For each conjunct that is known to be needed, Skolem functions for the others if evidence is wanted.</summary>
    private readonly Dictionary<int, Witness?> witnesses = [];
    private volatile int[] members = [.. Enumerable.Range(0, new Conjuncts(formula).Count)];

    /// <summary>The last refutation that was found for just the members, if there is one. Its lemmas may need them all.</summary>
    private Witness? refutation;

    /// <summary>Conjuncts that are false together, in their order. It only shrinks, and any thread may read it.</summary>
    public int[] Members => members;

    /// <param name="first">Herbrand functions for the whole formula.</param>
    /// <param name="budget">Pays for the work.</param>
    public int[] Shrink(CircuitCertificate first, Budget budget)
    {
        Refine(members, new Witness(formula, first.ToStrategy(formula)), budget);
        refutation = null;

        // While deleting succeeds, ever more conjuncts are tried at once.
        var step = 1;
        while (Array.FindAll(members, index => !witnesses.ContainsKey(index)) is [_, ..] open)
        {
            var deleted = open[..Math.Min(step, open.Length)];
            int[] rest = [.. members.Except(deleted)];
            var (answer, build) = Solve(rest, budget);
            if (answer == Answer.False)
            {
                Refine(rest, build(), budget);
                step = 2 * deleted.Length;
            }
            else if (deleted is [var needed])
            {
                Keep(needed, build(), budget);
                step = 1;
            }
            else
            {
                step = Math.Max(1, deleted.Length / 4);
            }
        }

        return members;
    }

    public CoreEvidence Evidence(Budget budget)
    {
        var core = conjuncts.Compacted(members);
        CircuitCertificate Certify(Witness witness) => CircuitCertificate.Of(core, witness.For(core));

        // All witnesses together grow with the square of the core, so each is made only while it is checked or written.
        return new CoreEvidence(
            members, Certify(refutation ?? Solve(members, budget).Build()), members.Select(index => Certify(witnesses[index]!)));
    }

    /// <summary>Each conjunct under a strategy, as a signal of that strategy's AIG.</summary>
    private static Signal[] Under(Formula part, Strategy strategy)
    {
        var aig = strategy.Aig;
        Signal Value(Variable variable) => part.Prefix.IsUniversal(variable) ? strategy[variable] : aig.Input(variable);
        if (part.Parts is not { } parts)
        {
            Signal Disjoin(Literal[] clause) => aig.Any(Array.ConvertAll(clause, literal => Value(literal.Variable) ^ literal.IsNegative));
            return [.. part.Cnf.Clauses.Copies().Select(Disjoin)];
        }

        var copier = new AigCopier(parts.Aig, aig, Value);
        return [.. parts.Conjuncts.Select(conjunct => aig.Or(copier.Copy(conjunct.Signal), copier.Copy(parts.Waiver)))];
    }

    private (Answer Answer, Func<Witness> Build) Solve(int[] indices, Budget budget)
    {
        budget.Count(Solves);
        var part = conjuncts.Compacted(indices);
        var verdict = MethodRace.Solve(part, options, budget);
        return (verdict.Answer, () => new Witness(part, verdict.Strategy!(budget)));
    }

    /// <summary>Takes these conjuncts as the members, but for those that their refutation is seen not to need.</summary>
    private void Refine(int[] indices, Witness found, Budget budget)
    {
        members = indices;
        var part = conjuncts.Compacted(indices);
        var strategy = found.For(part);
        var signals = Under(part, strategy);

        // Earlier assumptions are likelier to be in a core, so those that must stay come first.
        var places = Enumerable.Range(0, indices.Length).OrderBy(at => !witnesses.ContainsKey(indices[at]))
            .DistinctBy(at => signals[at]).ToList();
        var core = places.ConvertAll(at => signals[at]);
        var solver = new GateSolver(strategy.Aig, budget, bothPolarities: false);
        while (solver.SolveWithin(budget[Tunables.RefiningConflicts], core) == false && solver.Core.Count < core.Count)
        {
            core = solver.Core;
        }

        var isUsed = core.ToHashSet();
        members = [.. places.Where(at => isUsed.Contains(signals[at])).Select(at => indices[at]).Order()];
        refutation = members.Length == indices.Length ? found : null;
    }

    private void Keep(int needed, Witness witness, Budget budget)
    {
        witnesses[needed] = options.Certificate ? witness : null;
        if (formula.IsCircuit)
        {
            return;
        }

        var all = conjuncts.Compacted(members);
        var rotation = new Rotation(all.Cnf, isKnown: at => witnesses.ContainsKey(members[at]), budget);
        foreach (var (at, strategy) in rotation.From(Array.IndexOf(members, needed), witness.For(all)))
        {
            budget.Count(Rotated);
            witnesses[members[at]] = options.Certificate ? new Witness(all, strategy) : null;
        }
    }

    /// <summary>A strategy, and the formula whose variables it is over.</summary>
    private sealed record Witness(Formula Formula, Func<Strategy> Build)
    {
        public Witness(Formula formula, Strategy strategy)
            : this(formula, () => strategy)
        {
        }

        /// <summary>The same for a formula with more or fewer of the variables. Where it lacks one, that is false.</summary>
        public Strategy For(Formula other)
        {
            var strategy = Build();
            var moved = new Strategy(strategy.Answer);
            Variable? Find(Variable variable) => other.Names.Find(Formula.Names, variable);
            moved.Absorb(strategy, Find, read => Find(read) is { } found ? moved.Aig.Input(found) : Signal.False);
            return moved;
        }
    }
}

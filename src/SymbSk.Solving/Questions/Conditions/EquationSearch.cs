using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Questions;

/// <summary>
/// Finds the condition where only one player has variables left, by model-based projection. Each solution is made into functions
/// of the kept variables, by solving one conjunct after another for a variable. SAT then looks for a solution where those fail.
/// </summary>
/// <remarks>
/// Take "x * s = t", whose lowest bit says "(x0 and s0) = t0". If s0 is true in the solution, it is fixed so. Then flipping x0 always
/// flips the conjunct, and x0 becomes t0. The next bit settles x1 in the same way, and so on. So one case covers all odd s, where
/// cubes and diagrams would need one for each product.
/// </remarks>
internal sealed class EquationSearch(OpenFormula open, Answer player, Budget budget)
{
    private static readonly Counter Cases = new("cases");

    /// <summary>Null if both players have variables.</summary>
    public static Condition? Find(OpenFormula open, Budget budget)
    {
        var owners = open.Read.Where(variable => !open.IsKept.Contains(variable)).Select(open.Formula.Prefix.Owner).Distinct().ToList();
        return owners.Count > 1 ? null : new EquationSearch(open, owners.FirstOrDefault(Answer.True), budget).Find();
    }

    private Condition Find()
    {
        var aig = new Aig();
        var goal = open.Matrix.In(aig) ^ (player == Answer.False);
        var conjuncts = aig.Conjuncts(goal).OrderBy(conjunct => Size(aig, conjunct)).ToList();
        var solver = new GateSolver(aig, budget, bothPolarities: true);
        solver.Assert(goal);
        var cases = new List<(Predicate Region, Strategy Strategy)>();
        while (solver.Solve([]))
        {
            budget.Count(Cases);
            var solution = open.Read.ToDictionary(variable => variable, solver.ValueOf);
            cases.Add(new CaseBuilder(open, aig, solution, budget).Of(conjuncts, player));
            solver.Assert(~cases[^1].Region.In(aig));
        }

        var union = Predicate.Any(cases.Select(one => one.Region));
        return new Condition(player == Answer.True ? union : ~union, Order: null, _ =>
        [
            .. cases.Select(one => (one.Region, open.Lift(one.Strategy))),
            (~union, open.Lift(new Strategy(player.Opposite()))),
        ]);
    }

    private int Size(Aig aig, Signal conjunct)
    {
        var size = aig.Between([conjunct], isLeaf: _ => false).Count;
        budget.Spend(8L * size);
        return size;
    }

    /// <summary>One case: the functions that a solution suggests, and the region in which they satisfy all conjuncts.</summary>
    private sealed class CaseBuilder(OpenFormula open, Aig source, Dictionary<Variable, bool> solution, Budget budget)
    {
        private readonly Aig aig = new();

        /// <summary>The functions so far, and constants for the kept variables that are fixed.</summary>
        private readonly Dictionary<Variable, Signal> settled = [];
        private readonly List<Signal> region = [];

        private AigCopier Copier => field ??= new AigCopier(source, aig, Value);

        public (Predicate Region, Strategy Strategy) Of(List<Signal> conjuncts, Answer player)
        {
            conjuncts.ForEach(Satisfy);
            var strategy = new Strategy(player, aig);
            foreach (var (variable, function) in settled.Where(pair => !open.IsKept.Contains(pair.Key)))
            {
                strategy[variable] = function;
            }

            return (new Predicate(aig, aig.All(region.AsSpan())), strategy);
        }

        private Signal Value(Variable variable) => settled.TryGetValue(variable, out var value) ? value : aig.Input(variable);

        private void Satisfy(Signal conjunct)
        {
            var rest = Copier.Copy(conjunct);
            budget.Spend(8 + Copier.Work);
            var count = settled.Count;
            while (Inputs(rest).FindAll(variable => !open.IsKept.Contains(variable)) is [.., var unknown])
            {
                rest = SolveFor(unknown, rest);
            }

            foreach (var part in aig.Conjuncts(rest))
            {
                if (aig.IsInput(part))
                {
                    Fix(aig.VariableOf(part));
                }
                else
                {
                    region.Add(part);
                }
            }

            if (settled.Count > count)
            {
                Copier.Reset();
            }
        }

        /// <summary>Returns what is left of the conjunct, which no longer reads the unknown.</summary>
        private Signal SolveFor(Variable unknown, Signal conjunct)
        {
            var flips = aig.Xor(Cofactor(conjunct, unknown, false), Cofactor(conjunct, unknown, true));
            var flipsHere = new AigCopier(aig, aig, variable => Signal.Of(solution[variable])).Copy(flips) == Signal.True;
            var solver = new GateSolver(aig, budget, bothPolarities: false);
            solver.Assert(flips ^ flipsHere);
            var values = Inputs(flips).ConvertAll(variable => aig.Input(variable.Is(solution[variable])));
            var pivot = solver.MinimalCore(values, budget[Tunables.WideningConflicts]);
            if (pivot is null || pivot.Count > budget[Tunables.PivotLiterals])
            {
                Fix(unknown);
                return Current(conjunct);
            }

            pivot.ForEach(value => Fix(aig.VariableOf(value)));
            if (!flipsHere)
            {
                // The unknown does not matter here, and is saved for a later conjunct.
                return Cofactor(Current(conjunct), unknown, false);
            }

            Inputs(Current(conjunct)).FindAll(other => other != unknown && !open.IsKept.Contains(other)).ForEach(Fix);
            settled[unknown] = Cofactor(Current(conjunct), unknown, true);
            return Signal.True;
        }

        private void Fix(Variable variable)
        {
            if (settled.TryAdd(variable, Signal.Of(solution[variable])) && open.IsKept.Contains(variable))
            {
                region.Add(aig.Input(variable.Is(solution[variable])));
            }
        }

        private Signal Current(Signal signal) => Copy(signal, Value);

        private Signal Cofactor(Signal signal, Variable variable, bool value) =>
            Copy(signal, other => other == variable ? Signal.Of(value) : aig.Input(other));

        private Signal Copy(Signal signal, Func<Variable, Signal> input)
        {
            budget.Spend(aig.Count);
            return new AigCopier(aig, aig, input).Copy(signal);
        }

        private List<Variable> Inputs(Signal signal)
        {
            var cone = aig.Between([signal], isLeaf: _ => false);
            budget.Spend(8L * cone.Count);
            return [.. cone.Where(aig.IsInput).Select(aig.VariableOf)];
        }
    }
}

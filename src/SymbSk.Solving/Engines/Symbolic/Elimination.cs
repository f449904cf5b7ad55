using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// Schedules variable elimination, cheapest estimate first. A variable that is too costly waits for more effort, and
/// one that meets deeper variables waits for its scope to merge; a change to its clauses brings either back.
/// </summary>
internal sealed class Elimination(SymbolicFormula formula, Resolver resolver)
{
    private readonly Tuning tuning = formula.Budget.Tuning;
    private readonly Definitions definitions = new(formula);
    private readonly VariableHeap heap = new();
    private readonly WorkQueue costly = new();
    private readonly Dictionary<int, HashSet<Variable>> waitingByScope = [];

    public bool Step()
    {
        while (formula.Agenda.Changed.TryTake(out var index))
        {
            var variable = new Variable(index);
            var (positive, negative) = (formula[variable.Positive].Count, formula[variable.Negative].Count);
            if (positive > 0 && negative > 0)
            {
                heap.Declare(variable);
                heap.SetScore(variable, positive + negative - ((double)positive * negative));
                heap.Insert(variable);
            }
        }

        if (heap.Count == 0)
        {
            return false;
        }

        Try(heap.Pop());
        return true;
    }

    public void RetryCostly()
    {
        while (costly.TryTake(out var index))
        {
            formula.Agenda.Changed.Add(index);
        }
    }

    /// <summary>Brings back the variables of scopes that have gained on their neighbours; with null, of all scopes.</summary>
    public void Wake(int[]? scopes)
    {
        foreach (var scope in scopes ?? [.. waitingByScope.Keys.Order()])
        {
            if (!waitingByScope.Remove(scope, out var waiting))
            {
                continue;
            }

            foreach (var variable in waiting)
            {
                formula.Agenda.Changed.Add(variable.Index);
                formula.Agenda.MaybeBlocking.Add(variable.Positive.Code);
                formula.Agenda.MaybeBlocking.Add(variable.Negative.Code);
            }
        }

        if (scopes is null)
        {
            // Else the next call would go through all the places that these have left empty.
            waitingByScope.Clear();
        }
    }

    private void Try(Variable variable)
    {
        var (positive, negative) = (formula[variable.Positive].Count, formula[variable.Negative].Count);
        if (positive == 0 || negative == 0)
        {
            return;
        }

        var isInnermost = formula.Scopes.IsInnermost(variable);
        var effort = isInnermost || formula.Effort.Growth <= tuning[Tunables.CarefulGrowth] ? formula.Effort : Effort.Careful(0, tuning);
        if (Math.Min(positive, negative) > tuning[Tunables.EliminationPartners] + (4 * effort.Growth)
            || positive + negative > tuning[Tunables.EliminationClauses] + (40 * effort.Growth))
        {
            Postpone(variable, isInnermost);
            return;
        }

        formula.Budget.Spend(8 + (3 * (positive + negative)));
        var gate = definitions.Find(variable) ? definitions.Gate : null;
        var pivot = formula[variable.Positive].Count <= formula[variable.Negative].Count ? variable.Positive : variable.Negative;
        pivot = gate is not null || IsLocal(pivot) ? pivot : IsLocal(~pivot) ? ~pivot : Literal.None;
        if (pivot.IsNone || !resolver.TryEliminate(pivot, gate, effort.Growth, effort.MaxLength))
        {
            Postpone(variable, isInnermost && !pivot.IsNone);
        }
    }

    private void Postpone(Variable variable, bool onlyForCost)
    {
        costly.Add(variable.Index);
        if (!onlyForCost)
        {
            waitingByScope.GetOrAdd(formula.Scopes.Key(variable), () => []).Add(variable);
        }
    }

    private bool IsLocal(Literal literal)
    {
        foreach (var (clause, _) in formula[literal].Live)
        {
            if (!formula.IsLocal(clause, literal.Variable))
            {
                return false;
            }
        }

        return true;
    }
}

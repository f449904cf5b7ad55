namespace SymbSk.Sat;

/// <summary>
/// The clauses of eliminated variables. They give such a variable its value in a model, and they come back if the caller
/// uses it again (Fazekas, Biere and Scholl, 2019). A variable that the caller has shown an interest in stays for good.
/// </summary>
internal sealed class EliminatedClauses(ClauseDatabase database, Decider decider)
{
    private const int Free = 0;
    private const int Kept = -1;

    private readonly Propagator propagator = database.Propagator;
    private readonly List<Literal> literals = [];
    private readonly List<(int End, int ProofId)> clauses = [(0, 0)];
    private readonly List<(Variable Variable, int End)> entries = [(default, 1)];

    /// <summary>For each variable <see cref="Free"/>, <see cref="Kept"/> or the index of its entry.</summary>
    private int[] states = [];
    private bool[] values = [];
    private bool hasValues;

    public long Total { get; private set; }

    public void Declare(Variable variable) => Spans.Reach(ref states, variable.Index);

    public bool IsEliminated(Literal literal) => states[literal.Index] > 0;

    public bool IsFree(Variable variable) => states[variable.Index] == Free;

    public void ForgetModel() => hasValues = false;

    public bool IsTrue(Literal literal)
    {
        if (!IsEliminated(literal))
        {
            states[literal.Index] = Kept;
        }
        else if (!hasValues)
        {
            Extend();
        }

        return Holds(literal);
    }

    /// <summary>Stores a clause of the variable that <see cref="Eliminate"/> names next.</summary>
    public void Save(int clause)
    {
        literals.AddRange(database.Arena[clause]);
        clauses.Add((literals.Count, database.Arena.ProofId(clause)));
    }

    public void Eliminate(Variable variable)
    {
        Total++;
        states[variable.Index] = entries.Count;
        entries.Add((variable, clauses.Count));
        decider.Retire(variable);
    }

    /// <summary>On level 0: rules out the variable's elimination, or undoes it.</summary>
    public void Keep(Variable variable)
    {
        if (states[variable.Index] > 0)
        {
            Restore(variable);
        }

        states[variable.Index] = Kept;
    }

    private Span<Literal> Literals(int clause) => literals.AsSpan()[clauses[clause - 1].End..clauses[clause].End];

    private bool Holds(Literal literal) => IsEliminated(literal) ? values[literal.Index] != literal.IsNegative : propagator[literal] > 0;

    /// <summary>The clauses may hold variables that were eliminated later, and those come back too.</summary>
    private void Restore(Variable variable)
    {
        var pending = new Stack<int>();
        void Wake(Variable woken)
        {
            pending.Push(states[woken.Index]);
            states[woken.Index] = Free;
            decider.Declare(woken);
        }

        Wake(variable);
        while (pending.TryPop(out var entry))
        {
            for (var clause = entries[entry - 1].End; clause < entries[entry].End; clause++)
            {
                foreach (var literal in Literals(clause))
                {
                    if (IsEliminated(literal))
                    {
                        Wake(literal.Variable);
                    }
                }

                propagator.Ticks += 4;
                database.AddOriginal(Literals(clause), clauses[clause].ProofId);
            }
        }
    }

    /// <summary>Last eliminated first, each variable is false unless one of its clauses needs it.</summary>
    private void Extend()
    {
        Spans.Reach(ref values, propagator.VariableCount);
        for (var entry = entries.Count - 1; entry > 0; entry--)
        {
            var (variable, end) = entries[entry];
            if (states[variable.Index] == entry)
            {
                values[variable.Index] = false;
                for (var clause = entries[entry - 1].End; clause < end && !values[variable.Index]; clause++)
                {
                    values[variable.Index] = !IsSatisfied(clause);
                }
            }
        }

        propagator.Ticks += clauses.Count / 2;
        hasValues = true;
    }

    private bool IsSatisfied(int clause)
    {
        foreach (var literal in Literals(clause))
        {
            if (Holds(literal))
            {
                return true;
            }
        }

        return false;
    }
}

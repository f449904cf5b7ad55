using SymbSk.Solving.Rewriting.Shrinking;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// Takes gates of any kind off the top of some clauses. Logic synthesis tools write a gate of several operands as the
/// covers of its function and of the complement, which no pattern finds. But once all its readers are gone, the clauses
/// that still hold its variable are just those, and a truth table shows that they force exactly one value.
/// </summary>
internal sealed class Covers
{
    private const int MostClauses = 1 << TruthTable.MostOperands;

    private readonly Cnf cnf;
    private readonly Budget budget;
    private readonly OccurrenceIndex occurrences;
    private readonly bool[] isTaken;
    private readonly int[] counts;
    private readonly WorkQueue queue = new();

    /// <summary>From the top down. A gate without a table is the conjunction of its operands.</summary>
    private readonly List<(Literal Output, Literal[] Operands, TruthTable? Table)> gates = [];

    public Covers(Cnf source, Budget budget)
    {
        (cnf, this.budget) = (source with { Clauses = new ClauseList() }, budget);
        foreach (var clause in source.Clauses)
        {
            budget.Spend(4 + clause.Length);
            var literals = Literal.Normalized(clause);
            if (literals is [var unit])
            {
                Units.Add(unit);
            }
            else if (literals is not null)
            {
                cnf.Clauses.Add(literals);
            }
        }

        (occurrences, isTaken) = (new OccurrenceIndex(cnf), new bool[cnf.Clauses.Count]);
        counts = [.. Enumerable.Range(0, 2 * cnf.Prefix.VariableCount).Select(code => occurrences[new Literal(code)].Length)];
        cnf.Prefix.Existentials.Reverse().ToList().ForEach(variable => queue.Add(variable.Index));
        while (queue.TryTake(out var index))
        {
            TryTake(new Variable(index));
        }
    }

    /// <summary>The unit clauses, which say what the gates must come to, and stand in no gate's way.</summary>
    public List<Literal> Units { get; } = [];

    /// <summary>The longer clauses that went into no gate. They hold no variable of one.</summary>
    public Cnf Rest() => cnf with { Clauses = ClauseList.Of(cnf.Clauses.Copies().Where((_, index) => !isTaken[index])) };

    /// <summary>Gives the variable of each gate its signal, from those of the other variables.</summary>
    public void Build(Aig aig, Signal[] signals)
    {
        var circuits = new SmallCircuits(budget);
        foreach (var (output, literals, table) in Enumerable.Reverse(gates))
        {
            budget.Spend(8 * literals.Length);
            var operands = Array.ConvertAll(literals, literal => signals[literal.Index] ^ literal.IsNegative);
            var gate = table is { } function ? circuits.Build(aig, function, operands) : aig.All(operands);
            signals[output.Index] = gate ^ output.IsNegative;
        }
    }

    private void TryTake(Variable variable)
    {
        var (positive, negative) = (counts[variable.Positive.Code], counts[variable.Negative.Code]);
        var fewer = Math.Min(positive, negative);
        if (cnf.Prefix.IsUniversal(variable) || fewer == 0 || (fewer > 1 && positive + negative > MostClauses))
        {
            return;
        }

        budget.Spend(8 + occurrences[variable].Length);
        if (TryConjunction(variable.Positive) || TryConjunction(variable.Negative) || TryTable(variable))
        {
            foreach (var index in Open(variable.Positive).Concat(Open(variable.Negative)))
            {
                isTaken[index] = true;
                foreach (var literal in cnf.Clauses[index])
                {
                    counts[literal.Code]--;
                    queue.Add(literal.Index);
                }
            }
        }
    }

    private int[] Open(Literal literal) => Array.FindAll(occurrences[literal].ToArray(), index => !isTaken[index]);

    private bool TryConjunction(Literal output)
    {
        if (counts[output.Code] != 1 || cnf.Clauses[Open(output)[0]] is var clause && clause.Length != counts[(~output).Code] + 1)
        {
            return false;
        }

        Literal[] operands = [.. clause.ToArray().Where(literal => literal != output).Select(literal => ~literal)];
        var implied = Open(~output).Select(index => cnf.Clauses[index] is [var a, var b] ? (a == ~output ? b : a) : Literal.None);
        if (!implied.Order().SequenceEqual(operands))
        {
            return false;
        }

        gates.Add((output, operands, null));
        return true;
    }

    private bool TryTable(Variable variable)
    {
        var operands = new List<Literal>();
        if (Forcing(variable.Positive, operands) is not { } high || Forcing(variable.Negative, operands) != ~high)
        {
            return false;
        }

        gates.Add((variable.Positive, [.. operands], high));
        return true;
    }

    /// <summary>Where the open clauses force the literal, or null if that takes too many operands.</summary>
    private TruthTable? Forcing(Literal output, List<Literal> operands)
    {
        var forced = TruthTable.False;
        foreach (var index in Open(output))
        {
            var allFalse = TruthTable.True;
            foreach (var literal in cnf.Clauses[index])
            {
                if (literal == output)
                {
                    continue;
                }

                if (!operands.Contains(literal.Variable.Positive))
                {
                    operands.Add(literal.Variable.Positive);
                }

                if (operands.Count > TruthTable.MostOperands)
                {
                    return null;
                }

                allFalse &= TruthTable.Operand(operands.IndexOf(literal.Variable.Positive)) ^ !literal.IsNegative;
            }

            forced |= allFalse;
        }

        return forced;
    }
}

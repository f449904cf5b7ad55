using SymbSk.Recovery.Proving;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Solving.Proofs;

/// <summary>
/// Writes Herbrand functions as a QRAT refutation, so any engine and any simplification can have one. The functions' gates
/// are defined, and each takes the place of its universal in the clauses. What is left has no universal, and the strategy's
/// lemmas, which are the solver's own steps, refute it.
/// </summary>
/// <remarks>
/// To put f in place of u, define d as "u differs from f". A clause (u, e) then gives (f, e, d). Once the old clauses are
/// deleted, u is left only in (not d, u, f) and (not d, not u, not f). These clash on f, which is played before u, so u is
/// a blocked literal in both, and goes. That leaves (not d).
/// </remarks>
internal sealed class StrategyRefutation(Formula formula, bool isStepwise, Budget budget)
{
    /// <summary>A checker may have to propagate its units anew after each run of deletions.</summary>
    private const int DeletionsAtOnce = 1000;

    private readonly Cnf cnf = formula.Cnf;
    private readonly RatProof lines = new(Answer.False);

    /// <summary>For each universal that the proof needs, the variable that says that it differs from its function.</summary>
    private readonly Dictionary<Variable, int> deviations = [];
    private ClauseNumbers numbers = null!;

    public RatProof Write(Strategy strategy)
    {
        var gates = formula.RecoveredGates() ?? Recovery.GateRecovery.Recover(cnf, budget);
        var refuter = new Refuter(cnf.Prefix.VariableCount, cnf.Clauses, gates.Definitions, budget);
        var (proof, copier) = (refuter.Proof, new AigCopier(strategy.Aig, refuter.Proof.Aig, refuter.Value));

        // A function reads gates over outer variables only, so the universals among those have been replaced by then.
        foreach (var universal in cnf.Prefix.Universals)
        {
            refuter.Replace(universal, copier.Copy(strategy[universal]));
        }

        if (!(strategy.Lemmas.IsEmpty && refuter.RefuteByUnits())
            && !refuter.Refute(cnf.Prefix.Universals, strategy.Lemmas.Images(copier.Copy)))
        {
            throw new InvalidOperationException("The functions do not refute the matrix.");
        }

        var (lastUses, needed) = proof.Trim();
        numbers = new ClauseNumbers(proof.Aig, formula.Numbers.Number, needed, formula.LastNumber);
        foreach (var clause in needed.SelectMany(gate => GateClauses.Of(proof.Aig, gate)))
        {
            Add(RatStep.Add, clause);
        }

        Substitute(proof, lastUses, refuter.Value);
        if (isStepwise)
        {
            WriteResolvents(proof, lastUses, needed);
        }
        else
        {
            WriteLemmas(proof, lastUses);
        }

        return lines;
    }

    private void Add(RatStep kind, params ReadOnlySpan<Signal> clause)
    {
        budget.Spend(2 + clause.Length);
        if (numbers.Spell(clause))
        {
            lines.Add(kind, numbers.Clause.AsSpan());
        }
    }

    private void Substitute(HintedProof proof, int[] lastUses, Func<Variable, Signal> function)
    {
        var touched = new List<int>();
        for (var index = 0; index < cnf.Clauses.Count; index++)
        {
            if (HasUniversal(cnf.Clauses[index]))
            {
                touched.Add(index);
            }
        }

        var used = touched.FindAll(index => lastUses[index] > 0);
        foreach (var index in used)
        {
            foreach (var literal in cnf.Clauses[index])
            {
                if (cnf.Prefix.IsUniversal(literal) && deviations.TryAdd(literal.Variable, numbers.LastNumber + deviations.Count + 1))
                {
                    Relate(RatStep.Add, literal.Variable, function(literal.Variable), differs: false);
                    Relate(RatStep.Add, literal.Variable, function(literal.Variable), differs: true);
                }
            }
        }

        used.ForEach(index => AddImage(cnf.Clauses[index], proof.Clauses[index]));
        touched.ForEach(index => DeleteIfReplaced(cnf.Clauses[index]));
        foreach (var (universal, deviates) in deviations)
        {
            Relate(RatStep.Delete, universal, function(universal), differs: false);
            Relate(RatStep.Reduce, universal, function(universal), differs: true);
            lines.Add(RatStep.Add, [-deviates]);
        }
    }

    private bool HasUniversal(ReadOnlySpan<Literal> clause)
    {
        var at = 0;
        while (at < clause.Length && !cnf.Prefix.IsUniversal(clause[at]))
        {
            at++;
        }

        return at < clause.Length;
    }

    /// <summary>The two clauses by which the universal differs from its function if it deviates, or else equals it.</summary>
    private void Relate(RatStep kind, Variable universal, Signal function, bool differs)
    {
        foreach (var literal in (ReadOnlySpan<Literal>)[universal.Positive, universal.Negative])
        {
            if (numbers.Spell(function ^ (literal.IsNegative == differs)))
            {
                var (own, deviates) = (formula.Numbers.Number(literal), differs ? -deviations[universal] : deviations[universal]);
                numbers.Clause.InsertRange(0, kind == RatStep.Reduce ? [own, deviates] : [deviates, own]);
                lines.Add(kind, numbers.Clause.AsSpan());
            }
        }
    }

    private void AddImage(ReadOnlySpan<Literal> clause, ReadOnlySpan<Signal> image)
    {
        if (!numbers.Spell(image))
        {
            return;
        }

        var length = numbers.Clause.Count;
        foreach (var literal in clause)
        {
            if (cnf.Prefix.IsUniversal(literal) && !numbers.Clause.AsSpan()[length..].Contains(deviations[literal.Variable]))
            {
                numbers.Clause.Add(deviations[literal.Variable]);
            }
        }

        lines.Add(RatStep.Add, numbers.Clause.AsSpan());
    }

    private void DeleteIfReplaced(ReadOnlySpan<Literal> clause)
    {
        var isReplaced = false;
        budget.Spend(clause.Length);
        numbers.Clause.Clear();
        foreach (var literal in clause)
        {
            isReplaced |= cnf.Prefix.IsUniversal(literal) && deviations.ContainsKey(literal.Variable);
            numbers.Clause.Add(formula.Numbers.Number(literal));
        }

        if (isReplaced)
        {
            lines.Add(RatStep.Delete, numbers.Clause.AsSpan());
        }
    }

    private void WriteResolvents(HintedProof proof, int[] lastUses, List<Signal> gates)
    {
        var stepwise = new StepwiseLines(proof, clause => Add(RatStep.Add, clause), budget);
        foreach (var clause in gates.SelectMany(gate => GateClauses.Of(proof.Aig, gate)))
        {
            stepwise.Keep(clause);
        }

        for (var step = 0; step < lastUses.Length && !stepwise.IsDone; step++)
        {
            if (lastUses[step] == 0 || !numbers.Spell(proof.Clauses[step]))
            {
                continue;
            }

            if (step < proof.GivenCount)
            {
                stepwise.Keep(proof.Clauses[step].ToArray());
            }
            else
            {
                stepwise.Write(step);
            }
        }
    }

    /// <summary>A long lemma is deleted after its last use, so that a checker holds no more clauses than the solver did.</summary>
    private void WriteLemmas(HintedProof proof, int[] lastUses)
    {
        var spent = new List<int>();
        for (var step = proof.GivenCount; step < lastUses.Length; step++)
        {
            if (lastUses[step] == 0)
            {
                continue;
            }

            if (spent.Count >= DeletionsAtOnce)
            {
                spent.ForEach(old => Add(RatStep.Delete, proof.Clauses[old]));
                spent.Clear();
            }

            Add(RatStep.Add, proof.Clauses[step]);
            if (!proof.IsLoose(step))
            {
                foreach (var hint in proof.Hints(step))
                {
                    if (~hint >= proof.GivenCount && lastUses[~hint] == step && proof.Clauses[~hint].Length > 3)
                    {
                        lastUses[~hint] = 0;
                        spent.Add(~hint);
                    }
                }
            }
        }
    }
}

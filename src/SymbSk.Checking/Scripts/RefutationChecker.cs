using static SymbSk.Checking.RejectionException;

namespace SymbSk.Checking;

/// <summary>Checks a refutation: a script that starts from the matrix, and whose statements contradict each other.</summary>
internal static class RefutationChecker
{
    public static CheckResult Check(Formula formula, Refutation refutation, Budget budget)
    {
        var aig = new Aig();
        var statements = new Statements();
        var rules = new UniversalRules(formula.Prefix, aig, statements, budget);
        var variables = Import(formula, refutation, aig, rules);
        var script = new Script().AddImages(refutation.Script, new AigCopier(refutation.Aig, aig, input => variables[input.Index]).Copy);
        GrantMatrix(formula, aig, statements, budget);
        new ScriptChecker(aig, script, statements, budget) { Universals = rules }.Run();

        var contradiction = new Disjunctions();
        contradiction.Add();
        return new Prover(aig, contradiction, budget) { Lemmas = statements, NeedsLemmas = true }.Prove() switch
        {
            Proved => CheckResult.Valid(Answer.False, $"refutation, {script.Count} steps"),
            BadLemma bad => CheckResult.Invalid($"step {statements.Steps[bad.Lemma]} does not follow from those before it"),
            _ => CheckResult.Invalid("the refutation ends without a contradiction"),
        };
    }

    /// <summary>The signal for each input of the refutation: a variable of the formula, or a copy of an earlier input.</summary>
    private static List<Signal> Import(Formula formula, Refutation refutation, Aig aig, UniversalRules rules)
    {
        Unless(refutation.VariableCount == formula.Prefix.VariableCount, "the formula has another number of variables");
        List<Signal> variables = [.. Variable.Range(refutation.VariableCount).Select(aig.Input)];
        var current = -1;
        foreach (var (source, assignment) in refutation.Copies)
        {
            if (assignment != current)
            {
                rules.Assign(Array.ConvertAll(refutation.Assignments[assignment].ToArray(), aig.Input));
                current = assignment;
            }

            var original = variables[source.Index];
            variables.Add(original.IsConstant ? original : rules.CopyOf(aig.VariableOf(original)));
        }

        return variables;
    }

    private static void GrantMatrix(Formula formula, Aig aig, Statements statements, Budget budget)
    {
        if (formula.IsCircuit)
        {
            statements.Add(Role.Granted, new AigCopier(formula.Circuit.Aig, aig, aig.Input).Copy(formula.Circuit.Matrix));
            return;
        }

        foreach (var clause in Disjunctions.Of(formula.Cnf.Clauses, aig.Input, budget))
        {
            statements.Add(Role.Granted, clause);
        }
    }
}

namespace SymbSk.Tests.Support;

/// <summary>The definitions, evaluated naively. Nothing here is shared with an engine or a checker.</summary>
internal static class BruteForce
{
    public static Answer Solve(Formula formula)
    {
        if (formula.Prefix.HasDependencySets)
        {
            return Answers.Of(IsSatisfiable(Expand(formula)));
        }

        return Answers.Of(IsTrueAfter(formula, [], values => Matrix(formula, values)));
    }

    /// <summary>Whether a QBF's prefix over this matrix is true, once these variables are played before all others.</summary>
    public static bool IsTrueAfter(Formula formula, Literal[] played, Func<bool[], bool> matrix)
    {
        var order = formula.Prefix.Variables.Except(played.Select(literal => literal.Variable)).ToArray();
        var values = new bool[formula.Prefix.VariableCount];
        Array.ForEach(played, literal => values[literal.Index] = !literal.IsNegative);
        bool From(int depth)
        {
            if (depth == order.Length)
            {
                return matrix(values);
            }

            values[order[depth].Index] = false;
            var low = From(depth + 1);
            values[order[depth].Index] = true;
            return formula.Prefix.IsUniversal(order[depth]) ? low && From(depth + 1) : low || From(depth + 1);
        }

        return From(0);
    }

    public static bool Matrix(Formula formula, bool[] values)
    {
        if (formula.IsCircuit)
        {
            var aig = formula.Circuit.Aig;
            bool Value(Signal signal) => signal.IsNegated
                ^ (aig.IsInput(signal)
                    ? values[aig.VariableOf(signal).Index]
                    : !signal.IsConstant && Value(aig.Left(signal)) && Value(aig.Right(signal)));
            return Value(formula.Circuit.Matrix);
        }

        foreach (var clause in formula.Cnf.Clauses)
        {
            var satisfied = false;
            foreach (var literal in clause)
            {
                satisfied |= values[literal.Index] != literal.IsNegative;
            }

            if (!satisfied)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether no function depends on a variable that it may not see, and every play that follows the functions is won.</summary>
    public static bool Wins(Formula formula, Certificate certificate)
    {
        var (inputs, outputs) =
            (certificate.Inputs.Select(formula.VariableNamed).ToArray(), certificate.Outputs.Select(formula.VariableNamed).ToArray());
        var table = Enumerable.Range(0, 1 << inputs.Length).Select(play =>
            outputs.Select((_, output) => certificate.Evaluate(output, [.. inputs.Select((_, bit) => (play >> bit & 1) == 1)]))
                .ToArray()).ToArray();
        for (var all = 0; all < 1 << formula.Prefix.VariableCount; all++)
        {
            bool[] values = [.. Enumerable.Range(0, formula.Prefix.VariableCount).Select(bit => (all >> bit & 1) == 1)];
            var play = inputs.Select((input, bit) => values[input.Index] ? 1 << bit : 0).Sum();
            if (outputs.Where((output, index) => table[play][index] == !values[output.Index]).Any())
            {
                continue;
            }

            var peeks = outputs.Where((output, index) => inputs.Where((input, bit) => !formula.Prefix.Sees(output, input)
                && table[play ^ (1 << bit)][index] != table[play][index]).Any());
            if (peeks.Any() || Matrix(formula, values) != (certificate.Answer == Answer.True))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the outermost block's player wins after a move. The block becomes existential, and units make the move.</summary>
    public static bool MoveWins(Formula formula, Dictionary<string, bool> move)
    {
        var lines = RandomFormulas.Text(formula).Split('\n');
        lines[1] = "e" + lines[1][1..];
        var units = string.Concat(move.Select(pair => $"{(pair.Value ? "" : "-")}{pair.Key} 0\n"));
        return Solve(Dimacs.ParseEdited(string.Join('\n', lines) + units)) == Answers.ForLevel(formula.Prefix.OutermostLevel);
    }

    /// <summary>Plain splitting with unit clauses first.</summary>
    public static bool IsSatisfiable(List<int[]> clauses)
    {
        if (clauses.Count == 0 || clauses.MinBy(clause => clause.Length) is not [var literal, ..] shortest)
        {
            return clauses.Count == 0;
        }

        bool With(int chosen) =>
            IsSatisfiable([.. clauses.Where(clause => !clause.Contains(chosen))
                .Select(clause => Array.FindAll(clause, other => other != -chosen))]);
        return With(literal) || (shortest.Length > 1 && With(-literal));
    }

    private static List<int[]> Expand(Formula formula)
    {
        var (prefix, universals, ground) = (formula.Prefix, formula.Prefix.Universals.ToList(), new List<int[]>());
        for (var play = 0; play < 1 << universals.Count; play++)
        {
            bool Value(Variable universal) => (play >> universals.IndexOf(universal) & 1) == 1;
            int Copy(Literal literal) => (literal.IsNegative ? -1 : 1)
                * (1 + (literal.Index << universals.Count) + universals.Select(
                    (universal, bit) => prefix.Sees(literal.Variable, universal) && Value(universal) ? 1 << bit : 0).Sum());
            foreach (var clause in formula.Cnf.Clauses)
            {
                if (!clause.ToArray().Any(literal => prefix.IsUniversal(literal) && Value(literal.Variable) != literal.IsNegative))
                {
                    ground.Add([.. clause.ToArray().Where(literal => !prefix.IsUniversal(literal)).Select(Copy).Distinct()]);
                }
            }
        }

        return ground;
    }
}

namespace SymbSk;

/// <summary>Builds a formula in clause form, with variables numbered as in QDIMACS. Quantifiers go from the outside in.</summary>
public sealed class FormulaBuilder
{
    private readonly System.Text.StringBuilder prefix = new();
    private readonly System.Text.StringBuilder matrix = new();
    private int clauses;
    private int maxVariable;

    /// <summary>Adds existential variables, which see every universal so far.</summary>
    public FormulaBuilder Exists(params int[] variables) => Line(prefix, "e ", variables);

    /// <summary>Adds universal variables.</summary>
    public FormulaBuilder ForAll(params int[] variables) => Line(prefix, "a ", variables);

    /// <summary>Adds an existential variable that sees exactly these universals.</summary>
    public FormulaBuilder Depends(int variable, params int[] universals) => Line(prefix, "d ", [variable, .. universals]);

    /// <summary>
    /// Adds a clause. A negative number is a negated variable, and an unquantified variable is existential and outermost.
    /// </summary>
    public FormulaBuilder Clause(params int[] literals)
    {
        Line(matrix, "", literals);
        clauses++;
        return this;
    }

    /// <summary>The formula so far. The builder can go on afterwards.</summary>
    /// <exception cref="InputException">A variable is quantified twice, or depends on something other than a universal.</exception>
    public Formula Build() => Formula.Parse($"p cnf {maxVariable} {clauses}\n{prefix}{matrix}");

    private FormulaBuilder Line(System.Text.StringBuilder part, string keyword, int[] numbers)
    {
        if (numbers.Any(number => number is 0 or int.MinValue))
        {
            throw new ArgumentException("Variables are numbered from 1.", nameof(numbers));
        }

        maxVariable = Math.Max(maxVariable, numbers.Select(Math.Abs).DefaultIfEmpty().Max());
        part.Append(keyword).AppendJoin(
            ' ', numbers.Select(number => number.ToString(System.Globalization.CultureInfo.InvariantCulture))).Append(" 0\n");
        return this;
    }
}

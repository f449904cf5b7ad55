using SymbSk.Bdd;

namespace SymbSk;

/// <summary>The steps of a log in plain words. It is to be shown each step once and in order, since a split brings new variables.</summary>
/// <param name="formula">Without it, a variable is called after its place in the prefix.</param>
/// <param name="describeSet">A set of scenarios that is neither empty nor all, as a formula over the universals.</param>
internal sealed class LogWords(Formula? formula, Func<Edge, string> describeSet)
{
    /// <summary>So many copies are called after their originals. A longer list would grow with the log.</summary>
    private const int MostNamedCopies = 1 << 16;

    private readonly List<string> copies = [];
    private readonly Dictionary<string, int> copyCounts = [];
    private int copyCount;

    public string Name(Variable variable)
    {
        if (formula is null)
        {
            return $"v{variable.Index + 1L}";
        }

        var copy = variable.Index - formula.Cnf.Prefix.VariableCount;
        return variable.Index < formula.Prefix.VariableCount ? Marked(formula.Labels.LabelOf(formula.Names[variable]))
            : copy < 0 ? $"gate{formula.Numbers.Number(variable)}"
            : copy < copies.Count ? copies[copy]
            : $"copy{copy + 1}";
    }

    public string Name(Literal literal) => (literal.IsNegative ? "\u00AC" : "") + Name(literal.Variable);

    /// <summary>The literals in brackets, as Benedetti writes them, and then the scenarios in which one must be true.</summary>
    public string Clause(ReadOnlySpan<Literal> literals, Edge set) => $"[{Literals(literals, ", ")}] {Where(set)}";

    /// <summary>What the step does. Clauses go by their numbers, which start at 1 as those of the formula do.</summary>
    public string Forward(LogStep step) => step.Rule switch
    {
        Rule.Skolemize => "Each clause keeps its existential literals, for the scenarios that make its universal ones false.",
        Rule.Derive => $"{Numbers(step.Premises)} {(step.Premises.Length == 1 ? "implies" : "imply")} a new clause.",
        Rule.Delete when step.Extras.IsEmpty => $"{Numbers(step.Premises)} says nothing, and goes.",
        Rule.Delete => $"{Numbers(step.Premises)} follows from {Numbers(step.Extras)}, and goes.",
        Rule.Project => $"{Numbers(step.Premises)} must hold whatever the universals are that its literals cannot see.",
        Rule.Fix when step.Premises.IsEmpty => $"No clause reads {Name(step.Literal.Variable)}, so it is set to {Value(step.Literal)}.",
        Rule.Fix => $"No clause is easier with {Name(step.Literal.Variable)} = {Value(step.Literal)}, so that value is put into "
            + $"{Numbers(step.Premises)}.",
        Rule.Assign => $"{Name(step.Literal)} is made true {Where(step.Set)}, since no clause needs {Name(~step.Literal)} then."
            + (step.Premises.IsEmpty ? "" : $" That serves {Numbers(step.Premises)}."),
        Rule.Block => $"{Numbers(step.Premises)} is blocked on {Name(step.Literal)} {Where(step.Set)}: making that true when the "
            + "clause needs it harms no other.",
        Rule.Eliminate => $"{Name(step.Literal.Variable)} goes with all its clauses, whose resolvents are there.",
        _ => Split(step),
    };

    /// <summary>What the step makes of the winner's functions on the way back, or null if nothing.</summary>
    public string? Backward(LogStep step, Answer answer) => (step.Rule, answer) switch
    {
        (Rule.Assign, Answer.True) => $"{Name(step.Literal)} becomes true {Where(step.Set)}.",
        (Rule.Block, Answer.True) when step.Extras.IsEmpty => $"{Name(step.Literal)} becomes true {Where(step.Set)}.",
        (Rule.Block, Answer.True) => $"{Name(step.Literal)} becomes true {Where(step.Set)}, unless "
            + $"{Literals(Array.ConvertAll(step.Extras.ToArray(), code => new Literal(code)), " or ")} is true.",
        (Rule.Eliminate, Answer.True) when step.Premises.IsEmpty => $"{Name(step.Literal)} is false, since no clause needs it.",
        (Rule.Eliminate, Answer.True) => $"{Name(step.Literal)} is true just where it is needed by {Numbers(step.Premises, "or")}.",
        (Rule.Split, Answer.True) => $"Each copied variable plays its copy's function where {Name(step.Literal)} is 1.",
        (Rule.Fix, Answer.False) => $"{Name(step.Literal.Variable)} is {Value(step.Literal)}.",
        (Rule.Project, Answer.False) =>
            $"If the contradiction rests on it: where its literals are false, the universals that they cannot see pick a scenario of "
            + $"{Numbers(step.Premises)}.",
        (Rule.Split, Answer.False) => $"{Name(step.Literal)} picks a half whose clauses cannot all be satisfied.",
        _ => null,
    };

    /// <summary>A bare number would read as a value, or as a clause's.</summary>
    private static string Marked(string name) => Names.TryNumber(name, out _) ? $"#{name}" : name;

    private static int Value(Literal literal) => literal.IsNegative ? 0 : 1;

    private static string Numbers(ReadOnlySpan<int> ids, string last = "and")
    {
        var numbers = Array.ConvertAll(ids.ToArray(), id => $"({id + 1})");
        return numbers.Length switch
        {
            0 => "no clause",
            1 => numbers[0],
            _ => $"{string.Join(", ", numbers[..^1])} {last} {numbers[^1]}",
        };
    }

    private string Literals(ReadOnlySpan<Literal> literals, string separator) =>
        string.Join(separator, Array.ConvertAll(literals.ToArray(), Name));

    private string Where(Edge set) => set.IsTrue ? "always" : set.IsFalse ? "never" : $"where {describeSet(set)}";

    private string Split(LogStep step)
    {
        var pairs = new List<string>();
        foreach (var index in step.Extras)
        {
            var original = Name(new Variable(index));
            if (formula is null)
            {
                pairs.Add(original);
                continue;
            }

            if (copies.Count < MostNamedCopies)
            {
                var stem = index < formula.Cnf.Prefix.VariableCount ? original : original.Split('\u2032')[0];
                var count = copyCounts[stem] = copyCounts.GetValueOrDefault(stem) + 1;
                copies.Add(count == 1 ? $"{stem}\u2032" : $"{stem}\u2032{count}");
            }

            pairs.Add($"{Name(new Variable(formula.Cnf.Prefix.VariableCount + copyCount++))} for {original}");
        }

        var copied = pairs.Count == 0 ? "" : formula is null ? " with new variables for " : " with ";
        return $"{Name(step.Literal)} is expanded. Each of {Numbers(step.Premises)} is written once for 0, "
            + $"and once for 1{copied}{string.Join(", ", pairs)}.";
    }
}

using SymbSk.Drawing;

namespace SymbSk.Pictures;

/// <summary>Draws a resolution proof from its leaves down to its empty end. An oval before a clause says what its step removes.</summary>
/// <param name="proof">Trimmed to its core.</param>
/// <param name="formula">If it is given, the proof has been checked against it.</param>
internal sealed class ProofPainter(QProof proof, Formula? formula)
{
    /// <summary>An overview has the steps nearest to the end, up to this many clauses.</summary>
    private const int MostClauses = 60;
    private const int MostLiterals = 8;

    private readonly ProofSteps steps = proof.Steps;

    private string Noun => proof.IsOnCubes ? "cube" : "clause";

    public Picture Draw(bool everything)
    {
        var opened = Opened(everything ? int.MaxValue : MostClauses);
        var heights = Heights(opened);
        var panel = new Panel();
        var shapes = new Dictionary<int, int>();
        foreach (var (step, height) in heights.OrderBy(pair => pair.Key))
        {
            var shape = step == steps.Count - 1 ? Shape.True
                : steps.Antecedents(step).IsEmpty ? Shape.False
                : opened.Contains(step) ? Shape.Clause
                : Shape.Folded;
            shapes[step] = panel.Add(Text(step), shape, -2 * height);
            if (opened.Contains(step))
            {
                var rule = panel.Add(Removed(step), Shape.Decision, (-2 * height) - 1);
                panel.Arcs.AddRange(steps.Antecedents(step).ToArray().Distinct().Select(from => (shapes[from], rule, Stroke.Solid)));
                panel.Arcs.Add((rule, shapes[step], Stroke.Solid));
            }
        }

        var picture = new Picture();
        picture.Heading.AddRange(Heading(hidden: steps.Count - heights.Count));
        picture.Panels.Add(panel);
        return picture;
    }

    /// <summary>The steps whose antecedents are drawn, breadth first from the end.</summary>
    private HashSet<int> Opened(int mostClauses)
    {
        HashSet<int> opened = [];
        HashSet<int> shown = [steps.Count - 1];
        var pending = new Queue<int>(shown);
        while (pending.TryDequeue(out var step))
        {
            var antecedents = steps.Antecedents(step).ToArray();
            if (antecedents.Length > 0 && (opened.Count == 0 || shown.Count + antecedents.Length <= mostClauses))
            {
                opened.Add(step);
                foreach (var antecedent in antecedents.Where(shown.Add))
                {
                    pending.Enqueue(antecedent);
                }
            }
        }

        return opened;
    }

    /// <summary>Each clause stands just above the highest one that uses it.</summary>
    private Dictionary<int, int> Heights(HashSet<int> opened)
    {
        var heights = new Dictionary<int, int> { [steps.Count - 1] = 0 };
        foreach (var step in opened.OrderDescending())
        {
            foreach (var antecedent in steps.Antecedents(step))
            {
                heights[antecedent] = Math.Max(heights.GetValueOrDefault(antecedent), heights[step] + 1);
            }
        }

        return heights;
    }

    private IEnumerable<string> Heading(int hidden)
    {
        var answer = proof.Answer.Word();
        yield return formula is null ? $"The proof claims that the formula is {answer}" : $"The formula is {answer}";
        yield return proof.IsOnCubes ? "Each grey cube satisfies the matrix, and the empty cube follows from them."
            : proof.RefutesNegation ? "The grey clauses are of its negation, and the empty clause follows from them."
            : "The grey clauses are the formula's, and the empty clause follows from them.";
        yield return $"An oval names the variables that a step resolves on, and the {(proof.IsOnCubes ? "existentials" : "universals")} "
            + "that it drops. A * marks a merged literal.";
        if (hidden > 0)
        {
            yield return $"The dashed ones rest on {Wording.Count(hidden, $"more {Noun}")}. Add --all to draw those too.";
        }
    }

    private string Text(int step)
    {
        var inPrefixOrder = steps.Clauses[step].ToArray().OrderBy(literal => (proof.Prefix.Level(literal), literal.Index));
        var literals = inPrefixOrder.GroupBy(literal => literal.Variable).Select(same =>
            same.Count() > 1 ? $"{Name(same.Key)}*" : (same.First().IsNegative != proof.IsOnCubes ? "\u00AC" : "") + Name(same.Key));
        return steps.Clauses[step].IsEmpty ? $"the empty {Noun}" : Listed([.. literals], proof.IsOnCubes ? " \u2227 " : " \u2228 ");
    }

    /// <summary>
    /// A variable that is gone was resolved on if two antecedents disagree on it, unless they merge it and it is dropped.
    /// </summary>
    private string Removed(int step)
    {
        var kept = steps.Clauses[step].ToArray().Select(literal => literal.Variable).ToHashSet();
        var gone = steps.Antecedents(step).ToArray().SelectMany(from => steps.Clauses[from].ToArray()).Distinct()
            .Where(literal => !kept.Contains(literal.Variable)).GroupBy(literal => literal.Variable).ToList();
        var pivots = gone.FindAll(same => proof.Prefix.IsUniversal(same.Key) == proof.IsOnCubes);
        if (pivots.Count == 0 && steps.Antecedents(step).Length > 1)
        {
            pivots = gone.FindAll(same => same.Count() > 1);
        }

        var resolved = pivots.Count == 0 ? null : $"on {Listed(pivots.ConvertAll(same => Name(same.Key)), ", ")}";
        var dropped = gone.Count == pivots.Count ? null : $"drop {Listed([.. gone.Except(pivots).Select(same => Name(same.Key))], ", ")}";
        return resolved is not null && dropped is not null ? $"{resolved}; {dropped}" : resolved ?? dropped ?? "keep";
    }

    private static string Listed(List<string> words, string separator) => words.Count <= MostLiterals
        ? string.Join(separator, words)
        : $"{string.Join(separator, words.Take(MostLiterals - 1))}{separator}{words.Count - MostLiterals + 1} more";

    /// <summary>The negation of clauses has gates of its own, whose numbers may be those of other variables in the formula.</summary>
    private string Name(Variable variable)
    {
        var number = proof.Numbers.Number(variable);
        var own = formula is null || (proof.RefutesNegation && !formula.IsCircuit) ? null : formula.Numbers.Find(number);
        return own?.Index < formula?.Prefix.VariableCount ? Wording.Abridged(formula.Labels.LabelOf(formula.Names[own.Value]), 24)
            : formula is { IsCircuit: true } ? $"gate{number}"
            : $"{number}";
    }
}

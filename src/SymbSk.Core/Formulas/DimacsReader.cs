using System.Text.RegularExpressions;

namespace SymbSk;

/// <summary>
/// Reads DIMACS, QDIMACS and DQDIMACS as public files really are. Nothing is sized by the header, but its count of clauses is
/// all that shows a cut, or a 0 that is lost or stray.
/// </summary>
internal sealed partial class DimacsReader(Source source)
{
    private readonly List<int> numbers = [];
    private readonly List<int> levels = [];
    private readonly Dictionary<int, int> sparse = [];
    private readonly Dictionary<int, int[]> declaredSets = [];
    private readonly ClauseList clauses = new();
    private readonly List<Literal> clause = [];
    private readonly List<(string Name, string Label)> labels = [];
    private int[] dense = [];
    private int level;
    private List<int>? shown;

    /// <summary>So many variables came as 1, 2, 3 and so on. They need no table, which in a large file misses the cache.</summary>
    private int inOrder;
    private int quantified;
    private (long Line, int Variables, int Clauses)? header;

    public Formula Read()
    {
        ReadHeader();
        for (var next = source.SkipSpace(); next != Source.End; next = source.SkipSpace())
        {
            switch (next)
            {
                case (>= '0' and <= '9') or '-' or '+':
                    ReadLiteral();
                    break;
                case 'c' or 'C':
                    ReadComment();
                    break;
                case '%':
                    SkipTrailer();
                    break;
                default:
                    ReadKeywordLine();
                    break;
            }
        }

        return Finish();
    }

    [GeneratedRegex(@"^c\s+(?:p\s+show|ind)\s+(\S.*)", RegexOptions.IgnoreCase)]
    private static partial Regex ShowLine();

    private void ReadLiteral()
    {
        var number = source.ReadInteger();
        if (number != 0)
        {
            clause.Add(Lookup(Math.Abs(number)).Is(number > 0));
            return;
        }

        clauses.Add(clause.AsSpan());
        clause.Clear();
    }

    /// <summary>Model counters take <c>c p show 1 2 0</c>, or the older <c>c ind 1 2 0</c>, for the variables that count.</summary>
    private void ReadComment()
    {
        var line = source.ReadLine()!;
        if (Labels.InComment(line) is { } label)
        {
            labels.Add(label);
        }

        var match = ShowLine().Match(line);
        var listed = match.Groups[1].Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (match.Success && Array.TrueForAll(listed, word => int.TryParse(word, out _)))
        {
            (shown ??= []).AddRange(listed.Select(int.Parse).Where(number => number != 0));
        }
    }

    // SATLIB's files end with a line "%" and a line "0", which is not an empty clause.
    private void SkipTrailer()
    {
        source.SkipLine();
        while (source.SkipSpace() is not Source.End and var next)
        {
            if (next is 'c' or 'C')
            {
                source.SkipLine();
            }
            else if (source.ReadWord() != "0")
            {
                throw source.Fault("there is more after the '%' that ends the formula");
            }
        }
    }

    private void ReadKeywordLine()
    {
        var line = source.Line;
        var word = source.ReadWord();
        var keyword = word.ToLowerInvariant();
        if (keyword is not ("a" or "e" or "d"))
        {
            throw source.Fault(keyword == "p"
                ? "a 'p' line may only come once, at the start"
                : $"expected a quantifier line or a clause, but found {Source.Quote(word)}");
        }

        if (clauses.Count + clause.Count > 0)
        {
            throw source.Fault("a quantifier line comes after the first clause");
        }

        var listed = ReadVariables(line);
        if (keyword == "d")
        {
            var index = listed.Count > 0 ? DeclareDependent(listed[0], line) : throw source.Fault(line, "a 'd' line names no variable");
            declaredSets[index] = [.. listed.Skip(1).Select(number => Universal(number, line)).Distinct().Order()];
        }
        else if (listed.Count > 0)
        {
            level += (level % 2 == 1) == (keyword == "a") ? 0 : 1;
            listed.ForEach(number => Declare(number, level, line));
        }
    }

    private void ReadHeader()
    {
        while (source.SkipSpace() is 'c' or 'C')
        {
            ReadComment();
        }

        var line = source.Line;
        if (source.Peek() is (>= '0' and <= '9') or '-' or '+' || source.Head is [(byte)'a' or (byte)'e' or (byte)'d', (byte)' ', ..])
        {
            source.RefuseOrAssume(line, "there is no 'p cnf' header, so the file's start may be missing", "that it starts here");
            return;
        }

        if (source.ReadWord() is not ("p" or "P") and var stranger)
        {
            throw source.Fault($"expected the header 'p cnf VARIABLES CLAUSES', but found {Source.Quote(stranger)}");
        }

        var words = source.ReadLine()?.Split((char[]?)null, 5, StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (words.Length < 3 || !words[0].Equals("cnf", StringComparison.OrdinalIgnoreCase) || words is [_, _, _, [not 'c', ..], ..]
            || !int.TryParse(words[1], out var variables) || !int.TryParse(words[2], out var count) || variables < 0 || count < 0)
        {
            throw source.Fault(line, "the header should be 'p cnf VARIABLES CLAUSES'");
        }

        header = (line, variables, count);
    }

    private List<int> ReadVariables(long line)
    {
        var listed = new List<int>();
        while (true)
        {
            var next = source.SkipSpace();
            if (next is 'c' or 'C')
            {
                source.SkipLine();
                continue;
            }

            if (next == Source.End || char.IsAsciiLetter((char)next))
            {
                throw source.Fault(line, "the quantifier line does not end with 0");
            }

            var number = source.ReadInteger();
            if (number == 0)
            {
                NoteIfWrapped(line);
                return listed;
            }

            listed.Add(number > 0 ? number : throw source.Fault($"a quantifier line holds the negative number {number}"));
        }
    }

    /// <summary>If it has lost its 0 and swallowed a clause, the header's count will show that.</summary>
    private void NoteIfWrapped(long line)
    {
        if (source.Line > line)
        {
            source.Note(line, $"the quantifier line has no 0 of its own and runs on to line {source.Line}");
        }
    }

    private int Declare(int number, int at, long line)
    {
        var known = numbers.Count;
        var index = Lookup(number).Index;
        if (index >= known)
        {
            (levels[index], quantified) = (at, index + 1);
        }
        else if (levels[index] != at || declaredSets.ContainsKey(index))
        {
            throw source.Fault(line, $"variable {number} is quantified twice");
        }
        else
        {
            source.Note(line, $"variable {number} is listed twice in its block");
        }

        return index;
    }

    private int DeclareDependent(int number, long line)
    {
        var known = numbers.Count;
        var index = Lookup(number).Index;
        if (index >= known)
        {
            quantified = index + 1;
        }
        else if (levels[index] != 0 || declaredSets.ContainsKey(index))
        {
            throw source.Fault(line, $"variable {number} is quantified twice");
        }
        else
        {
            source.RefuseOrAssume(line, $"variable {number} is on both an 'e' line and a 'd' line", "that the 'd' line counts");
        }

        return index;
    }

    private int Universal(int number, long line) => Lookup(number).Index is var index && levels[index] % 2 == 1
        ? index
        : throw source.Fault(line, $"the dependency {number} is not a universal declared above");

    private Variable Lookup(int number)
    {
        if (number <= inOrder)
        {
            return new Variable(number - 1);
        }

        if (number < dense.Length && dense[number] > 0)
        {
            return new Variable(dense[number] - 1);
        }

        if (!sparse.TryGetValue(number, out var index))
        {
            index = numbers.Count;
            numbers.Add(number <= Source.MaxVariable
                ? number
                : throw source.Fault($"variable {number} is above the limit of {Source.MaxVariable}"));
            levels.Add(0);
            inOrder += index == inOrder && number == index + 1 ? 1 : 0;
        }

        if (number < (1 << 20) + (16L * numbers.Count))
        {
            Spans.Reach(ref dense, number);
            dense[number] = index + 1;
        }
        else
        {
            sparse[number] = index;
        }

        return new Variable(index);
    }

    private Formula Finish()
    {
        if (header is null && clauses.Count == 0)
        {
            throw source.Fault("there is no 'p cnf' header and no clause");
        }

        if (clause.Count > 0)
        {
            if (clauses.Count + 1 < header?.Clauses)
            {
                throw source.Fault($"the file is cut short: it ends inside clause {clauses.Count + 1} of {header?.Clauses}");
            }

            source.RefuseOrAssume(source.Line, "the last clause does not end with 0, so the file may be cut short", "that it ends here");
            clauses.Add(clause.AsSpan());
        }

        var names = new Names([.. numbers]);
        var (line, variables, count) = header ?? (1, names.MaxNumber, clauses.Count);
        if (count != clauses.Count)
        {
            var suspicion = count > clauses.Count ? "it may be cut short, or lack a 0" : "it may have a 0 too many";
            source.RefuseOrAssume(
                line, $"the header declares {count} clauses, but the file has {clauses.Count}: {suspicion}", "that the header is wrong");
        }

        if (variables < names.MaxNumber)
        {
            source.Note(line, $"the header declares {variables} variables, but the file uses variable {names.MaxNumber}");
        }

        return new Formula(new Cnf(Prefix.Declared(levels, declaredSets), clauses), names)
        {
            Header = (variables, count),
            QuantifiedCount = quantified,
            IsPlainCnf = quantified == 0,
            Free = Variable.Range(names.Count).Skip(quantified),
            Shown = shown?.ToArray(),
            Labels = Labels.Of(labels, names),
        };
    }
}

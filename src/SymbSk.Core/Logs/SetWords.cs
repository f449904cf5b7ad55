using SymbSk.Bdd;

namespace SymbSk;

/// <summary>A log's sets of scenarios as formulas. A long one gets a name, such as S12, and is defined once.</summary>
/// <remarks>Only the first nodes are kept, so that the memory is bounded. Each later one gets a name, however short it is.</remarks>
/// <param name="nameAt">The universal of a level.</param>
internal sealed class SetWords(Func<int, string> nameAt)
{
    private const int MostLiterals = 12;
    private const int MostKeptNodes = 1 << 18;

    /// <summary>Each node with the literals that it takes to write it, or with 0 if it has a name.</summary>
    private readonly List<(LogNode Node, int Length)> kept = [default];
    private int count = 1;

    /// <summary>Takes the next node, and returns its definition if it gets a name.</summary>
    public string? Add(LogNode node)
    {
        var number = count++;
        var tests = node.Low.IsConstant || node.High.IsConstant ? 1 : 2;
        var length = tests + LengthOf(node.Low) + LengthOf(node.High);
        var isNamed = length > MostLiterals || number >= MostKeptNodes;
        if (number < MostKeptNodes)
        {
            kept.Add((node, isNamed ? 0 : length));
        }

        return isNamed ? $"S{number} = {Spell(node.Level, node.Low, node.High).Text}" : null;
    }

    /// <summary>For a set that is neither empty nor all.</summary>
    public string Describe(Edge set) => Spell(set).Text;

    private static Term Join(char sign, Term first, Term second)
    {
        string Operand(Term term) => term.Sign == sign || term.Sign == ' ' ? term.Text : $"({term.Text})";
        return new Term($"{Operand(first)} {sign} {Operand(second)}", sign);
    }

    private bool IsNamed(Edge set) => set.Node >= kept.Count || kept[set.Node].Length == 0;

    private int LengthOf(Edge set) => set.IsConstant ? 0 : IsNamed(set) ? 1 : kept[set.Node].Length;

    private Term Spell(Edge set)
    {
        if (IsNamed(set))
        {
            return new Term($"{(set.IsComplemented ? "\u00AC" : "")}S{set.Node}");
        }

        var node = kept[set.Node].Node;
        return Spell(node.Level, node.Low.Below(set), node.High.Below(set));
    }

    private Term Spell(int level, Edge low, Edge high)
    {
        const char And = '\u2227';
        const char Or = '\u2228';
        var (isOne, isZero) = (new Term(nameAt(level)), new Term($"\u00AC{nameAt(level)}"));
        if (low.IsConstant && high.IsConstant)
        {
            return high.IsTrue ? isOne : isZero;
        }

        return low.IsFalse ? Join(And, isOne, Spell(high))
            : high.IsFalse ? Join(And, isZero, Spell(low))
            : low.IsTrue ? Join(Or, isZero, Spell(high))
            : high.IsTrue ? Join(Or, isOne, Spell(low))
            : Join(Or, Join(And, isOne, Spell(high)), Join(And, isZero, Spell(low)));
    }

    /// <summary>A formula with its outermost operator, or with a blank if it has none.</summary>
    private readonly record struct Term(string Text, char Sign = ' ');
}

namespace SymbSk.Solving.Rewriting.Shrinking;

/// <summary>
/// Few gates for a <see cref="TruthTable"/>. Two operands that act only through one gate are joined by it, which finds
/// every disjoint decomposition. Otherwise the function is split on the operand that leaves the cheapest halves.
/// </summary>
/// <remarks>
/// In "a = b and c = d", a and b act only through their exclusive or, and so do c and d, which leaves one and-gate. The
/// majority of a, b and c has no such pair, and splits into "b and c, or a and (b or c)".
/// </remarks>
internal sealed class SmallCircuits(Budget budget)
{
    /// <summary>Trying every split is exponential, so a function of more operands takes the one that leaves the fewest.</summary>
    private const int MostSearchedOperands = 4;

    private readonly Dictionary<TruthTable, Plan> plans = [];
    private readonly Dictionary<TruthTable, Recipe> recipes = [];

    private enum Shape
    {
        Constant,
        JoinByAnd,
        JoinByXor,
        Choice,
        Rising,
        Falling,
        Toggle,
    }

    public Signal Build(Aig aig, TruthTable table, ReadOnlySpan<Signal> operands)
    {
        var (shape, _, at, other, signs, first, second) = PlanOf(table);
        if (shape is Shape.JoinByAnd or Shape.JoinByXor)
        {
            Signal[] joined = [.. operands];
            joined[at] = shape == Shape.JoinByXor
                ? aig.Xor(operands[at], operands[other])
                : aig.And(operands[at] ^ ((signs & 1) == 0), operands[other] ^ ((signs & 2) == 0));
            return Build(aig, first, joined);
        }

        return shape switch
        {
            Shape.Constant => Signal.Of(table == TruthTable.True),
            Shape.Choice => aig.Ite(operands[at], Build(aig, second, operands), Build(aig, first, operands)),
            Shape.Toggle => aig.Xor(Build(aig, first, operands), aig.And(operands[at] ^ (signs == 0), Build(aig, second, operands))),
            _ => aig.Or(Build(aig, first, operands), aig.And(operands[at] ^ (shape == Shape.Falling), Build(aig, second, operands))),
        };
    }

    /// <summary>The same gates as a list, to be priced before they are built.</summary>
    public Recipe RecipeOf(TruthTable table)
    {
        if (!recipes.TryGetValue(table, out var recipe))
        {
            var aig = new Aig();
            Signal[] operands = [.. Enumerable.Range(0, TruthTable.MostOperands).Select(index => aig.Input(new Variable(index)))];
            var output = Build(aig, table, operands);
            var gates = Enumerable.Range(Recipe.FirstGate, aig.GateCount).Select(Signal.OfNode);
            recipes[table] = recipe = new Recipe([.. gates.Select(gate => (aig.Left(gate), aig.Right(gate)))], output);
            budget.Spend(64);
        }

        return recipe;
    }

    /// <summary>A function between the two that reads few operands.</summary>
    private static TruthTable Between(TruthTable least, TruthTable most)
    {
        for (var operand = 0; operand < TruthTable.MostOperands; operand++)
        {
            var raised = least.Cofactor(operand, false) | least.Cofactor(operand, true);
            var lowered = most.Cofactor(operand, false) & most.Cofactor(operand, true);
            (least, most) = raised.Implies(lowered) ? (raised, lowered) : (least, most);
        }

        return most;
    }

    private static int OperandsOfHalves(TruthTable table, int at) => Enumerable.Range(0, TruthTable.MostOperands)
        .Sum(operand => (table.Cofactor(at, false).Reads(operand) ? 1 : 0) + (table.Cofactor(at, true).Reads(operand) ? 1 : 0));

    private Plan PlanOf(TruthTable table)
    {
        if (table.IsConstant)
        {
            return default;
        }

        if (!plans.TryGetValue(table, out var plan))
        {
            budget.Spend(128);
            int[] support = [.. Enumerable.Range(0, TruthTable.MostOperands).Where(table.Reads)];
            plans[table] = plan = Join(table, support) ?? (support.Length <= MostSearchedOperands
                ? support.SelectMany(operand => Splits(table, operand)).MinBy(split => split.Gates)
                : Splits(table, support.MinBy(operand => OperandsOfHalves(table, operand))).First());
        }

        return plan;
    }

    private Plan? Join(TruthTable table, int[] support)
    {
        foreach (var (at, other) in support.SelectMany(at => support.Where(other => other > at).Select(other => (at, other))))
        {
            TruthTable Quarter(int signs) => table.Cofactor(at, (signs & 1) != 0).Cofactor(other, (signs & 2) != 0);
            Plan Joined(Shape shape, int gates, int signs)
            {
                var rest = TruthTable.Choose(at, Quarter(signs), Quarter(signs ^ 1));
                return new Plan(shape, gates + PlanOf(rest).Gates, at, other, signs, rest, default);
            }

            if (Quarter(0) == Quarter(3) && Quarter(1) == Quarter(2))
            {
                return Joined(Shape.JoinByXor, 3, 1);
            }

            for (var signs = 0; signs < 4; signs++)
            {
                if (Quarter(signs ^ 1) == Quarter(signs ^ 2) && Quarter(signs ^ 1) == Quarter(signs ^ 3))
                {
                    return Joined(Shape.JoinByAnd, 1, signs);
                }
            }
        }

        return null;
    }

    private IEnumerable<Plan> Splits(TruthTable table, int at)
    {
        var (low, high) = (table.Cofactor(at, false), table.Cofactor(at, true));
        int Gate(TruthTable operand, int gates = 1) => operand.IsConstant ? 0 : gates + PlanOf(operand).Gates;
        if (low.Implies(high) || high.Implies(low))
        {
            var (always, sometimes) = (low & high, Between(low ^ high, low | high));
            var shape = low.Implies(high) ? Shape.Rising : Shape.Falling;
            yield return new Plan(shape, Gate(always) + Gate(sometimes), at, 0, 0, always, sometimes);
            yield break;
        }

        yield return new Plan(Shape.Choice, 1 + Gate(low) + Gate(high), at, 0, 0, low, high);
        yield return new Plan(Shape.Toggle, Gate(low, 3) + Gate(low ^ high), at, 0, 1, low, low ^ high);
        yield return new Plan(Shape.Toggle, Gate(high, 3) + Gate(low ^ high), at, 0, 0, high, low ^ high);
    }

    /// <summary>The first step in building a function, from the functions that it leaves, and the gates that all steps take.</summary>
    private readonly record struct Plan(Shape Shape, int Gates, int At, int Other, int Signs, TruthTable First, TruthTable Second);
}

/// <summary>Gates over nodes of their own: 0 is the constant, then come the six operands, and then the gates in order.</summary>
internal sealed record Recipe((Signal Left, Signal Right)[] Gates, Signal Output)
{
    public const int FirstGate = 1 + TruthTable.MostOperands;
}

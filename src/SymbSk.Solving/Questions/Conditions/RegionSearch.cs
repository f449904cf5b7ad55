using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Questions;

/// <summary>
/// Covers a player's winning values with cubes over gates. The rest of the formula sees the kept variables only through the gates
/// that cross into it, so each of those gets a variable, and a winning move is widened in terms of these.
/// </summary>
/// <remarks>
/// Take a lock that opens if none of 32 pairs of key bits is all true. That is one cube over the 32 gates, and 2^32 over the bits.
/// </remarks>
internal static class RegionSearch
{
    private static readonly Counter Regions = new("regions");

    /// <summary>Null if no gate crosses, since cubes over the variables are then the same.</summary>
    public static Condition? Find(OpenFormula open, Answer mover, Budget budget)
    {
        Variable[] variables = [.. Variable.Range(open.Formula.Prefix.VariableCount)];
        var sides = new Prefix(Array.ConvertAll(variables, variable => open.IsKept.Contains(variable) ? 0 : 1));
        var split = new LevelledCircuit(new Circuit(sides, open.Matrix.Aig, open.Matrix.Root), budget);
        if (Crossings(split) is not [_, ..] crossings)
        {
            return null;
        }

        Variable NameOf(int crossing) => new(variables.Length + crossing);
        Signal Meaning(Variable variable) =>
            variable.Index < variables.Length ? split.Aig.Input(variable) : crossings[variable.Index - variables.Length];

        var aig = new Aig();
        var abstracter = new AigCopier(split.Aig, aig, aig.Input);
        for (var index = 0; index < crossings.Count; index++)
        {
            abstracter.Map(crossings[index], aig.Input(NameOf(index)));
        }

        var prefix = open.Formula.Prefix.OpenedBy(mover, open.Kept).Like([.. variables, .. crossings.Select(_ => open.Kept[0])]);
        bool IsKept(Variable variable) => variable.Index >= variables.Length || open.IsKept.Contains(variable);
        var moves = new KeptMoves(new Circuit(prefix, aig, abstracter.Copy(split.Matrix)), mover, IsKept, budget);
        var definer = new AigCopier(split.Aig, moves.Aig, moves.Aig.Input);
        for (var index = 0; index < crossings.Count; index++)
        {
            moves.Require(~moves.Aig.Xor(moves.Aig.Input(NameOf(index)), definer.Copy(crossings[index])));
        }

        var regions = new List<Signal>();
        while (moves.Find([], budget))
        {
            budget.Count(Regions);
            var cube = moves.Cube(budget);
            moves.Forbid(cube);
            regions.Add(split.Aig.All(Array.ConvertAll(cube, literal => Meaning(literal.Variable) ^ literal.IsNegative)));
        }

        var union = new Predicate(split.Aig, split.Aig.Any(regions.AsSpan()));
        (Predicate, Strategy) Case(Answer winner, Predicate region, Budget later) =>
            (region, open.StrategyWhere(winner, region, moves.CertifierFor(winner), later));
        var function = mover == Answer.True ? union : ~union;
        return new Condition(function, Order: null, later => [Case(mover, union, later), Case(mover.Opposite(), ~union, later)]);
    }

    /// <summary>The gates over kept variables alone that a gate with other variables reads.</summary>
    private static List<Signal> Crossings(LevelledCircuit split)
    {
        var aig = split.Aig;
        var inner = aig.Cone([split.Matrix]).Where(node => aig.IsGate(node) && split.Level(node) > 0);
        var operands = inner.SelectMany(gate => new[] { aig.Left(gate).Regular, aig.Right(gate).Regular });
        return [.. operands.Where(operand => aig.IsGate(operand) && split.Level(operand) == 0).Distinct()];
    }
}

using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// The engine's state as an ordinary formula, with the way back for its strategy. An index set becomes one clause per
/// cube of an irredundant cover (Minato, 1992), or, if that is long, one defined variable per node.
/// </summary>
internal sealed class Residual
{
    private readonly List<Variable?> sources = [];
    private readonly Dictionary<Variable, (Literal Test, Literal? Then, Literal? Else, bool ElseIfConstant)> definitions = [];

    public Residual(SymbolicFormula formula) => Cnf = new Exporter(formula, this).Export();

    public Cnf Cnf { get; }

    /// <summary>The symbolic formula's variable for one of <see cref="Cnf"/>. Each universal has one, and a helper has none.</summary>
    public Variable? SourceOf(Variable variable) => sources[variable.Index];

    /// <summary>Turns a strategy for <see cref="Cnf"/> into one for the symbolic clauses.</summary>
    public Strategy Lift(Strategy strategy)
    {
        var lifted = new Strategy(strategy.Answer);
        var copier = new AigCopier(strategy.Aig, lifted.Aig, Images(lifted.Aig, lifted.Aig.Input));
        var own = Cnf.Prefix.Owned(strategy.Answer).Where(variable => sources[variable.Index] is not null).ToList();
        own.ForEach(variable => lifted[sources[variable.Index]!.Value] = copier.Copy(strategy[variable]));
        lifted.AddLemmas(strategy.Lemmas, copier.Copy);
        return lifted.Closed(own.Select(variable => sources[variable.Index]!.Value));
    }

    /// <summary>
    /// A signal for each variable of <see cref="Cnf"/>, given one for each of the symbolic formula. A helper gets its gates.
    /// </summary>
    public Func<Variable, Signal> Images(Aig aig, Func<Variable, Signal> image)
    {
        var helpers = new Dictionary<Variable, Signal>();
        Signal Of(Literal literal) => Image(literal.Variable) ^ literal.IsNegative;
        Signal Image(Variable variable) => sources[variable.Index] is { } source ? image(source) : helpers.GetOrAdd(variable, () =>
        {
            DeepStack.Guard();
            var (test, then, otherwise, constant) = definitions[variable];
            return aig.Ite(Of(test), then is { } high ? Of(high) : Signal.True, otherwise is { } low ? Of(low) : Signal.Of(constant));
        });
        return Image;
    }

    private sealed class Exporter(SymbolicFormula formula, Residual residual)
    {
        private readonly Scopes scopes = formula.Scopes;
        private readonly Kernel kernel = formula.Kernel;
        private readonly ClauseList clauses = new();
        private readonly List<int> levels = [];
        private readonly int[] indices = new int[formula.Scopes.VariableCount];
        private readonly Dictionary<int, Variable> byNode = [];
        private readonly Dictionary<Variable, int[]> supports = [];
        private readonly List<Literal> literals = [];
        private int cubesLeft;

        public Cnf Export()
        {
            var live = formula.Clauses.OrderBy(clause => clause.Id).ToList();
            foreach (var index in live.SelectMany(clause => clause.Literals).Select(literal => literal.Index).Distinct().Order())
            {
                Rename(new Variable(index));
            }

            foreach (var clause in live)
            {
                formula.Budget.Spend(8 + clause.Literals.Length);
                var before = clauses.Count;
                literals.Clear();
                Array.ForEach(clause.Literals, literal => literals.Add(Rename(literal.Variable).Is(!literal.IsNegative)));
                cubesLeft = 4 + (2 * clause.SetSize);
                Cover(clause.Set, clause.Set);
                if (cubesLeft < 0)
                {
                    clauses.Truncate(before);
                    clauses.Add([.. literals, ~Define(clause.Set)!.Value]);
                }
            }

            return new Cnf(scopes.Prefix.HasDependencySets ? Prefix.FromDependencies(DependencySets()) : new Prefix([.. levels]), clauses);
        }

        private Variable Rename(Variable variable)
        {
            if (indices[variable.Index] == 0)
            {
                indices[variable.Index] = Add(variable, scopes.Prefix.Level(scopes.Origin(variable))).Index + 1;
            }

            return new Variable(indices[variable.Index] - 1);
        }

        private Variable Add(Variable? source, int level)
        {
            residual.sources.Add(source);
            levels.Add(level);
            return new Variable(levels.Count - 1);
        }

        /// <summary>Writes a clause for each cube of a cover between the two bounds, and returns the cover.</summary>
        private Edge Cover(Edge lower, Edge upper)
        {
            DeepStack.Guard();
            if (lower.IsFalse || cubesLeft < 0)
            {
                return Edge.False;
            }

            if (upper.IsTrue)
            {
                cubesLeft--;
                clauses.Add(literals.AsSpan());
                return Edge.True;
            }

            var level = Math.Min(kernel.Table.Level(lower), kernel.Table.Level(upper));
            var (lower0, lower1) = kernel.Table.Branches(lower, level);
            var (upper0, upper1) = kernel.Table.Branches(upper, level);
            literals.Add(Rename(scopes.Order[level]).Positive);
            var low = Cover(kernel.And(lower0, ~upper1), upper0);
            literals[^1] = ~literals[^1];
            var high = Cover(kernel.And(lower1, ~upper0), upper1);
            literals.RemoveAt(literals.Count - 1);
            var both = Cover(kernel.Or(kernel.And(lower0, ~low), kernel.And(lower1, ~high)), kernel.And(upper0, upper1));
            return kernel.Or(kernel.Table.Make(level, low, high), both);
        }

        /// <summary>A literal equal to the set, or null for a constant.</summary>
        private Literal? Define(Edge set) => set.IsConstant ? null : byNode.GetOrAdd(set.Node, () =>
        {
            DeepStack.Guard();
            var node = kernel.Table[set.Node];
            var (test, then, otherwise) = (Rename(scopes.Order[node.Level]).Positive, Define(node.High), Define(node.Low));
            var level = new[] { test, then ?? test, otherwise ?? test }.Max(literal => levels[literal.Index]);
            var output = Add(null, level + (level % 2));
            residual.definitions[output] = (test, then, otherwise, node.Low.IsTrue);
            if (scopes.Prefix.HasDependencySets)
            {
                supports[output] = formula.Walker.Support(set, out _);
            }

            DefineBranch(output.Positive, test, then, true);
            DefineBranch(output.Positive, ~test, otherwise, node.Low.IsTrue);
            return output;
        }).Is(!set.IsComplemented);

        private void DefineBranch(Literal output, Literal condition, Literal? value, bool constant)
        {
            if (value is { } literal)
            {
                clauses.Add(~condition, ~output, literal);
                clauses.Add(~condition, output, ~literal);
            }
            else
            {
                clauses.Add(~condition, output ^ !constant);
            }
        }

        private Variable[]?[] DependencySets()
        {
            var shared = new Dictionary<Variable[], Variable[]>();
            Variable[] Renamed(IEnumerable<Variable> set) =>
                [.. set.Where(universal => indices[universal.Index] > 0).Select(Rename).OrderBy(universal => universal.Index)];
            Variable[] Inherited(Variable[] set) => shared.GetOrAdd(set, () => Renamed(set));
            return [.. residual.sources.Select((source, index) => levels[index] % 2 == 1 ? null
                : source is { } variable ? Inherited(scopes.Prefix.Dependencies(scopes.Origin(variable)))
                : Renamed(supports[new Variable(index)].Select(level => scopes.Order[level])))];
        }
    }
}

using SymbSk.Bdd;

namespace SymbSk.Solving;

/// <summary>
/// Figure 1 of Balabanov, Chiang and Jiang, on BDDs. It expands the universals from the last to the first, and then gives
/// each, from the first to the last, the value that leaves no way to satisfy the matrix. A universal reads the existentials
/// that do not see it. The procedure succeeds on every false QBF, and on only some of the DQBFs that have such functions.
/// </summary>
/// <remarks>
/// In the paper's Example 7, y1 sees x1 and y2 sees x2. Expanding x2 gives y2 a copy y2', and there x1 = y2 and y2' wins.
/// Merging the copies makes that x1 = y2. What is left of the matrix then falls to x2 = y1.
/// </remarks>
internal sealed class HerbrandConstruct
{
    private readonly Formula formula;
    private readonly DiagramBuilder builder;
    private readonly Variable[] universals;

    /// <summary>For each variable of the diagrams, the formula's that it is or copies.</summary>
    private readonly List<Variable> origins;
    private readonly List<Edge> functions;

    private HerbrandConstruct(Formula formula, Budget budget)
    {
        (this.formula, universals) = (formula, [.. formula.Prefix.Universals]);
        origins = [.. Variable.Range(formula.Prefix.VariableCount)];
        builder = new DiagramBuilder([], sifts: true, Allowance.Unlimited, budget);
        functions = builder.Keep(new List<Edge>());
    }

    private Kernel Kernel => builder.Kernel;

    /// <summary>The functions as Skolem functions of the formula's complement, or null if the procedure finds none.</summary>
    public static CircuitCertificate? Run(Formula formula, Budget budget) => DeepStack.Run(() =>
    {
        var procedure = new HerbrandConstruct(formula, budget);
        var (builder, (_, aig, matrix)) = (procedure.builder, formula.Circuit);
        var diagram = builder.Evaluate(aig, [matrix], variable => builder.Variable(variable.Index))[0];
        return procedure.Construct(diagram, procedure.universals.Length) ? procedure.Certificate() : null;
    });

    /// <summary>Finds functions for the first so many universals, which are all that the matrix reads.</summary>
    private bool Construct(Edge matrix, int count)
    {
        DeepStack.Guard();
        if (count == 0)
        {
            // The paper stops one universal earlier. A DQBF that is true falls out here.
            return matrix.IsFalse;
        }

        var (last, sources) = (universals[count - 1], new Dictionary<int, int>());
        var held = builder.Keep(new[] { matrix, Expand(matrix, count, sources) });
        builder.Tidy();
        if (!Construct(held[1], count - 1))
        {
            return false;
        }

        var merges = sources.ToDictionary(pair => builder.LevelOf(pair.Key), pair => builder.Variable(pair.Value));
        for (var index = 0; index < functions.Count; index++)
        {
            functions[index] = Kernel.ComposeAll(functions[index], merges, []);
        }

        var played = Kernel.ComposeAll(
            held[0], functions.Index().ToDictionary(pair => builder.LevelOf(universals[pair.Index].Index), pair => pair.Item), []);
        Edge Survives(bool value) =>
            builder.Exists(Kernel.Cofactor(played, builder.LevelOf(last.Index), value), other => Sees(other, last));
        functions.Add(Survives(false));
        Array.Clear(held);
        return !Kernel.Intersects(functions[^1], Survives(true));
    }

    private bool Sees(int variable, Variable universal) =>
        !formula.Prefix.IsUniversal(origins[variable]) && formula.Prefix.Sees(origins[variable], universal);

    /// <summary>
    /// The matrix for both values of the last universal, with copies for true. An existential that sees all universals that
    /// are left will be read by no function, so it is quantified instead, and a QBF needs no copies.
    /// </summary>
    private Edge Expand(Edge matrix, int count, Dictionary<int, int> sources)
    {
        var last = universals[count - 1];
        var rest = builder.Exists(matrix, variable => universals.Take(count).All(universal => Sees(variable, universal)));
        var level = builder.LevelOf(last.Index);
        var (low, high) = (Kernel.Cofactor(rest, level, false), Kernel.Cofactor(rest, level, true));
        foreach (var variable in builder.Support(high).Where(variable => Sees(variable, last)).ToList())
        {
            sources[origins.Count] = variable;
            origins.Add(origins[variable]);
        }

        var copies = sources.ToDictionary(pair => builder.LevelOf(pair.Value), pair => builder.Variable(pair.Key));
        return Kernel.And(low, Kernel.ComposeAll(high, copies, []));
    }

    private CircuitCertificate Certificate()
    {
        var (aig, inputs) = (new Aig(), formula.Prefix.Existentials.ToList());
        var signals = inputs.Index().ToDictionary(pair => pair.Item.Index, pair => aig.Input(new Variable(pair.Index)));
        var gates = BddBridge.ToGates(builder.Walker, Kernel.Table, [.. functions], aig, level => signals[builder.VariableAt(level)]);
        string Name(Variable variable) => formula.Names[variable];
        return new CircuitCertificate(Answer.True, inputs.ConvertAll(Name), Array.ConvertAll(universals, Name), aig, gates);
    }
}

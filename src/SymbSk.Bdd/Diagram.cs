using System.Numerics;

namespace SymbSk.Bdd;

/// <summary>
/// A Boolean function in a <see cref="BddManager"/>. It stays valid through collection and sifting for as long as it is
/// reachable; disposing is optional and only releases its nodes sooner. Equal functions compare equal in constant time.
/// </summary>
public sealed class Diagram : IEquatable<Diagram>, IDisposable
{
    private readonly Edge edge;

    internal Diagram(BddManager manager, Edge edge) => (Manager, this.edge) = (manager, edge);

    /// <summary>The manager that holds the nodes.</summary>
    public BddManager Manager { get; }

    /// <summary>Whether this is the constant true.</summary>
    public bool IsTrue => Edge.IsTrue;

    /// <summary>Whether this is the constant false.</summary>
    public bool IsFalse => Edge.IsFalse;

    /// <summary>The number of nodes, the sink included.</summary>
    public int NodeCount => Manager.Walker.Size(Edge) + 1;

    internal bool IsDisposed { get; private set; }

    internal Edge Edge => IsDisposed ? throw new ObjectDisposedException(nameof(Diagram)) : edge;

    private Kernel Kernel => Manager.Kernel;

    /// <summary>Negation, in constant time.</summary>
    public static Diagram operator ~(Diagram f) => f.Manager.Wrap(~f.Edge);

    /// <summary>Conjunction.</summary>
    public static Diagram operator &(Diagram f, Diagram g) => f.Manager.Apply(() => f.Kernel.And(f.Edge, f.Own(g)));

    /// <summary>Disjunction.</summary>
    public static Diagram operator |(Diagram f, Diagram g) => f.Manager.Apply(() => f.Kernel.Or(f.Edge, f.Own(g)));

    /// <summary>Exclusive or.</summary>
    public static Diagram operator ^(Diagram f, Diagram g) => f.Manager.Apply(() => f.Kernel.Xor(f.Edge, f.Own(g)));

    /// <summary>Whether both are the same function of the same manager.</summary>
    public static bool operator ==(Diagram? f, Diagram? g) => Equals(f, g);

    /// <summary>Whether the functions or their managers differ.</summary>
    public static bool operator !=(Diagram? f, Diagram? g) => !Equals(f, g);

    /// <summary>The function that is false only where this is true and the other false.</summary>
    public Diagram Implies(Diagram other) => Manager.Apply(() => Kernel.Or(~Edge, Own(other)));

    /// <summary>The function that is true where both agree.</summary>
    public Diagram Iff(Diagram other) => Manager.Apply(() => ~Kernel.Xor(Edge, Own(other)));

    /// <summary>If this, then the first, else the second.</summary>
    public Diagram Ite(Diagram whenTrue, Diagram whenFalse) => Manager.Apply(() => Kernel.Ite(Edge, Own(whenTrue), Own(whenFalse)));

    /// <summary>Whether both can be true at once. Cheaper than building their conjunction.</summary>
    public bool Intersects(Diagram other) => BddManager.WithStack(() => Kernel.Intersects(Edge, Own(other)));

    /// <summary>Existential quantification.</summary>
    public Diagram Exists(params int[] variables) => Manager.Apply(() => Kernel.Exists(Edge, Cube(variables)));

    /// <summary>Universal quantification.</summary>
    public Diagram ForAll(params int[] variables) => Manager.Apply(() => ~Kernel.Exists(~Edge, Cube(variables)));

    /// <summary>The relational product: conjunction and existential quantification in one pass.</summary>
    public Diagram AndExists(Diagram other, params int[] variables) =>
        Manager.Apply(() => Kernel.AndExists(Edge, Own(other), Cube(variables)));

    /// <summary>The function with one variable fixed.</summary>
    public Diagram Cofactor(int variable, bool value) => Manager.Apply(() => Kernel.Cofactor(Edge, Level(variable), value));

    /// <summary>A function that agrees with this one wherever <paramref name="care"/> is true, and is usually smaller.</summary>
    public Diagram Restrict(Diagram care) => Manager.Apply(() => Kernel.Restrict(Edge, Own(care)));

    /// <summary>Substitutes a function for a variable.</summary>
    public Diagram Compose(int variable, Diagram function) => Manager.Apply(() =>
        Kernel.Ite(Own(function), Kernel.Cofactor(Edge, Level(variable), true), Kernel.Cofactor(Edge, Level(variable), false)));

    /// <summary>Substitutes functions for several variables at once, which also serves to rename variables.</summary>
    public Diagram Compose(IReadOnlyDictionary<int, Diagram> functions) => Manager.Apply(() =>
        Manager.Walker.Fold(Edge, Edge.True, child => ~child, (level, low, high) =>
        {
            var replaced = functions.TryGetValue(Manager.VariableAt(level), out var function);
            return Kernel.Ite(replaced ? Own(function!) : Kernel.Literal(level, true), high, low);
        }));

    /// <summary>The variables that the function depends on, in ascending order.</summary>
    public IReadOnlyList<int> Support() => [.. Manager.Walker.Support(Edge, out _).Select(Manager.VariableAt).Order()];

    /// <summary>
    /// The exact number of satisfying assignments to <paramref name="variableCount"/> variables that include the support.
    /// </summary>
    public BigInteger CountModels(int variableCount)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(variableCount, Support().Count);
        return Manager.Walker.CountModels(Edge, variableCount);
    }

    /// <summary>The value under an assignment indexed by variable. Walks one path and allocates nothing.</summary>
    public bool Evaluate(ReadOnlySpan<bool> assignment)
    {
        var (table, at) = (Kernel.Table, Edge);
        while (!at.IsConstant)
        {
            at = assignment[Manager.VariableAt(table.Level(at))] ? table.High(at) : table.Low(at);
        }

        return at.IsTrue;
    }

    /// <summary>Values that make the function true whatever the other variables are, or null if it is false.</summary>
    public IReadOnlyDictionary<int, bool>? Witness() => Cubes().FirstOrDefault();

    /// <summary>Disjoint cubes whose union is the function, made on demand. The manager must not sift meanwhile.</summary>
    public IEnumerable<IReadOnlyDictionary<int, bool>> Cubes()
    {
        var order = Manager.Order;
        foreach (var path in Manager.Walker.Paths(Edge))
        {
            yield return path.ToDictionary(step => order[step.Level], step => step.Value);
            ObjectDisposedException.ThrowIf(IsDisposed, this);
            if (order.Where((variable, level) => Manager.VariableAt(level) != variable).Any())
            {
                throw new InvalidOperationException("The variables were reordered during the enumeration.");
            }
        }
    }

    /// <inheritdoc/>
    public bool Equals(Diagram? other) => other is not null && Manager == other.Manager && Edge == other.Edge;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Diagram);

    /// <inheritdoc/>
    public override int GetHashCode() => edge.Code;

    /// <summary>Gives up the nodes now. Any later use throws <see cref="ObjectDisposedException"/>.</summary>
    public void Dispose() => IsDisposed = true;

    private Edge Own(Diagram other) =>
        other.Manager == Manager ? other.Edge : throw new ArgumentException("The diagrams belong to different managers.");

    private int Level(int variable)
    {
        Manager.Declare(variable);
        return Manager.LevelOf(variable);
    }

    private Edge Cube(int[] variables) => Kernel.PositiveCube(variables.Select(Level));
}

using System.Runtime.InteropServices;
using DecisionDiagrams;
using SymbSk.Bdd;

namespace SymbSk.Benchmarks;

/// <summary>What the workloads need of a BDD package. Operations do not consume their operands.</summary>
internal interface IBddPackage<T>
{
    T Constant(bool value);

    T Literal(int variable, bool value);

    T And(T f, T g);

    T Or(T f, T g);

    T Xor(T f, T g);

    T AndExists(T f, T g, int[] variables);

    void Release(T f);

    /// <summary>The share of all assignments that satisfy the function, by which results are compared.</summary>
    double Density(T f);
}

internal sealed class OurPackage(int variables) : IBddPackage<Diagram>
{
    public BddManager Manager { get; } = new(BddBenchmark.InitialNodes);

    public Diagram Constant(bool value) => value ? Manager.True : Manager.False;

    public Diagram Literal(int variable, bool value) => value ? Manager.Variable(variable) : ~Manager.Variable(variable);

    public Diagram And(Diagram f, Diagram g) => f & g;

    public Diagram Or(Diagram f, Diagram g) => f | g;

    public Diagram Xor(Diagram f, Diagram g) => f ^ g;

    public Diagram AndExists(Diagram f, Diagram g, int[] variables) => f.AndExists(g, variables);

    public void Release(Diagram f) => f.Dispose();

    public double Density(Diagram f) => (double)f.CountModels(variables) / Math.Pow(2, variables);
}

internal sealed class DecisionDiagramsPackage : IBddPackage<DD>
{
    private readonly DDManager<BDDNode> manager = new(BddBenchmark.InitialNodes);
    private readonly VarBool<BDDNode>[] all;

    public DecisionDiagramsPackage(int variables) => all = [.. Enumerable.Range(0, variables).Select(_ => manager.CreateBool())];

    public DD Constant(bool value) => value ? manager.True() : manager.False();

    public DD Literal(int variable, bool value) => value ? all[variable].Id() : manager.Not(all[variable].Id());

    public DD And(DD f, DD g) => manager.And(f, g);

    public DD Or(DD f, DD g) => manager.Or(f, g);

    public DD Xor(DD f, DD g) => manager.Ite(f, manager.Not(g), g);

    public DD AndExists(DD f, DD g, int[] variables) =>
        manager.Exists(manager.And(f, g), manager.CreateVariableSet([.. variables.Select(index => all[index])]));

    public void Release(DD f)
    {
        // Its handles are released by the garbage collector alone.
    }

    public double Density(DD f) => manager.SatCount(f) / Math.Pow(2, all.Length);
}

/// <summary>BuDDy, from Debian's libbdd-dev, with a cache that grows with its table and no cap on that growth.</summary>
internal sealed class BuddyPackage : IBddPackage<int>, IDisposable
{
    private const string Library = "libbdd.so.0";
    private readonly int count;

    public BuddyPackage(int variables)
    {
        count = variables;
        _ = bdd_init(BddBenchmark.InitialNodes, BddBenchmark.InitialNodes / 2) + bdd_setcacheratio(2)
            + bdd_setmaxincrease(1 << 26) + bdd_setvarnum(variables) + bdd_gbc_hook(0);
    }

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    public int Constant(bool value) => value ? 1 : 0;

    public int Literal(int variable, bool value) => value ? bdd_ithvar(variable) : bdd_nithvar(variable);

    public int And(int f, int g) => bdd_addref(bdd_apply(f, g, 0));

    public int Or(int f, int g) => bdd_addref(bdd_apply(f, g, 2));

    public int Xor(int f, int g) => bdd_addref(bdd_apply(f, g, 1));

    public int AndExists(int f, int g, int[] variables) =>
        bdd_addref(bdd_appex(f, g, 0, bdd_addref(bdd_makeset(variables, variables.Length))));

    public void Release(int f) => _ = bdd_delref(f);

    public double Density(int f) => bdd_satcount(f) / Math.Pow(2, count);

    public void Dispose() => bdd_done();

    [DllImport(Library)] private static extern int bdd_init(int nodes, int cache);

    [DllImport(Library)] private static extern void bdd_done();

    [DllImport(Library)] private static extern int bdd_setcacheratio(int ratio);

    [DllImport(Library)] private static extern int bdd_setmaxincrease(int nodes);

    [DllImport(Library)] private static extern int bdd_setvarnum(int variables);

    [DllImport(Library)] private static extern nint bdd_gbc_hook(nint handler);

    [DllImport(Library)] private static extern int bdd_ithvar(int variable);

    [DllImport(Library)] private static extern int bdd_nithvar(int variable);

    [DllImport(Library)] private static extern int bdd_apply(int f, int g, int operation);

    [DllImport(Library)] private static extern int bdd_appex(int f, int g, int operation, int variables);

    [DllImport(Library)] private static extern int bdd_makeset(int[] variables, int length);

    [DllImport(Library)] private static extern int bdd_addref(int f);

    [DllImport(Library)] private static extern int bdd_delref(int f);

    [DllImport(Library)] private static extern double bdd_satcount(int f);
}

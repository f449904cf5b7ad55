using System.Numerics;

namespace SymbSk.Solving.Questions;

/// <summary>Values of some kept variables with which one player wins, and the strategy for that if its finder had one.</summary>
internal sealed record Cube(Literal[] Literals, Strategy? Strategy = null);

/// <summary>The cubes that the methods have found for one player. Any thread may add to it and read it.</summary>
/// <param name="members">If the cubes are counted, the set of all their members, which is empty at first.</param>
/// <param name="account">The budget of that set. A method pays for it afterwards, since none may pause while it has the lock.</param>
internal sealed class CubeStore(MoveDiagram? members, Budget account)
{
    private readonly List<Cube> cubes = [];
    private volatile Tuple<BigInteger> size = new(0);
    private volatile int count;

    /// <summary>Whether memory ran out in the middle of adding a cube, so that the diagram cannot be relied on.</summary>
    private bool isTorn;

    /// <summary>If set, it is told of disjoint cubes that cover all that has been added.</summary>
    public Action<Literal[]>? OnCube { get; init; }

    public required Action OnGrowth { get; init; }

    public int Count => count;

    public bool IsCounted => members is not null;

    /// <summary>How many different members the cubes have, if they are counted.</summary>
    public BigInteger Size => size.Item1;

    public List<Cube> From(int start)
    {
        lock (cubes)
        {
            return cubes[start..];
        }
    }

    public void Add(Cube cube, Budget payer)
    {
        long work;
        lock (cubes)
        {
            var before = account.Spent;
            RequireWhole();
            isTorn = true;
            Tell(cube.Literals);
            size = new(Size + (members?.Add(cube.Literals) ?? 0));
            cubes.Add(cube);
            count = cubes.Count;
            isTorn = false;
            work = account.Spent - before;
        }

        OnGrowth();
        payer.Spend(work);
    }

    /// <summary>Tells of those members of a cube that are not in the store.</summary>
    public void Announce(Literal[] cube)
    {
        RequireWhole();
        Tell(cube);
    }

    /// <summary>The union of the cubes as multiplexers, and their order. They must be counted.</summary>
    public (Predicate Union, Variable[] Order) Freeze()
    {
        lock (cubes)
        {
            RequireWhole();
            return (members!.ToPredicate(), members.Order);
        }
    }

    private void Tell(Literal[] cube)
    {
        if (OnCube is null)
        {
            return;
        }

        foreach (var part in members!.Outside(cube))
        {
            account.Spend(64);
            OnCube(part);
        }
    }

    private void RequireWhole()
    {
        if (isTorn)
        {
            throw new LimitException(Limits.MemoryReason);
        }
    }
}

namespace SymbSk.Sat;

/// <summary>
/// Picks decisions in one of two modes. The focused mode moves the variables of each conflict to the front of a queue;
/// it costs nothing per assignment, which suits many easy calls. The stable mode uses decaying scores and steers
/// towards the longest conflict-free trail, which finds models. Both save phases.
/// </summary>
internal sealed class Decider(Propagator propagator)
{
    private const int None = -1;

    private readonly VariableHeap heap = new();
    private Link[] links = [];
    private bool[] saved = [];
    private sbyte[] target = [];
    private long[] sortKeys = [];
    private int front = None;

    /// <summary>Every variable nearer the front than this one is assigned.</summary>
    private int next = None;
    private long clock;
    private int targetLength;

    public bool IsStable { get; private set; }

    public void Declare(Variable variable)
    {
        Spans.Reach(ref links, variable.Index);
        Spans.Reach(ref saved, variable.Index);
        Spans.Reach(ref target, variable.Index);
        heap.Declare(variable);
        Enqueue(variable.Index);
        next = variable.Index;
        if (IsStable)
        {
            heap.Insert(variable);
        }
    }

    public void Prefer(Literal literal) => saved[literal.Index] = !literal.IsNegative;

    public void SwitchMode()
    {
        IsStable = !IsStable;
        next = front;
        targetLength = 0;
        for (var index = 0; IsStable && index < propagator.VariableCount; index++)
        {
            heap.Insert(new Variable(index));
        }
    }

    public Literal Pick()
    {
        if (IsStable)
        {
            while (heap.Count > 0)
            {
                var variable = heap.Pop();
                if (propagator[variable.Positive] == 0)
                {
                    var aim = targetLength > 0 ? target[variable.Index] : 0;
                    return variable.Is(aim == 0 ? saved[variable.Index] : aim > 0);
                }
            }

            return Literal.None;
        }

        while (next != None && propagator[new Variable(next).Positive] != 0)
        {
            next = links[next].Older;
        }

        return next == None ? Literal.None : new Variable(next).Is(saved[next]);
    }

    /// <summary>Called with the literals that a backtrack is about to take off the trail.</summary>
    public void Release(ReadOnlySpan<Literal> literals, bool savePhases)
    {
        var newest = next == None ? -1 : links[next].Stamp;
        foreach (var literal in literals)
        {
            if (savePhases)
            {
                saved[literal.Index] = !literal.IsNegative;
            }

            if (IsStable)
            {
                heap.Insert(literal.Variable);
            }
            else if (links[literal.Index].Stamp > newest)
            {
                (next, newest) = (literal.Index, links[literal.Index].Stamp);
            }
        }
    }

    /// <summary>Called with the assigned variables that a conflict involved.</summary>
    public void Bump(Span<Literal> involved)
    {
        if (IsStable)
        {
            foreach (var literal in involved)
            {
                heap.Bump(literal.Variable);
            }

            heap.Decay(0.95);
            AimAt(propagator.Trail[..propagator.EndOfLevel(propagator.Level - 1)]);
            return;
        }

        Spans.Reach(ref sortKeys, involved.Length);
        var keys = sortKeys.AsSpan(0, involved.Length);
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = links[involved[i].Index].Stamp;
        }

        keys.Sort(System.Runtime.InteropServices.MemoryMarshal.Cast<Literal, int>(involved));
        foreach (var literal in involved)
        {
            MoveToFront(literal.Index);
        }
    }

    /// <summary>Forgets the target. Some rounds first adopt it as the saved phases, and some reset those.</summary>
    public void Rephase(long round)
    {
        for (var index = 0; IsStable && index < propagator.VariableCount; index++)
        {
            saved[index] = round % 2 == 1 ? round % 4 == 1 : target[index] == 0 ? saved[index] : target[index] > 0;
            target[index] = 0;
        }

        ForgetTarget();
    }

    public void ForgetTarget() => targetLength = 0;

    private void AimAt(ReadOnlySpan<Literal> consistent)
    {
        if (consistent.Length > targetLength)
        {
            targetLength = consistent.Length;
            foreach (var literal in consistent)
            {
                target[literal.Index] = (sbyte)(literal.IsNegative ? -1 : 1);
            }
        }
    }

    private void MoveToFront(int index)
    {
        if (index == front)
        {
            return;
        }

        var link = links[index];
        links[link.Newer].Older = link.Older;
        if (link.Older != None)
        {
            links[link.Older].Newer = link.Newer;
        }

        Enqueue(index);
    }

    private void Enqueue(int index)
    {
        links[index] = new Link(front, None, ++clock);
        if (front != None)
        {
            links[front].Newer = index;
        }

        front = index;
    }

    private record struct Link(int Older, int Newer, long Stamp);
}

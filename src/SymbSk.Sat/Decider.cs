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
    private sbyte[] best = [];
    private bool[] isRetired = [];
    private long[] sortKeys = [];
    private int front = None;

    /// <summary>Every variable nearer the front than this one is assigned.</summary>
    private int next = None;
    private int activeCount;
    private long clock;
    private int targetLength;
    private int bestLength;

    public bool IsStable { get; private set; }

    /// <summary>The value that each variable had last.</summary>
    public Span<bool> Phases => saved;

    /// <summary>Enters a new variable, or one that was retired.</summary>
    public void Declare(Variable variable)
    {
        Spans.Reach(ref links, variable.Index);
        Spans.Reach(ref saved, variable.Index);
        Spans.Reach(ref target, variable.Index);
        Spans.Reach(ref best, variable.Index);
        Spans.Reach(ref isRetired, variable.Index);
        isRetired[variable.Index] = false;
        activeCount++;
        heap.Declare(variable);
        Enqueue(variable.Index);
        next = variable.Index;
        if (IsStable)
        {
            heap.Insert(variable);
        }
    }

    /// <summary>Takes an eliminated variable out of the decisions.</summary>
    public void Retire(Variable variable)
    {
        isRetired[variable.Index] = true;
        activeCount--;
        Dequeue(variable.Index);
        next = front;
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
        var index = Next();
        if (index == None)
        {
            return Literal.None;
        }

        var aim = IsStable && targetLength > 0 ? target[index] : 0;
        return new Variable(index).Is(aim == 0 ? saved[index] : aim > 0);
    }

    /// <summary>The level that a restart to this one would get back to by making the same decisions again.</summary>
    public int ReusableLevel(int level)
    {
        var index = Next();
        bool ComesFirst(Literal decision) => IsStable
            ? heap.Score(decision.Variable) > heap.Score(new Variable(index))
            : links[decision.Index].Stamp > links[index].Stamp;
        while (index != None && level < propagator.Level && ComesFirst(propagator.DecisionOf(level + 1)))
        {
            level++;
        }

        return level;
    }

    /// <summary>Takes the levels above this one off the trail, and makes their variables candidates again.</summary>
    public void Backtrack(int level, bool savePhases)
    {
        if (level >= propagator.Level)
        {
            return;
        }

        var newest = next == None ? -1 : links[next].Stamp;
        foreach (var literal in propagator.Trail[propagator.EndOfLevel(level)..])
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

        propagator.Backtrack(level);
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
            Remember(target, ref targetLength);
            Remember(best, ref bestLength);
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
            Dequeue(literal.Index);
            Enqueue(literal.Index);
        }
    }

    /// <summary>Sets all phases to one value, or with none, to those of the longest conflict-free trail since the last time.</summary>
    public void Rephase(bool? value)
    {
        for (var index = 0; index < propagator.VariableCount; index++)
        {
            saved[index] = value ?? (best[index] == 0 ? saved[index] : best[index] > 0);
            target[index] = 0;
        }

        ForgetTarget();
    }

    public void ForgetTarget() => targetLength = bestLength = 0;

    /// <summary>The first unassigned variable of the mode's order.</summary>
    private int Next()
    {
        // In a circuit the last decision assigns most variables, and finding that out one by one would take a third of an easy call.
        if (propagator.Trail.Length == activeCount)
        {
            return None;
        }

        if (IsStable)
        {
            while (heap.Count > 0 && (propagator[heap.Top.Positive] != 0 || isRetired[heap.Top.Index]))
            {
                heap.Pop();
                propagator.Ticks++;
            }

            return heap.Count == 0 ? None : heap.Top.Index;
        }

        while (next != None && propagator[new Variable(next).Positive] != 0)
        {
            next = links[next].Older;
        }

        return next;
    }

    private void Remember(sbyte[] phases, ref int length)
    {
        var consistent = propagator.Trail[..propagator.EndOfLevel(propagator.Level - 1)];
        if (consistent.Length > length)
        {
            length = consistent.Length;
            foreach (var literal in consistent)
            {
                phases[literal.Index] = (sbyte)(literal.IsNegative ? -1 : 1);
            }
        }
    }

    private void Dequeue(int index)
    {
        var link = links[index];
        ref var fromNewer = ref link.Newer == None ? ref front : ref links[link.Newer].Older;
        fromNewer = link.Older;
        if (link.Older != None)
        {
            links[link.Older].Newer = link.Newer;
        }
    }

    private void Enqueue(int index)
    {
        links[index] = new Link(front, ++clock);
        if (front != None)
        {
            links[front].Newer = index;
        }

        front = index;
    }

    private struct Link(int older, long stamp)
    {
        public int Older = older;
        public int Newer = None;
        public long Stamp = stamp;
    }
}

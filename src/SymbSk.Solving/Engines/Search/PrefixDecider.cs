namespace SymbSk.Solving.Engines.Search;

/// <summary>Picks the most active open variable of the outermost block that has one, in its last phase.</summary>
internal sealed class PrefixDecider
{
    private readonly SearchState state;
    private readonly VariableHeap[] heaps;
    private readonly List<Variable>[] blocks;

    /// <summary>Each variable's index in its block's heap.</summary>
    private readonly Variable[] slots;
    private readonly bool[] phases;
    private double increment = 1;
    private int outermost;

    public PrefixDecider(SearchState state, int seed)
    {
        this.state = state;
        var random = new Random(seed);
        heaps = [.. Enumerable.Range(0, state.Levels.DefaultIfEmpty(0).Max() + 1).Select(_ => new VariableHeap())];
        blocks = Array.ConvertAll(heaps, _ => new List<Variable>());
        (slots, phases) = (new Variable[state.Levels.Length], new bool[state.Levels.Length]);
        foreach (var (index, level) in state.Levels.Index())
        {
            slots[index] = new Variable(blocks[level].Count);
            blocks[level].Add(new Variable(index));
            heaps[level].Declare(slots[index]);
            heaps[level].SetScore(slots[index], seed == 0 ? 0 : random.NextDouble());
            heaps[level].Insert(slots[index]);
        }
    }

    public void Release(Literal literal)
    {
        var level = state.Levels[literal.Index];
        phases[literal.Index] = !literal.IsNegative;
        heaps[level].Insert(slots[literal.Index]);
        outermost = Math.Min(outermost, level);
    }

    public void Bump(Literal literal)
    {
        var (heap, slot) = (heaps[state.Levels[literal.Index]], slots[literal.Index]);
        heap.SetScore(slot, heap.Score(slot) + increment);
    }

    public void Decay()
    {
        increment /= 0.95;
        if (increment > 1e100)
        {
            increment /= 1e100;
            foreach (var (index, slot) in slots.Index())
            {
                heaps[state.Levels[index]].SetScore(slot, heaps[state.Levels[index]].Score(slot) / 1e100);
            }
        }
    }

    public Literal Pick()
    {
        for (; outermost < heaps.Length; outermost++)
        {
            while (heaps[outermost].Count > 0)
            {
                var variable = blocks[outermost][heaps[outermost].Pop().Index];
                if (state[variable.Positive] == 0)
                {
                    return variable.Is(phases[variable.Index]);
                }
            }
        }

        return Literal.None;
    }
}

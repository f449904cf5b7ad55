namespace SymbSk.Solving.Incremental;

/// <summary>The blocks of a growing circuit's inputs. Even blocks are existential, and only block 0 may be empty.</summary>
internal sealed class Alternation(GrowingCircuit circuit)
{
    private readonly SortedDictionary<int, int> blockOfLevel = [];
    private readonly List<int> blockOfInput = [];
    private readonly List<List<Variable>> members = [[]];
    private bool hasBegun;

    /// <summary>The block that moves first.</summary>
    public int First => members[0].Count == 0 ? 1 : 0;

    /// <summary>The number of blocks. If universals move first, an existential block follows, since only it can name a core.</summary>
    public int Depth => Math.Max(members.Count, (2 * First) + 1);

    public IReadOnlyList<Variable> this[int block] => block < members.Count ? members[block] : [];

    /// <summary>An input that is set before the play has block -1.</summary>
    public int BlockOf(Variable input) => blockOfInput[input.Index];

    /// <summary>Takes in the new inputs, unless that would move older ones to other blocks or change who moves first.</summary>
    public bool TryExtend()
    {
        Variable[] added = [.. Enumerable.Range(0, circuit.InputCount).Skip(blockOfInput.Count).Select(index => new Variable(index))];
        var (first, isNew, block) = (First, !hasBegun, 0);
        hasBegun = true;
        var levels = added.Select(circuit.InputLevel).Where(level => level != GrowingCircuit.BeforePlay);
        if (added.Length > 0)
        {
            foreach (var level in levels.Union(blockOfLevel.Keys).Order().ToArray())
            {
                block += (level ^ block) & 1;
                if (!blockOfLevel.TryAdd(level, block) && blockOfLevel[level] != block)
                {
                    return false;
                }

                if (block == members.Count)
                {
                    members.Add([]);
                }
            }
        }

        foreach (var input in added)
        {
            blockOfInput.Add(blockOfLevel.GetValueOrDefault(circuit.InputLevel(input), -1));
            members.ElementAtOrDefault(blockOfInput[^1])?.Add(input);
        }

        return isNew || first == First;
    }
}

namespace SymbSk.Solving.Engines.Expansion;

/// <summary>
/// Recursive counterexample-guided expansion, after Janota, Klieber, Marques-Silva and Clarke's RAReQS. A block picks a move that
/// beats the replies it knows, and the next block tries to answer it in the same way. A block without a move hands the replies
/// that beat it to its player's previous block, which must beat those too from then on. A subclass says how a block holds its
/// replies.
/// </summary>
internal abstract class ExpansionLoop(Aig circuit, Tuning tuning)
{
    /// <summary>Plays until one of the first two blocks has no move, and returns that block. Its player has lost.</summary>
    /// <param name="first">The block that moves first.</param>
    /// <param name="depth">The number of blocks. A play that gets past the last is lost for whoever would be next.</param>
    protected int FindLoser(int first, int depth)
    {
        var block = first;
        while (true)
        {
            if (block < depth && TryMove(block))
            {
                // Instances from earlier plays mostly slow a block down. A new play is the safe moment to drop them.
                if (++block < depth && IsBloated(SizeOf(block)))
                {
                    Forget(block);
                }
            }
            else if (block < first + 2)
            {
                return block;
            }
            else
            {
                Refine(block);
                block -= 2;
            }
        }
    }

    /// <summary>Looks for a move that survives every reply that the block knows, and plays it.</summary>
    protected abstract bool TryMove(int block);

    /// <summary>Tells the block two before this one of the last reply, followed by each of the replies that beat this one.</summary>
    protected abstract void Refine(int block);

    protected abstract (int Instances, int Gates) SizeOf(int block);

    protected abstract void Forget(int block);

    private bool IsBloated((int Instances, int Gates) size) =>
        size.Instances > tuning[Tunables.KeptInstances] && size.Gates > (4 * circuit.Count) + tuning[Tunables.KeptGates];
}

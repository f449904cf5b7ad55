namespace SymbSk;

/// <summary>Copies cones of one AIG into another, or into itself, with a signal of the caller's choice for each input.</summary>
internal sealed class AigCopier(Aig source, Aig target, Func<Variable, Signal> input)
{
    private readonly Stack<Signal> pending = new();
    private (int Stamp, Signal Image)[] images = [];
    private int stamp = 1;

    /// <summary>The gates that the last copy built.</summary>
    public long Work { get; private set; }

    /// <summary>Forgets all copies, in constant time, after the inputs' signals have changed.</summary>
    public void Reset() => stamp++;

    /// <summary>Fixes the image of a node, so that copying stops there.</summary>
    public void Map(Signal signal, Signal image)
    {
        Spans.Reach(ref images, source.Count);
        images[signal.Node] = (stamp, image ^ signal.IsNegated);
    }

    public Signal Copy(Signal root)
    {
        Work = 0;
        Map(Signal.False, Signal.False);
        pending.Push(root);
        while (pending.TryPeek(out var signal))
        {
            if (Has(signal))
            {
                pending.Pop();
            }
            else if (source.IsInput(signal))
            {
                images[signal.Node] = (stamp, input(source.VariableOf(signal)));
            }
            else
            {
                CopyGate(signal);
            }
        }

        return Image(root);
    }

    private void CopyGate(Signal gate)
    {
        var (left, right) = (source.Left(gate), source.Right(gate));
        if (!Has(left))
        {
            pending.Push(left);
        }
        else if (Image(left) == Signal.False)
        {
            images[gate.Node] = (stamp, Signal.False);
        }
        else if (!Has(right))
        {
            pending.Push(right);
        }
        else
        {
            images[gate.Node] = (stamp, target.And(Image(left), Image(right)));
            Work++;
        }
    }

    private bool Has(Signal signal) => images[signal.Node].Stamp == stamp;

    private Signal Image(Signal signal) => images[signal.Node].Image ^ signal.IsNegated;
}

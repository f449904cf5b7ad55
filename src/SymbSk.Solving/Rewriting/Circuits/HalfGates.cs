namespace SymbSk.Solving.Rewriting.Circuits;

/// <summary>
/// Recovers gates of which only one direction was written down (Plaisted and Greenbaum's encoding). If "not g" occurs only
/// in conjuncts such as (not g or a) and (not g or b), then g is best made true wherever a and b allow it: g = a and b.
/// Gates are taken from the output downwards, each after all conjuncts that read it are spoken for, so no cycle forms.
/// </summary>
internal sealed class HalfGates
{
    private readonly Circuit circuit;
    private readonly Aig aig;
    private readonly Substitution substitution;
    private readonly Budget budget;
    private readonly List<Conjunct> conjuncts;

    /// <summary>By the code of an input's signal, the conjuncts that have it as a literal.</summary>
    private readonly List<Conjunct>?[] occurrences;

    /// <summary>By code: the literal occurs where no definition can take it away.</summary>
    private readonly bool[] isBarred;

    /// <summary>For each node, the open conjuncts and the gates below them that read it.</summary>
    private readonly int[] readers;
    private readonly PriorityQueue<Signal, (int Loss, int Order)> candidates = new();
    private readonly Stack<Signal> pending = new();

    public HalfGates(Circuit circuit, Substitution substitution, Budget budget)
    {
        (this.circuit, aig, this.substitution, this.budget) = (circuit, circuit.Aig, substitution, budget);
        conjuncts = aig.Conjuncts(circuit.Matrix).ConvertAll(signal => new Conjunct(signal, [.. aig.Disjuncts(signal)]));
        (occurrences, isBarred, readers) = (new List<Conjunct>?[2 * aig.Count], new bool[2 * aig.Count], new int[aig.Count]);
    }

    public void Find()
    {
        conjuncts.ForEach(Index);
        var cone = aig.Cone([circuit.Matrix]);
        foreach (var gate in Enumerable.Reverse(cone).Where(node => aig.IsGate(node) && readers[node.Node] > 0))
        {
            foreach (var operand in (ReadOnlySpan<Signal>)[aig.Left(gate), aig.Right(gate)])
            {
                readers[operand.Node]++;
                isBarred[operand.Code] |= isBarred[gate.Code];
                isBarred[(~operand).Code] |= isBarred[(~gate).Code];
            }
        }

        conjuncts.FindAll(conjunct => !conjunct.Literals.Any(IsCandidate)).ForEach(Close);
        cone.FindAll(aig.IsInput).ForEach(Consider);
        while (candidates.TryDequeue(out var literal, out var priority))
        {
            if (IsCandidate(literal) && Loss(literal) == priority.Loss)
            {
                Define(literal);
            }
        }
    }

    private void Index(Conjunct conjunct)
    {
        budget.Spend(16 + (8 * conjunct.Literals.Length));
        bool MayBeDefined(Variable variable) =>
            !circuit.Prefix.IsUniversal(variable) && substitution.Sight.Allows(variable, conjunct.Signal);
        foreach (var literal in conjunct.Literals)
        {
            isBarred[literal.Code] |= aig.IsGate(literal) || !MayBeDefined(aig.VariableOf(literal));
            readers[literal.Node]++;
            (occurrences[literal.Code] ??= []).Add(conjunct);
        }
    }

    private bool IsCandidate(Signal literal) => aig.IsInput(literal) && !isBarred[literal.Code] && occurrences[literal.Code] is not null;

    /// <summary>The open conjuncts that read the variable in some other way, and so could no longer define one themselves.</summary>
    private int Loss(Signal literal) => readers[literal.Node] - occurrences[literal.Code]!.Count;

    private void Consider(Signal input)
    {
        foreach (var literal in (ReadOnlySpan<Signal>)[input, ~input])
        {
            if (IsCandidate(literal))
            {
                candidates.Enqueue(literal, (Loss(literal), -aig.VariableOf(literal).Index));
            }
        }
    }

    private void Define(Signal literal)
    {
        var others = occurrences[(~literal).Code]?.FindAll(conjunct => !conjunct.IsClosed) ?? [];
        var own = occurrences[literal.Code]!;
        if (Loss(literal) > others.Count || others.Intersect(own).Any())
        {
            return;
        }

        var function = aig.All([.. own.Select(conjunct => aig.Without(conjunct.Signal, literal))]);
        substitution.Propose(~aig.LiteralOf(literal), function, [.. own.Select(conjunct => conjunct.Signal)]);
        isBarred[literal.Code] = isBarred[(~literal).Code] = true;
        own.ForEach(Close);
        others.ForEach(Close);
    }

    private void Close(Conjunct conjunct)
    {
        conjunct.IsClosed = true;
        foreach (var literal in conjunct.Literals)
        {
            isBarred[literal.Code] = true;
            pending.Push(literal);
        }

        while (pending.TryPop(out var signal))
        {
            budget.Spend(8);
            if (--readers[signal.Node] == 0 && aig.IsGate(signal))
            {
                pending.Push(aig.Left(signal));
                pending.Push(aig.Right(signal));
            }
            else if (aig.IsInput(signal))
            {
                Consider(signal);
            }
        }
    }

    private sealed class Conjunct(Signal signal, Signal[] literals)
    {
        public Signal Signal => signal;

        public Signal[] Literals => literals;

        public bool IsClosed { get; set; }
    }
}

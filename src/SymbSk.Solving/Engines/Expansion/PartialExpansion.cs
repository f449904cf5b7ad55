using System.Diagnostics;
using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving.Engines.Expansion;

/// <summary>
/// One block's view of the game: its goal, instantiated for some sequences of the opponent's later moves. The player's
/// own later blocks get a copy per sequence before them. Outer variables stay symbolic, so instances serve every play.
/// </summary>
internal sealed class PartialExpansion : IClauseSink
{
    private static readonly Counter Instances = new("instances");

    private readonly Circuit circuit;
    private readonly int level;
    private readonly bool tracksCores;
    private readonly Budget budget;
    private readonly Aig aig = new();
    private readonly MoveTree tree = new();
    private readonly SatSolver solver;
    private readonly Tseitin encoder;
    private readonly AigCopier copier;
    private readonly Signal[] images;
    private readonly Dictionary<MoveVertex, Dictionary<Literal[], (MoveVertex Vertex, int FirstCopy)>> branches = [];

    /// <summary>For each input of the AIG, the variable that it copies and the vertex where it is chosen.</summary>
    private readonly List<(Variable Source, int Home)> copies = [];
    private readonly List<Signal> nodeOfVariable = [];

    /// <summary>A gate belongs to the deepest vertex among its inputs. They lie on one path, where deeper is younger.</summary>
    private readonly NodeLevels homes;
    private readonly List<Literal> outerInputs = [];
    private readonly Dictionary<Literal, MoveVertex> selectors = [];
    private readonly List<(MoveVertex Leaf, Signal Instance)> instances = [];
    private MoveVertex asserting;
    private Random? shuffler;

    public PartialExpansion(Circuit circuit, int level, bool tracksCores, bool keepsProof, Budget budget)
    {
        (this.circuit, this.level, this.tracksCores, this.budget) = (circuit, level, tracksCores, budget);

        // Every block has tables over the whole circuit, which adds up where there are thousands of blocks.
        budget.Spend(circuit.Prefix.VariableCount + (circuit.Aig.Count / 4));
        solver = budget.NewSolver(keepsProof ? new ResolutionProof() : null);
        encoder = new Tseitin(aig, this, bothPolarities: true);
        images = new Signal[circuit.Prefix.VariableCount];
        copier = new AigCopier(circuit.Aig, aig, ImageOf);
        (asserting, homes) = (tree.Root, new NodeLevels(aig, copy => copies[copy.Index].Home));
        foreach (var variable in circuit.Prefix.Variables.TakeWhile(variable => circuit.Prefix.Level(variable) <= level))
        {
            images[variable.Index] = Signal.OfNode(copies.Count + 1);
            copies.Add((variable, 0));
        }

        if (level == Blocks.Length - 1)
        {
            Add([]);
        }
    }

    /// <summary>What is known to follow from the matrix. The list may grow. The existential player's instances hold it too.</summary>
    public List<Predicate> Facts { get; init; } = [];

    public int InstanceCount => instances.Count;

    public long Conflicts => solver.Conflicts;

    public int Size => aig.Count;

    private Variable[][] Blocks => circuit.Prefix.Blocks;

    /// <summary>Adds the instance for the opponent's moves at the next level, two levels after that, and so on.</summary>
    public void Add(Literal[][] path)
    {
        Debug.Assert(path.Length == (Blocks.Length - level) / 2, "A path has a move for each of the opponent's later blocks.");
        var (vertex, isNew) = (tree.Root, path.Length == 0);
        foreach (var (depth, move) in path.Index())
        {
            var own = Blocks.ElementAtOrDefault(level + (2 * depth) + 2) ?? [];
            (vertex, var firstCopy) = branches.GetOrAdd(vertex, () => new(LiteralsComparer.Instance)).GetOrAdd(move, () =>
            {
                var child = tree.Add(vertex, move);
                copies.AddRange(own.Select(variable => (variable, child.Id)));
                isNew = true;
                return (child, copies.Count - own.Length);
            });
            Array.ForEach(move, literal => images[literal.Index] = Signal.Of(!literal.IsNegative));
            for (var i = 0; i < own.Length; i++)
            {
                images[own[i].Index] = Signal.OfNode(firstCopy + i + 1);
            }
        }

        if (isNew)
        {
            Instantiate(vertex);
        }
    }

    /// <summary>Looks for a move that survives every instance, given the outer values, and writes it into them.</summary>
    public bool TryMove(bool[] values)
    {
        var hasMove = solver.Solve(Assumptions(values).AsSpan());
        if (hasMove)
        {
            ReadMove(values);
        }

        return hasMove;
    }

    /// <summary>Changes the move that was just found, so that as many variables as possible have this value.</summary>
    public void PushMove(bool[] values, bool value)
    {
        // The variables take their turns in a new order each time, so that the moves differ.
        var (assumptions, variables) = (Assumptions(values), Array.FindAll(Blocks[level], variable => !LiteralOf(variable).IsNone));
        (shuffler ??= new Random(1)).Shuffle(variables);
        foreach (var variable in variables)
        {
            assumptions.Add(LiteralOf(variable) ^ !value);
            if (values[variable.Index] == value)
            {
                continue;
            }

            if (solver.SolveWithin(budget[Tunables.ExtremeConflicts], assumptions.AsSpan()) == true)
            {
                ReadMove(values);
            }
            else
            {
                assumptions.RemoveAt(assumptions.Count - 1);
            }
        }
    }

    /// <summary>After a failure, sequences of the opponent's moves that together beat every move. A core or a proof narrows them.</summary>
    public List<Literal[][]> Refutation()
    {
        var used = solver.Proof?.UsedTags().ToHashSet();
        var leaves = tracksCores
            ? solver.Core.ToArray().Where(selectors.ContainsKey).Select(selector => selectors[selector])
            : instances.Select(instance => instance.Leaf).Where(leaf => used?.Contains(leaf.Id) != false);
        return [.. leaves.Select(PathTo)];
    }

    /// <summary>After a failure, the opponent's functions for its later blocks, given its outer values.</summary>
    /// <remarks>
    /// Take "exists a, for all u: a = u", seen from a's block. The instances are (not a) for u = 0 and (a) for u = 1, and
    /// together they are unsatisfiable. The opponent tries its moves in that order, and plays the first whose instance the
    /// real play falsifies: u = 0 if a is true, and else u = 1. Where the player still moves after u, an instance holds
    /// copies that are not played yet, and an interpolant over what is played stands in for it.
    /// </remarks>
    public void Extract(Strategy strategy, bool[] values, Budget later)
    {
        var inRealPlay = new AigCopier(aig, strategy.Aig, copy => RealValue(copy, strategy.Aig, values));
        var opponentMovesLast = (Blocks.Length - level) % 2 == 0;
        if (opponentMovesLast)
        {
            instances.ForEach(entry => entry.Leaf.Survives = () => inRealPlay.Copy(entry.Instance));
        }

        int HomeOf(Variable variable) => homes[nodeOfVariable[variable.Index]];
        Signal MeaningOf(Variable variable) => inRealPlay.Copy(nodeOfVariable[variable.Index]);
        tree.Extract(strategy, solver.Proof!, HomeOf, MeaningOf, later);
        strategy.UnlessWon(circuit);
    }

    public Variable NewVariable(Signal node)
    {
        var variable = solver.NewVariable();
        nodeOfVariable.Add(node);
        if (aig.IsInput(node) && circuit.Prefix.Level(copies[aig.VariableOf(node).Index].Source) < level)
        {
            outerInputs.Add(variable.Positive);
        }

        return variable;
    }

    public void Add(ReadOnlySpan<Literal> clause, Signal? gate)
    {
        budget.Spend(8 + clause.Length);
        solver.AddTagged(clause, solver.Proof is null ? 0 : gate is { } defined ? homes[defined] : asserting.Id);
    }

    private static Literal[][] PathTo(MoveVertex leaf)
    {
        var path = new Literal[leaf.Depth][];
        for (var vertex = leaf; vertex.Parent is not null; vertex = vertex.Parent)
        {
            path[vertex.Depth - 1] = vertex.Move;
        }

        return path;
    }

    private Literal LiteralOf(Variable own) => encoder.Find(aig.Input(new Variable(images[own.Index].Node - 1)));

    private void ReadMove(bool[] values)
    {
        foreach (var variable in Blocks[level])
        {
            var literal = LiteralOf(variable);
            values[variable.Index] = !literal.IsNone && solver.IsTrue(literal);
        }
    }

    private List<Literal> Assumptions(bool[] values)
    {
        Literal Given(Literal input) => input ^ !values[copies[aig.VariableOf(nodeOfVariable[input.Index]).Index].Source.Index];
        return [.. outerInputs.Select(Given), .. selectors.Keys];
    }

    /// <summary>The variable's value or copy on the path that was added last.</summary>
    private Signal ImageOf(Variable variable) =>
        images[variable.Index].IsConstant ? images[variable.Index] : aig.Input(new Variable(images[variable.Index].Node - 1));

    /// <summary>Outer variables are fixed by now, and every other copy stands for the variable that it copies.</summary>
    private Signal RealValue(Variable copy, Aig target, bool[] values)
    {
        var source = copies[copy.Index].Source;
        return circuit.Prefix.Level(source) < level ? Signal.Of(values[source.Index]) : target.Input(source);
    }

    private void Instantiate(MoveVertex leaf)
    {
        copier.Reset();
        var instance = copier.Copy(circuit.Matrix ^ (level % 2 == 1));
        budget.Spend(16 + (4 * copier.Work));
        if (level % 2 == 0)
        {
            foreach (var fact in Facts)
            {
                budget.Spend(4 * fact.Aig.Count);
                instance = aig.And(instance, fact.In(aig, ImageOf));
            }
        }

        budget.Count(Instances);
        instances.Add((leaf, instance));
        asserting = leaf;
        Literal? selector = tracksCores ? NewVariable(Signal.False).Positive : null;
        if (selector is { } guard)
        {
            selectors[guard] = leaf;
        }

        encoder.Assert(instance, selector);
    }
}

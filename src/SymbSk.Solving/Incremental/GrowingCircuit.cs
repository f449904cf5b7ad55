using SymbSk.Recovery;

namespace SymbSk.Solving.Incremental;

/// <summary>
/// An assertion stack as the kept engine reads it: as gates, brought up to date before each call. A new existential that lasting
/// clauses define is replaced by its gate, so that it is never searched for.
/// </summary>
/// <remarks>
/// A universal that a call may fix is steered: the matrix reads "if it is fixed, then its given value, else itself", with
/// two inputs that are set before the play begins. So the matrix is the same in every call, and what was learned holds.
/// </remarks>
internal sealed class GrowingCircuit
{
    /// <summary>The level of the inputs that steer.</summary>
    public const int BeforePlay = -1;

    private readonly AssertionStack stack;
    private readonly AigCopier copier;
    private readonly Dictionary<Variable, (Variable IsFixed, Variable Value)> steering = [];
    private readonly List<Variable?> sources = [];
    private readonly NodeLevels levels;
    private readonly List<(Assertion Last, Signal[] Parts)> batches = [];
    private Signal?[] images = [];

    public GrowingCircuit(AssertionStack stack, IEnumerable<Variable> steered)
    {
        (this.stack, copier, levels) = (stack, new AigCopier(stack.Aig, Aig, Image), new NodeLevels(Aig, InputLevel));
        foreach (var universal in steered)
        {
            steering[universal] = (NewInput(null), NewInput(null));
        }
    }

    public Aig Aig { get; } = new();

    public int InputCount => sources.Count;

    public IEnumerable<Variable> Steered => steering.Keys;

    /// <summary>What holds for good and reads level 0 alone. It only grows.</summary>
    public List<Signal> Outer { get; } = [];

    /// <summary>The rest of what holds for good. It only grows.</summary>
    public List<Signal> Inner { get; } = [];

    /// <summary>What the open frames hold.</summary>
    public IEnumerable<Signal> Framed => batches.Skip(LastingBatches).SelectMany(batch => batch.Parts);

    /// <summary>The nodes that were made for what holds for good, among them gates that nothing reads yet.</summary>
    public int LastingSize { get; private set; }

    /// <summary>Nothing lasting is added while a frame is open, so the lasting batches come first.</summary>
    private int LastingBatches { get; set; }

    public int InputLevel(Variable input) => sources[input.Index] is { } source ? stack.Level(source) : BeforePlay;

    /// <summary>The assertion stack's variable for an input that is played.</summary>
    public Variable Source(Variable input) => sources[input.Index]!.Value;

    public bool IsOuter(Signal signal) => !signal.IsConstant && levels[signal] == 0;

    /// <summary>A signal of the assertion stack's AIG, in this one.</summary>
    public Signal Copy(Signal signal) => copier.Copy(signal);

    /// <summary>What a variable of the assertion stack is here, or false if nothing reads it.</summary>
    public Signal Find(Variable variable) => images.ElementAtOrDefault(variable.Index) ?? Signal.False;

    /// <summary>Sets the inputs that steer.</summary>
    public void Steer(Literal[] givens, bool[] values)
    {
        foreach (var (isFixed, _) in steering.Values)
        {
            values[isFixed.Index] = false;
        }

        foreach (var given in givens)
        {
            var (isFixed, value) = steering[given.Variable];
            (values[isFixed.Index], values[value.Index]) = (true, !given.IsNegative);
        }
    }

    /// <summary>Takes in what the assertion stack has gained and lost. After an exception this object is of no more use.</summary>
    public void Update(Budget budget)
    {
        while (batches is [.., { Last.Frame.IsClosed: true }])
        {
            batches.RemoveAt(batches.Count - 1);
        }

        var known = batches is [.., var (last, _)] ? last : null;
        foreach (var group in Assertion.Between(known, stack.Last).GroupBy(entry => entry.Frame))
        {
            var before = Aig.Count;
            var signals = Translate([.. group], isLasting: group.Key is null, budget);
            var parts = Aig.Conjuncts(Aig.All(signals)).ToLookup(IsOuter);
            var (outer, inner) = (Aig.All([.. parts[true]]), Aig.All([.. parts[false]]));
            batches.Add((group.Last(), Array.FindAll([outer, inner], part => part != Signal.True)));
            if (group.Key is null)
            {
                (LastingBatches, LastingSize) = (LastingBatches + 1, LastingSize + Aig.Count - before);
                Array.ForEach(batches[^1].Parts, part => (part == outer ? Outer : Inner).Add(part));
            }
        }
    }

    private Signal[] Translate(Assertion[] entries, bool isLasting, Budget budget)
    {
        Literal[][] clauses = [.. entries.Select(entry => entry.Clause).OfType<Literal[]>()];
        Signal Disjoin(Literal[] clause) => Aig.Any(Array.ConvertAll(clause, literal => Image(literal.Variable) ^ literal.IsNegative));
        Signal[] fromClauses = isLasting && clauses.Length > 1 ? [Recover(clauses, budget)] : Array.ConvertAll(clauses, Disjoin);
        return [.. fromClauses, .. entries.Where(entry => entry.Clause is null).Select(entry => Copy(entry.Signal))];
    }

    /// <summary>
    /// Only a variable that nothing has read yet can become a gate, so the others pose as universals just before their own
    /// level. An unused variable on every level keeps levels apart that these clauses alone would let merge.
    /// </summary>
    private Signal Recover(Literal[][] clauses, Budget budget)
    {
        Variable[] variables = [.. clauses.SelectMany(clause => clause).Select(literal => literal.Variable).Distinct()];
        var local = variables.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index));
        var ranks = variables.Select(stack.Level).Distinct().Order().Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        bool MayBeGate(Variable variable) => !stack.IsUniversal(variable) && images.ElementAtOrDefault(variable.Index) is null;
        int[] posed = Array.ConvertAll(variables, variable => (2 * ranks[stack.Level(variable)]) + (MayBeGate(variable) ? 2 : 1));
        var prefix = new Prefix([.. posed, .. Enumerable.Range(1, 2 * ranks.Count)]);
        var gates = GateRecovery.Recover(new Cnf(prefix, ClauseList.Of(clauses).Renamed(variable => local[variable])), budget);
        var importer = new AigCopier(gates.Circuit.Aig, Aig, input => Image(variables[gates.Sources[input.Index].Index]));
        Spans.Reach(ref images, stack.VariableCount);
        foreach (var defined in gates.Definitions.Select(definition => definition.Output.Index))
        {
            var image = importer.Copy(gates.Signals[defined]);
            images[variables[defined].Index] = image;
        }

        return importer.Copy(gates.Circuit.Matrix);
    }

    private Signal Image(Variable variable)
    {
        Spans.Reach(ref images, variable.Index);
        if (images[variable.Index] is { } known)
        {
            return known;
        }

        var input = Aig.Input(NewInput(variable));
        var image = steering.TryGetValue(variable, out var steer)
            ? Aig.Ite(Aig.Input(steer.IsFixed), Aig.Input(steer.Value), input)
            : input;
        images[variable.Index] = image;
        return image;
    }

    private Variable NewInput(Variable? source)
    {
        sources.Add(source);
        return new Variable(sources.Count - 1);
    }
}

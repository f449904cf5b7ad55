namespace SymbSk;

/// <summary>
/// Named nets that are driven in any order. A driver is a signal of <see cref="Sketch"/>, whose inputs stand for nets.
/// <see cref="Resolve(Signal)"/> then builds it from the real inputs, with a stack of its own, and finds loops and loose ends.
/// </summary>
/// <param name="fault">Makes the exception for a line and a cause.</param>
internal sealed class NetGraph(Func<long, string, Exception> fault)
{
    private readonly Dictionary<string, int> indices = [];
    private readonly List<Net> nets = [];
    private readonly Stack<Signal> pending = new();
    private readonly Action<long>? onUndefined;
    private Signal?[] images = [Signal.False];
    private int inputCount;

    /// <summary>The graph of a file's nets.</summary>
    public NetGraph(Source source)
        : this(source.Fault) =>
        onUndefined = line => source.RefuseOrAssume(line, "an output depends on an undefined value (x)", "that it is 0");

    public Aig Sketch { get; } = new();

    /// <summary>Its input i is the i-th net that was made an input.</summary>
    public Aig Result { get; } = new();

    public Signal Read(string name, long line) => Sketch.Input(new Variable(indices.GetOrAdd(name, () =>
    {
        nets.Add(new Net(name) { Line = line });
        return nets.Count - 1;
    })));

    /// <summary>An x, which is a fault only where an output reads it. Each is a net of its own, so that no two cancel.</summary>
    public Signal Undefined(long line)
    {
        nets.Add(new Net("x") { Line = line, IsUndefined = true });
        return Sketch.Input(new Variable(nets.Count - 1));
    }

    public bool IsUndefined(Signal signal) => Sketch.IsInput(signal) && nets[Sketch.VariableOf(signal).Index].IsUndefined;

    /// <summary>The net that a signal of the sketch is, if it is one.</summary>
    public string? NameOf(Signal signal) =>
        Sketch.IsInput(signal) && !signal.IsNegated && !IsUndefined(signal) ? nets[Sketch.VariableOf(signal).Index].Name : null;

    /// <summary>Whether anything has read or driven the net.</summary>
    public bool Knows(string name) => indices.ContainsKey(name);

    public bool IsDriven(string name) => indices.TryGetValue(name, out var index) && nets[index].IsDriven;

    public void Drive(string name, Signal driver, long line) => Claim(name, line).Driver = driver;

    public void AddInput(string name, long line) => Claim(name, line).Input = Result.Input(new Variable(inputCount++));

    public Signal Resolve(string name, long line) => Resolve(Read(name, line));

    public Signal Resolve(Signal root)
    {
        Spans.Reach(ref images, Sketch.Count);
        pending.Push(root);
        while (pending.TryPeek(out var signal))
        {
            if (images[signal.Node] is not null)
            {
                pending.Pop();
            }
            else if (Sketch.IsInput(signal))
            {
                images[signal.Node] = Follow(nets[Sketch.VariableOf(signal).Index]);
            }
            else if (Await(Sketch.Left(signal)) is { } left && Await(Sketch.Right(signal)) is { } right)
            {
                images[signal.Node] = Result.And(left, right);
            }
        }

        return images[root.Node]!.Value ^ root.IsNegated;
    }

    /// <summary>The signal's image, or null after putting it next in line.</summary>
    private Signal? Await(Signal signal)
    {
        if (images[signal.Node] is null)
        {
            pending.Push(signal);
        }

        return images[signal.Node] ^ signal.IsNegated;
    }

    private Signal? Follow(Net net)
    {
        if (net.IsUndefined)
        {
            onUndefined?.Invoke(net.Line);
            return Signal.False;
        }

        if (net.Driver is not { } driver)
        {
            return net.Input ?? throw fault(net.Line, $"nothing drives net {Source.Quote(net.Name)}");
        }

        var (image, wasOpen) = (Await(driver), net.IsOpen);
        net.IsOpen = true;
        return image is null && wasOpen ? throw fault(net.Line, $"net {Source.Quote(net.Name)} depends on itself") : image;
    }

    private Net Claim(string name, long line)
    {
        var net = nets[Sketch.VariableOf(Read(name, line)).Index];
        net.Line = line;
        return net.IsDriven ? throw fault(line, $"net {Source.Quote(name)} has two drivers") : net;
    }

    private sealed record Net(string Name)
    {
        /// <summary>Where it is driven, or else first read.</summary>
        public long Line { get; set; }

        public Signal? Driver { get; set; }

        public Signal? Input { get; set; }

        public bool IsOpen { get; set; }

        public bool IsUndefined { get; init; }

        public bool IsDriven => Driver is not null || Input is not null;
    }
}

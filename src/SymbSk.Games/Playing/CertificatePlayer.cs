namespace SymbSk.Games;

/// <summary>Plays one side of a game by asking a certificate of its formula, and nothing else.</summary>
internal sealed class CertificatePlayer
{
    private readonly Game game;
    private readonly Lazy<CircuitCertificate> circuit;
    private readonly Dictionary<string, int> outputs;

    public CertificatePlayer(Game game, Certificate certificate)
    {
        (this.game, circuit) = (game, new(certificate.ToCircuit));
        outputs = certificate.Outputs.Index().DistinctBy(pair => pair.Item).ToDictionary(pair => pair.Item, pair => pair.Index);
        HashSet<string> ports = [.. certificate.Inputs, .. certificate.Outputs];

        // A certificate of the QDIMACS form has numbers, which follow the moves.
        var (isNamed, count) = (ports.Contains(GameEncoding.BitNames(game, 0)[0]), 0);
        Bits =
        [
            .. Enumerable.Range(0, game.Depth)
                .Select(ply => Array.ConvertAll(GameEncoding.BitNames(game, ply), name => isNamed ? name : $"{++count}"))
                .TakeWhile(names => names.All(ports.Contains)),
        ];
        Side = Bits is [var first, ..]
            ? game.Mover(0) ^ (outputs.ContainsKey(first[0]) ? 0 : 1)
            : throw new UsageException($"this is not a strategy for {game.Title}");
    }

    public int Side { get; }

    /// <summary>The certificate's names for the bits of each move that it knows.</summary>
    public string[][] Bits { get; }

    /// <summary>
    /// Just what <see cref="Reply"/> plays, as Skolem functions for a formula in which this side is the existential player. An
    /// input that is no move, such as a gate of the QDIMACS form, is false.
    /// </summary>
    public CircuitCertificate AsSkolemFunctions()
    {
        var (own, opposing) = (new OrderedDictionary<string, string>(), new OrderedDictionary<string, string>());
        foreach (var (ply, ports) in Bits.Index())
        {
            foreach (var (port, name) in ports.Zip(GameEncoding.BitNames(game, ply)))
            {
                (game.Mover(ply) == Side ? own : opposing)[port] = name;
            }
        }

        var (stored, aig) = (circuit.Value, new Aig());
        var copier = new AigCopier(stored.Aig, aig, input =>
            opposing.IndexOf(stored.Inputs[input.Index]) is >= 0 and var index ? aig.Input(new Variable(index)) : Signal.False);
        Signal FunctionOf(string port) => outputs.TryGetValue(port, out var output) ? copier.Copy(stored.Functions[output]) : Signal.False;
        return new CircuitCertificate(Answer.True, [.. opposing.Values], [.. own.Values], aig, [.. own.Keys.Select(FunctionOf)]);
    }

    public int Reply(Position position)
    {
        // A function reads no later move, so those may as well be zero.
        var ones = position.History.Zip(Bits).Where((_, ply) => game.Mover(ply) != Side)
            .SelectMany(pair => pair.Second.Where((_, bit) => (pair.First >> bit & 1) == 1)).ToHashSet();
        var copier = new AigCopier(circuit.Value.Aig, new Aig(), input => Signal.Of(ones.Contains(circuit.Value.Inputs[input.Index])));
        bool IsSet(string name) => outputs.TryGetValue(name, out var output) && copier.Copy(circuit.Value.Functions[output]) == Signal.True;
        var chosen = Bits.ElementAtOrDefault(position.Plies)?.Select((name, bit) => IsSet(name) ? 1 << bit : 0).Sum() ?? -1;
        return position.Legal.Contains(chosen)
            ? chosen
            : throw new UsageException(
                $"the strategy has no legal move here: it is for another game than {game.Title}, or for fewer moves");
    }
}

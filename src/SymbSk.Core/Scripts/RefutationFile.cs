namespace SymbSk;

/// <summary>
/// The stored form of a refutation, as docs/formats.md lays out. Reading makes sure that every reference points backwards; whether
/// the steps are sound is for the checker.
/// </summary>
internal static class RefutationFile
{
    public const string Mark = "symbsk-refutation";
    public const string Extension = ".skref";
    private const int Version = 1;
    private const int MostVariables = 1 << 26;

    public static void Write(Refutation refutation, Stream stream)
    {
        var aig = refutation.Aig;
        var cone = aig.Cone(refutation.Script.Signals);
        var gates = cone.FindAll(aig.IsGate);
        var literals = new int[aig.Count];
        foreach (var input in cone.Where(aig.IsInput))
        {
            literals[input.Node] = 2 * (aig.VariableOf(input).Index + 1);
        }

        int Literal(Signal signal) => literals[signal.Node] | (signal.Code & 1);
        using var writer = new NumberWriter(stream);
        writer.WriteText($"{Mark} {Version} ");
        writer.WriteLine(
            refutation.VariableCount, refutation.Assignments.Count, refutation.Copies.Count, gates.Count, refutation.Script.Count);
        foreach (var assignment in refutation.Assignments)
        {
            foreach (var literal in assignment)
            {
                writer.Write(literal.IsNegative ? -(literal.Index + 1) : literal.Index + 1);
            }

            writer.WriteLine(0);
        }

        foreach (var (source, assignment) in refutation.Copies)
        {
            writer.WriteLine(source.Index + 1, assignment + 1);
        }

        var lastVariable = refutation.VariableCount + refutation.Copies.Count;
        foreach (var gate in gates)
        {
            literals[gate.Node] = 2 * ++lastVariable;
            writer.WriteLine(Literal(aig.Left(gate)), Literal(aig.Right(gate)));
        }

        ScriptText.Write(refutation.Script, Literal, writer);
    }

    public static Refutation Read(Source source)
    {
        source.SkipSpace();
        source.ReadWord();
        source.SkipBlanks();
        Stamp.RequireVersion("refutation", source.ReadWord(), Version, source);
        int Number(int least, int most) => source.ReadInteger() is var number && number >= least && number <= most
            ? number
            : throw source.Fault($"a number from {least} to {most} should be here");
        var variableCount = Number(0, MostVariables);
        var (assignments, copies) = (Number(0, Source.MaxVariable), Number(0, Source.MaxVariable));
        var (gateCount, steps) = (Number(0, Source.MaxVariable), Number(0, Source.MaxVariable));

        var refutation = new Refutation(variableCount);
        var literals = new List<Literal>();
        while (refutation.Assignments.Count < assignments)
        {
            literals.Clear();
            while (Number(-variableCount, variableCount) is not 0 and var number)
            {
                literals.Add(new Variable(Math.Abs(number) - 1).Is(number > 0));
            }

            refutation.Assignments.Add(literals.AsSpan());
        }

        while (refutation.Copies.Count < copies)
        {
            refutation.Copies.Add((new Variable(Number(1, variableCount + refutation.Copies.Count) - 1), Number(1, assignments) - 1));
        }

        var gates = new List<Signal>();
        Signal SignalOf(int literal)
        {
            var gate = (literal / 2) - variableCount - copies - 1;
            if (literal < 0 || gate >= gates.Count)
            {
                throw source.Fault($"literal {literal} is not defined");
            }

            var node = literal < 2 ? Signal.False : gate < 0 ? refutation.Aig.Input(new Variable((literal / 2) - 1)) : gates[gate];
            return node ^ (literal % 2 == 1);
        }

        while (gates.Count < gateCount)
        {
            gates.Add(refutation.Aig.And(SignalOf(source.ReadInteger()), SignalOf(source.ReadInteger())));
        }

        ScriptText.Read(source, steps, SignalOf, refutation.Script);
        return source.SkipSpace() == Source.End ? refutation : throw source.Fault("there is more after the last step");
    }
}

using SymbSk.Bdd;

namespace SymbSk;

/// <summary>
/// Benedetti's certificate: per variable, the set of plays where it is true and the set where it is false. Where
/// neither holds, the certificate is partial. Variable i of the manager is the certificate's input i.
/// </summary>
internal sealed class Forest(Answer answer, string[] inputs, string[] outputs, BddManager manager, Diagram[] positive, Diagram[] negative)
    : Certificate(answer, inputs, outputs)
{
    /// <summary>Up to this many inputs, diagrams follow the prefix, which is how people expect to read them.</summary>
    public const int SmallOrder = 12;

    public BddManager Manager => manager;

    public Diagram[] Positive => positive;

    public Diagram[] Negative => negative;

    public bool IsTotal => positive.Zip(negative).All(pair => pair.First.Edge == ~pair.Second.Edge);

    public int NodeCount => manager.Walker.Nodes([.. positive.Concat(negative).Select(root => root.Edge)]).Count + 1;

    public override bool? Evaluate(int output, ReadOnlySpan<bool> inputs) =>
        positive[output].Evaluate(inputs) ? true : negative[output].Evaluate(inputs) ? false : null;

    internal override CircuitCertificate ToCircuit()
    {
        var aig = new Aig();
        Edge[] roots = [.. positive.Select(root => root.Edge)];
        var functions = BddBridge.ToGates(
            manager.Walker, manager.Kernel.Table, roots, aig, level => aig.Input(new Variable(manager.VariableAt(level))));
        return new CircuitCertificate(Answer, [.. Inputs], [.. Outputs], aig, functions);
    }

    internal override Forest ToForest(Budget budget) => this;

    internal override Certificate Only(int[] outputs) => new Forest(
        Answer, [.. Inputs], [.. outputs.Select(i => Outputs[i])], manager,
            [.. outputs.Select(i => positive[i])], [.. outputs.Select(i => negative[i])]);

    private protected override bool?[] Decide(bool?[] inputs, bool[] needed)
    {
        var given = inputs.Index().Where(pair => pair.Item is not null)
            .ToDictionary(pair => pair.Index, pair => pair.Item!.Value ? manager.True : manager.False);
        var values = new bool?[positive.Length];
        for (var output = 0; output < values.Length; output++)
        {
            var (whereTrue, whereFalse) = (positive[output].Compose(given), negative[output].Compose(given));
            values[output] = whereTrue.IsTrue ? true : whereFalse.IsTrue ? false : null;
            foreach (var input in values[output] is null ? whereTrue.Support().Concat(whereFalse.Support()) : [])
            {
                needed[input] = true;
            }
        }

        return values;
    }
}

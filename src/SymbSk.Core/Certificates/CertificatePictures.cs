using System.Text.Json;
using SymbSk.Bdd;
using SymbSk.Drawing;

namespace SymbSk;

/// <param name="Plain">Without complemented arcs, and with one root per total function.</param>
/// <param name="Legend">With a key to the kinds of arc.</param>
/// <param name="Board">Writes the fields that describe a game to the HTML page.</param>
internal sealed record DrawingOptions(bool Plain = false, bool Legend = false, Action<Utf8JsonWriter>? Board = null);

/// <summary>Hands a certificate to the drawing library, which knows only shapes and diagrams with names.</summary>
internal static class CertificatePictures
{
    /// <summary>The other half of the shapes is left for the roots.</summary>
    private const int MaxInnerShapes = SvgWriter.MaxShapes / 2;

    public static void WriteDot(Certificate certificate, DrawingOptions options, Budget budget, TextWriter writer) =>
        Draw(certificate.ToForest(budget), options).WriteDot(writer);

    /// <summary>The forest if that is small, else the circuit if that is, else a summary.</summary>
    public static void WriteSvg(Certificate certificate, DrawingOptions options, Budget budget, TextWriter writer)
    {
        var circuit = certificate.ToCircuit();
        var picture = circuit.Outputs.Count > MaxInnerShapes ? null
            : certificate.TryForest(budget) is { NodeCount: < MaxInnerShapes } forest ? Draw(forest, options)
            : circuit.Gates.Count < MaxInnerShapes ? Draw(circuit, options)
            : null;
        if (picture is not null && SvgWriter.CanLayOut(picture))
        {
            picture.WriteSvg(writer);
            return;
        }

        var facts = Summary.Of(circuit).Select(fact => $"{fact.Name}: {fact.Value}");
        SvgWriter.WriteLines([.. facts, "", "To draw a part, choose functions with --variables, or write .html."], writer);
    }

    public static void WritePage(Certificate certificate, DrawingOptions options, Budget budget, TextWriter writer) =>
        Page.Write(json => Describe(certificate, options, budget, json), writer);

    /// <summary>Two numbers per node: a gate's operands, or -1 and an input's index.</summary>
    public static void Gates(this Utf8JsonWriter json, string name, Aig aig)
    {
        var nodes = Enumerable.Range(0, aig.Count).Select(Signal.OfNode);
        json.Numbers(name, nodes.SelectMany(node => new[] { aig.Left(node).Code, aig.Right(node).Code }));
    }

    private static void Describe(Certificate certificate, DrawingOptions options, Budget budget, Utf8JsonWriter json)
    {
        var circuit = certificate.ToCircuit();
        json.WriteString("answer", certificate.Answer.Word());
        json.List("inputs", certificate.Inputs, json.WriteStringValue);
        json.List("outputs", certificate.Outputs, json.WriteStringValue);
        json.Numbers("functions", circuit.Functions.Select(function => function.Code));
        json.Gates("gates", circuit.Aig);
        if (certificate.TryForest(budget) is { } forest)
        {
            json.Diagrams(forest.Manager, forest.Positive, forest.Negative);
        }

        if (options.Board is { } board)
        {
            json.WriteStartObject("game");
            board(json);
            json.WriteEndObject();
        }
    }

    private static Picture Draw(Forest forest, DrawingOptions options)
    {
        var roots = new List<(string, Diagram)>();
        foreach (var (name, positive, negative) in forest.Outputs.Zip(forest.Positive, forest.Negative))
        {
            var needsOneRoot = options.Plain && positive.Edge == ~negative.Edge;
            roots.AddRange(needsOneRoot ? [(name, positive)] : [($"{name}+", positive), ($"{name}\u2212", negative)]);
        }

        var names = forest.Inputs.Index().ToDictionary();
        return Picture.Of(roots, new PictureOptions { VariableNames = names, Plain = options.Plain, Legend = options.Legend });
    }

    /// <summary>The circuit with its outputs on top and its inputs at the bottom. Arcs point at what a gate reads.</summary>
    private static Picture Draw(CircuitCertificate circuit, DrawingOptions options)
    {
        var (picture, aig, drawn) = (new Picture(), circuit.Aig, new Dictionary<int, int>());
        int Shown(Signal signal) =>
            drawn.GetOrAdd(signal.Node, () =>
                picture.Add(signal.IsConstant ? "0" : circuit.Inputs[aig.VariableOf(signal).Index], Shape.Sink, 0));
        void Connect(int from, Signal to) => picture.Arcs.Add((from, Shown(to), to.IsNegated ? Stroke.Dotted : Stroke.Solid));
        foreach (var gate in circuit.Gates)
        {
            drawn[gate.Node] = picture.Add(
                "&", Shape.Gate, Math.Min(picture.Nodes[Shown(aig.Left(gate))].Row, picture.Nodes[Shown(aig.Right(gate))].Row) - 1);
            Connect(drawn[gate.Node], aig.Left(gate));
            Connect(drawn[gate.Node], aig.Right(gate));
        }

        circuit.Outputs.Zip(circuit.Functions).ToList()
            .ForEach(pair => Connect(picture.Add(pair.First, Shape.Root, int.MinValue), pair.Second));
        picture.Legend.AddRange(options.Legend ? [(Stroke.Solid, "reads the signal"), (Stroke.Dotted, "reads its negation")] : []);
        return picture;
    }
}

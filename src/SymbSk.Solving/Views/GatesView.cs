using SymbSk.Solving.Engines;
using SymbSk.Solving.Refuting;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Solving.Views;

/// <summary>The circuit that the clauses encode. On the way back each defined variable plays its gate. A circuit is its own view.</summary>
internal sealed class GatesView : View
{
    private readonly RecoveredCircuit? gates;

    /// <summary>With the gates that the clauses spell out, which a checker finds too.</summary>
    public GatesView(View source, Budget budget)
        : this(source, source.Formula.RecoveredGates(budget))
    {
    }

    /// <summary>With these gates of the source's clauses. A circuit has none.</summary>
    public GatesView(View source, RecoveredCircuit? gates)
        : base(ViewKind.Gates, source, gates is null ? source.Formula : new Formula(gates.Circuit, Names.Counting(gates.Sources.Length))) =>
        this.gates = gates;

    /// <summary>With the gates that hold only while a guard is false too, or null if those take no more variables away.</summary>
    public static GatesView? BehindGuards(View source, Budget budget) =>
        source.Formula.GatesBehindGuards(budget) is { } gates ? new GatesView(source, gates) : null;

    protected override Variable? SourceOf(Variable variable) => gates?.Sources[variable.Index] ?? variable;

    protected override Verdict Back(Verdict verdict) => gates is null
        ? verdict
        : verdict.Translated(strategy => Source.Formula.FromGates(strategy, gates), Source.Formula, builder => Derive(builder, gates));

    /// <summary>Each defined variable equals its gate, from the inputs upwards.</summary>
    private static Func<Variable, Signal> Derive(RefutationBuilder builder, RecoveredCircuit gates)
    {
        Signal Image(Variable variable) => builder.Value(gates.Sources[variable.Index]);
        var copier = new AigCopier(gates.Circuit.Aig, builder.Aig, Image);
        foreach (var variable in gates.Definitions.Select(definition => definition.Output.Variable))
        {
            var gate = copier.Copy(gates.Signals[variable.Index]);
            builder.Script.AddLemma(~builder.Value(variable), gate);
            builder.Script.AddLemma(builder.Value(variable), ~gate);
        }

        return Image;
    }
}

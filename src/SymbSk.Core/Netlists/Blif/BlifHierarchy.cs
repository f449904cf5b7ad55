using SymbSk.Bdd;

namespace SymbSk;

/// <summary>The models of a BLIF file by name: which is the top, and whether it is small enough to be flattened.</summary>
internal sealed class BlifHierarchy
{
    private const int MaxFlattened = 1 << 22;

    private readonly Source source;
    private readonly List<BlifModel> all;
    private readonly Dictionary<string, BlifModel> byName = [];

    /// <summary>The gates of each model's subcircuits, or null while they are being counted.</summary>
    private readonly Dictionary<string, long?> sizes = [];

    public BlifHierarchy(Source source, List<BlifModel> all)
    {
        this.source = source;
        this.all = all;
        foreach (var model in all)
        {
            if (!byName.TryAdd(model.Name ?? "", model))
            {
                var cause = $"there is a model {Source.Quote(model.Name ?? "")} on line {byName[model.Name ?? ""].Line} already";
                source.RefuseOrAssume(model.Line, cause, "that the first one counts");
            }
        }

        Top = ChooseTop();
        CountSubcircuits(Top);
        if (Top.DontCares is { } dontCares)
        {
            CountSubcircuits(dontCares);
        }
    }

    public BlifModel Top { get; }

    /// <summary>Null for a cell that states a question.</summary>
    public BlifModel? ModelOf(BlifInstance instance)
    {
        if (YosysCells.IsFormal(instance.Model))
        {
            return null;
        }

        var advice = instance.Model.StartsWith('$')
            ? "Yosys's synth turns its combinational cells into gates"
            : "write it as plain gates, or add it as a .blackbox";
        return byName.GetValueOrDefault(instance.Model) ?? YosysCells.ModelOf(instance)
            ?? throw source.Fault(instance.Line, $"the file has no model {Source.Quote(instance.Model)}; {advice}");
    }

    private BlifModel ChooseTop()
    {
        if (source.Options.Top is { } wanted && byName.TryGetValue(wanted, out var chosen))
        {
            return chosen;
        }

        var used = all.SelectMany(model => model.Instances).Select(instance => instance.Model).ToHashSet();
        var tops = byName.Values.Where(model => !model.IsBox && !used.Contains(model.Name ?? "")).ToList();
        if (tops is [var first, var second, ..])
        {
            var both = $"{Source.Quote(first.Name ?? "")} and {Source.Quote(second.Name ?? "")}";
            source.RefuseOrAssume(second.Line, $"both {both} could be the top model; --top NAME chooses", "that the first one is");
        }

        return tops.FirstOrDefault() ?? all[0];
    }

    /// <summary>A few lines can double a circuit again and again, so it is counted before any of it is built.</summary>
    private long CountSubcircuits(BlifModel model)
    {
        DeepStack.Guard();
        var gates = 0L;
        foreach (var instance in model.Instances)
        {
            if (ModelOf(instance) is { } inner)
            {
                gates += 1 + inner.Covers.Count + SizeOf(inner, instance.Line);
            }

            if (gates > MaxFlattened)
            {
                throw source.Fault(instance.Line, $"the subcircuits pass the limit of {MaxFlattened} gates");
            }
        }

        return gates;
    }

    private long SizeOf(BlifModel model, long usedAt)
    {
        var name = model.Name ?? "";
        if (sizes.TryAdd(name, null))
        {
            if (model.DontCares is { } dontCares)
            {
                source.RefuseOrAssume(dontCares.Line, "only the top model can have don't-cares", "that these can be dropped");
            }

            sizes[name] = CountSubcircuits(model);
        }

        return sizes[name] ?? throw source.Fault(usedAt, "a model contains itself");
    }
}

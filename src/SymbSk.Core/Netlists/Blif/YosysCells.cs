namespace SymbSk;

/// <summary>The one-bit cells that Yosys leaves in BLIF as subcircuits without a model.</summary>
internal static class YosysCells
{
    /// <summary>Each cell's pins, and the rows where Y is true.</summary>
    private static readonly Dictionary<string, string[]> Tables = new(StringComparer.OrdinalIgnoreCase)
    {
        ["buf"] = ["A", "1"],
        ["not"] = ["A", "0"],
        ["logic_not"] = ["A", "0"],
        ["and"] = ["AB", "11"],
        ["logic_and"] = ["AB", "11"],
        ["nand"] = ["AB", "0-", "-0"],
        ["andnot"] = ["AB", "10"],
        ["or"] = ["AB", "1-", "-1"],
        ["logic_or"] = ["AB", "1-", "-1"],
        ["nor"] = ["AB", "00"],
        ["ornot"] = ["AB", "1-", "-0"],
        ["xor"] = ["AB", "10", "01"],
        ["xnor"] = ["AB", "11", "00"],
        ["mux"] = ["ABS", "1-0", "-11"],
        ["nmux"] = ["ABS", "0-0", "-01"],
        ["mux4"] = ["ABCDST", "1---00", "-1--10", "--1-01", "---111"],
        ["aoi3"] = ["ABC", "0-0", "-00"],
        ["oai3"] = ["ABC", "00-", "--0"],
        ["aoi4"] = ["ABCD", "0-0-", "0--0", "-00-", "-0-0"],
        ["oai4"] = ["ABCD", "00--", "--00"],
    };

    /// <summary>The cells that state a question, and hold no gate.</summary>
    public static bool IsFormal(string type) => type is "$anyconst" or "$allconst" or "$assert" or "$assume";

    /// <summary>Null if the instance is of no such gate.</summary>
    public static BlifModel? ModelOf(BlifInstance instance)
    {
        if (instance.Model is not ['$', .. var type] || !Tables.TryGetValue(type.Trim('_'), out var table))
        {
            return null;
        }

        var model = new BlifModel(instance.Model, instance.Line);
        model.Inputs.AddRange(table[0].Select(pin => $"{pin}"));
        model.Outputs.Add("Y");
        model.Covers.Add(new BlifCover([.. model.Inputs, "Y"], instance.Line, [.. table[1..].Select(row => $"{row}1")]));
        return model;
    }
}

namespace SymbSk;

internal static class Fingerprints
{
    /// <summary>Tells formulas apart, so that a log is not applied to the wrong one by mistake.</summary>
    public static ulong Of(Cnf cnf)
    {
        var hash = (ulong)cnf.Prefix.VariableCount;
        void Mix(int value) => hash = ((hash << 5) + (hash >> 59) + (uint)value) * 0x9E3779B97F4A7C15;
        for (var index = 0; index < cnf.Prefix.VariableCount; index++)
        {
            Mix(cnf.Prefix.Level(new Variable(index)));
        }

        foreach (var clause in cnf.Clauses)
        {
            Mix(LiteralsComparer.Hash(clause));
        }

        return hash;
    }
}

namespace SymbSk.Games;

/// <summary>Every family of formulas that <c>generate</c> knows, by name. Games have their own <see cref="GameEncoding"/>.</summary>
internal static class Generator
{
    public const string Usage = "kbkf N, kbkf-qu N, kbkf-lq N, kbkf-lqu N, parity N, equality N, random SIZE [CLAUSES [BLOCKS]], "
        + Game.Usage;

    public static Formula Create(string family, int[] sizes, int seed) => (family, sizes) switch
    {
        _ when sizes.Any(size => size is < 1 or > 50_000_000) => throw new UsageException("sizes go from 1 to 50000000"),
        ("kbkf" or "kbkf-qu" or "kbkf-lq", [var size]) => Families.Kbkf(size, family == "kbkf-qu", family == "kbkf-lq"),
        ("kbkf-lqu", [var size]) => Families.KbkfLqu(size),
        ("parity", [var size]) => Families.Parity(size),
        ("equality", [var size]) => Families.Equality(size),
        ("random", [var size, .. var rest]) when rest.Length < 3 =>
            Families.Random(size, rest.Length > 0 ? rest[0] : 12 * size, rest.Length > 1 ? rest[1] : 3, seed),
        _ => throw new UsageException($"the families are: {Usage}"),
    };
}

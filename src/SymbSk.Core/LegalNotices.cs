namespace SymbSk;

/// <summary>The executable and the C library are single files, so they carry the notices of what is compiled into them.</summary>
internal static class LegalNotices
{
    private static readonly string[] Resources = ["LICENSE", "THIRD-PARTY-NOTICES.txt", "DOTNET-NOTICES.txt"];

    public static string Text => string.Join("\n\n", Resources.Select(Read));

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(LegalNotices).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n").TrimEnd();
    }
}

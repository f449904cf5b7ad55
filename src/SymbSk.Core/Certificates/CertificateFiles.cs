namespace SymbSk;

/// <summary>Chooses the writer for a certificate by the file's extension.</summary>
internal static class CertificateFiles
{
    public static IReadOnlyList<string> Extensions { get; } = [".dddmp", ".aag", ".aig", ".blif", ".v", ".dot", ".svg", ".html"];

    public static void RequireKnown(string path)
    {
        if (!Extensions.Contains(OutputFile.Extension(path)))
        {
            throw new UsageException($"{path}: a certificate is written as one of {string.Join(' ', Extensions)}");
        }

        if (IsPicture(path) && AddOns.Painter is null)
        {
            throw new UsageException($"{path}: a picture needs the package SymbSk.Pictures");
        }
    }

    public static bool IsPicture(string path) => OutputFile.Extension(path) is ".dot" or ".svg" or ".html";

    /// <summary>Whether the format needs diagrams, which take longer than the gates did.</summary>
    public static bool NeedsDiagrams(string path) => IsPicture(path) || OutputFile.Extension(path) == ".dddmp";

    public static Action<Stream> Writer(Certificate certificate, string path, DrawingOptions drawing, Budget budget)
    {
        RequireKnown(path);
        return OutputFile.Extension(path) switch
        {
            ".aig" => stream => AigerWriter.WriteBinary(certificate.ToCircuit(), stream),
            ".aag" => stream => AigerWriter.WriteAscii(certificate.ToCircuit(), stream),
            ".blif" => OutputFile.AsText(writer => new NetlistWriter(certificate.ToCircuit(), writer).WriteBlif()),
            ".v" => OutputFile.AsText(writer => new NetlistWriter(certificate.ToCircuit(), writer).WriteVerilog()),
            ".dddmp" => OutputFile.AsText(writer => ForestFile.Write(certificate.ToForest(budget), writer)),
            var picture =>
                OutputFile.AsText(writer => AddOns.Painter!.Draw(certificate.ToForest(budget), picture, drawing, budget, writer)),
        };
    }
}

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
    }

    public static bool IsPicture(string path) => OutputFile.Extension(path) is ".dot" or ".svg" or ".html";

    /// <summary>Whether the format needs diagrams, which take longer than the gates did.</summary>
    public static bool NeedsDiagrams(string path) => IsPicture(path) || OutputFile.Extension(path) == ".dddmp";

    public static Action<Stream> Writer(Certificate certificate, string path, DrawingOptions drawing, Budget budget)
    {
        RequireKnown(path);
        return OutputFile.Extension(path) == ".aig"
            ? stream => AigerWriter.WriteBinary(certificate.ToCircuit(), stream)
            : OutputFile.AsText(OutputFile.Extension(path) switch
            {
                ".aag" => writer => AigerWriter.WriteAscii(certificate.ToCircuit(), writer),
                ".blif" => writer => new NetlistWriter(certificate.ToCircuit(), writer).WriteBlif(),
                ".v" => writer => new NetlistWriter(certificate.ToCircuit(), writer).WriteVerilog(),
                ".dddmp" => writer => ForestFile.Write(certificate.ToForest(budget), writer),
                ".svg" => writer => CertificatePictures.Draw(certificate.ToForest(budget), drawing, budget).WriteSvg(writer),
                ".html" => writer => CertificatePictures.WritePage(certificate.ToForest(budget), drawing, writer),
                _ => writer => CertificatePictures.Draw(certificate.ToForest(budget), drawing, budget).WriteDot(writer),
            });
    }
}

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

    public static void Save(Certificate certificate, string path, DrawingOptions drawing, Budget budget)
    {
        RequireKnown(path);
        if (OutputFile.Extension(path) == ".aig")
        {
            OutputFile.Write(path, stream => AigerWriter.WriteBinary(certificate.ToCircuit(), stream));
            return;
        }

        OutputFile.WriteText(path, OutputFile.Extension(path) switch
        {
            ".aag" => writer => AigerWriter.WriteAscii(certificate.ToCircuit(), writer),
            ".blif" => writer => new NetlistWriter(certificate.ToCircuit(), writer).WriteBlif(),
            ".v" => writer => new NetlistWriter(certificate.ToCircuit(), writer).WriteVerilog(),
            ".dddmp" => writer => ForestFile.Write(certificate.ToForest(budget), writer),
            ".svg" => writer => SvgWriter.Write(certificate, drawing, budget, writer),
            ".html" => writer => HtmlWriter.Write(certificate, drawing, budget, writer),
            _ => writer => DotWriter.Write(Picture.Of(certificate.ToForest(budget), drawing), writer),
        });
    }
}

using SymbSk.SmtLib;
using SymbSk.Words;

namespace SymbSk;

/// <summary>Chooses the writer for a certificate by the file's extension.</summary>
internal static class CertificateFiles
{
    private const int MostDrawnOperators = 60;

    public static IReadOnlyList<string> Extensions { get; } = [".dddmp", ".aag", ".aig", ".blif", ".v", ".smt2", ".dot", ".svg", ".html"];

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

    /// <summary>Whether the file has vectors and arithmetic, which our own reader of Verilog leaves to Yosys.</summary>
    public static bool IsWordVerilog(Certificate certificate, string path, DrawingOptions drawing) =>
        OutputFile.Extension(path) == ".v" && (drawing.InWords || certificate.IsOverWords() || drawing.Formula?.Words is not null);

    /// <summary>Whether the picture is one of terms, which it is for a strategy over words whose terms are small.</summary>
    public static bool DrawsTerms(Certificate certificate, string path, DrawingOptions drawing, Budget budget) =>
        OutputFile.Extension(path) is ".dot" or ".svg" && certificate.IsOverWords()
        && Phrase.Cone(TermsOf(certificate, drawing, budget).Outputs.Select(function => function.Phrase)).Count <= MostDrawnOperators;

    public static WordFunctions TermsOf(Certificate certificate, DrawingOptions drawing, Budget budget) =>
        Bdd.DeepStack.Run(() => new WordFunctions(certificate.ToCircuit(), drawing.Formula, budget));

    public static Action<Stream> Writer(Certificate certificate, string path, DrawingOptions drawing, Budget budget)
    {
        RequireKnown(path);
        Action<Stream> InWords(Action<WordFunctions, TextWriter> write) => OutputFile.AsText(writer => Bdd.DeepStack.Run(() =>
        {
            write(TermsOf(certificate, drawing, budget), writer);
            return writer;
        }));
        return OutputFile.Extension(path) switch
        {
            ".aig" => stream => AigerWriter.WriteBinary(certificate.ToCircuit(), stream),
            ".aag" => stream => AigerWriter.WriteAscii(certificate.ToCircuit(), stream),
            ".blif" => OutputFile.AsText(writer => new NetlistWriter(certificate.ToCircuit(), writer).WriteBlif()),
            ".v" when IsWordVerilog(certificate, path, drawing) => InWords(WordVerilog.Write),
            ".smt2" => InWords(SmtText.Write),
            ".v" => OutputFile.AsText(writer => new NetlistWriter(certificate.ToCircuit(), writer).WriteVerilog()),
            ".dddmp" => OutputFile.AsText(writer => ForestFile.Write(certificate.ToForest(budget), writer)),
            var picture when Bdd.DeepStack.Run(() => DrawsTerms(certificate, path, drawing, budget)) =>
                InWords((terms, writer) => AddOns.Painter!.Draw(terms, picture, drawing, writer)),
            var picture => OutputFile.AsText(writer =>
            {
                var withTerms = certificate.IsOverWords() ? drawing with { Terms = TermsOf(certificate, drawing, budget) } : drawing;
                AddOns.Painter!.Draw(certificate.ToForest(budget), picture, withTerms, budget, writer);
            }),
        };
    }
}

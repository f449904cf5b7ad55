using SymbSk.Bdd;
using SymbSk.Solving.Reconstruction;
using SymbSk.Solving.Reporting;

namespace SymbSk.Jobs;

/// <summary>Writes a log or a resolution proof for people to read.</summary>
/// <param name="run">Has reserved the output.</param>
/// <param name="source">The evidence, at its start.</param>
/// <param name="output">Its extension names the format.</param>
/// <param name="formula">What the evidence is for, if that was given.</param>
internal sealed class Presenting(Run run, Source source, string output, Formula? formula)
{
    /// <summary>A browser holds the whole page, and nobody steps through more.</summary>
    private const int MostPageSteps = 20_000;
    private const int MostPageClauses = 50_000;

    private string Extension => OutputFile.Extension(output);

    private IPainter Painter => AddOns.Painter ?? throw new UsageException($"{output}: a picture needs the package SymbSk.Pictures");

    public static bool Handles(FileKind kind, string output) => (kind, OutputFile.Extension(output)) switch
    {
        (FileKind.Log, ".txt" or ".html") => true,
        (FileKind.ResolutionProof, ".svg" or ".dot") => true,
        _ => false,
    };

    /// <param name="everything">Whether a picture of a proof has all its steps.</param>
    public Action<Stream> Writer(bool everything) => OutputFile.AsText(Extension switch
    {
        ".txt" => Text(),
        ".html" => Page(),
        _ => Picture(everything),
    });

    /// <summary>The steps are not checked, since that needs them all in memory.</summary>
    private Action<TextWriter> Text()
    {
        var reader = new LogReader(source);
        var subject = formula is null || Fingerprints.Of(formula.Cnf) == reader.Fingerprint ? formula
            : formula.WithUnusedBindings is { } padded && Fingerprints.Of(padded.Cnf) == reader.Fingerprint ? padded
            : throw source.Fault(0, "the log was made for another formula");
        return writer => new LogText(reader, subject, writer).Write(run.NewBudget());
    }

    private Action<TextWriter> Page()
    {
        var given = formula ?? throw new UsageException("the page of a log needs its formula; give it with --formula");
        var log = LogFile.Read(source);
        if (log.Count > MostPageSteps || log.Sets.Count > MostPageClauses)
        {
            throw new UsageException($"a page holds up to {MostPageSteps} steps and {MostPageClauses} clauses, and this log has "
                + $"{log.Count} and {log.Sets.Count}; write it as .txt");
        }

        var valid = run.Accept(given, log);
        var story = run.Measure(Phase.Building, "the page", budget => DeepStack.Run(() => LogStories.Of(valid.Formula, log, budget)));
        return writer => Painter.WritePage(story, writer);
    }

    private Action<TextWriter> Picture(bool everything)
    {
        var proof = (QProof)Evidence.Read(source);
        var valid = formula is null ? null : run.Accept(formula, proof);
        return writer => Painter.Draw((QProof?)valid?.Evidence ?? proof, valid?.Formula, Extension, everything, writer);
    }
}

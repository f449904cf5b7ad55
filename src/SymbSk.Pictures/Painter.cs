using SymbSk.Drawing;

namespace SymbSk.Pictures;

/// <summary>What the other packages find by name.</summary>
internal sealed class Painter : IPainter
{
    public void Draw(Forest forest, string extension, DrawingOptions options, Budget budget, TextWriter writer)
    {
        if (extension == ".html")
        {
            ForestPainter.WritePage(forest, options, writer);
        }
        else
        {
            Write(ForestPainter.Draw(forest, options, budget), extension, writer);
        }
    }

    public void Draw(Words.WordFunctions strategy, string extension, DrawingOptions options, TextWriter writer) =>
        Write(WordPainter.Draw(strategy, options), extension, writer);

    public void Draw(QProof proof, Formula? formula, string extension, bool everything, TextWriter writer) =>
        Write(new ProofPainter(proof, formula).Draw(everything), extension, writer);

    public void WritePage(LogStory story, TextWriter writer) => Page.WriteLog(new LogPage(story).Describe(), writer);

    private static void Write(Picture picture, string extension, TextWriter writer)
    {
        if (extension == ".svg")
        {
            picture.WriteSvg(writer);
        }
        else
        {
            picture.WriteDot(writer);
        }
    }
}

using System.Text.Json.Nodes;
using SymbSk.Solving;

namespace SymbSk.Jobs;

/// <summary>Delivers a strategy to the files that were reserved for it: as a circuit, as a forest, or as a picture.</summary>
/// <param name="run">Holds the files' pieces.</param>
/// <param name="strategy">The functions to write, or to choose from.</param>
/// <param name="options">What the files are to hold.</param>
/// <param name="verifier">If there is one, no file is published unless it passes as written.</param>
internal sealed class CertificateWriter(Run run, StrategyForms strategy, CertificateOptions options, Verifier? verifier = null)
{
    private readonly CertificateOptions options = options with { Labels = strategy.Formula?.Labels ?? Labels.None };

    /// <summary>Writes gates before diagrams, since those take longer.</summary>
    public void Write(IEnumerable<string> paths)
    {
        foreach (var path in paths.OrderBy(CertificateFiles.NeedsDiagrams))
        {
            run.Pieces.Attempt(path, () => Write(path));
        }
    }

    /// <summary>The functions that the options ask for.</summary>
    public Certificate Chosen(Certificate certificate) =>
        options.Variables.Count > 0 ? certificate.Only(options.Chosen(certificate.Outputs)) : certificate;

    private void Write(string path)
    {
        // The answer must not wait for diagrams.
        if (CertificateFiles.NeedsDiagrams(path) && verifier is { IsProved: false })
        {
            verifier.Verify(strategy.Whole ?? strategy.Original);
        }

        if (CertificateFiles.IsPicture(path))
        {
            Draw(path);
            return;
        }

        var all = CertificateFiles.NeedsDiagrams(path) ? strategy.Forest(run, options) : strategy.Original;
        var part = Chosen(all);
        var write = Writer(part, path, options.Drawing);
        if (verifier is null)
        {
            run.Outputs.Write(path, write);
        }
        else
        {
            verifier.Write(path, write, part, strategy.Whole ?? all);
        }

        run.Pieces.Deliver(path, isVerified: verifier is not null, part);
    }

    /// <summary>
    /// A picture cannot be read back, so the strategy that it shows is verified in its place. Chosen functions are drawn from the
    /// whole forest, so that they and their names are those of the overview.
    /// </summary>
    private void Draw(string path)
    {
        var forest = strategy.Forest(run, options);
        var drawing = options.Drawing with
        {
            Chosen = options.Chosen([.. forest.Outputs.Union(forest.Shared.Select(shared => shared.Name))]),
            Given = NamePatterns.Assign(forest.Inputs, options.Given, "--given: the opponent has no variable", options.Labels),
            Gates = strategy.Gates(forest.Answer),
            IsClaim = strategy.IsClaim,
            IsCondition = strategy.IsCondition,
            Board = options.Variables.Count == 0 && OutputFile.Extension(path) == ".html" ? BoardOf(forest) : null,
        };
        verifier?.Verify(strategy.ForestDiffers ? forest : strategy.Whole ?? strategy.Original);
        run.Outputs.Write(path, Writer(forest, path, drawing));
        run.Pieces.Deliver(path, isVerified: false, forest);
        if (verifier is not null)
        {
            var subject = strategy.IsCondition ? "condition" : "strategy";
            run.Notes.Enqueue($"{path} pictures the verified {subject}, but cannot be checked itself");
        }
    }

    private JsonObject? BoardOf(Forest forest) =>
        strategy.Formula is { Game: not null } formula ? AddOns.Boards?.For(formula, forest) : strategy.Board?.Invoke(forest);

    private Action<Stream> Writer(Certificate certificate, string path, DrawingOptions drawing) => stream =>
    {
        var budget = run.NewBudget();
        CertificateFiles.Writer(certificate, path, drawing, budget)(stream);
        run.Channel.Count(budget);
    };
}

using System.Text.Json.Nodes;
using SymbSk.Solving;
using SymbSk.Words;

namespace SymbSk.Jobs;

/// <summary>Delivers a strategy to the files that were reserved for it: as a circuit, as a forest, or as a picture.</summary>
/// <param name="run">Holds the files' pieces.</param>
/// <param name="strategy">The functions to write, or to choose from.</param>
/// <param name="options">What the files are to hold.</param>
/// <param name="verifier">If there is one, no file is published unless it passes as written.</param>
internal sealed class CertificateWriter(Run run, StrategyForms strategy, CertificateOptions options, Verifier? verifier = null)
{
    private readonly CertificateOptions options = options with { Labels = strategy.Formula?.Labels ?? Labels.None };

    private DrawingOptions Drawing => options.Drawing with { Formula = strategy.Formula };

    /// <summary>A formula in bits may get its forest from a log, and then its circuit is never built.</summary>
    private bool IsOverWords => strategy.Formula is not { Words: null } && strategy.Original.IsOverWords();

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
            if (!TryDrawTerms(path))
            {
                Draw(path);
            }

            return;
        }

        var all = CertificateFiles.NeedsDiagrams(path) ? strategy.Forest(run, options) : strategy.Original;
        var part = Chosen(all);
        var write = Writer(part, path, Drawing);
        var readsBack = !CertificateFiles.IsWordVerilog(part, path, Drawing);
        if (verifier is null || !readsBack)
        {
            verifier?.Verify(strategy.Whole ?? all);
            run.Outputs.Write(path, write);
            Note(path, "holds");
        }
        else
        {
            verifier.Write(path, write, part, strategy.Whole ?? all);
        }

        run.Pieces.Deliver(path, isVerified: verifier is not null && readsBack, part);
    }

    /// <summary>
    /// A picture cannot be read back, so the strategy that it shows is verified in its place. Chosen functions are drawn from the
    /// whole forest, so that they and their names are those of the overview.
    /// </summary>
    private void Draw(string path)
    {
        var forest = strategy.Forest(run, options);
        var drawing = Drawing with
        {
            Terms = strategy.ForestDiffers || !IsOverWords ? null : CertificateFiles.TermsOf(strategy.Original, Drawing, run.NewBudget()),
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
        Note(path, "pictures");
    }

    private bool TryDrawTerms(string path)
    {
        if (!IsOverWords || options.AsksForForest
            || !CertificateFiles.DrawsTerms(Chosen(strategy.Original), path, Drawing, run.NewBudget()))
        {
            return false;
        }

        var part = Chosen(strategy.Original);
        verifier?.Verify(strategy.Whole ?? strategy.Original);
        run.Outputs.Write(path, Writer(part, path, Drawing with { IsClaim = strategy.IsClaim, Chosen = [.. options.Variables] }));
        run.Pieces.Deliver(path, isVerified: false, part);
        Note(path, "pictures");
        return true;
    }

    /// <summary>For a file that cannot be read back.</summary>
    private void Note(string path, string verb)
    {
        if (verifier is not null)
        {
            var subject = strategy.IsCondition ? "condition" : "strategy";
            run.Notes.Enqueue($"{path} {verb} the verified {subject}, but cannot be checked itself");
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

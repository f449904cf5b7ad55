using System.CommandLine;

namespace SymbSk.Cli;

/// <summary>A command that writes certificates, with the options for that.</summary>
internal abstract class CertifyingCommand : Subcommand
{
    private readonly Func<CertificateOptions> readOptions;
    private Option<bool>? dontCares;

    protected CertifyingCommand(string name, string summary, params string[] examples)
        : base(name, summary, examples)
    {
        var variables =
            Option<string[]>("--variables", "Write or draw only the functions of these variables; * matches any text", "A,B,...");
        var flat = Option<bool>("--flat", "Make a forest over the opponent's variables alone, however large it gets");
        var layered = Option<bool>("--layered", "Let even a small forest name its shared functions");
        var order = Option<string?>("--order", "A forest's variable order; sifted for size by default", "sifted|prefix|A,B,...");
        OfferGiven();
        var all = Option<bool>("--all", "Draw everything instead of an overview");
        var plain = Option<bool>("--plain", "With --all, draw without complemented arcs, as an overview always does");
        var legend = Option<bool>("--legend", "Add a key to drawings");
        OfferForce();
        readOptions = () => new CertificateOptions
        {
            Variables = List(variables),
            DontCares = dontCares is not null && Value(dontCares),
            Layout = Value(flat) && Value(layered) ? throw new UsageException("a forest is either --flat or --layered")
                : Value(flat) ? Layout.Flat
                : Value(layered) ? Layout.Layered
                : Layout.Either,
            Order = Value(order),
            Given = Question is null ? Given : [],
            Drawing = new DrawingOptions { Plain = Value(plain), Legend = Value(legend), Everything = Value(all) },
        };
    }

    protected CertificateOptions Asked => readOptions();

    /// <summary>The report of a result that is known, if its files are all that is left to do. Any thread may call it.</summary>
    protected Func<Report>? Standing { get; set; }

    /// <summary>Whether one of these outputs holds the strategy as gates.</summary>
    protected static bool HasCircuit(string[] paths) => !paths.All(CertificateFiles.NeedsDiagrams);

    protected void ReserveCertificates(Session session, string[] paths)
    {
        Array.ForEach(paths, CertificateFiles.RequireKnown);
        Asked.RequireUse(paths);
        Array.ForEach(paths, session.Deliveries.Reserve);
    }

    protected override int GiveUp(Session session, string reason) => Standing is null
        ? base.GiveUp(session, reason)
        : session.Conclude(Standing().Field("reason", reason), ExitCode.Undecided, reason);

    protected int Conclude(Session session) => session.Conclude(Standing!(), ExitCode.Undecided);

    /// <summary>For the commands that know the formula which their strategy wins.</summary>
    protected void OfferDontCares() =>
        dontCares = Option<bool>("--dont-cares", "Let a forest leave a variable free where either value wins");

    protected Option<string[]> CertificateOption() =>
        Option<string[]>(
            "--certificate",
            $"Write the winner's strategy; repeatable: {string.Join(' ', CertificateFiles.Extensions)}",
            "OUT");

    /// <summary>Writes the strategy to each path, gates before diagrams, since those take longer.</summary>
    /// <param name="session">The run.</param>
    /// <param name="winnings">The functions to write, or to choose from.</param>
    /// <param name="paths">Reserved outputs.</param>
    /// <param name="verifier">If there is one, no file is published unless it passes as written.</param>
    protected void Save(Session session, Winnings winnings, IEnumerable<string> paths, Verifier? verifier = null)
    {
        foreach (var path in paths.OrderBy(CertificateFiles.NeedsDiagrams))
        {
            session.Deliveries.Try(path, () =>
            {
                // The answer must not wait for diagrams.
                if (CertificateFiles.NeedsDiagrams(path) && verifier is { IsProved: false })
                {
                    verifier.Check(winnings.Whole ?? winnings.Original);
                }

                if (CertificateFiles.IsPicture(path))
                {
                    Draw(session, winnings, path, verifier);
                }
                else
                {
                    Store(session, winnings, path, verifier);
                }
            });
        }
    }

    protected Action<Stream> Writer(Session session, Certificate certificate, string path, DrawingOptions? drawing = null)
    {
        var budget = session.NewBudget();
        var write = CertificateFiles.Writer(certificate, path, drawing ?? Asked.Drawing, budget);
        return stream =>
        {
            write(stream);
            session.Channel.Count(budget);
        };
    }

    protected Certificate Chosen(Certificate certificate) =>
        Asked.Variables.Length > 0 ? certificate.Only(Asked.Chosen(certificate.Outputs)) : certificate;

    private void Store(Session session, Winnings winnings, string path, Verifier? verifier)
    {
        var all = CertificateFiles.NeedsDiagrams(path) ? winnings.Forest(session, Asked) : winnings.Original;
        var part = Chosen(all);
        if (verifier is null)
        {
            session.Write(path, () => Writer(session, part, path));
        }
        else
        {
            verifier.Write(path, part, winnings.Whole ?? all, () => Writer(session, part, path));
        }
    }

    /// <summary>Chosen functions are drawn from the whole forest, so that they and their names are those of the overview.</summary>
    private void Draw(Session session, Winnings winnings, string path, Verifier? verifier)
    {
        var forest = winnings.Forest(session, Asked);
        var drawing = Asked.Drawing with
        {
            Chosen = Asked.Chosen([.. forest.Outputs.Union(forest.Shared.Select(shared => shared.Name))]),
            Given = Asked.Moves(forest.Inputs),
            Gates = winnings.Gates(forest.Answer),
            IsClaim = winnings.IsClaim,
            Board = Asked.Variables.Length == 0 && OutputFile.Extension(path) == ".html" ? winnings.Board?.Invoke(forest) : null,
        };
        Action<Stream> Write() => Writer(session, forest, path, drawing);
        if (verifier is null)
        {
            session.Write(path, Write);
        }
        else
        {
            verifier.Draw(path, winnings.ForestDiffers ? forest : winnings.Whole ?? winnings.Original, Write);
        }
    }
}

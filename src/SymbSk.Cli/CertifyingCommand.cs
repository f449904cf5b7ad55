using System.CommandLine;
using System.Text.Json;

namespace SymbSk.Cli;

/// <summary>A command that writes certificates, with the options for that.</summary>
internal abstract class CertifyingCommand : Subcommand
{
    private readonly Option<string[]> variables;
    private readonly Option<bool> plain;
    private readonly Option<bool> legend;

    protected CertifyingCommand(string name, string summary, params string[] examples)
        : base(name, summary, examples)
    {
        variables = Option<string[]>("--variables", "Write the functions of these variables only", "A,B,...");
        plain = Option<bool>("--plain", "Draw without complemented arcs");
        legend = Option<bool>("--legend", "Add a key to drawings");
    }

    protected string[] ChosenVariables => [.. Value(variables).SelectMany(list => list.Split(',', StringSplitOptions.RemoveEmptyEntries))];

    /// <summary>The report of a result that is known, if its files are all that is left to do. Any thread may call it.</summary>
    protected Func<Report>? Standing { get; set; }

    protected static void ReserveCertificates(Session session, string[] paths)
    {
        Array.ForEach(paths, CertificateFiles.RequireKnown);
        Array.ForEach(paths, session.Deliveries.Reserve);
    }

    protected override int GiveUp(Session session, string reason) => Standing is null
        ? base.GiveUp(session, reason)
        : session.Conclude(Standing().Field("reason", reason), ExitCode.Undecided, reason);

    protected int Conclude(Session session) => session.Conclude(Standing!(), ExitCode.Undecided);

    protected Option<string[]> CertificateOption() =>
        Option<string[]>(
            "--certificate",
            $"Write the winner's strategy; repeatable: {string.Join(' ', CertificateFiles.Extensions)}",
            "OUT");

    /// <summary>Writes the strategy to each path, gates before diagrams, since those may never finish.</summary>
    /// <param name="session">The run.</param>
    /// <param name="certificate">The functions to write, or to choose from.</param>
    /// <param name="paths">Reserved outputs.</param>
    /// <param name="verifier">If there is one, no file is published unless it passes as written.</param>
    /// <param name="whole">The strategy that the certificate is a part of, if it is.</param>
    /// <param name="board">Gives the game for a page to show.</param>
    protected void Save(
        Session session,
        Certificate certificate,
        IEnumerable<string> paths,
        Verifier? verifier = null,
        Certificate? whole = null,
        Func<Action<Utf8JsonWriter>?>? board = null)
    {
        foreach (var path in paths.OrderBy(CertificateFiles.NeedsDiagrams))
        {
            Certificate? part = null;
            if (!session.Deliveries.Try(path, () => part = Chosen(certificate)))
            {
                continue;
            }

            var showsBoard = ChosenVariables.Length == 0 && OutputFile.Extension(path) == ".html";
            Action<Stream> Write() => Writer(session, part!, path, showsBoard ? board?.Invoke() : null);
            if (verifier is null)
            {
                session.Write(path, Write);
            }
            else
            {
                verifier.Write(path, part!, whole ?? certificate, Write);
            }
        }
    }

    protected Action<Stream> Writer(Session session, Certificate certificate, string path, Action<Utf8JsonWriter>? board = null)
    {
        var budget = session.NewBudget();
        var write = CertificateFiles.Writer(certificate, path, new DrawingOptions(Value(plain), Value(legend), board), budget);
        return stream =>
        {
            write(stream);
            session.Channel.Count(budget);
        };
    }

    protected Certificate Chosen(Certificate certificate) => ChosenVariables.Length > 0 ? certificate.Only(ChosenVariables) : certificate;
}

using System.Runtime.InteropServices;
using System.Text.Json;
using SymbSk.Tests.Incremental;

namespace SymbSk.Tests.Jobs;

/// <summary>
/// One suite of cases through the command line, .NET, C and Python. Each must give the expected answer, and the expected state
/// of each piece. A result reads "answer; piece state; ...", and a missing piece also has its shortfall.
/// </summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class FrontEndTests : IDisposable
{
    private const string Refused = "refused: ";

    private readonly Scratch scratch = Scratch.WithInputs();

    public FrontEndTests()
    {
        File.Copy(Repository.Data("benedetti.qdimacs"), scratch["true.qdimacs"]);
        File.Copy(Repository.Data("henkin/neither.dqdimacs"), scratch["false.dqdimacs"]);
        File.Copy(Repository.Data("lock.v"), scratch["lock.v"]);
        scratch.Write("hard.qcir", scratch.Run("generate connect4 7 6").Out);
        scratch.Write("tiny.cnf", "p cnf 2 2\n1 2 0\n-1 -2 0\n");
        scratch.Write("right.aag", "aag 1 1 0 1 0\n2\n3\ni0 1\no0 2\n");
        scratch.Write("wrong.aag", "aag 1 1 0 1 0\n2\n2\ni0 1\no0 2\n");
    }

    public static IEnumerable<object[]> Runs =>
        from one in Cases
        from frontEnd in new[] { "command line", ".NET", "C", "Python" }
        select new object[] { one.Name, frontEnd };

    private static SolveOptions Bare => new() { Certificate = false };

    private static Case[] Cases { get; } =
    [
        new("every piece, verified",
            "true; l.sklog verified; c.aig verified; f.dddmp verified; f.svg unverified; p.qrat verified; the check verified; "
                + "the V lines missing inapplicable",
            "solve @true.qdimacs --check --qdo --log @l.sklog --certificate @c.aig --certificate @f.dddmp --certificate @f.svg "
                + "--proof @p.qrat",
            "solve('true.qdimacs', certify=False, check=True, qdo=True, log='l.sklog', certificate=['c.aig', 'f.dddmp', 'f.svg'], "
                + "proof='p.qrat')",
            at => Solver.Solve(Formula.Read(at["true.qdimacs"]), Bare with
            {
                Check = true,
                FirstMove = true,
                LogFile = at["l.sklog"],
                CertificateFiles = [at["c.aig"], at["f.dddmp"], at["f.svg"]],
                ProofFile = at["p.qrat"],
            })),
        new("a chosen engine and a proof",
            "true; p.qrp unverified",
            "solve @true.qdimacs --engine search --proof @p.qrp --long-distance --cross-check",
            "solve('true.qdimacs', certify=False, engine='search', proof='p.qrp', long_distance=True, cross_check=True)",
            at => Solver.Solve(
                Formula.Read(at["true.qdimacs"]),
                Bare with { Engine = Engine.Search, ProofFile = at["p.qrp"], LongDistance = true, CrossCheck = true })),
        new("all moves of a question about a circuit",
            "true; the check verified; the V lines verified",
            "solve @lock.v --exists key* --goal correct=1 --all-moves --check",
            "solve('lock.v', certify=False, exists='key*', goal='correct=1', all_moves=True, check=True)",
            at => Solver.Solve(
                Formula.Read(at["lock.v"], new ReadOptions { Question = LockQuestion }), Bare with { AllMoves = true, Check = true })),
        new("a piece that the answer lacks",
            "false; c.aig missing inapplicable; the check verified",
            "solve @false.dqdimacs --certificate @c.aig --check",
            "solve('false.dqdimacs', certify=False, certificate='c.aig', check=True)",
            at => Solver.Solve(Formula.Read(at["false.dqdimacs"]), Bare with { CertificateFiles = [at["c.aig"]], Check = true })),
        new("no entrant",
            "unknown; c.aig missing limit",
            "solve @true.qdimacs --without * --certificate @c.aig",
            "solve('true.qdimacs', certify=False, without='*', certificate='c.aig')",
            at => Solver.Solve(Formula.Read(at["true.qdimacs"]), Bare with { Without = ["*"], CertificateFiles = [at["c.aig"]] })),
        new("a limit before the answer",
            "unknown; c.aig missing limit; the check missing limit",
            "solve @hard.qcir --timeout 0.05 --certificate @c.aig --check",
            "solve('hard.qcir', certify=False, timeout=0.05, certificate='c.aig', check=True)",
            at => Solver.Solve(
                Formula.Read(at["hard.qcir"]),
                Bare with { Timeout = TimeSpan.FromSeconds(0.05), CertificateFiles = [at["c.aig"]], Check = true })),
        new("a limit during the evidence",
            "true; c.aig unverified; p.qrat missing limit",
            "solve @true.qdimacs --certificate @c.aig --proof @p.qrat --inject proof",
            "solve('true.qdimacs', certify=False, certificate='c.aig', proof='p.qrat', inject='proof')",
            at => Solver.Solve(
                Formula.Read(at["true.qdimacs"]),
                Bare with { CertificateFiles = [at["c.aig"]], ProofFile = at["p.qrat"], InjectedFault = "proof" })),
        new("a limit before any check has passed",
            "unknown; c.aig missing limit; the check missing limit",
            "solve @true.qdimacs --certificate @c.aig --check --inject certificate",
            "solve('true.qdimacs', certify=False, certificate='c.aig', check=True, inject='certificate')",
            at => Solver.Solve(
                Formula.Read(at["true.qdimacs"]),
                Bare with { CertificateFiles = [at["c.aig"]], Check = true, InjectedFault = "certificate" })),
        new("an output that fails when it is written",
            "true; aig:/dev/full missing failure; p.qrat verified; the check verified",
            "solve @true.qdimacs --certificate aig:/dev/full --proof @p.qrat --check",
            "solve('true.qdimacs', certify=False, certificate='aig:/dev/full', proof='p.qrat', check=True)",
            at => Solver.Solve(
                Formula.Read(at["true.qdimacs"]),
                Bare with { CertificateFiles = ["aig:/dev/full"], ProofFile = at["p.qrat"], Check = true })),
        new("an output without a folder",
            $"{Refused}none/c.aig: cannot be written: its folder does not exist",
            "solve @true.qdimacs --certificate @none/c.aig",
            "solve('true.qdimacs', certificate='none/c.aig')",
            at => Solver.Solve(Formula.Read(at["true.qdimacs"]), Bare with { CertificateFiles = [at["none/c.aig"]] })),
        new("an option that cannot apply",
            $"{Refused}--dual is for a resolution proof, and none is written",
            "solve @true.qdimacs --dual",
            "solve('true.qdimacs', dual=True)",
            at => Solver.Solve(Formula.Read(at["true.qdimacs"]), Bare with { Dual = true })),
        new("a strategy that is made wrong",
            "unknown; c.aig missing rejected; the check missing rejected",
            "solve @tiny.qdimacs --certificate @c.aig --check --inject wrong-strategy",
            "solve('tiny.qdimacs', certify=False, certificate='c.aig', check=True, inject='wrong-strategy')",
            at => Solver.Solve(
                Formula.Read(at["tiny.qdimacs"]),
                Bare with { CertificateFiles = [at["c.aig"]], Check = true, InjectedFault = "wrong-strategy" })),
        new("a check of right evidence",
            "true; the check verified; audit unverified",
            "check @tiny.qdimacs @right.aag --export @audit",
            "check(Formula.read('tiny.qdimacs'), Evidence.read('right.aag'), export='audit')",
            at => Solver.Verify(Formula.Read(at["tiny.qdimacs"]), Evidence.Read(at["right.aag"]), new() { ExportFolder = at["audit"] })),
        new("a check of wrong evidence",
            "unknown; the check missing rejected; audit missing rejected",
            "check @tiny.qdimacs @wrong.aag --export @audit",
            "check('tiny.qdimacs', 'wrong.aag', export='audit')",
            at => Solver.Verify(Formula.Read(at["tiny.qdimacs"]), Evidence.Read(at["wrong.aag"]), new() { ExportFolder = at["audit"] })),
        new("a limit in a check",
            "unknown; the check missing limit",
            "check @tiny.qdimacs @right.aag --inject checking",
            "check('tiny.qdimacs', 'right.aag', inject='checking')",
            at => Solver.Verify(Formula.Read(at["tiny.qdimacs"]), Evidence.Read(at["right.aag"]), new() { InjectedFault = "checking" })),
        new("a synthesis",
            "true; o.v verified",
            "synthesize @tiny.qdimacs @o.v",
            "synthesize(Formula.read('tiny.qdimacs'), 'o.v')",
            at => Solver.Synthesize(Formula.Read(at["tiny.qdimacs"]), new() { CircuitFile = at["o.v"] })),
        new("a limit in a synthesis",
            "unknown; o.v missing limit",
            "synthesize @tiny.qdimacs @o.v --inject circuit",
            "synthesize('tiny.qdimacs', 'o.v', inject='circuit')",
            at => Solver.SynthesizeFile(at["tiny.qdimacs"], new() { CircuitFile = at["o.v"], InjectedFault = "circuit" })),
        new("a circuit that is made wrong",
            "unknown; o.v missing rejected",
            "synthesize @tiny.qdimacs @o.v --inject wrong-strategy",
            "synthesize('tiny.qdimacs', 'o.v', inject='wrong-strategy')",
            at => Solver.SynthesizeFile(at["tiny.qdimacs"], new() { CircuitFile = at["o.v"], InjectedFault = "wrong-strategy" })),
        new("a count with its evidence",
            "true; the count verified; n.evidence verified; the check verified",
            "count @tiny.cnf --project 1 --evidence @n.evidence --check",
            "count('tiny.cnf', project='1', evidence='n.evidence', check=True)",
            at => Solver.Count(Formula.Read(at["tiny.cnf"]), new() { Project = ["1"], EvidenceFile = at["n.evidence"], Check = true })),
        new("a count that is made wrong",
            "unknown; the count missing rejected; n.evidence missing rejected; the check missing rejected",
            "count @tiny.cnf --evidence @n.evidence --check --inject wrong-strategy",
            "count('tiny.cnf', evidence='n.evidence', check=True, inject='wrong-strategy')",
            at => Solver.Count(
                Formula.Read(at["tiny.cnf"]), new() { EvidenceFile = at["n.evidence"], Check = true, InjectedFault = "wrong-strategy" })),
        new("cubes",
            "true; the V lines unverified; the count unverified",
            "solve @tiny.cnf --all-moves --cubes",
            "solve('tiny.cnf', certify=False, all_moves=True, cubes=True)",
            at => Solver.Count(Formula.Read(at["tiny.cnf"]), new() { Cubes = true })),
        new("an optimum whose evidence meets a limit",
            "true; the optimum unverified; o.evidence missing limit",
            "solve @tiny.cnf --maximize 1:2,2 --evidence @o.evidence --inject evidence",
            "solve('tiny.cnf', certify=False, maximize='1:2,2', evidence='o.evidence', inject='evidence')",
            at => Solver.Optimize(
                Formula.Read(at["tiny.cnf"]),
                new() { Maximize = ["1:2", "2"], EvidenceFile = at["o.evidence"], InjectedFault = "evidence" })),
        new("a condition",
            "unknown; c.v verified; the condition verified; the check verified",
            "eliminate @tiny.cnf @c.v --keep 1 --check",
            "eliminate('tiny.cnf', 'c.v', keep='1', check=True)",
            at => Solver.Eliminate(Formula.Read(at["tiny.cnf"]), new() { ConditionFile = at["c.v"], Keep = ["1"], Check = true })),
        new("the core of a true formula",
            "true; c.qdimacs missing inapplicable; the core missing inapplicable; the check verified",
            "core @tiny.cnf @c.qdimacs --check",
            "core('tiny.cnf', 'c.qdimacs', check=True)",
            at => Solver.Core(Formula.Read(at["tiny.cnf"]), new() { CoreFile = at["c.qdimacs"], Check = true })),
        new("boxes that cannot be filled",
            "false; o.v missing inapplicable; p.dqdimacs unverified; p.dqrat verified",
            "synthesize @result-spec.aag @o.v --partial @result-partial.blif --proof @p.dqrat",
            "synthesize('result-spec.aag', 'o.v', partial='result-partial.blif', proof='p.dqrat')",
            at => Solver.SynthesizeFile(
                at["result-spec.aag"], new() { CircuitFile = at["o.v"], Partial = at["result-partial.blif"], ProofFile = at["p.dqrat"] })),
    ];

    private static CircuitQuestion LockQuestion =>
        new() { Blocks = [new InputBlock(isUniversal: false, "key*")], Goals = new Dictionary<string, bool> { ["correct"] = true } };

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DynamicData(nameof(Runs))]
    public void Every_front_end_gives_the_same_answer_and_pieces(string name, string frontEnd)
    {
        var one = Cases.Single(other => other.Name == name);
        if (one.Words.Contains("--cross-check") && !SymbSk.Z3.CrossCheck.IsAvailable)
        {
            throw Scratch.Missing("libz3");
        }

        var result = frontEnd switch
        {
            "command line" => OnCommandLine(one),
            ".NET" => InDotNet(one),
            "C" => InC(one),
            _ => InPython(one),
        };
        Assert.AreEqual(one.Expected, result.Replace($"{scratch.Folder}/", ""));

        // A file is there just if its piece says so.
        foreach (var words in one.Expected.Split("; ").Skip(1).Select(piece => piece.Split(' ')).Where(words => words[0].Contains('.')))
        {
            Assert.AreEqual(words[1] != "missing", File.Exists(scratch[words[0]]), words[0]);
        }
    }

    private static string Describe(string answer, IEnumerable<string> pieces) => string.Join("; ", pieces.Prepend(answer));

    private static JsonElement[] PiecesOf(JsonElement report) => [.. report.GetProperty("pieces").EnumerateArray()];

    private static string ShortfallOf(JsonElement piece) => piece.TryGetProperty("shortfall", out var shortfall) ? $" {shortfall}" : "";

    private static string InWords(object value) => $"{value}".ToLowerInvariant();

    private string OnCommandLine(Case one)
    {
        var report = JsonDocument.Parse(scratch.Run($"{one.Words} --json").Out).RootElement;
        if (!report.TryGetProperty("pieces", out _))
        {
            return Refused + report.GetProperty("error");
        }

        return Describe(
            $"{report.GetProperty("answer")}",
            PiecesOf(report).Select(piece => $"{piece.GetProperty("name")} {piece.GetProperty("state")}{ShortfallOf(piece)}"));
    }

    private string InDotNet(Case one)
    {
        try
        {
            var result = one.DotNet(scratch);
            return Describe(InWords(result.Answer), result.Outcomes.Select(piece =>
                $"{piece.Name} {InWords(piece.State)}{(piece.State == PieceState.Missing ? $" {InWords(piece.Shortfall)}" : "")}"));
        }
        catch (Exception refusal) when (refusal is IOException or NotSupportedException)
        {
            return Refused + refusal.Message;
        }
    }

    private unsafe string InC(Case one)
    {
        var words = one.Words.Split(' ').Select(word => word.StartsWith('@') ? scratch[word[1..]] : word);
        nint result;
        fixed (nint* arguments = (nint[])[.. words.Select(Marshal.StringToCoTaskMemUTF8), 0])
        {
            result = CLibrary.Pointer("symbsk_run", CLibrary.Pointer("qipasir_init"), (nint)arguments);
        }

        if (result == 0)
        {
            return Refused + CLibrary.Error;
        }

        var report = JsonDocument.Parse(Marshal.PtrToStringUTF8(CLibrary.Pointer("symbsk_report", result))).RootElement;
        var names = (nint*)CLibrary.Pointer("symbsk_pieces", result);
        var pieces = new List<string>();
        for (var index = 0; names[index] != 0; index++)
        {
            var state = (PieceState)CLibrary.Int("symbsk_piece_state", result, names[index]);
            var reason = Marshal.PtrToStringUTF8(CLibrary.Pointer("symbsk_piece_reason", result, names[index]));
            Assert.AreEqual(state == PieceState.Missing, reason != "");
            pieces.Add($"{Marshal.PtrToStringUTF8(names[index])} {InWords(state)}{ShortfallOf(PiecesOf(report).ElementAt(index))}");
        }

        return Describe(CLibrary.Int("symbsk_answer", result) switch { 10 => "true", 20 => "false", _ => "unknown" }, pieces);
    }

    private string InPython(Case one)
    {
        var library = Environment.GetEnvironmentVariable("SYMBSK_LIBRARY") ?? throw Scratch.Missing("libsymbsk.so");
        scratch.Write("case.py", $$"""
            from symbsk import *
            try:
                result = {{one.Python}}
                pieces = [" ".join(filter(None, [piece.name, piece.state, piece.shortfall])) for piece in result.pieces.values()]
                print({True: "true", False: "false", None: "unknown"}[result.answer], *pieces, sep="; ")
            except Error as refusal:
                print(f"{{Refused}}{refusal}")
            """);
        return scratch.Shell($"cp -r '{Repository.Root}/python/symbsk' . && ln -s '{library}' symbsk/libsymbsk.so && python3 case.py");
    }

    private sealed record Case(string Name, string Expected, string Words, string Python, Func<Scratch, JobResult> DotNet);
}

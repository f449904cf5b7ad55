namespace SymbSk.Cli.Dialects;

/// <summary>
/// DepQBF prints a word, or with <c>--qdo</c> the QDIMACS answer, or with <c>--trace</c> a proof. Its answer is about the
/// formula as it has tidied it: without tautologies, universally reduced, and without the variables that then occur nowhere.
/// </summary>
internal sealed class DepQbf : Dialect
{
    private bool printsMove;
    private bool traces;

    public override bool MayShowStrategy => printsMove;

    protected override string Name => "depqbf";

    protected override string Honoured => "--qdo --trace[=qrp|bqrp] --long-dist-res --max-secs=N --max-space=MB --seed=N SECONDS";

    protected override string[] Tuning { get; } =
    [
        "-v", "--dep-man", "--dec-heur", "--traditional-qcdcl", "--incremental-use", "--no-lazy-qpup", "--no-qpup-?dcl", "--no-?dcl",
        "--no-pure-literals", "--no-spure-literals", "--no-*-mtf", "--no-*-cache", "--lclauses-*", "--lcubes-*", "--?restart-dist-*",
        "--no-qbce-dynamic", "--qbce-*", "--qbcp-*", "--no-empty-formula-watching", "--no-dynamic-nenofex", "--dyn-nenofex-*",
        "--no-trivial-*", "--trivial-*", "--bump-vars-once", "--elim-univ-dynamic-switch", "--var-act-*",
    ];

    protected override int UnknownExitCode => 0;

    public override bool Shows(Formula formula, Answer answer) => printsMove && Printed(formula, answer).Length > 0;

    protected override bool Take(string flag, string? attached, Func<string> value)
    {
        // A limit of 0 is none.
        string[] Limit(string option, string amount) => amount == "0" ? [] : [option, amount];
        string[]? own = (flag, attached) switch
        {
            ("--qdo", null) => [],
            ("--trace", null or "qrp" or "bqrp") => ["--proof", $"{attached ?? "qrp"}:-"],
            ("--long-dist-res", null) => ["--long-distance"],
            ("--max-secs", _) => Limit("--timeout", value()),
            ("--max-space", _) => Limit("--memory", value()),
            ([_, ..], _) when flag.All(char.IsAsciiDigit) => Limit("--timeout", flag),
            _ => null,
        };
        (printsMove, traces) = (printsMove || flag == "--qdo", traces || flag == "--trace");
        Translated.AddRange(own ?? []);
        return own is not null;
    }

    protected override IEnumerable<string> Lines(Result result)
    {
        var (formula, answer, strategy) = result;
        if (!printsMove)
        {
            // A trace ends with the answer.
            return traces && answer != Answer.Unknown ? [] : [Word(answer)];
        }

        var (variables, clauses) = formula is { IsCircuit: false } ? (formula.Names.MaxNumber, Tidied(formula).Count()) : formula?.Header ?? default;
        var move = strategy is null ? [] : Move(strategy, Printed(formula!, answer));
        return [Report.AnswerText(answer, variables, clauses), .. move.Select(pair => WinningMoves.Literals([pair]))];
    }

    /// <summary>Some clients read its version from standard error.</summary>
    protected override void Introduce(bool withHelp, Terminal terminal) =>
        base.Introduce(withHelp, withHelp ? terminal : terminal with { Out = terminal.Error });

    private static IEnumerable<Literal[]> Tidied(Formula formula)
    {
        var (prefix, clauses) = formula.Cnf;
        for (var index = 0; index < clauses.Count; index++)
        {
            var clause = clauses[index].ToArray();
            if (Literal.Normalize(clause) >= 0)
            {
                var deepest = clause.Where(literal => !prefix.IsUniversal(literal)).Select(prefix.Level).DefaultIfEmpty(-1).Max();
                yield return deepest < 0 ? clause : Array.FindAll(clause, literal => prefix.Level(literal) <= deepest);
            }
        }
    }

    /// <summary>The winner's variables that occur and come before any of the loser's that does, the free ones first.</summary>
    private static string[] Printed(Formula formula, Answer answer)
    {
        var prefix = formula.Prefix;
        if (!Solving.Decision.HasFirstMoveFor(formula, answer) && (answer == Answer.False || prefix.HasDependencySets))
        {
            return [];
        }

        if (formula.IsCircuit || prefix.HasDependencySets)
        {
            return Solving.Decision.HasFirstMoveFor(formula, answer) ? [.. formula.OutermostBlock] : [];
        }

        var used = Tidied(formula).SelectMany(clause => clause).Select(literal => literal.Variable).ToHashSet();
        return [.. prefix.Variables.Where(used.Contains).TakeWhile(variable => prefix.Owner(variable) == answer)
            .OrderBy(variable => variable.Index < formula.QuantifiedCount).Select(variable => formula.Names[variable])];
    }
}

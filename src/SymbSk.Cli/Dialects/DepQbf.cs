using SymbSk.Commands;

namespace SymbSk.Cli.Dialects;

/// <summary>
/// DepQBF prints a word, or with <c>--qdo</c> the QDIMACS answer, or with <c>--trace</c> a proof. Its answer is about the
/// formula as it has tidied it: without tautologies, universally reduced, and without the variables that then occur nowhere.
/// </summary>
internal sealed class DepQbf : Dialect
{
    private bool printsMove;
    private bool traces;
    private bool allowsLongDistance;
    private Tidy? tidy;

    public override bool MayShowStrategy => printsMove;

    protected override string Name => "depqbf";

    protected override string Honoured => "--qdo --trace[=qrp|bqrp] --long-dist-res --max-secs=N --max-space=MB --seed=N SECONDS";

    protected override string[] Tuning { get; } =
    [
        "-v", "--dep-man", "--dec-heur", "--traditional-qcdcl", "--incremental-use", "--no-lazy-qpup", "--no-qpup-?dcl", "--no-?dcl",
        "--no-pure-literals", "--no-spure-literals", "--no-*-mtf", "--no-*-cache", "--lclauses-*", "--lcubes-*", "--?restart-dist-*",
        "--no-qbce-dynamic", "--qbce-*", "--qbcp-*", "--no-empty-formula-watching", "--no-dynamic-nenofex", "--dyn-nenofex-*",
        "--no-trivial-*", "--trivial-*", "--bump-vars-once", "--elim-univ-dynamic-*", "--var-act-*", "--no-lin-*-inc",
        "--soft-max-space", "--nenofex-option", "--empty-formula-watching",
    ];

    /// <summary>Without a resolution proof, long-distance steps only tune the search.</summary>
    protected override string[] ImpliedFlags => allowsLongDistance && Translated.Exists(QProof.Handles) ? ["--long-distance"] : [];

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
            ("--long-dist-res", null) => [],
            ("--max-secs", _) => Limit("--timeout", value()),
            ("--max-space", _) => Limit("--memory", value()),
            ([_, ..], _) when flag.All(char.IsAsciiDigit) => Limit("--timeout", flag),
            _ => null,
        };
        (printsMove, traces) = (printsMove || flag == "--qdo", traces || flag == "--trace");
        allowsLongDistance |= flag == "--long-dist-res";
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

        var (variables, clauses) = formula is { IsCircuit: false }
            ? (formula.Names.MaxNumber, Tidied(formula).ClauseCount)
            : formula?.Header ?? default;
        var move = strategy is null ? [] : Move(strategy, Printed(formula!, answer));
        return [Report.AnswerText(answer, variables, clauses), .. move.Select(pair => Assignments.VLine([pair]))];
    }

    /// <summary>Some clients read its version from standard error.</summary>
    protected override void Introduce(bool withHelp, Terminal terminal) =>
        base.Introduce(withHelp, withHelp ? terminal : terminal with { Out = terminal.Error });

    /// <summary>A run has one formula, so its clauses are gone through once.</summary>
    private Tidy Tidied(Formula formula) => tidy ??= Tidy.Of(formula.Cnf);

    /// <summary>
    /// The variables that get V lines. Only the player of the first block as written has any. The existential's also include
    /// later blocks, up to the first universal that occurs.
    /// </summary>
    private string[] Printed(Formula formula, Answer answer)
    {
        var prefix = formula.Prefix;
        if (formula.IsCircuit || prefix.HasDependencySets)
        {
            return formula.HasFirstMove(answer) ? [.. formula.OutermostBlock] : [];
        }

        var used = Tidied(formula).Used;
        var byOrigin = prefix.Blocks[0].ToLookup(variable => variable.Index < formula.QuantifiedCount);
        var opensWithUniversal = !byOrigin[true].Any() && !byOrigin[false].Any(used.Contains) && prefix.Blocks.Length > 1;
        Variable[][] blocks = [[.. byOrigin[false]], [.. byOrigin[true]], .. prefix.Blocks[1..]];
        var printed = (answer, opensWithUniversal) switch
        {
            (Answer.False, true) => prefix.Blocks[1].Where(used.Contains),
            (Answer.True, false) => blocks.SelectMany(block => Kept(block, used)).TakeWhile(variable => !prefix.IsUniversal(variable)),
            _ => [],
        };
        return [.. printed.Select(variable => formula.Names[variable])];
    }

    /// <summary>The order that is left if the last variable fills each gap.</summary>
    private static IEnumerable<Variable> Kept(Variable[] block, HashSet<Variable> used)
    {
        for (var (at, end) = (0, block.Length); at < end; at++)
        {
            var variable = block[at];
            while (!used.Contains(variable) && at < --end)
            {
                variable = block[end];
            }

            if (at < end)
            {
                yield return variable;
            }
        }
    }

    private sealed record Tidy(int ClauseCount, HashSet<Variable> Used)
    {
        public static Tidy Of(Cnf cnf)
        {
            var (prefix, count, used) = (cnf.Prefix, 0, new HashSet<Variable>());
            foreach (var written in cnf.Clauses)
            {
                if (Literal.Normalized(written) is { } clause)
                {
                    var deepest = clause.Where(literal => !prefix.IsUniversal(literal)).Select(prefix.Level).DefaultIfEmpty(-1).Max();
                    var reduced = clause.Where(literal => deepest < 0 || prefix.Level(literal) <= deepest);
                    used.UnionWith(reduced.Select(literal => literal.Variable));
                    count++;
                }
            }

            return new Tidy(count, used);
        }
    }
}

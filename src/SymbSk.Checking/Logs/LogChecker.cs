using SymbSk.Bdd;
using static SymbSk.Checking.RejectionException;

namespace SymbSk.Checking;

/// <summary>Checks an inference log of symbolic Skolemization (Benedetti, 2005).</summary>
/// <remarks>
/// Every step that <see cref="LogRules"/> accepts keeps the formula's value. The log ends in the empty clause, or else with a
/// strategy for the clauses that are left. So it is evidence even where a whole certificate would be too large to build.
/// </remarks>
internal sealed class LogChecker(Formula formula, InferenceLog log, Budget budget)
{
    private LogState state = null!;

    public CheckResult Check()
    {
        Unless(log.Answer != Answer.Unknown, "the log ends without an answer");
        if (log.Count == 0)
        {
            return CheckEnding(formula);
        }

        if (CheckSteps() is { } fault)
        {
            return fault;
        }

        return log.Answer == Answer.False && state.Live.Any(id => log.Clauses[id].IsEmpty) ? Accepted() : CheckEnding(Remainder());
    }

    /// <summary>The first step that is not justified, if there is one.</summary>
    public CheckResult? CheckSteps()
    {
        Unless(log[0].Rule == Rule.Skolemize, "the log does not start from the formula");
        state = new LogState(formula.Cnf.Prefix, log, budget);
        var rules = new LogRules(formula.Cnf, log, state, budget);
        for (var index = 0; index < log.Count; index++)
        {
            try
            {
                Unless(log[index].IsWellFormed(isFirst: index == 0), "it is malformed");
                rules.Apply(log[index]);
            }
            catch (RejectionException rejection)
            {
                return CheckResult.Invalid($"step {index + 1} ({log[index].Rule}): {rejection.Message}");
            }
        }

        return null;
    }

    private CheckResult Accepted() => CheckResult.Valid(log.Answer, $"inference log, {log.Count} steps");

    private CheckResult CheckEnding(Formula rest)
    {
        if (!rest.Prefix.HasFunctions(log.Answer))
        {
            return CheckResult.Undecided(
                "the log of a false DQBF stops short of the empty clause; a proof (--proof OUT.skref) covers that");
        }

        var result = new StrategyChecker(rest, log.Answer, budget).Check(log.Ending!);
        Unless(result.Validity == Validity.Valid, "the strategy at the end of the log loses");
        return Accepted();
    }

    /// <summary>The live clauses as a circuit. Each says that its literals hold, or that the scenario is none of its own.</summary>
    private Formula Remainder()
    {
        var (aig, prefix) = (new Aig(), state.Prefix);
        var (known, clauses) = (new Dictionary<Edge, Signal>(), new List<Signal>());
        Signal Choose(int level, Signal low, Signal high) => aig.Ite(aig.Input(log.Order[level]), high, low);
        foreach (var id in state.Live)
        {
            var scenarios = state.Diagrams.Fold(state.Set(id), known, edge => Signal.Of(edge.IsTrue), Choose);
            clauses.Add(state.Literals(id).Aggregate(~scenarios, (any, literal) => aig.Or(any, aig.Input(literal))));
        }

        return new Formula(new Circuit(prefix, aig, aig.All(clauses.AsSpan())), formula.Names.Numbered(prefix.VariableCount));
    }
}

using SymbSk.Bdd;
using static SymbSk.Checking.RejectionException;

namespace SymbSk.Checking;

/// <summary>
/// Replays an inference log and verifies the side conditions of each step, as docs/rules.md states them. Every valid
/// step keeps the formula's value, so the log is evidence even where its certificate would be too large to build.
/// </summary>
internal sealed class LogChecker(Formula formula, InferenceLog log, Budget budget)
{
    private readonly Dictionary<int, Edge> whereTrue = [];
    private readonly Dictionary<(int, int), int> recentResolvents = [];
    private LogState state = null!;

    private Diagrams Diagrams => state.Diagrams;

    public CheckResult Check()
    {
        Unless(log.Answer != Answer.Unknown, "the log ends without an answer");
        if (log.Count == 0)
        {
            return CheckEnding(formula);
        }

        return CheckSteps()
            ?? (log.Answer == Answer.False && state.Live.Any(id => log.Clauses[id].IsEmpty) ? Accepted() : CheckEnding(Remainder()));
    }

    /// <summary>The first step that is not justified, if there is one.</summary>
    public CheckResult? CheckSteps()
    {
        Unless(log[0].Rule == Rule.Skolemize, "the log does not start from the formula");
        state = new LogState(formula.Cnf.Prefix, log, budget);
        for (var index = 0; index < log.Count; index++)
        {
            try
            {
                Unless(log[index].IsWellFormed(isFirst: index == 0), "it is malformed");
                Replay(log[index]);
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
        if (log.Answer == Answer.False && rest.Prefix.HasDependencySets)
        {
            return CheckResult.Undecided(
                "the log of a false DQBF stops short of the empty clause; a proof (--proof OUT.dqrat) covers that");
        }

        var result = new StrategyChecker(rest, log.Answer, budget).Check(log.Ending!);
        Unless(result.Validity == Validity.Valid, "the strategy at the end of the log loses");
        return Accepted();
    }

    private Formula Remainder()
    {
        var (aig, live, prefix) = (new Aig(), state.Live.ToArray(), state.Prefix);
        var known = new Dictionary<Edge, Signal>();
        Signal Choose(int level, Signal low, Signal high) => aig.Ite(aig.Input(log.Order[level]), high, low);
        var sets = live.Select(id => Diagrams.Fold(state.Set(id), log.Order.Length, known, edge => Signal.Of(edge.IsTrue), Choose));
        Signal[] clauses = [.. live.Zip(
            sets, (id, set) => log.Clauses[id].ToArray().Aggregate(~set, (any, literal) => aig.Or(any, aig.Input(literal))))];
        return new Formula(new Circuit(prefix, aig, aig.All(clauses)), formula.Names.Numbered(prefix.VariableCount));
    }

    private void Replay(LogStep step)
    {
        budget.Spend(8 + step.Premises.Length);
        state.CollectIfDue();
        state.RequireLive(step.Premises);
        Unless(
            step.Rule is not (Rule.Assign or Rule.Block or Rule.Eliminate) || state.IsExistential(step.Literal),
            "its literal is not existential");
        switch (step.Rule)
        {
            case Rule.Skolemize:
                Skolemize(step);
                break;
            case Rule.Derive:
                Unless(IsImplied(step.FirstMade, step.Premises), "the premises do not imply the clause");
                if (step.Premises is [var first, var second])
                {
                    recentResolvents[(first, second)] = step.FirstMade;
                }

                break;
            case Rule.Delete:
                state.Remove(step.Premises[0]);
                state.RequireLive(step.Extras);
                Unless(IsImplied(step.Premises[0], step.Extras), "the other clauses do not imply the deleted one");
                break;
            case Rule.Project:
                Project(step);
                break;
            case Rule.Fix:
                Fix(step);
                break;
            case Rule.Assign or Rule.Block:
                Block(step);
                break;
            case Rule.Eliminate:
                Eliminate(step);
                break;
            default:
                Split(step);
                break;
        }

        if (step.Rule != Rule.Derive)
        {
            ForgetResolvents();
            Array.ForEach(step.Premises.ToArray(), state.Remove);
        }

        for (var id = step.FirstMade; id < step.EndMade; id++)
        {
            state.Add(id);
        }
    }

    // Clearing costs the dictionary's capacity, which one large elimination would leave high for good.
    private void ForgetResolvents()
    {
        if (recentResolvents.Count > 0)
        {
            recentResolvents.Clear();
            recentResolvents.TrimExcess(64);
        }
    }

    private void RequireMade(int id, ReadOnlySpan<Literal> literals, Edge set)
    {
        Unless(state.Set(id) == set, "it makes another clause than the rule gives: the scenarios differ");
        Unless(
            set.IsFalse || LiteralsComparer.Same(log.Clauses[id], literals),
            "it makes another clause than the rule gives: the literals differ");
    }

    private void Skolemize(LogStep step)
    {
        var (prefix, clauses) = formula.Cnf;
        var levels = log.Order.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        Unless(step.EndMade == clauses.Count, "the formula has another number of clauses");
        for (var id = 0; id < clauses.Count; id++)
        {
            var clause = clauses[id].ToArray();
            budget.Spend(clause.Length);
            Literal[] existentials = [.. clause.Where(literal => !prefix.IsUniversal(literal))];
            var length = Literal.Normalize(existentials);
            var set = clause.Where(prefix.IsUniversal).OrderByDescending(literal => levels[literal.Variable])
                .Aggregate(
                    Edge.True ^ (length < 0),
                    (cube, literal) => Diagrams.And(cube, Diagrams.Literal(levels[literal.Variable], literal.IsNegative)));
            RequireMade(id, existentials.AsSpan(0, Math.Max(length, 0)), set);
        }
    }

    /// <summary>Falsifies the clause and propagates through the hints in order, in all its scenarios at once.</summary>
    private bool IsImplied(int id, ReadOnlySpan<int> hints)
    {
        var open = state.Set(id);
        whereTrue.Clear();
        foreach (var literal in log.Clauses[id])
        {
            whereTrue[(~literal).Code] = Edge.True;
        }

        foreach (var hint in hints)
        {
            var literals = log.Clauses[hint].ToArray();
            var falsified = Array.ConvertAll(literals, literal => whereTrue.GetValueOrDefault((~literal).Code, Edge.False));
            var after = new Edge[literals.Length + 1];
            for (var i = literals.Length - 1; i >= 0; i--)
            {
                after[i] = Diagrams.And(falsified[i], after[i + 1]);
            }

            var before = Diagrams.And(open, state.Set(hint));
            for (var i = 0; i < literals.Length && !before.IsFalse; i++)
            {
                whereTrue[literals[i].Code] =
                    Diagrams.Or(whereTrue.GetValueOrDefault(literals[i].Code, Edge.False), Diagrams.And(before, after[i + 1]));
                before = Diagrams.And(before, falsified[i]);
            }

            open = Diagrams.And(open, ~before);
        }

        return open.IsFalse;
    }

    private void Project(LogStep step)
    {
        var (literals, set) = (log.Clauses[step.Premises[0]].ToArray(), state.Set(step.Premises[0]));
        var unseen = state.Support(set).Where(level => !literals.Any(literal => state.Sees(literal, level)));
        RequireMade(step.FirstMade, literals, Diagrams.Exists(set, [.. unseen]));
    }

    private void Fix(LogStep step)
    {
        var (level, value) = (state.Retire(step.Literal.Variable), !step.Literal.IsNegative);
        Unless(!state.WithUniversal(level).Except(step.Premises.ToArray()).Any(), "a clause that reads the universal is left out");
        for (var i = 0; i < step.Premises.Length; i++)
        {
            var set = state.Set(step.Premises[i]);
            Unless(
                Diagrams.Implies(Diagrams.Cofactor(set, level, !value), Diagrams.Cofactor(set, level, value)),
                "the other value is harder for some clause");
            RequireMade(step.FirstMade + i, log.Clauses[step.Premises[i]], Diagrams.Cofactor(set, level, value));
        }
    }

    private void Block(LogStep step)
    {
        var (literal, set) = (step.Literal, state.Import(step.Set));
        var clashing = Array.ConvertAll(step.Extras.ToArray(), code => new Literal(code));
        Unless(state.Support(set).All(level => state.Sees(literal, level)), "the literal cannot see its scenarios");
        Unless(step.Rule == Rule.Block || clashing.Length == 0, "an assignment has no clashing literals");
        for (var i = 0; i < step.Premises.Length; i++)
        {
            var clause = log.Clauses[step.Premises[i]].ToArray();
            Unless(clause.Contains(literal), "the literal is not in the clause");
            Unless(!clashing.Contains(literal), "the literal is among its own clashing literals");
            Unless(clashing.All(clause.Contains), "a clashing literal is not in the clause");
            Unless(clashing.All(other => state.IsWithin(other, literal)), "a clashing literal is deeper than the literal");
            RequireMade(step.FirstMade + i, clause, Diagrams.And(state.Set(step.Premises[i]), ~set));
        }

        foreach (var partner in state.With(~literal))
        {
            budget.Spend(4);
            Unless(
                log.Clauses[partner].ToArray().Any(other => clashing.Contains(~other)) || Diagrams.Implies(set, ~state.Set(partner)),
                "the complement is needed in one of the scenarios");
        }
    }

    private void Eliminate(LogStep step)
    {
        var pivot = step.Literal;
        var (defining, opposing) = (step.Premises.ToArray().ToHashSet(), step.Extras.ToArray().ToHashSet());
        var (positives, negatives) = (state.With(pivot).ToArray(), state.With(~pivot).ToArray());
        Unless(defining.IsSubsetOf(positives), "a defining clause does not hold the literal");
        Unless(opposing.IsSubsetOf(negatives), "an opposing clause does not hold the complement");
        Unless(step.EndMade == step.FirstMade, "an elimination makes no clause");

        // The variable's function is built from its defining clauses, so it must see their literals and their scenarios.
        Unless(
            defining.All(id => log.Clauses[id].ToArray().All(literal => state.IsWithin(literal, pivot))),
            "a defining clause holds a deeper variable");
        Unless(
            defining.All(id => state.Support(state.Set(id)).All(level => state.Sees(pivot, level))),
            "a defining clause reads a universal that the variable does not see");
        Unless(defining.Count == positives.Length || Defines([.. defining, .. opposing], pivot), "the gate does not define the variable");
        foreach (var positive in positives)
        {
            var own = log.Clauses[positive].ToArray().Where(literal => literal != pivot).ToHashSet();
            foreach (var negative in defining.Contains(positive) ? negatives : (IEnumerable<int>)opposing)
            {
                budget.Spend(8);
                var other = log.Clauses[negative].ToArray().Where(literal => literal != ~pivot).ToArray();
                var set = other.Any(literal => own.Contains(~literal))
                    ? Edge.False
                    : Diagrams.And(state.Set(positive), state.Set(negative));
                if (!set.IsFalse)
                {
                    Unless(recentResolvents.TryGetValue((positive, negative), out var id), "a resolvent is missing");
                    Unless(Diagrams.Implies(set, state.Set(id)), "a resolvent lacks some of its scenarios");
                    Unless(
                        log.Clauses[id].ToArray().All(literal => own.Contains(literal) || other.Contains(literal)),
                        "a resolvent holds a literal that is in neither parent");
                }
            }
        }

        Array.ForEach([.. positives, .. negatives], state.Remove);
    }

    /// <summary>Whether the clauses without the variable are unsatisfiable in every scenario.</summary>
    private bool Defines(int[] gate, Literal pivot)
    {
        var levels = new Dictionary<Variable, int>();
        Edge Of(Literal literal) =>
            Diagrams.Literal(levels.GetOrAdd(literal.Variable, () => int.MaxValue / 4 - levels.Count), !literal.IsNegative);
        return gate.OrderBy(id => log.Clauses[id].Length).Aggregate(Edge.True, (all, id) => Diagrams.And(
            all, log.Clauses[id].ToArray().Where(literal => literal.Index != pivot.Index)
                .Aggregate(~state.Set(id), (any, literal) => Diagrams.Or(any, Of(literal))))).IsFalse;
    }

    private void Split(LogStep step)
    {
        var level = state.Retire(step.Literal.Variable);
        var (premises, copies) = (step.Premises.ToArray().ToHashSet(), new Dictionary<Variable, Variable>());
        Unless(!step.Literal.IsNegative, "a split names its universal by the positive literal");
        Unless(premises.IsSupersetOf(state.WithUniversal(level)), "a clause that reads the universal is left out");
        foreach (var index in step.Extras)
        {
            var variable = new Variable(index);
            Unless(index <= Source.MaxVariable && state.IsExistential(variable.Positive), "a copied variable is not existential");
            Unless(state.Sees(variable.Positive, level), "a copied variable does not see the universal");
            Unless(
                premises.IsSupersetOf(state.With(variable.Positive).Concat(state.With(variable.Negative))),
                "a clause with a copied variable is left out");
            Unless(copies.TryAdd(variable, state.AddCopy(variable)), "a variable is copied twice");
        }

        for (var i = 0; i < step.Premises.Length; i++)
        {
            var (clause, set) = (log.Clauses[step.Premises[i]].ToArray(), state.Set(step.Premises[i]));
            Unless(
                clause.All(literal => copies.ContainsKey(literal.Variable) || !state.Sees(literal, level)),
                "a variable that sees the universal has no copy");
            RequireMade(step.FirstMade + (2 * i), clause, Diagrams.Cofactor(set, level, false));
            Literal[] renamed = [.. clause.Select(literal => copies.GetValueOrDefault(literal.Variable, literal.Variable)
                .Is(!literal.IsNegative)).Order()];
            RequireMade(step.FirstMade + (2 * i) + 1, renamed, Diagrams.Cofactor(set, level, true));
        }
    }
}

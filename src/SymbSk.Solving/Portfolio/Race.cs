using SymbSk.Solving.Abstraction;
using SymbSk.Solving.Expansion;
using SymbSk.Solving.Search;
using SymbSk.Solving.Structure;
using SymbSk.Solving.Symbolic;
using Turn = SymbSk.Solving.Portfolio.Scheduler<SymbSk.Solving.Portfolio.Finish>.Turn;

namespace SymbSk.Solving.Portfolio;

/// <summary>How a race ended: the verdict is for the formula that the first <see cref="LogLength"/> steps of the log leave.</summary>
internal sealed record Finish(Verdict Verdict, InferenceLog? Log = null, int LogLength = 0, string Engine = "")
{
    /// <summary>Whether the engine worked on dependency sets, where a false formula leaves no strategy to end the log with.</summary>
    public bool IsOnDependencySets { get; init; }
}

/// <summary>Decides which engines run on which form of the formula, and with what share. docs/architecture.md has the table.</summary>
internal sealed class Race(Formula formula, SolveOptions options, bool forStrategy, Scheduler<Finish> scheduler)
{
    /// <summary>Past this work, a few seconds, the other engines get the formula as it then is.</summary>
    private const long SimplificationWork = 150_000_000;

    /// <summary>Blocks times gates, beyond which giving every block the whole matrix costs more than it saves.</summary>
    private const long LookaheadSize = 2_000_000;

    private bool IsAuto => options.Engine == Engine.Auto;

    public void Enter()
    {
        if (options.Proof == ProofKind.Resolution)
        {
            Add("search", 1, turn => new Finish(
                Searching.OnInput(formula, formula.IsCircuit || options.Dual, options.LongDistance, true, options.Seed, turn)));
            return;
        }

        if (options.Simplify || options.Engine == Engine.Symbolic)
        {
            Add("symbolic", 4, RunSymbolic);
        }

        if (options.Engine != Engine.Symbolic)
        {
            Add("reading gates", 4, _ => EnterOnInput());
        }
    }

    private bool Wants(Engine engine) => IsAuto || options.Engine == engine;

    private void Add(string name, double share, Func<Turn, Finish?> run) =>
        scheduler.Add(name, share, turn => run(turn) is { } finish ? finish with { Engine = name } : null);

    /// <summary>Simplification dissolves gates, so the engines that feed on them also run on the formula as read.</summary>
    private Finish? EnterOnInput()
    {
        var gates = formula.Gates;
        var circuit = gates?.Circuit ?? formula.Circuit;
        var hasGates = gates is null || gates.GateCount > formula.Prefix.Existentials.Count() / 10;
        if (hasGates || !options.Simplify)
        {
            EnterOnCircuit(circuit.Prefix, " on gates", 2, (engine, turn) =>
                new Finish(gates is null ? engine(circuit, turn) : engine(circuit, turn).Through(gates)));
        }

        if (Wants(Engine.Search) && !formula.Prefix.HasDependencySets)
        {
            if (hasGates)
            {
                Add("dual search on gates", 1, turn => new Finish(Searching.OnInput(formula, true, true, forStrategy, options.Seed, turn)));
            }

            if (!formula.IsCircuit && !options.Simplify)
            {
                Add("search on clauses", 1, turn => new Finish(Searching.OnInput(formula, false, true, forStrategy, options.Seed, turn)));
            }
        }

        return null;
    }

    private void EnterOnCircuit(Prefix prefix, string suffix, double share, Func<Func<Circuit, Turn, Verdict>, Turn, Finish> run)
    {
        void Start(string name, double weight, Func<Circuit, Turn, Verdict> engine) =>
            Add(name + suffix, share * weight, turn => run(engine, turn) with { IsOnDependencySets = prefix.HasDependencySets });
        if (prefix.HasDependencySets)
        {
            Start("arbiters", 1, (circuit, turn) => new HenkinExpansion(circuit, false, turn).Solve());
            Start("definitions", 1, (circuit, turn) => new HenkinExpansion(circuit, true, turn).Solve());
            return;
        }

        if (Wants(Engine.Expansion))
        {
            Start("expansion", 1, (circuit, turn) => new RecursiveExpansion(circuit, forStrategy, turn).Solve());
        }

        if (Wants(Engine.Abstraction))
        {
            Start("abstraction", 0.5, (circuit, turn) => new AbstractionEngine(circuit, false, forStrategy, turn).Solve());
            if (prefix.Blocks.Length - prefix.OutermostLevel > 2 && (long)prefix.Blocks.Length * formula.Cnf.Clauses.Count < LookaheadSize)
            {
                Start("lookahead", 0.5, (circuit, turn) => new AbstractionEngine(circuit, true, forStrategy, turn).Solve());
            }
        }
    }

    private Finish? RunSymbolic(Turn turn)
    {
        var engine = new SymbolicEngine(formula.Cnf, forStrategy, turn, options.Seed);
        var state = engine.Formula;
        engine.Simplify(SimplificationWork);
        if (engine.Answer == Answer.Unknown && options.Engine != Engine.Symbolic)
        {
            HandOver(new Residual(state), state.Log);
            if (!IsAuto)
            {
                return null;
            }
        }

        turn.Share = 1;
        for (var (isGrounded, tried) = (false, int.MaxValue); engine.Answer == Answer.Unknown; engine.Deepen())
        {
            if (!isGrounded && state.Scopes.LiveUniversals < tried)
            {
                tried = state.Scopes.LiveUniversals - (state.Scopes.LiveUniversals / 8);
                isGrounded = TryGrounding(new Residual(state), state.Log);
            }
        }

        return new Finish(new Verdict(engine.Answer, _ => new Strategy(engine.Answer)), state.Log, state.Journal.Length);
    }

    private bool TryGrounding(Residual residual, InferenceLog? log)
    {
        if (residual.Cnf.Prefix.HasDependencySets || new Grounding(residual.Cnf) is not { IsAffordable: true } grounding)
        {
            return false;
        }

        Add("grounding", 2, turn => new Finish(grounding.Solve(forStrategy, turn).Then(residual.Lift), log, residual.LogLength));
        return true;
    }

    private void HandOver(Residual residual, InferenceLog? log)
    {
        Finish OnParts(Func<Cnf, Verdict> engine) =>
            new(IndependentParts.Solve(residual.Cnf, engine).Then(residual.Lift), log, residual.LogLength);
        EnterOnCircuit(residual.Cnf.Prefix, "", 2, (engine, turn) => OnParts(cnf => engine(cnf.ToCircuit(), turn)));
        if (Wants(Engine.Search) && !residual.Cnf.Prefix.HasDependencySets)
        {
            Add("search", 1, turn => OnParts(cnf => Searching.OnClauses(cnf, forStrategy, options.Seed, turn)));
        }
    }
}

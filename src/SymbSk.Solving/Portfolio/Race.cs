using SymbSk.Solving.Abstraction;
using SymbSk.Solving.Expansion;
using SymbSk.Solving.Structure;
using SymbSk.Solving.Symbolic;
using Turn = SymbSk.Solving.Portfolio.Scheduler<SymbSk.Solving.Portfolio.Finish>.Turn;

namespace SymbSk.Solving.Portfolio;

/// <summary>How a race ended: the verdict is for the formula that the first <see cref="LogLength"/> steps of the log leave.</summary>
internal sealed record Finish(string Engine, Verdict Verdict, InferenceLog? Log = null, int LogLength = 0);

/// <summary>Decides which engines run on which form of the formula. docs/architecture.md has the picture.</summary>
internal sealed class Race(Formula formula, SolveOptions options, bool forStrategy, Scheduler<Finish> scheduler)
{
    /// <summary>Past this work, about three seconds, the other engines get the formula as it then is.</summary>
    private const long SimplificationWork = 250_000_000;

    private bool IsAuto => options.Engine == Engine.Auto;

    public void Enter()
    {
        if (options.Simplify || options.Engine == Engine.Symbolic)
        {
            Add("symbolic", 3, RunSymbolic);
        }

        if (IsAuto || (options.Engine != Engine.Symbolic && (formula.IsCircuit || !options.Simplify)))
        {
            EnterOnInput();
        }
    }

    private bool Wants(Engine engine) => IsAuto || options.Engine == engine;

    private static readonly string[] Only = Environment.GetEnvironmentVariable("ONLY")?.Split(',') ?? []; //DEV

    private void Add(string name, double share, Func<Turn, Finish?> run)
    {
        if (Only.Length == 0 || Only.Contains(name) || (name == "symbolic" && !Only.All(o => o.Contains("gates")))) //DEV
        scheduler.Add(name, share, turn => run(turn) is { } finish ? finish with { Engine = name } : null);
    }

    /// <summary>Simplification dissolves gates, so the engines that feed on them also run on the formula as read.</summary>
    private void EnterOnInput()
    {
        var recovery = new Lazy<GateRecovery>(() => new GateRecovery(formula.Cnf, Budget.Unlimited));
        Finish? OnGates(Func<Circuit, Verdict> engine)
        {
            if (formula.IsCircuit)
            {
                return new Finish("", engine(formula.Circuit));
            }

            var isWorthIt = !options.Simplify || recovery.Value.GateCount > formula.Prefix.VariableCount / 10;
            return isWorthIt ? new Finish("", engine(recovery.Value.Circuit).Then(recovery.Value.Lift)) : null;
        }

        if (Wants(Engine.Abstraction))
        {
            Add("abstraction-gates", 1, turn => OnGates(circuit => new AbstractionEngine(circuit, false, forStrategy, turn).Solve()));
            Add("lookahead-gates", 1, turn => OnGates(circuit => new AbstractionEngine(circuit, true, forStrategy, turn).Solve()));
        }

        if (Wants(Engine.Expansion))
        {
            Add("expansion-gates", 1, turn => OnGates(circuit => new RecursiveExpansion(circuit, forStrategy, turn).Solve()));
        }
    }

    private Finish? RunSymbolic(Turn turn)
    {
        var engine = new SymbolicEngine(formula.Cnf, forStrategy, turn, options.Seed);
        var state = engine.Formula;
        engine.Simplify(SimplificationWork);
        if (Environment.GetEnvironmentVariable("TRACE") != null) Console.Error.WriteLine($"simplified {turn.Spent} clauses {state.ClauseCount} weight {state.Weight} univ {state.Scopes.LiveUniversals} t={Environment.CpuUsage.TotalTime.TotalSeconds}"); //DEV
        if (engine.Answer == Answer.Unknown && options.Engine != Engine.Symbolic)
        {
            HandOver(new Residual(state), state.Log);
            if (!IsAuto || (Only.Length > 0 && !Only.Contains("symbolic"))) //DEV
            {
                return null;
            }
        }

        turn.Share = 1;
        for (var (isGrounded, tried) = (false, int.MaxValue); engine.Answer == Answer.Unknown; engine.Deepen())
        {
            if (Environment.GetEnvironmentVariable("TRACE") != null) Console.Error.WriteLine($"deep {state.Effort.Growth} {turn.Spent} clauses {state.ClauseCount} weight {state.Weight} univ {state.Scopes.LiveUniversals} t={Environment.CpuUsage.TotalTime.TotalSeconds}"); //DEV
            if (!isGrounded && state.Scopes.LiveUniversals < tried)
            {
                tried = state.Scopes.LiveUniversals - (state.Scopes.LiveUniversals / 8);
                isGrounded = TryGrounding(new Residual(state), state.Log);
            }
        }

        return new Finish("", new Verdict(engine.Answer, _ => new Strategy(engine.Answer)), state.Log, state.Journal.Length);
    }

    private bool TryGrounding(Residual residual, InferenceLog? log)
    {
        if (residual.Cnf.Prefix.HasDependencySets || new Grounding(residual.Cnf) is not { IsAffordable: true } grounding)
        {
            return false;
        }

        Add("grounding", 2, turn => new Finish("", grounding.Solve(forStrategy, turn).Then(residual.Lift), log, residual.LogLength));
        return true;
    }

    private void HandOver(Residual residual, InferenceLog? log)
    {
        void Start(string name, double share, Func<Cnf, Turn, Verdict> engine) => Add(name, share, turn =>
            new Finish(name, IndependentParts.Solve(residual.Cnf, part => engine(part, turn)).Then(residual.Lift), log, residual.LogLength));

        if (Wants(Engine.Abstraction))
        {
            Start("abstraction", 1, (cnf, turn) => new AbstractionEngine(cnf.ToCircuit(), false, forStrategy, turn).Solve());
            Start("lookahead", 1, (cnf, turn) => new AbstractionEngine(cnf.ToCircuit(), true, forStrategy, turn).Solve());
        }

        if (Wants(Engine.Expansion))
        {
            Start("expansion", 1, (cnf, turn) => new RecursiveExpansion(cnf.ToCircuit(), forStrategy, turn).Solve());
        }
    }
}

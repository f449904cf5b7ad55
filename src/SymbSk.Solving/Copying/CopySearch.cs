using SymbSk.Solving.Rewriting;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Copying;

/// <summary>Looks for a strategy in which each variable is a constant, or a copy of one of the opponent's, negated or not.</summary>
/// <remarks>
/// An engine returns the first strategy that it can prove, and that may have thousands of gates where copying wins. So a bounded
/// search follows. One SAT solver picks a copy for each variable that wins all plays so far, and another looks for a play that beats
/// the picks. At first all variables take the same of their <see cref="Roles"/>, and only the signs are open.
/// </remarks>
internal sealed class CopySearch
{
    private readonly Circuit circuit;
    private readonly Answer winner;
    private readonly Budget budget;

    /// <summary>Over the switches, which say what each variable copies.</summary>
    private readonly Aig picks = new();
    private readonly GateSolver picker;
    private readonly Dictionary<Variable, Choice> choices = [];
    private int switchCount;

    private CopySearch(Circuit circuit, Answer winner, Roles roles, Budget budget)
    {
        this.circuit = circuit;
        this.winner = winner;
        this.budget = budget;
        picker = new GateSolver(picks, budget, bothPolarities: false);
        foreach (var variable in circuit.Prefix.Owned(winner))
        {
            choices[variable] = new Choice(NewSwitch(), Array.ConvertAll(roles.Of(variable), copied => (NewSwitch(), copied)));
        }
    }

    /// <summary>
    /// The closed strategy as it is, or a smaller one that copies. The work allowed grows with the size that is to be saved.
    /// </summary>
    public static Strategy Simplest(Formula formula, Strategy found, Budget budget)
    {
        int GateCount(Strategy strategy) =>
            strategy.Aig.Cone(strategy.Assigned.Select(variable => strategy[variable])).Count(strategy.Aig.IsGate);
        var gateCount = GateCount(found);
        var work = Math.Min(budget[Tunables.CopyingWork], (long)gateCount * budget[Tunables.CopyingWorkPerGate]);
        var copying = work == 0 ? null : budget.Within(work + found.Aig.Count, capped => Find(formula, found, capped));
        return copying is not null && GateCount(copying) < gateCount ? copying : found;
    }

    /// <summary>Variables that the clauses define as gates go on playing those gates.</summary>
    private static Strategy? Find(Formula formula, Strategy found, Budget budget)
    {
        var gates = formula.RecoveredGates(budget);
        var circuit = gates?.Circuit ?? formula.Circuit;
        var search = new CopySearch(circuit, found.Answer, new Roles(circuit, formula.SourcesOf(gates), found, budget), budget);
        return search.Run() is { } copying ? formula.FromGates(copying, gates) : null;
    }

    private Strategy? Run()
    {
        for (var role = 0; role < Roles.Count; role++)
        {
            if (Refine([.. choices.Values.SelectMany(choice => choice.Taking(role))]) is { } uniform)
            {
                return uniform;
            }
        }

        return Refine([]);
    }

    /// <summary>Null if no picks under these assumptions win.</summary>
    private Strategy? Refine(Signal[] assumptions)
    {
        while (picker.Solve(assumptions))
        {
            var strategy = new Strategy(winner);
            var aig = strategy.Aig;
            foreach (var (variable, choice) in choices)
            {
                strategy[variable] = choice.Value(aig, own => Signal.Of(picker.ValueOf(picks.VariableOf(own))), aig.Input);
            }

            var wins = Wins(aig, variable => choices.ContainsKey(variable) ? strategy[variable] : aig.Input(variable));
            var opponent = new GateSolver(aig, budget, bothPolarities: false);
            opponent.Assert(~wins);
            if (!opponent.Solve([]))
            {
                return strategy;
            }

            Signal Played(Variable variable) => Signal.Of(opponent.ValueOf(variable));
            Signal Picked(Variable variable) =>
                choices.TryGetValue(variable, out var choice) ? choice.Value(picks, own => own, Played) : Played(variable);
            picker.Assert(Wins(picks, Picked));
        }

        return null;
    }

    private Signal Wins(Aig target, Func<Variable, Signal> value)
    {
        var copier = new AigCopier(circuit.Aig, target, value);
        var matrix = copier.Copy(circuit.Matrix);
        budget.Spend((4 * copier.Work) + (8 * choices.Count));
        return matrix ^ (winner == Answer.False);
    }

    private Signal NewSwitch() => picks.Input(new Variable(switchCount++));

    /// <summary>A variable copies the first candidate whose switch is on. Null, or no such candidate, stands for false.</summary>
    private sealed record Choice(Signal Negates, (Signal Switch, Variable? Copied)[] Candidates)
    {
        public IEnumerable<Signal> Taking(int role) =>
            Candidates[..role].Select(earlier => ~earlier.Switch).Append(Candidates[role].Switch);

        public Signal Value(Aig aig, Func<Signal, Signal> switches, Func<Variable, Signal> opposing)
        {
            var value = Signal.False;
            for (var index = Candidates.Length - 1; index >= 0; index--)
            {
                var (isOn, copied) = Candidates[index];
                value = aig.Ite(switches(isOn), copied is null ? Signal.False : opposing(copied.Value), value);
            }

            return aig.Xor(switches(Negates), value);
        }
    }
}

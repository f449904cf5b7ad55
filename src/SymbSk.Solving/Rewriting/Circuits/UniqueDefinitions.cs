using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving.Rewriting.Circuits;

/// <summary>
/// Padoa's method: a variable is defined by some others if no two models agree on those and differ on it. The interpolant
/// between the two copies is the definition (Slivovsky, 2020). One solver holds both copies, and an assumption for each
/// variable ties them together there, so the core names the few that the definition needs.
/// </summary>
internal sealed class UniqueDefinitions
{
    private const int First = 1;

    private static readonly Counter Defined = new("definedVariables");

    private readonly Circuit circuit;
    private readonly Budget budget;
    private readonly SatSolver solver;
    private readonly Dictionary<Variable, (Literal First, Literal Second, Literal Tie)> copies = [];
    private readonly Dictionary<Variable, Signal> inputOfCopy = [];
    private readonly Dictionary<Literal, Variable> tiedCopy = [];
    private readonly int firstVariables;

    public UniqueDefinitions(Circuit circuit, Budget budget)
    {
        (this.circuit, this.budget, solver) = (circuit, budget, budget.NewSolver(new ResolutionProof()));
        var first = Encode(First);
        firstVariables = solver.VariableCount;
        var second = Encode(0);
        foreach (var input in circuit.Aig.Cone([circuit.Matrix]).Where(input => circuit.Aig.IsInput(input) && !first.Find(input).IsNone))
        {
            var (a, b, tie) = (first.Find(input), second.Find(input), solver.NewVariable().Positive);
            copies[circuit.Aig.VariableOf(input)] = (a, b, tie);
            (inputOfCopy[a.Variable], tiedCopy[tie]) = (input, a.Variable);
            solver.Add(~tie, ~a, b);
            solver.Add(~tie, a, ~b);
        }
    }

    /// <summary>Tries the existentials from the inside, each against all that it may read and that has no definition yet.</summary>
    public void Find(Substitution substitution, long work)
    {
        var (prefix, limit) = (circuit.Prefix, budget.Spent + work);
        substitution.IsImplied = true;
        var open = copies.Keys.OrderBy(variable => variable.Index).ToList();
        var foundAt = budget.Spent;
        foreach (var variable in prefix.Existentials.Reverse().Where(copies.ContainsKey))
        {
            if (budget.Spent >= limit || budget.Spent - foundAt > budget[Tunables.FruitlessWork])
            {
                break;
            }

            budget.Spend(open.Count);
            var ties = open.Where(other => other != variable && substitution.Sight.Allows(variable, circuit.Aig.Input(other)));
            Literal[] assumptions = [.. ties.Select(other => copies[other].Tie), copies[variable].First, ~copies[variable].Second];
            if (solver.SolveWithin(budget[Tunables.DefinitionConflicts], assumptions) == false)
            {
                substitution.Propose(variable.Positive, Interpolant());
                open.Remove(variable);
                budget.Count(Defined);

                // A first block that the opponent replies to is one SAT solver's business, which gains little by definitions.
                foundAt = prefix.Level(variable) == 0 && prefix.Blocks.Length > 1 ? foundAt : budget.Spent;
            }
        }
    }

    private Tseitin Encode(int side)
    {
        var encoder = new Tseitin(circuit.Aig, new Side(solver, side, budget), bothPolarities: true);
        encoder.Assert(circuit.Matrix);
        return encoder;
    }

    /// <summary>The ties count as clauses of the second copy, so just the variables that the core ties are shared.</summary>
    private Signal Interpolant()
    {
        var shared = solver.Core.ToArray().Where(tiedCopy.ContainsKey).Select(tie => tiedCopy[tie]).ToHashSet();
        int PlaceOf(Variable copy) => copy.Index < firstVariables && !shared.Contains(copy) ? First : 0;
        budget.Spend(solver.Proof!.Count / 16);
        return new Interpolator(solver.Proof, circuit.Aig, tag => tag, PlaceOf, copy => inputOfCopy[copy], budget)
            .Interpolant(First, First + 1);
    }

    private sealed class Side(SatSolver solver, int tag, Budget budget) : IClauseSink
    {
        public Variable NewVariable(Signal node) => solver.NewVariable();

        public void Add(ReadOnlySpan<Literal> clause, Signal? gate)
        {
            budget.Spend(8);
            solver.AddTagged(clause, tag);
        }
    }
}

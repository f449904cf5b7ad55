using SymbSk.Recovery.Positions;
using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Proofs;

/// <summary>Proves lemmas as a checker would, and keeps every step, so that they can be written as a proof.</summary>
internal sealed class LemmaProver
{
    private readonly HintedProof proof;
    private readonly Lemmas lemmas;
    private readonly Budget budget;
    private readonly GateProver solver;
    private readonly LocalProof nearby;
    private readonly Dictionary<int, WalkPlan?> plans = [];

    /// <param name="proof">Receives the steps.</param>
    /// <param name="lemmas">Over its AIG. The script must be valid.</param>
    /// <param name="moves">The functions of the strategy that they are about, as a hint.</param>
    /// <param name="budget">Charged for all work.</param>
    public LemmaProver(HintedProof proof, Lemmas lemmas, IEnumerable<Signal> moves, Budget budget)
    {
        this.proof = proof;
        this.lemmas = lemmas;
        this.budget = budget;
        var named = new Disjunctions().AddImages(lemmas.Clauses, signal => signal);
        for (var step = 1; step <= lemmas.Script.Count; step++)
        {
            if (lemmas.Script.RuleOf(step) is ScriptRule.Lemma or ScriptRule.Variable)
            {
                named.Add(lemmas.Script.SignalsOf(step));
            }
            else if (lemmas.Script.RuleOf(step) == ScriptRule.Walk)
            {
                var game = lemmas.Script.OperandsOf(step).ToArray().Select(move => PlayedMove.Of(lemmas.Script.SignalsOf(move.Step)));
                plans[step] = WalkPlan.Of(proof.Aig, [.. game], budget);
            }
        }

        solver = new GateProver(proof.Aig, named, proof, budget) { Moves = moves };
        solver.Hide([.. SpelledDiagrams.In(lemmas.Script, proof.Aig), .. plans.Values.SelectMany(plan => plan?.Tables ?? [])]);
        nearby = new LocalProof(proof.Aig, budget);
    }

    /// <summary>The positions for a step that walks, or null if there are none.</summary>
    public WalkPlan? PlanOf(int step) => plans[step];

    /// <summary>Takes in a clause that holds, with the number to cite it by.</summary>
    public void Know(ReadOnlySpan<Signal> clause, int number) => solver.Know(clause, number);

    /// <summary>A clause that does not follow is left out, and after a hard one all but the units.</summary>
    public void ProveAll(InstanceProof? instances = null)
    {
        new ScriptProof(lemmas.Script, proof, this, budget) { Instances = instances }.Write();
        foreach (var lemma in lemmas.Clauses)
        {
            var proved = lemma.Length == 1 ? TryProve(lemma)
                : solver.HasGivenUp ? null
                : solver.ProveLemma(lemma, budget[Tunables.HardestLemma]);
            if (proved is { } number)
            {
                KnowProved(lemma, number);
            }
        }
    }

    /// <summary>The step for a clause, or null if it does not follow.</summary>
    public int? TryProve(params ReadOnlySpan<Signal> clause) =>
        nearby.Proves(clause) ? proof.Derive(clause, nearby.Hints) : solver.ProveLemma(clause);

    /// <summary>The step for a clause that must follow.</summary>
    public int Require(params ReadOnlySpan<Signal> clause) =>
        TryProve(clause) ?? throw new InvalidOperationException("A step does not follow.");

    /// <summary>The same for a clause that later proofs may use.</summary>
    public int Establish(params ReadOnlySpan<Signal> clause)
    {
        var number = Require(clause);
        KnowProved(clause, number);
        return number;
    }

    /// <summary>The step that proves a clause may say more than was asked, and the solver gets what it says.</summary>
    private void KnowProved(ReadOnlySpan<Signal> asked, int number) => Know(number < 0 ? proof.Clauses[~number].ToArray() : asked, number);
}

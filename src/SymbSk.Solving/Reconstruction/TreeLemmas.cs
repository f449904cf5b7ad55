namespace SymbSk.Solving.Reconstruction;

/// <summary>
/// Why a <see cref="MoveTree"/>'s strategy wins, in the steps of the refutation that it came from. A play goes down the
/// tree, and passes each move whose interpolant is true. At the end of its way, every clause of the refutation says of the
/// real play: if the passed moves' partial interpolants hold, then so does that of the last move that was chosen for being
/// false, or else a literal of the clause that was really played. Each such lemma follows from those of its chain, and
/// the last says that no lost play comes this way.
/// </summary>
/// <param name="strategy">Receives the lemmas.</param>
/// <param name="proof">The refutation.</param>
/// <param name="interpolator">It knows the places of the clauses.</param>
/// <param name="place">Where a variable of the proof is chosen.</param>
/// <param name="meaning">What such a variable is in the real play.</param>
/// <param name="budget">Charged for the work.</param>
internal sealed class TreeLemmas(
    Strategy strategy, ResolutionProof proof, Interpolator interpolator, Func<Variable, int> place, Func<Variable, Signal> meaning,
    Budget budget)
{
    private readonly int[] metAt = new int[proof.Conclusion + 1];
    private readonly List<Signal>?[] hypotheses = new List<Signal>?[proof.Conclusion + 1];
    private readonly List<Signal> lemma = [];
    private int stamp;

    /// <summary>States the lemmas for the plays that reach a vertex below which the strategy has nothing to choose.</summary>
    /// <param name="reached">Those plays.</param>
    /// <param name="chosen">The last move on the way that was chosen for a false interpolant, or the root.</param>
    /// <param name="passed">The moves below that one that were passed for a true interpolant.</param>
    public void State(Signal reached, Subtree chosen, IReadOnlyList<Subtree> passed)
    {
        if (reached == Signal.False || strategy.Lemmas.Clauses.Signals.Count >= budget[Tunables.LemmaSignals])
        {
            return;
        }

        var starts = passed.Select(subtree => subtree.Start).ToList();
        bool IsPassed(int low, int high) =>
            starts.BinarySearch(low) is var at && (at < 0 ? ~at - 1 : at) is >= 0 and var index && high < passed[index].End;
        var steps = Needed(chosen, IsPassed);
        foreach (var (id, partial) in passed.SelectMany(subtree => subtree.Partials))
        {
            (hypotheses[id] ??= []).Add(~partial);
        }

        var stated = new HashSet<ulong>();
        foreach (var id in steps)
        {
            var isMixed = chosen.Partials.TryGetValue(id, out var partial) && !interpolator.IsWithin(id, chosen.Start, chosen.End);
            if (!isMixed && hypotheses[id] is null && OnlyDropsFalseLiterals(id))
            {
                continue;
            }

            lemma.Clear();
            lemma.AddRange(~reached, isMixed ? partial : Signal.False);
            lemma.AddRange(hypotheses[id] ?? []);
            foreach (var literal in proof.Literals(id))
            {
                var home = place(literal.Variable);
                if (!IsPassed(home, home) && (!isMixed || (home >= chosen.Start && home < chosen.End)))
                {
                    lemma.Add(meaning(literal.Variable) ^ literal.IsNegative);
                }
            }

            budget.Spend(4 + lemma.Count);

            // Most steps lie outside the chosen move, and say of it just what a premise did.
            if (stated.Add(Fingerprint()))
            {
                strategy.AddLemma(lemma.AsSpan());
            }
        }

        foreach (var id in passed.SelectMany(subtree => subtree.Partials.Keys))
        {
            hypotheses[id] = null;
        }
    }

    /// <summary>Of the lemma's signals, in any order. Two lemmas that share one by chance only cost the checker some time.</summary>
    private ulong Fingerprint()
    {
        var sum = 0UL;
        foreach (var signal in lemma)
        {
            var mixed = (ulong)signal.Code * 0x9E3779B97F4A7C15;
            sum += mixed ^ (mixed >> 29);
        }

        return sum;
    }

    /// <summary>Unit propagation finds such a clause by itself.</summary>
    private bool OnlyDropsFalseLiterals(int id)
    {
        foreach (var link in proof.Chain(id)[1..])
        {
            if (proof.Literals(link.Clause).Length > 1)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The derived clauses that rest on the chosen subtree, and not on one passed subtree alone, premises first.</summary>
    private List<int> Needed(Subtree chosen, Func<int, int, bool> isPassed)
    {
        var (steps, pending) = (new List<int>(), new Stack<int>([proof.Conclusion]));
        stamp++;
        while (pending.TryPop(out var id))
        {
            var (low, high) = interpolator.Span(id);
            if (metAt[id] != stamp && !proof.Chain(id).IsEmpty && high >= chosen.Start && low < chosen.End && !isPassed(low, high))
            {
                metAt[id] = stamp;
                steps.Add(id);
                budget.Spend(proof.Chain(id).Length);
                foreach (var link in proof.Chain(id))
                {
                    pending.Push(link.Clause);
                }
            }
        }

        steps.Sort();
        return steps;
    }
}

/// <summary>The places of a vertex and all below it, with the partial interpolant of each clause that went into its own.</summary>
internal sealed record Subtree(int Start, int End)
{
    public Dictionary<int, Signal> Partials { get; } = [];
}

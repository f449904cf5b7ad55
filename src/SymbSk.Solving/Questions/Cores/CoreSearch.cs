using SymbSk.Solving.Engines;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Questions;

/// <summary>Shrinks a false formula to conjuncts of which none is spare, by trying to delete one after another.</summary>
/// <remarks>
/// A refutation mostly beats far fewer conjuncts than it was found for, and SAT says which. So most conjuncts go without a solve.
/// </remarks>
internal sealed class CoreSearch(Formula formula, RaceOptions options)
{
    private static readonly Counter Solves = new("solves");

    private readonly Conjuncts conjuncts = new(formula);

    /// <summary>For each conjunct that is known to be needed, the Skolem functions for the others.</summary>
    private readonly Dictionary<int, Func<Budget, CircuitCertificate>> witnesses = [];
    private volatile int[] members = [.. Enumerable.Range(0, new Conjuncts(formula).Count)];
    private Budget budget = null!;

    /// <summary>Conjuncts that are false together, in their order. It only shrinks, and any thread may read it.</summary>
    public int[] Members => members;

    /// <summary>Takes all conjuncts, which the caller has found to be false.</summary>
    public int[] Shrink(CircuitCertificate refutation, Budget payer)
    {
        budget = payer;
        Refine(members, refutation);
        var step = 1;
        while (members.Where(index => !witnesses.ContainsKey(index)).ToArray() is [_, ..] open)
        {
            var left = open[..Math.Min(step, open.Length)];
            int[] rest = [.. members.Except(left)];
            var (answer, build) = Solve(rest);
            if (answer == Answer.False)
            {
                Refine(rest, build(budget));
                step = 2 * left.Length;
            }
            else if (left.Length == 1)
            {
                witnesses[left[0]] = options.Certificate ? Built(build(budget)) : null!;
            }
            else
            {
                step = Math.Max(1, left.Length / 4);
            }
        }

        return members;
    }

    private static Func<Budget, CircuitCertificate> Built(CircuitCertificate certificate) => _ => certificate;

    public CoreEvidence Evidence(Budget payer)
    {
        budget = payer;
        var core = conjuncts.Compacted(members);
        return new CoreEvidence(members, Solve(members).Build(budget), [.. members.Select(index => For(core, witnesses[index](budget)))]);
    }

    /// <summary>The same functions for a formula that may lack some of their variables. An input that it lacks is false.</summary>
    private static CircuitCertificate For(Formula subject, CircuitCertificate certificate)
    {
        var full = certificate.Explained ?? certificate;
        var strategy = new Strategy(full.Answer);
        var copier = new AigCopier(full.Aig, strategy.Aig, input =>
            subject.Names.Find(full.Inputs[input.Index]) is { } variable ? strategy.Aig.Input(variable) : Signal.False);
        foreach (var (name, function) in full.Outputs.Zip(full.Functions))
        {
            if (subject.Names.Find(name) is { } variable)
            {
                strategy[variable] = copier.Copy(function);
            }
        }

        strategy.AddLemmas(full.Lemmas, copier.Copy);
        return CircuitCertificate.Of(subject, strategy);
    }

    private (Answer Answer, Func<Budget, CircuitCertificate> Build) Solve(int[] indices)
    {
        budget.Count(Solves);
        var part = conjuncts.Compacted(indices);
        var verdict = MethodRace.Solve(part, options, budget);
        return (verdict.Answer, later => CircuitCertificate.Of(part, verdict.Strategy!(later)));
    }

    private void Refine(int[] indices, CircuitCertificate refutation)
    {
        members = indices;
        var part = conjuncts.Compacted(indices);
        var strategy = For(part, refutation).ToStrategy(part);
        var aig = strategy.Aig;
        Signal Value(Variable variable) => part.Prefix.IsUniversal(variable) ? strategy[variable] : aig.Input(variable);
        Signal[] signals;
        if (part.Parts is { } parts)
        {
            var copier = new AigCopier(parts.Aig, aig, Value);
            signals = [.. parts.Conjuncts.Select(conjunct => aig.Or(copier.Copy(conjunct.Signal), copier.Copy(parts.Waiver)))];
        }
        else
        {
            signals = [.. part.Cnf.Clauses.Copies().Select(clause => aig.Any(Array.ConvertAll(clause, literal => Value(literal.Variable) ^ literal.IsNegative)))];
        }

        var solver = new GateSolver(aig, budget, bothPolarities: false);
        var order = Enumerable.Range(0, indices.Length).OrderBy(at => !witnesses.ContainsKey(indices[at])).DistinctBy(at => signals[at]).ToList();
        List<Signal> core = order.ConvertAll(at => signals[at]);
        while (solver.SolveWithin(10L * budget[Tunables.WideningConflicts], core) == false && solver.Core is var smaller && smaller.Count < core.Count)
        {
            core = smaller;
        }

        var isUsed = core.ToHashSet();
        members = [.. order.Where(at => isUsed.Contains(signals[at])).Select(at => indices[at]).Order()];
    }
}

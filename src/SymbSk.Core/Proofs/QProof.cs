namespace SymbSk;

/// <summary>The resolution calculi of Balabanov's thesis, Table 3.1, by the steps that they allow beyond Q-resolution.</summary>
[Flags]
internal enum Calculus
{
    Q = 0,

    /// <summary>Pivots of the opponent.</summary>
    Qu = 1,

    /// <summary>Merged literals.</summary>
    Lq = 2,
    Lqu = Qu | Lq,

    /// <summary>Both in one step.</summary>
    LquPlus = Lqu | 4,
}

internal static class Calculi
{
    public static string Name(this Calculus calculus) => calculus == Calculus.LquPlus ? "LQU+" : $"{calculus}".ToUpperInvariant();

    public static Calculus Parse(string name) => Enum.GetValues<Calculus>().Cast<Calculus?>()
        .FirstOrDefault(calculus => name.Equals(calculus!.Value.Name(), StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException($"{Source.Quote(name)} is not one of the calculi q, qu, lq, lqu and lqu+");
}

/// <summary>
/// The steps of a resolution proof. A step without antecedents is a leaf. Any other resolves its antecedents from left
/// to right, reducing as it goes. A cube is kept as the clause of its negated literals, so that one machinery serves both.
/// </summary>
internal sealed class ProofSteps
{
    private readonly List<int> antecedents = [];
    private readonly List<int> ends = [0];

    /// <summary>A merged literal is both polarities of its variable.</summary>
    public ClauseList Clauses { get; } = new();

    /// <summary>What the file calls each step.</summary>
    public List<int> Ids { get; } = [];

    public int Count => Ids.Count;

    public ReadOnlySpan<int> Antecedents(int step) => antecedents.AsSpan()[ends[step]..ends[step + 1]];

    public int Add(ReadOnlySpan<Literal> clause, ReadOnlySpan<int> from, int? id = null)
    {
        Clauses.Add(clause);
        antecedents.AddRange(from);
        ends.Add(antecedents.Count);
        Ids.Add(id ?? Count + 1);
        return Count - 1;
    }

    /// <summary>The steps that one step rests on, which comes last, with their literals mapped.</summary>
    public ProofSteps Core(int root, Func<Literal, Literal> map)
    {
        var (places, core) = (new int[root + 1], new ProofSteps());
        places[root] = 1;
        for (var step = root; step >= 0; step--)
        {
            if (places[step] > 0)
            {
                foreach (var antecedent in Antecedents(step))
                {
                    places[antecedent] = 1;
                }
            }
        }

        for (var step = 0; step <= root; step++)
        {
            if (places[step] > 0)
            {
                places[step] = core.Add(
                    Array.ConvertAll(Clauses[step].ToArray(), map.Invoke),
                    Array.ConvertAll(Antecedents(step).ToArray(), antecedent => places[antecedent]),
                    Ids[step]);
            }
        }

        return core;
    }
}

/// <summary>A resolution proof, trimmed to its core, over a prefix and numbers of its own.</summary>
internal sealed class QProof(Prefix prefix, Names numbers, ProofSteps steps, bool isOnCubes, bool refutesNegation) : Evidence
{
    public override Answer Answer => Answers.Of(isOnCubes || refutesNegation);

    public Prefix Prefix => prefix;

    public Names Numbers => numbers;

    public ProofSteps Steps => steps;

    public bool IsOnCubes => isOnCubes;

    /// <summary>Whether this is a refutation of the clauses of the formula's negation.</summary>
    public bool RefutesNegation => refutesNegation;

    public static bool Handles(string path) => OutputFile.Extension(path) is ".qrp" or ".bqrp" or ".qir";

    /// <summary>Whether the steps are linear chains already, as the search engine's are. QIR then stores them as they stand.</summary>
    public bool IsCondensed { get; init; }

    public override void Save(string path) => OutputFile.Write(path, Writer(path));

    public Action<Stream> Writer(string path, Derivation? derivation) => Handles(path)
        ? stream => QrpWriter.Write(this, derivation, OutputFile.Extension(path), stream)
        : throw new UsageException($"{path}: a resolution proof is written as .qrp, .bqrp or .qir");

    internal override Action<Stream> Writer(string path) => Writer(path, null);

    /// <summary>The proof as one of this answer. A refutation of a negation is a plain one for the negation's own file.</summary>
    public QProof Proving(Answer answer) =>
        answer == Answer ? this : new QProof(prefix, numbers, steps, isOnCubes, refutesNegation: false) { IsCondensed = IsCondensed };

    /// <summary>The steps in the variables of the formula that they are about.</summary>
    public ProofSteps StepsFor(Formula target) => steps.Core(steps.Count - 1, literal =>
        (target.Numbers.Find(numbers.Number(literal.Variable))
            ?? throw new UsageException($"the formula has no variable {numbers[literal.Variable]}")).Is(!literal.IsNegative));
}

using SymbSk.Bdd;

namespace SymbSk;

/// <summary>The rules of the log. docs/rules.md gives each one's side conditions and backward step. The numbers are stored.</summary>
internal enum Rule
{
    /// <summary>Makes one symbolic clause for each clause of the formula, in order.</summary>
    Skolemize = 0,

    /// <summary>Makes one clause that the premises imply by symbolic unit propagation.</summary>
    Derive = 1,

    /// <summary>Deletes the premise, which the extras imply.</summary>
    Delete = 2,

    /// <summary>Replaces the premise by its projection to the universals that its literals see.</summary>
    Project = 3,

    /// <summary>Makes the universal literal true, and replaces the premises by their cofactors.</summary>
    Fix = 4,

    /// <summary>Makes the literal true on the set, and takes the set from the premises.</summary>
    Assign = 5,

    /// <summary>Takes the set from the premise, which is blocked there on the literal. The extras are the clashing literals.</summary>
    Block = 6,

    /// <summary>
    /// Replaces the literal's variable by resolvents. Premises and extras are its defining clauses, with the literal and
    /// its complement.
    /// </summary>
    Eliminate = 7,

    /// <summary>Replaces each premise by its two cofactors. The extras are the variables that get a copy, in the copies' order.</summary>
    Split = 8,
}

/// <summary>A node of the log's own forest. Its edges name earlier nodes, and node 0 is the sink.</summary>
internal readonly record struct LogNode(int Level, Edge Low, Edge High);

internal readonly ref struct LogStep(
    Rule rule, Literal literal, Edge set, ReadOnlySpan<int> premises, ReadOnlySpan<int> extras, int firstMade, int endMade)
{
    public Rule Rule { get; } = rule;

    public Literal Literal { get; } = literal;

    public Edge Set { get; } = set;

    public ReadOnlySpan<int> Premises { get; } = premises;

    public ReadOnlySpan<int> Extras { get; } = extras;

    /// <summary>The step makes the clauses from this id up to <see cref="EndMade"/>.</summary>
    public int FirstMade { get; } = firstMade;

    public int EndMade { get; } = endMade;

    /// <summary>Whether it has the parts that its rule takes, and makes as many clauses.</summary>
    public bool IsWellFormed(bool isFirst) => Literal.IsNone == (Rule < Rule.Fix) && (Rule, EndMade - FirstMade) switch
    {
        (Rule.Skolemize, _) => isFirst,
        (Rule.Derive, var made) => made == 1,
        (Rule.Delete, var made) => Premises.Length == 1 && made == 0,
        (Rule.Project or Rule.Block, var made) => Premises.Length == 1 && made == 1,
        (Rule.Fix or Rule.Assign, var made) => made == Premises.Length,
        (Rule.Split, var made) => made == 2 * Premises.Length,
        _ => true,
    };
}

/// <summary>
/// What the symbolic engine did, step by step, and how the rest was won. It stands without the engine: index sets are
/// nodes of its own, over the universals in <see cref="Order"/>. A clause never changes; a step makes a new one.
/// </summary>
internal sealed class InferenceLog(ulong fingerprint, Variable[] order) : Evidence
{
    private readonly List<Entry> entries = [];
    private readonly List<int> arguments = [];

    public override Answer Answer => Ending?.Answer ?? Answer.Unknown;

    public ulong Fingerprint => fingerprint;

    /// <summary>The universal of each level.</summary>
    public Variable[] Order => order;

    public List<LogNode> Nodes { get; } = [new(NodeTable.SinkLevel, Edge.True, Edge.True)];

    /// <summary>The existential literals of each clause ever made, by id.</summary>
    public ClauseList Clauses { get; } = new();

    /// <summary>The index set of each clause ever made, by id.</summary>
    public List<Edge> Sets { get; } = [];

    /// <summary>
    /// The winner's strategy for the clauses left after the last step, or for the formula as read if there is no step.
    /// It has no functions if the steps decided the formula.
    /// </summary>
    public Strategy? Ending { get; set; }

    public int Count => entries.Count;

    public LogStep this[int index]
    {
        get
        {
            var entry = entries[index];
            var (endArguments, endMade) = index + 1 < Count
                ? (entries[index + 1].Arguments, entries[index + 1].FirstMade)
                : (arguments.Count, Sets.Count);
            var all = arguments.AsSpan()[entry.Arguments..endArguments];
            return new LogStep(
                entry.Rule, entry.Literal, entry.Set, all[..entry.PremiseCount], all[entry.PremiseCount..], entry.FirstMade,
                endMade);
        }
    }

    /// <summary>Starts a step. The clauses added until the next one are the ones that it makes.</summary>
    public void AddStep(Rule rule, Literal literal, Edge set, ReadOnlySpan<int> premises, ReadOnlySpan<int> extras)
    {
        entries.Add(new Entry(rule, literal, set, arguments.Count, premises.Length, Sets.Count));
        arguments.AddRange(premises);
        arguments.AddRange(extras);
    }

    public void AddClause(ReadOnlySpan<Literal> literals, Edge set)
    {
        Clauses.Add(literals);
        Sets.Add(set);
    }

    /// <summary>Forgets the steps from this one on, which the winner did not need.</summary>
    public void Truncate(int count)
    {
        if (count < Count)
        {
            var first = entries[count];
            arguments.Truncate(first.Arguments);
            Clauses.Truncate(first.FirstMade);
            Sets.Truncate(first.FirstMade);
            entries.Truncate(count);
        }
    }

    public override void Save(string path) => OutputFile.Write(path, Writer(path));

    internal override Action<Stream> Writer(string path) => stream => LogFile.Write(this, stream);

    private readonly record struct Entry(Rule Rule, Literal Literal, Edge Set, int Arguments, int PremiseCount, int FirstMade);
}

namespace SymbSk;

/// <summary>Reads QRP as text or binary, and our condensed form QIR, and keeps the cone of the last empty step.</summary>
internal sealed class QrpReader(Source source)
{
    public const int QirVersion = 1;
    public const string NegationMark = "symbsk-negation";

    private readonly Dictionary<int, Variable> variables = [];
    private readonly List<int> levels = [];
    private readonly ProofSteps steps = new();
    private readonly List<Literal> literals = [];
    private readonly List<int> antecedents = [];
    private Dictionary<int, int>? unorderedIds;
    private bool isBinary;
    private bool isCondensed;
    private bool refutesNegation;
    private int level;
    private int lastEmpty = -1;

    public QProof Read()
    {
        ReadHeader();
        if (isBinary)
        {
            ReadBinaryBody();
        }

        while (!isBinary && SkipComments() is not (Source.End or 'r' or 'R') and var next)
        {
            if (next is 'a' or 'e' or 'A' or 'E')
            {
                ReadBlock((source.ReadByte() | 32) == 'a');
            }
            else
            {
                ReadStep(source.ReadInteger());
            }
        }

        var isOnCubes = ReadResult();
        var core = lastEmpty < 0 ? new ProofSteps() : steps.Core(lastEmpty, literal => literal ^ isOnCubes);
        return new QProof(new Prefix([.. levels]), new Names([.. variables.Keys]), core, isOnCubes, refutesNegation && !isOnCubes);
    }

    /// <summary>Whether the formula is true. Under <c>--qdo</c> DepQBF says so with the QDIMACS answer, and V lines follow.</summary>
    private bool ReadResult()
    {
        var isTrue = source.ReadLine()?.ToUpperInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["R", "SAT"] or ["R", "S", "CNF", "1", _, _] => true,
            ["R", "UNSAT"] or ["R", "S", "CNF", "0", _, _] => false,
            ["R", "UNKNOWN"] or ["R", "S", "CNF", "-1", _, _] => throw Fault("the trace ends without an answer: its solver gave up"),
            _ => throw Fault("the proof is cut short: it does not end with 'r SAT' or 'r UNSAT'"),
        };
        while (source.SkipSpace() is 'c' or 'C' or 'V')
        {
            source.SkipLine();
        }

        if (source.Peek() != Source.End)
        {
            source.RefuseOrAssume(isBinary ? 0 : source.Line, "there is more after the result line", "that it is no part of the proof");
        }

        return isTrue;
    }

    private int SkipComments()
    {
        while (source.SkipSpace() is 'c' or 'C')
        {
            if (source.ReadLine()!.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, NegationMark, var version, ..])
            {
                Stamp.RequireVersion("proof of a negation", version, 1, source);
                refutesNegation = true;
            }
        }

        return source.SkipSpace();
    }

    private void ReadHeader()
    {
        SkipComments();
        source.ReadWord();
        var format = source.ReadWord().ToLowerInvariant();
        (isBinary, isCondensed) = (format == "bqrp", format == "qir");
        if (isCondensed)
        {
            Stamp.RequireVersion("condensed proof", source.ReadWord(), QirVersion, source);
        }

        if (!isBinary)
        {
            source.SkipLine();
        }

        while (isBinary && source.ReadByte() != 0)
        {
        }
    }

    private void ReadBinaryBody()
    {
        while (true)
        {
            if (source.ReadPacked() is > 0 and var id)
            {
                ReadStep(id);
            }
            else if (source.Peek() is 'a' or 'e')
            {
                ReadBlock(source.ReadByte() == 'a');
            }
            else
            {
                return;
            }
        }
    }

    private int Number() => isBinary ? source.ReadPacked() : source.ReadInteger();

    private void ReadBlock(bool isUniversal)
    {
        level += (level % 2 == 1) == isUniversal ? 0 : 1;
        for (var number = Number(); number != 0; number = Number())
        {
            levels.Add(number > 0 && variables.TryAdd(number, new Variable(levels.Count))
                ? level
                : throw Fault($"{number} is negative or quantified twice"));
        }
    }

    private void ReadStep(int id)
    {
        literals.Clear();
        antecedents.Clear();
        for (var code = Number(); code != 0; code = Number())
        {
            var (number, isNegative) = isBinary ? (code >> 1, (code & 1) == 1) : (Math.Abs(code), code < 0);
            if (!variables.TryGetValue(number, out var variable))
            {
                variables[number] = variable = number > 0 ? new Variable(levels.Count) : throw Fault($"step {id} holds variable 0");
                levels.Add(0);
            }

            literals.Add(variable.Is(!isNegative));
        }

        for (var other = Number(); other != 0; other = Number())
        {
            antecedents.Add(Find(other) is >= 0 and var step
                ? step
                : throw Fault($"step {id} uses step {other}, which does not come before it"));
        }

        if (id <= 0 || (antecedents.Count > 2 && !isCondensed))
        {
            throw Fault($"step {id} has an id below 1, or more than two antecedents");
        }

        if (unorderedIds is null && steps.Count > 0 && id <= steps.Ids[^1])
        {
            unorderedIds = steps.Ids.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        }

        if (unorderedIds?.TryAdd(id, steps.Count) == false)
        {
            throw Fault($"there are two steps with the id {id}");
        }

        lastEmpty = literals.Count == 0 ? steps.Count : lastEmpty;
        steps.Add(literals.AsSpan(), antecedents.AsSpan(), id);
    }

    // Ids nearly always ascend, and then they need no table.
    private int Find(int id) => unorderedIds?.GetValueOrDefault(id, -1) ?? steps.Ids.BinarySearch(id);

    private InputException Fault(string cause) => source.Fault(isBinary ? 0 : source.Line, cause);
}

using SymbSk.Jobs;

namespace SymbSk.Games;

/// <summary>Any formula as a game, block by block, against its certificate.</summary>
internal sealed class FormulaMatch(Formula formula, Certificate strategy, Answer side)
{
    private readonly Random random = new(1);
    private readonly HashSet<string> inputs = [.. strategy.Inputs];

    /// <summary>Whether a person is spared the variables that clauses define as gates, which then take their gates' values.</summary>
    public bool FillsGates { get; init; }

    /// <summary>How many of so many random plays the strategy wins.</summary>
    public int PlayRandomly(int plays, Budget budget) => Enumerable.Range(0, plays).Count(_ =>
    {
        budget.Spend(1 << 12);
        return IsWon(formula.Prefix.Owned(side.Opposite()).ToDictionary(variable => formula.Names[variable], _ => random.Next(2) == 1));
    });

    /// <summary>
    /// Whether the strategy won, or null if the play was left unfinished. The opponent is a person, or another certificate.
    /// </summary>
    public bool? Play(Certificate? rival, TextReader input, TextWriter output)
    {
        var gates = FillsGates && rival is null ? StrategyForms.GatesAmongClauses(formula) : null;
        var (chosen, values) = ((gates?.Sources ?? formula.Prefix.Variables).ToHashSet(), new Dictionary<string, bool>());
        var blocks = formula.Prefix.Blocks.Select(block => Array.FindAll(block, chosen.Contains)).Where(block => block.Length > 0)
            .ToArray();
        var asked = new Stack<int>();
        for (var turn = 0; turn < blocks.Length; turn++)
        {
            var names = Array.ConvertAll(blocks[turn], variable => formula.Names[variable]);
            var player = formula.Prefix.Owner(blocks[turn][0]) == side ? strategy : rival;
            if (player is not null)
            {
                Fill(gates, values);
                var reply = player.Query(player.Inputs.ToDictionary(name => name, values.GetValueOrDefault)).Values;
                Array.ForEach(names, name => values[name] = reply.GetValueOrDefault(name));
                output.WriteLine($"The {(player == strategy ? "strategy" : "rival")} plays {Show(names, values)}");
                continue;
            }

            output.Write($"Your move for {string.Join(' ', names)} (NAME=0|1 ..., or bits, random, undo, quit): ");
            var line = input.ReadLine()?.Trim();
            if (line is null or "quit")
            {
                output.WriteLine("\nThe play is left unfinished.");
                return null;
            }

            var problem = line != "undo" ? Take(line, names, values) : asked.Count == 0 ? "There is nothing to undo." : null;
            output.WriteLine(problem ?? (line == "undo" ? "Taken back." : $"You play {Show(names, values)}"));
            if (problem is null && line != "undo")
            {
                asked.Push(turn);
            }
            else
            {
                turn = (problem is null ? asked.Pop() : turn) - 1;
            }
        }

        Fill(gates, values);
        var isWon = IsWon(values);
        output.WriteLine($"The matrix is {(isWon ? side : side.Opposite()).Word()}: the strategy {(isWon ? "wins" : "loses")}.");
        return isWon;
    }

    private static string Show(string[] names, Dictionary<string, bool> values) =>
        string.Join(' ', names.Select(name => $"{name}={(values[name] ? 1 : 0)}"));

    /// <summary>Gives each of the person's gates its value. One that reads moves yet to come is read by nobody until then.</summary>
    private void Fill(RecoveredCircuit? gates, Dictionary<string, bool> values)
    {
        if (gates is not null && side == Answer.False)
        {
            var copier = new AigCopier(gates.Circuit.Aig, new Aig(), input =>
                Signal.Of(values.GetValueOrDefault(formula.Names[gates.Sources[input.Index]])));
            gates.Definitions.ConvertAll(gate => gate.Output.Variable)
                .ForEach(variable => values[formula.Names[variable]] = copier.Copy(gates.Signals[variable.Index]) == Signal.True);
        }
    }

    /// <summary>Reads a move, or says what is wrong with it.</summary>
    private string? Take(string line, string[] names, Dictionary<string, bool> values)
    {
        var (words, bits) = (line.Split(' ', StringSplitOptions.RemoveEmptyEntries), line.Replace(" ", ""));
        words = line == "random" ? Array.ConvertAll(names, name => $"{name}={random.Next(2)}")
            : bits.Length == names.Length && !bits.AsSpan().ContainsAnyExcept("01") ? [.. names.Zip(bits, (name, bit) => $"{name}={bit}")]
            : words;
        if (!words.All(word => word is [_, .., '=', '0' or '1']) || !words.Select(word => word[..^2]).Order().SequenceEqual(names.Order()))
        {
            return "Give each of these variables exactly one value.";
        }

        Array.ForEach(words, word => values[word[..^2]] = word[^1] == '1');
        return null;
    }

    private bool IsWon(Dictionary<string, bool> values)
    {
        var reply = strategy.Query(inputs.ToDictionary(name => name, values.GetValueOrDefault)).Values;
        bool Value(string name) => values.TryGetValue(name, out var value) ? value : reply.GetValueOrDefault(name);
        var (_, aig, matrix) = formula.Circuit;
        return new AigCopier(aig, new Aig(), variable => Signal.Of(Value(formula.Names[variable])))
            .Copy(matrix) == Signal.Of(side == Answer.True);
    }
}

using System.CommandLine;

namespace SymbSk.Commands;

/// <summary>The arguments and options that a command declares, and their values once its words are parsed.</summary>
internal abstract class CommandSyntax(string name, string summary)
{
    private Func<CircuitQuestion?>? readQuestion;
    private Option<string?>? top;
    private Option<bool>? force;
    private Option<string[]>? given;

    protected Command Command { get; } = new(name, summary);

    protected ParseResult Parsed { get; set; } = null!;

    /// <summary>What is asked of a circuit that stands in the formula's place, if anything is.</summary>
    protected CircuitQuestion? Question => readQuestion?.Invoke();

    protected string? Top => top is null ? null : Value(top);

    protected bool Forces => force is not null && Value(force);

    protected Dictionary<string, bool> Given => Assignments.Parse(given is null ? [] : List(given));

    protected Option<T> Option<T>(string optionName, string description, string? helpName = null)
    {
        var option = new Option<T>(optionName) { Description = description, HelpName = helpName };
        Command.Add(option);
        return option;
    }

    protected Argument<T> Argument<T>(string argumentName, string description)
    {
        var argument = new Argument<T>(argumentName) { Description = description };
        Command.Add(argument);
        return argument;
    }

    /// <summary>For the commands that read circuits.</summary>
    protected void OfferTop() => top = Option<string?>("--top", "The model to read from a BLIF file that has several", "NAME");

    /// <summary>For the commands that write files.</summary>
    protected void OfferForce() => force = Option<bool>("--force", "Let an output replace a formula, a game, or another tool's circuit");

    protected void OfferGiven() => given ??= Option<string[]>(
        "--given", "Pin these inputs of a circuit that is asked about; else draw what is left after these moves", "A=0,B=1,...");

    /// <summary>For the commands that take a circuit where they take a formula.</summary>
    protected void OfferQuestions()
    {
        var exists = Option<string[]>("--exists", "FORMULA is an AIGER, BLIF, Verilog or ISCAS circuit: choose these inputs", "A,B*,...");
        var forall = Option<string[]>("--forall", "The opponent's inputs, in order with --exists; '*' takes the rest", "A,B*,...");
        var goal = Option<string[]>("--goal", "What the circuit's outputs must be; by default all 1", "A=0,B=1,...");
        OfferGiven();
        OfferTop();
        readQuestion = () =>
        {
            var blocks = new List<InputBlock>();
            foreach (var (token, value) in Parsed.Tokens.Zip(Parsed.Tokens.Skip(1)))
            {
                if (token.Type == System.CommandLine.Parsing.TokenType.Option && (token.Value == exists.Name || token.Value == forall.Name))
                {
                    blocks.Add(new InputBlock(isUniversal: token.Value == forall.Name, Split(token.Value, value.Value)));
                }
            }

            return blocks.Count > 0 || IsGiven(goal)
                ? new CircuitQuestion { Blocks = blocks, Goals = Assignments.Parse(List(goal)), Given = Given }
                : null;
        };
    }

    /// <summary>Refuses those of these options that were given, since they would be ignored.</summary>
    /// <param name="purpose">What they are for, and why that is not so here.</param>
    /// <param name="options">They cannot apply to this run.</param>
    protected void Refuse(string purpose, params Option[] options) =>
        UsageException.RefuseIdle(purpose, Array.ConvertAll(options, option => (option.Name, IsGiven(option))));

    /// <summary>The entries of an option that takes lists with commas, and may be repeated.</summary>
    protected string[] List(Option<string[]> option) => [.. Value(option).SelectMany(list => Split(option.Name, list))];

    protected T Value<T>(Option<T> option) => Parsed.GetValue(option)!;

    protected T Value<T>(Argument<T> argument) => Parsed.GetValue(argument)!;

    /// <summary>An empty list is mostly a shell variable that was not set.</summary>
    private static string[] Split(string option, string list) =>
        list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) is [_, ..] entries
            ? entries
            : throw new UsageException($"{option} is given an empty list");

    private bool IsGiven(Option option) => Parsed.GetResult(option) is { Implicit: false };
}
